import type { VNode } from 'preact';
import { unwrap } from '../../../client/index.js';
import { useLoading } from '../../requests.js';
import { api, BASE_URL } from '../../session.js';
import { Copyable } from '../../ui/copyable.js';
import { Card } from '../../ui/layout.js';
import { Loaded } from '../../ui/states.js';
import { Steps } from '../../ui/steps.js';

/** A page that stays open gets a new code ten minutes before the last one expires. */
const RENEW_MS = 20 * 60_000;

export function PairWooCommerce(): VNode {
  const loading = useLoading(
    (signal) => unwrap(api().POST('/v1/admin/pairing-code', { body: { serverUrl: BASE_URL }, signal })),
    [],
    () => RENEW_MS,
  );
  return (
    <Card title="Connect WooCommerce" note="This page goes on by itself once you have pasted the code.">
      <Steps
        of={[
          [
            'Download the plug-in',
            <div>
              <a class="button" href={`${BASE_URL}/integrations/alsobought.zip`} download="alsobought.zip">
                Download alsobought.zip
              </a>
            </div>,
          ],
          [
            'Install it in WordPress',
            <p class="muted">
              Go to Plugins, Add Plugin, Upload Plugin. Choose the file, install it, and activate it.
            </p>,
          ],
          [
            'Paste this code into the plug-in',
            <>
              <p class="muted">Its page opens when you activate it. The code works once, and for half an hour.</p>
              <Loaded from={loading}>{({ code }) => <Copyable key={code} text={code} />}</Loaded>
            </>,
          ],
        ]}
      />
    </Card>
  );
}
