import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { unwrap, type Schemas } from '../../../client/index.js';
import { useAction, useLoading } from '../../requests.js';
import { api, BASE_URL } from '../../session.js';
import { Copyable } from '../../ui/copyable.js';
import { submitting } from '../../ui/form.js';
import { Card } from '../../ui/layout.js';
import { OtherFault, Refusals } from '../../ui/refusal.js';
import { Loaded } from '../../ui/states.js';
import { Steps } from '../../ui/steps.js';
import { type Changes, SettingField } from '../settings/fields.js';

export const SHOPIFY_FIELDS = ['shopifyStore', 'shopifyClientId', 'shopifySecret', 'shopUrl'];

export function ConnectShopify({
  problem,
  onStarted,
}: {
  problem?: Schemas['Connection']['problem'];
  onStarted: () => void;
}): VNode {
  const settings = useLoading((signal) => unwrap(api().GET('/v1/admin/settings', { signal })));
  const [changes, setChanges] = useState<Changes>({});
  const action = useAction(onStarted);
  const connect = submitting(() =>
    action.run(async () => {
      await unwrap(api().PATCH('/v1/admin/settings', { body: changes }));
      const params = { path: { platform: 'shopify' } } as const;
      await unwrap(
        api({ retries: 0 }).PUT('/v1/admin/connections/{platform}', { params, body: { serverUrl: BASE_URL } }),
      );
    }),
  );
  const form = (
    <form class="stack" onSubmit={connect}>
      <Refusals error={action.error}>
        <Loaded from={settings}>
          {(found) =>
            SHOPIFY_FIELDS.map((name) => (
              <SettingField
                name={name}
                of={found}
                changes={changes}
                onChange={setChanges}
                fault={problem?.setting === name ? problem.detail : undefined}
              />
            ))
          }
        </Loaded>
        <OtherFault />
      </Refusals>
      <div>
        <button class="button primary" aria-disabled={action.busy}>
          Connect
        </button>
      </div>
    </form>
  );
  return (
    <Card title="Connect Shopify">
      <Steps
        of={[
          [
            'Make an app in Shopify’s Dev Dashboard',
            <p class="muted">
              Make it in the organisation that owns your store. Give its version the scopes <code>read_products</code>,{' '}
              <code>read_orders</code>, <code>read_customers</code> and <code>read_markets</code>, release it, and
              install it in your store.
            </p>,
          ],
          [
            'For orders older than 60 days, if you want them',
            <p class="muted">
              Ask Shopify for <code>read_all_orders</code>. Add that scope only once it is granted, or the version is
              refused. Or import an export of your orders instead.
            </p>,
          ],
          ['Enter the app’s credentials, from its Settings', form],
        ]}
      />
    </Card>
  );
}

export function ShopifySnippet(): VNode {
  const loading = useLoading((signal) => unwrap(api().GET('/v1/admin/shopify-snippet', { signal })));
  return (
    <Card title="Show the rows in your theme">
      <p>
        In Shopify, go to Online Store, Themes, Edit code. Paste this into <code>layout/theme.liquid</code>, just below{' '}
        <code>{'{{ content_for_layout }}'}</code>. It holds a secret, so keep it to yourself.
      </p>
      <Loaded from={loading}>{({ snippet }) => <Copyable text={snippet} />}</Loaded>
    </Card>
  );
}
