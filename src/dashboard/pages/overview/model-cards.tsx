import type { VNode } from 'preact';
import type { Schemas } from '../../../client/index.js';
import { Bars } from '../../charts/bars.js';
import { count, counted, moment, score } from '../../format.js';
import { linkTo } from '../../route.js';
import { Card, Facts } from '../../ui/layout.js';
import { Badge, Progress, When } from '../../ui/states.js';
import { RANKINGS } from '../models/rankings.js';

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
      {scores && (
        <Bars
          label="NDCG@10"
          bars={RANKINGS.map(({ name, label }) => {
            const { mean } = scores[name];
            return { label, value: mean, text: score(mean), quiet: name !== 'blend' };
          })}
        />
      )}
      <p class="muted fine">
        {scores
          ? `NDCG@10: how high the top ten put what ${counted(scores.users, 'user')} really chose, hidden from training.`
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
                    <When time={lastRun.startedAt} /> <Badge status={lastRun.status} />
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
