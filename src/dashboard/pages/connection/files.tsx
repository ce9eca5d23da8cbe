import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { unwrap } from '../../../client/index.js';
import { counted } from '../../format.js';
import { useAction, useLoading } from '../../requests.js';
import { linkTo } from '../../route.js';
import { api } from '../../session.js';
import { Embed } from '../../steering/embed.js';
import { submitting } from '../../ui/form.js';
import { Card } from '../../ui/layout.js';
import { OtherFault, Refusals } from '../../ui/refusal.js';
import { Fault, Loaded, Notice, Progress } from '../../ui/states.js';
import { Steps } from '../../ui/steps.js';
import { type Changes, SettingField } from '../settings/fields.js';
import { FirstRow } from './first-row.js';

async function load(signal: AbortSignal) {
  const [{ items }, { trainings }, { serving }, settings, { publicKey }] = await Promise.all([
    unwrap(api().GET('/v1/admin/stats', { signal })),
    unwrap(api().GET('/v1/admin/trainings', { params: { query: { limit: 1 } }, signal })),
    unwrap(api().GET('/v1/admin/models', { signal })),
    unwrap(api().GET('/v1/admin/settings', { signal })),
    unwrap(api().GET('/v1/admin/embedding', { signal })),
  ]);
  const run = trainings.at(0);
  return { items, run, isTrained: serving !== null || run?.status === 'succeeded', settings, publicKey };
}

/** For a shop on any other system. What is done is read from the server, so the steps can be left and taken up again. */
export function StartFromFiles(): VNode {
  const loading = useLoading(load, [], ({ run }) => (run?.status === 'running' ? 1000 : 10_000));
  const [changes, setChanges] = useState<Changes>({});
  const [training, keying] = [useAction(loading.reload), useAction(loading.reload)];
  const train = (): void => training.run(() => unwrap(api().POST('/v1/admin/trainings', { body: {} })));
  const makeKey = submitting(() =>
    keying.run(async () => {
      await unwrap(api().PATCH('/v1/admin/settings', { body: changes }));
      await unwrap(api().POST('/v1/admin/embedding'));
    }),
  );
  return (
    <Loaded from={loading}>
      {({ items, run, isTrained, settings, publicKey }) => (
        <>
          <Card title="Start from files">
            <Steps
              current={[items > 0, isTrained, publicKey !== null, false].indexOf(false)}
              of={[
                [
                  <a href={linkTo('import')}>Import your products and orders</a>,
                  <p class="muted">
                    {items > 0
                      ? `The shop has ${counted(items, 'product')}.`
                      : 'Upload them as your shop exports them, and then come back here.'}
                  </p>,
                ],
                [
                  'Train',
                  <>
                    {run?.status === 'running' && <Progress label="Training" fraction={run.progress} />}
                    {run?.status === 'failed' && run.code !== 'no_data' && <Notice tone="bad">{run.reason}</Notice>}
                    <Fault error={training.error} />
                    {!isTrained && run?.status !== 'running' && (
                      <div>
                        <button type="button" class="button" disabled={items === 0} onClick={train}>
                          Train now
                        </button>
                      </div>
                    )}
                  </>,
                ],
                [
                  'Say where your shop is',
                  <form class="stack" onSubmit={makeKey}>
                    <Refusals error={keying.error}>
                      <SettingField name="shopUrl" of={settings} changes={changes} onChange={setChanges} />
                      <OtherFault />
                    </Refusals>
                    <div>
                      <button class="button" aria-disabled={keying.busy}>
                        Save the address
                      </button>
                    </div>
                  </form>,
                ],
                [
                  'Put a row on your product page',
                  publicKey && <Embed key={publicKey} placement={{ name: 'similar', list: 'similar' }} />,
                ],
              ]}
            />
          </Card>
          {isTrained && <FirstRow />}
        </>
      )}
    </Loaded>
  );
}
