import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { unwrap } from '../../client/index.js';
import { useAction, useLoading } from '../requests.js';
import { linkTo } from '../route.js';
import { api, session, signInByKey } from '../session.js';
import { Field, NewPasswordField, submitting } from '../ui/form.js';
import { Brand } from '../ui/icon.js';
import { OtherFault, Refusals } from '../ui/refusal.js';
import { Loaded, Notice } from '../ui/states.js';

function KeyForm(): VNode {
  return (
    <form class="stack" onSubmit={submitting(({ text }) => signInByKey(text('key')?.trim() ?? ''))}>
      <input name="account" autocomplete="username" value="admin" hidden />
      <Field label="Admin key">
        <input name="key" type="password" autocomplete="current-password" required autofocus />
      </Field>
      <button class="button primary">Sign in</button>
    </form>
  );
}

/** With a `code`, it makes the first owner. */
function AccountForm({ code }: { code?: string }): VNode {
  const action = useAction();
  const submit = submitting(({ text }) =>
    action.run(async () => {
      const body = { email: text('email') ?? '', password: text('password') ?? '' };
      const client = api({ retries: 0 });
      const { account } = await unwrap(
        code ? client.POST('/v1/setup', { body: { ...body, code } }) : client.POST('/v1/session', { body }),
      );
      if (code) history.replaceState(null, '', linkTo('connection'));
      session.set({ account });
    }),
  );
  return (
    <form class="stack" onSubmit={submit}>
      <Refusals error={action.error}>
        <Field label="E-mail address" path="email">
          <input name="email" type="email" autocomplete="username" required autofocus />
        </Field>
        {code ? (
          <NewPasswordField label="Password" name="password" />
        ) : (
          <Field label="Password" path="password">
            <input name="password" type="password" autocomplete="current-password" required />
          </Field>
        )}
        <OtherFault />
      </Refusals>
      <button class="button primary" aria-disabled={action.busy}>
        {code ? 'Make my account' : 'Sign in'}
      </button>
    </form>
  );
}

function Ways({ claimed }: { claimed: boolean }): VNode {
  const { refusal, setupCode } = session.use();
  const [byKey, setByKey] = useState(!claimed);
  if (setupCode && !claimed) {
    return (
      <div class="card">
        <h1>Welcome</h1>
        <p>This server is new. Make the owner’s account, and then connect your shop.</p>
        <AccountForm code={setupCode} />
      </div>
    );
  }
  return (
    <div class="card">
      <h1>Sign in</h1>
      {refusal && <Notice tone="bad">{refusal}</Notice>}
      {setupCode && <Notice tone="plain">That link has been used: this server has its owner.</Notice>}
      {byKey ? <KeyForm /> : <AccountForm />}
      {claimed ? (
        <>
          <button type="button" class="link" onClick={() => setByKey(!byKey)}>
            {byKey ? 'Use an account' : 'Use an admin key'}
          </button>
          <p class="muted fine">
            Forgot your password? An owner can give you a new one, and so can whoever runs the server.
          </p>
        </>
      ) : (
        <p class="muted">
          Nobody has an account yet. To make the first, open the link that the server printed when it started.
        </p>
      )}
    </div>
  );
}

export function SignIn(): VNode {
  const loading = useLoading((signal) => unwrap(api().GET('/v1/session', { signal })));
  const account = loading.data?.account;
  useEffect(() => void (account && session.set({ account })), [account]);
  return (
    <main class="sign-in">
      <Brand />
      <Loaded from={loading}>{({ claimed }) => !account && <Ways claimed={claimed} />}</Loaded>
    </main>
  );
}
