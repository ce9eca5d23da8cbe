import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { unwrap, type Schemas } from '../../../client/index.js';
import { capitalised } from '../../format.js';
import { useAction } from '../../requests.js';
import { api } from '../../session.js';
import { Copyable } from '../../ui/copyable.js';
import { Dialog } from '../../ui/dialog.js';
import { Field, Options, submitting } from '../../ui/form.js';
import { Card } from '../../ui/layout.js';
import { OtherFault, Refusals } from '../../ui/refusal.js';

type Role = Schemas['Key']['role'];

const ROLES: [Role, string][] = [
  ['storefront', 'For your shop’s back end: all lists, reviews, events and items. Keep it secret.'],
  ['public', 'Safe in a browser: lists about items and visits, from the sites that you name.'],
  ['admin', 'Everything, with this dashboard, imports, training and keys. Keep it secret.'],
];

export function NewKey({ onCreated }: { onCreated: () => void }): VNode {
  const [role, setRole] = useState<Role>('storefront');
  const [issued, setIssued] = useState<Schemas['IssuedKey'] | null>(null);
  const action = useAction(onCreated);
  const create = submitting(({ text, number }, form) => {
    const body = {
      role,
      name: text('name'),
      origins: text('origins')?.match(/[^\s,]+/g) ?? undefined,
      rateLimit: number('rateLimit'),
    };
    action.run(async () => {
      setIssued(await unwrap(api().POST('/v1/admin/keys', { body })));
      // A second Enter then finds the name missing, and makes no twin.
      form.reset();
    });
  });

  return (
    <Card title="New key">
      <form class="stack" onSubmit={create}>
        <Options
          label="Role"
          options={ROLES.map(([option, meaning]) => [option, capitalised(option), meaning])}
          value={role}
          onChange={setRole}
        />
        <Refusals error={action.error}>
          <div class="fields thirds">
            <Field label="Name">
              <input name="name" placeholder="What it is for" autocomplete="off" required />
            </Field>
            {role === 'public' && (
              <>
                <Field label="Origins" path="origins">
                  <input name="origins" placeholder="https://shop.example, https://…" required />
                </Field>
                <Field label="Requests a minute, per visitor">
                  <input name="rateLimit" type="number" min={1} placeholder="600" />
                </Field>
              </>
            )}
          </div>
          <OtherFault />
        </Refusals>
        <div>
          <button class="button primary" aria-disabled={action.busy}>
            Create key
          </button>
        </div>
      </form>
      {issued && (
        <Dialog title={`Your new ${issued.role} key`} onClose={() => setIssued(null)}>
          <p>Copy it now. Only its hash is stored, so it cannot be shown again.</p>
          <Copyable text={issued.key} />
        </Dialog>
      )}
    </Card>
  );
}
