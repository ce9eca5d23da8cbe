import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { unwrap, type Schemas } from '../../../client/index.js';
import { capitalised } from '../../format.js';
import { explain, useAction, useLoading } from '../../requests.js';
import { api, isOwner, session } from '../../session.js';
import { Copyable } from '../../ui/copyable.js';
import { Dialog } from '../../ui/dialog.js';
import { Field, NewPasswordField, Options, submitting } from '../../ui/form.js';
import { Card, Page } from '../../ui/layout.js';
import { OtherFault, Refusals } from '../../ui/refusal.js';
import { Empty, Fault, Loaded, Notice } from '../../ui/states.js';
import { Table } from '../../ui/table.js';

type Account = Schemas['Account'];

const ROLES: [Account['role'], string, string][] = [
  ['editor', 'Editor', 'Steers the rows and reads reports. Sees no customer, key or setting.'],
  ['owner', 'Owner', 'May do everything.'],
];

const randomPassword = (): string =>
  Array.from(crypto.getRandomValues(new Uint8Array(10)), (byte) => byte.toString(16).padStart(2, '0')).join('');

function OwnPassword({ email }: Account): VNode {
  const action = useAction();
  const [isChanged, setChanged] = useState(false);
  const change = submitting(({ text }, form) =>
    action.run(async () => {
      setChanged(false);
      const body = { password: text('password') ?? '', newPassword: text('newPassword') ?? '' };
      await unwrap(api({ retries: 0 }).PATCH('/v1/session', { body }));
      form.reset();
      setChanged(true);
    }),
  );
  return (
    <Card title="Your password" note={`You are signed in as ${email}.`}>
      <form class="stack" onSubmit={change}>
        <input name="email" autocomplete="username" value={email} hidden />
        <Refusals error={action.error}>
          <div class="fields wide">
            <Field label="Current password" path="password">
              <input name="password" type="password" autocomplete="current-password" required />
            </Field>
            <NewPasswordField label="New password" name="newPassword" />
          </div>
          <OtherFault />
        </Refusals>
        {isChanged && <Notice tone="good">It is changed, and you are signed out everywhere else.</Notice>}
        <div>
          <button class="button" aria-disabled={action.busy}>
            Change password
          </button>
        </div>
      </form>
    </Card>
  );
}

function People(): VNode {
  const loading = useLoading((signal) => unwrap(api().GET('/v1/admin/accounts', { signal })));
  const [adding, changing] = [useAction(loading.reload), useAction(loading.reload)];
  const [role, setRole] = useState<Account['role']>('editor');
  const [asked, ask] = useState<{ to: 'remove' | 'reset' | 'switch'; account: Account } | null>(null);
  const [issued, setIssued] = useState<{ email: string; password: string } | null>(null);
  const isFirst = loading.data?.accounts.length === 0;

  const add = submitting(({ text }, form) =>
    adding.run(async () => {
      const body = { email: text('email') ?? '', password: randomPassword(), role: isFirst ? 'owner' : role } as const;
      await unwrap(api().POST('/v1/admin/accounts', { body }));
      form.reset();
      setIssued(body);
    }),
  );

  const questionOf = ({ to, account: { id, email, role } }: NonNullable<typeof asked>) => {
    const params = { path: { id } };
    const other = role === 'owner' ? 'editor' : 'owner';
    const change = (body: Schemas['AccountChangeInput']) =>
      unwrap(api().PATCH('/v1/admin/accounts/{id}', { params, body }));
    const password = randomPassword();
    return {
      remove: [
        'Remove account',
        `Remove ${email}?`,
        'They are signed out everywhere at once.',
        () => unwrap(api().DELETE('/v1/admin/accounts/{id}', { params })),
      ] as const,
      reset: [
        'Make a password',
        `Give ${email} a new password?`,
        'The old one stops working, and they are signed out everywhere.',
        () => change({ password }).then(() => setIssued({ email, password })),
      ] as const,
      switch: [
        'Change role',
        `Make ${email} an ${other}?`,
        ROLES.find(([name]) => name === other)?.[2],
        () => change({ role: other }),
      ] as const,
    }[to];
  };
  const [label, title, consequence, work] = asked ? questionOf(asked) : [];

  const buttons = (account: Account): VNode | string =>
    account.id === session.value.account?.id ? (
      'You'
    ) : (
      <div class="row wrap end">
        {(
          [
            ['switch', 'Change role'],
            ['reset', 'New password'],
            ['remove', 'Remove'],
          ] as const
        ).map(([to, text]) => (
          <button
            type="button"
            class="button small"
            aria-label={`${text}: ${account.email}`}
            onClick={() => ask({ to, account })}
          >
            {text}
          </button>
        ))}
      </div>
    );

  return (
    <>
      <Card title="People">
        <Fault error={changing.error} />
        <Loaded from={loading}>
          {({ accounts }) =>
            accounts.length === 0 ? (
              <Empty icon="accounts" title="Nobody has an account yet">
                Add yourself below, and you need no key to sign in.
              </Empty>
            ) : (
              <Table
                label="Accounts"
                rows={accounts}
                columns={[
                  { name: 'E-mail address', kind: 'prose', cell: ({ email }) => <b>{email}</b> },
                  { name: 'Role', cell: ({ role }) => capitalised(role) },
                  { name: 'Actions', kind: 'number', cell: buttons },
                ]}
              />
            )
          }
        </Loaded>
      </Card>
      <Card title="Add someone" note="You get a first password to pass on. No mail is sent.">
        <form class="stack" onSubmit={add}>
          <Field label="Their e-mail address" fault={adding.error && explain(adding.error)}>
            <input name="email" type="email" autocomplete="off" required />
          </Field>
          {!isFirst && <Options label="Role" options={ROLES} value={role} onChange={setRole} />}
          <div>
            <button class="button primary" aria-disabled={adding.busy}>
              Add account
            </button>
          </div>
        </form>
      </Card>
      {label && title && work && (
        <Dialog
          title={title}
          confirm={{ label, danger: asked?.to === 'remove', run: () => changing.run(work) }}
          onClose={() => ask(null)}
        >
          <p>{consequence}</p>
        </Dialog>
      )}
      {issued && (
        <Dialog title={`The password of ${issued.email}`} onClose={() => setIssued(null)}>
          <p>Pass it on now, since it cannot be shown again. They can change it on this page.</p>
          <Copyable text={issued.password} />
        </Dialog>
      )}
    </>
  );
}

export function AccountsPage(): VNode {
  const { account } = session.use();
  return (
    <Page title="Accounts" note="Who can sign in here.">
      <div class="stack narrow">
        {isOwner() && <People />}
        {account && <OwnPassword {...account} />}
      </div>
    </Page>
  );
}
