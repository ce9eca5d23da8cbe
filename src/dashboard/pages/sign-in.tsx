import type { VNode } from 'preact';
import { signIn } from '../session.js';
import { Field, submitting } from '../ui/form.js';
import { Brand } from '../ui/icon.js';
import { Notice } from '../ui/states.js';

export function SignIn({ refusal }: { refusal?: string }): VNode {
  return (
    <main class="sign-in">
      <Brand />
      <form class="card" onSubmit={submitting(({ text }) => signIn(text('key')?.trim() ?? ''))}>
        <h1>Sign in</h1>
        {refusal && <Notice tone="bad">{refusal}</Notice>}
        <input name="account" autocomplete="username" value="admin" hidden />
        <Field label="Admin key">
          <input name="key" type="password" autocomplete="current-password" required autofocus />
        </Field>
        <button class="button primary">Sign in</button>
        <p class="muted">
          The server showed one at its first start. To make another, run{' '}
          <code>alsobought keys create --role admin</code>.
        </p>
      </form>
    </main>
  );
}
