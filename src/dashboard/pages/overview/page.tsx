import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { unwrap } from '../../../client/index.js';
import { count } from '../../format.js';
import { useLoading } from '../../requests.js';
import { api, isOwner } from '../../session.js';
import { Facts, Page, Segments } from '../../ui/layout.js';
import { Loaded, When } from '../../ui/states.js';
import { FirstSteps } from './first-steps.js';
import { HealthNotice } from './health-notice.js';
import { ActiveModel, NextTraining } from './model-cards.js';
import { Revenue } from './revenue.js';
import { Traffic } from './traffic.js';
import { ViewsNotice } from './views-notice.js';

const PERIODS = [7, 30, 90].map((length): [number, string] => [length, `${length} days`]);

export function OverviewPage(): VNode {
  const [days, setDays] = useState(30);
  const loading = useLoading(
    async (signal) => {
      const [stats, { models, serving }, { trainings }] = await Promise.all([
        unwrap(api().GET('/v1/admin/stats', { params: { query: { days } }, signal })),
        unwrap(api().GET('/v1/admin/models', { signal })),
        unwrap(api().GET('/v1/admin/trainings', { params: { query: { limit: 1 } }, signal })),
      ]);
      return { stats, days, model: models.find(({ version }) => version === serving), lastRun: trainings.at(0) };
    },
    [days],
    ({ lastRun }) => (lastRun?.status === 'running' ? 3000 : 20_000),
  );
  const { stats, model } = loading.data ?? {};

  return (
    <Page
      title="Overview"
      note="What your recommendations earn."
      actions={<Segments label="Period" options={PERIODS} value={days} onChange={setDays} />}
    >
      {stats && (model || !isOwner() ? <HealthNotice /> : <FirstSteps hasData={stats.reviews + stats.events > 0} />)}
      <Revenue days={days} />
      <Loaded from={loading}>
        {({ stats, model, lastRun, days: shownDays }) => (
          <>
            <div class="section">
              <h2>Behind the scenes</h2>
              <p class="muted fine">
                Counted <When time={stats.countedAt} />.
              </p>
            </div>
            <ViewsNotice stats={stats} />
            <Facts
              look="tiles"
              of={[
                ['Users', count(stats.users)],
                ['Items', count(stats.items)],
                ['Reviews', count(stats.reviews)],
                ['Events', count(stats.events)],
              ]}
            />
            <div class={model && 'grid three-to-one'}>
              {model && <ActiveModel model={model} />}
              <NextTraining nextAt={stats.nextTrainingAt} lastRun={lastRun} />
            </div>
            {stats.attribution.length > 0 && (
              <details>
                <summary>Lists and events, by kind of list</summary>
                <Traffic rows={stats.attribution} days={shownDays} />
              </details>
            )}
          </>
        )}
      </Loaded>
    </Page>
  );
}
