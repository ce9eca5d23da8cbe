import type { VNode } from 'preact';
import { unwrap } from '../../../client/index.js';
import { useLoading } from '../../requests.js';
import { linkTo } from '../../route.js';
import { api } from '../../session.js';
import { Page } from '../../ui/layout.js';
import { Empty, Loaded } from '../../ui/states.js';
import { ExperimentCard } from './experiment-card.js';
import { NewExperiment } from './new-experiment.js';

const OPEN_AT_FIRST = 4;

export function ExperimentsPage({ query }: { query: URLSearchParams }): VNode {
  const isNew = query.has('new');
  const loading = useLoading(
    async (signal) => {
      const [{ experiments }, { placements }] = await Promise.all([
        unwrap(api().GET('/v1/admin/experiments', { signal })),
        unwrap(api().GET('/v1/admin/placements', { signal })),
      ]);
      return {
        placements,
        experiments: experiments.sort((a, b) => Number(a.status === 'stopped') - Number(b.status === 'stopped')),
      };
    },
    [isNew],
  );
  return (
    <Page
      title="Experiments"
      note="Give shoppers different rows by chance, and see who spends more."
      actions={
        !isNew && (
          <a class="button primary" href={linkTo('experiments', { new: '' })}>
            New experiment
          </a>
        )
      }
    >
      <Loaded from={loading}>
        {(found) => {
          if (isNew) return <NewExperiment {...found} />;
          if (found.experiments.length > 0) {
            return found.experiments.map((experiment, at) => (
              <ExperimentCard
                key={experiment.name}
                experiment={experiment}
                row={found.placements.find(({ name }) => name === experiment.placement)}
                open={at < OPEN_AT_FIRST}
                onChange={loading.reload}
              />
            ));
          }
          return (
            <div class="card">
              <Empty icon="experiments" title="There are no experiments yet">
                Start with the plainest question: do shoppers who get a row spend more than those who get none?
              </Empty>
            </div>
          );
        }}
      </Loaded>
    </Page>
  );
}
