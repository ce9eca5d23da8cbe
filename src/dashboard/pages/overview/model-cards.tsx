import type { VNode } from 'preact';
import type { Schemas } from '../../../client/index.js';
import { count, counted, moment } from '../../format.js';
import { linkTo } from '../../route.js';
import { Card, Facts } from '../../ui/layout.js';
import { Badge, Progress, When } from '../../ui/states.js';
import { ScoreBars } from '../models/scores.js';

export function ActiveModel({ model: { version, createdAt, report } }: { model: Schemas['Model'] }): VNode {
  const { scores, data } = report;
  const ratio = scores && scores.popular.mean > 0 && `${(scores.blend.mean / scores.popular.mean).toFixed(1)}×`;
  return (
    <Card title="Active model" actions={<a href={linkTo('models')}>All versions</a>}>
      <Facts
        of={[
          ['Version', version],
          ['Trained', <When time={createdAt} />],
          ['Interactions', count(data.interactions)],
          ['Against best sellers', ratio || '–'],
        ]}
      />
      {scores && <ScoreBars scores={scores} />}
      <p class="muted fine">
        {scores
          ? `NDCG@10, on choices of ${counted(scores.users, 'user')} that were hidden from training. Higher is better.`
          : 'There was too little data to score this model.'}
      </p>
    </Card>
  );
}

export function NextTraining({ nextAt, lastRun }: { nextAt: string | null; lastRun?: Schemas['Training'] }): VNode {
  return (
    <Card title="Training" actions={<a href={linkTo('models')}>All runs</a>}>
      <Facts
        of={[
          nextAt
            ? ['Next run', <When time={nextAt} />, moment(nextAt)]
            : ['Next run', 'Not scheduled', 'This server trains on no schedule.'],
        ]}
      />
      {lastRun?.status === 'running' ? (
        <Progress label="Training now" fraction={lastRun.progress} />
      ) : (
        <Facts
          of={[
            lastRun
              ? [
                  'Last run',
                  <span class="row">
                    <When time={lastRun.finishedAt ?? lastRun.startedAt} /> <Badge status={lastRun.status} />
                  </span>,
                  lastRun.reason,
                ]
              : ['Last run', 'None yet'],
          ]}
        />
      )}
    </Card>
  );
}
