import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { unwrap, type Schemas } from '../../../client/index.js';
import { count } from '../../format.js';
import { useAction, useLoading } from '../../requests.js';
import { linkTo } from '../../route.js';
import { api, BASE_URL } from '../../session.js';
import { remembered } from '../../shared-value.js';
import { Dialog } from '../../ui/dialog.js';
import { Options } from '../../ui/form.js';
import { Card, Page } from '../../ui/layout.js';
import { Fault, Loaded, Notice, Progress, When } from '../../ui/states.js';
import { StartFromFiles } from './files.js';
import { FirstRow } from './first-row.js';
import { ConnectShopify, SHOPIFY_FIELDS, ShopifySnippet } from './shopify.js';
import { PairWooCommerce } from './woocommerce.js';

type Connection = Schemas['Connection'];

const TITLES = { woocommerce: 'WooCommerce', shopify: 'Shopify' };
const WAYS: [string, string, string][] = [
  ['woocommerce', TITLES.woocommerce, 'Install a plug-in, and paste one code.'],
  ['shopify', TITLES.shopify, 'Make an app, and paste a snippet into your theme.'],
  ['files', 'Another shop', 'Upload files, and paste two lines into a page.'],
];
const PHASES: Partial<Record<string, string>> = { webhooks: 'Reaching your shop', training: 'Learning from your shop' };
const lastWay = remembered('localStorage', 'alsobought.way');

/** A shop cannot call an address without HTTPS, unless it runs on the same machine. */
const IS_REACHABLE = location.protocol === 'https:' || ['localhost', '127.0.0.1', '[::1]'].includes(location.hostname);

function Connected({
  connection,
  onChange,
  onDisconnected,
}: {
  connection: Connection;
  onChange: () => void;
  onDisconnected: (warnings: string[]) => void;
}): VNode {
  const { platform, status, progress, problem, warnings, syncedAt } = connection;
  const [asking, ask] = useState(false);
  const action = useAction(onChange);
  const params = { path: { platform } };
  const again = (): void =>
    action.run(() =>
      unwrap(api({ retries: 0 }).PUT('/v1/admin/connections/{platform}', { params, body: { serverUrl: BASE_URL } })),
    );
  const disconnect = (): void =>
    action.run(async () =>
      onDisconnected((await unwrap(api().DELETE('/v1/admin/connections/{platform}', { params }))).warnings),
    );
  const phase = progress?.phase ?? 'webhooks';
  const isBesideField = platform === 'shopify' && SHOPIFY_FIELDS.includes(problem?.setting ?? '');
  return (
    <>
      <Card title={TITLES[platform]}>
        {status === 'loading' && (
          <>
            <Progress
              label={`${PHASES[phase] ?? `Loading ${phase}`}${progress?.count ? ` (${count(progress.count)})` : ''}`}
              fraction={progress?.fraction ?? null}
            />
            <p class="muted">You can leave this page. The server goes on.</p>
          </>
        )}
        {status === 'connected' && (
          <Notice tone="good">
            <span>
              <b>Your shop is connected.</b>{' '}
              {syncedAt && (
                <>
                  It was last read <When time={syncedAt} />, and sends its changes as they happen.
                </>
              )}
            </span>
          </Notice>
        )}
        {problem && (
          <Notice tone="bad">
            {isBesideField ? 'Shopify could not be read. The cause stands beside its field below.' : problem.detail}
          </Notice>
        )}
        {warnings.map((warning) => (
          <Notice tone="warning">{warning}</Notice>
        ))}
        <Fault error={action.error} />
        <div class="row wrap">
          {status !== 'loading' && (
            <button type="button" class="button" aria-disabled={action.busy} onClick={again}>
              Connect again
            </button>
          )}
          <button type="button" class="button last" onClick={() => ask(true)}>
            Disconnect…
          </button>
        </div>
      </Card>
      {status === 'failed' &&
        (platform === 'shopify' ? <ConnectShopify problem={problem} onStarted={onChange} /> : <PairWooCommerce />)}
      {status === 'connected' && platform === 'shopify' && <ShopifySnippet />}
      {asking && (
        <Dialog
          title={`Disconnect ${TITLES[platform]}?`}
          confirm={{ label: 'Disconnect', danger: true, run: disconnect }}
          onClose={() => ask(false)}
        >
          <p>
            Our rows leave your shop, and it stops sending its changes. The products, orders and rules that are here
            stay.
          </p>
        </Dialog>
      )}
    </>
  );
}

function Choice({ given, onStarted }: { given: string | null; onStarted: () => void }): VNode {
  const way = given ?? lastWay.read() ?? '';
  const choose = (next: string): void => {
    lastWay.write(next);
    location.replace(linkTo('connection', { way: next }));
  };
  return (
    <>
      <Card title="What does your shop run on?">
        <Options label="Your shop’s system" options={WAYS} value={way} onChange={choose} />
      </Card>
      {way === 'files' ? (
        <StartFromFiles />
      ) : way && !IS_REACHABLE ? (
        <Notice tone="bad">
          Your shop can reach this server only by HTTPS. Open the dashboard at the server’s public address, which begins
          with https://.
        </Notice>
      ) : way === 'shopify' ? (
        <ConnectShopify onStarted={onStarted} />
      ) : (
        way === 'woocommerce' && <PairWooCommerce />
      )}
    </>
  );
}

export function ConnectionPage({ query }: { query: URLSearchParams }): VNode {
  const [leftOver, setLeftOver] = useState<string[]>([]);
  const loading = useLoading(
    (signal) => unwrap(api().GET('/v1/admin/connections', { signal })),
    [],
    ({ connections }) =>
      connections.length > 0 && connections.every(({ status }) => status === 'connected') ? 10_000 : 1000,
  );
  return (
    <Page title="Connection" note="Where your products and orders come from, and where the rows go.">
      <div class="stack narrow">
        {leftOver.map((warning) => (
          <Notice tone="warning">{warning}</Notice>
        ))}
        <Loaded from={loading}>
          {({ connections }) => (
            <>
              {connections.length === 0 && <Choice given={query.get('way')} onStarted={loading.reload} />}
              {connections.map((each) => (
                <Connected
                  key={each.platform}
                  connection={each}
                  onChange={loading.reload}
                  onDisconnected={setLeftOver}
                />
              ))}
              {connections.some(({ status }) => status === 'connected') && <FirstRow />}
            </>
          )}
        </Loaded>
      </div>
    </Page>
  );
}
