import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { unwrap, type Schemas } from '../../../client/index.js';
import { capitalised, count, moment } from '../../format.js';
import { useAction, useLoading } from '../../requests.js';
import { linkTo } from '../../route.js';
import { api, session } from '../../session.js';
import { Dialog } from '../../ui/dialog.js';
import { Card, Page } from '../../ui/layout.js';
import { Badge, Empty, Fault, Loaded, Notice, When } from '../../ui/states.js';
import { Table, type Column } from '../../ui/table.js';
import { NewKey } from './new-key.js';

type Key = Schemas['Key'];

const COLUMNS: Column<Key>[] = [
  { name: 'Name', kind: 'prose', cell: ({ name }) => <b>{name}</b> },
  { name: 'Role', cell: ({ role }) => capitalised(role) },
  { name: 'Key', cell: ({ prefix }) => <code>{prefix}…</code> },
  {
    name: 'Limits',
    kind: 'prose',
    cell: ({ origins, rateLimit }) =>
      rateLimit === null ? '–' : `${origins.join(', ')}; ${count(rateLimit)} a minute`,
  },
  { name: 'Created', cell: ({ createdAt }) => <When time={createdAt} /> },
  { name: 'Status', cell: ({ revokedAt }) => <Badge status={revokedAt ? 'revoked' : 'active'} /> },
];

export function KeysPage(): VNode {
  const loading = useLoading((signal) => unwrap(api().GET('/v1/admin/keys', { signal })));
  const people = useLoading((signal) => unwrap(api().GET('/v1/admin/accounts', { signal })));
  const isLastWayIn = ({ id, role }: Key): boolean =>
    role === 'admin' &&
    !people.data?.accounts.length &&
    !loading.data?.keys.some((key) => key.role === 'admin' && key.id !== id && !key.revokedAt);
  const [asked, ask] = useState<Key | null>(null);
  const action = useAction(loading.reload);
  const revoke = ({ id }: Key): void =>
    action.run(() => unwrap(api().DELETE('/v1/admin/keys/{id}', { params: { path: { id } } })));
  const button = (key: Key): VNode | false =>
    !key.revokedAt && (
      <button type="button" class="button small" aria-label={`Revoke ${key.name}`} onClick={() => ask(key)}>
        Revoke
      </button>
    );

  return (
    <Page title="Keys" note="Every request needs one. Give each use its own, so that you can revoke it alone.">
      <NewKey onCreated={loading.reload} />
      <Card title="Stored keys" note="Keys given in the server’s environment are not stored, and so not listed.">
        <Fault error={action.error} />
        <Loaded from={loading}>
          {({ keys }) =>
            keys.length > 0 ? (
              <Table
                label="Keys"
                rows={keys.toReversed()}
                columns={[...COLUMNS, { name: 'Action', kind: 'action', cell: button }]}
              />
            ) : (
              <Empty icon="keys" title="No keys are stored">
                Create one above for your storefront.
              </Empty>
            )
          }
        </Loaded>
      </Card>
      {asked && (
        <Dialog
          title={`Revoke “${asked.name}” (${asked.prefix}…)?`}
          confirm={{ label: 'Revoke', danger: true, run: () => revoke(asked) }}
          onClose={() => ask(null)}
        >
          <p>
            It is the {asked.role} key of {moment(asked.createdAt)}
            {asked.origins.length > 0 && `, for ${asked.origins.join(', ')}`}. Whatever uses this key is refused from
            now on. This cannot be undone.
            {session.value.key?.startsWith(asked.prefix) && <b> You are signed in with it, and will be signed out.</b>}
          </p>
          {isLastWayIn(asked) && (
            <Notice tone="bad">
              <span>
                It is the last stored admin key, and nobody has an account. You may be locked out.{' '}
                <a href={linkTo('accounts')}>Make an account</a> first.
              </span>
            </Notice>
          )}
        </Dialog>
      )}
    </Page>
  );
}
