import type { VNode } from 'preact';
import type { Schemas } from '../../../client/index.js';
import { count, counted, moment } from '../../format.js';
import { linkTo } from '../../route.js';
import { isOwner } from '../../session.js';
import { Card, Facts } from '../../ui/layout.js';
import { Badge, Progress, When } from '../../ui/states.js';
import { ScoreBars } from '../models/scores.js';
import { TaskBars } from '../models/tasks.js';

/** Scores from cuts in time where there are any: those on held-out rows flatter a shop with orders or visits. */
function ModelScores({ report: { scores, tasks } }: Pick<Schemas['Model'], 'report'>): VNode {
  if (tasks?.length) {
    return (
      <>
        <TaskBars tasks={tasks} />
        <p class="muted fine">
          NDCG@10 on what shoppers did next, with a plain baseline’s in brackets. Higher is better.
        </p>
      </>
    );
  }
  if (!scores) return <p class="muted fine">There was too little data to score this model.</p>;
  return (
    <>
      <ScoreBars scores={scores} />
      <p class="muted fine">
        NDCG@10, on choices of {counted(scores.users, 'user')} that were hidden from training. Higher is better.
      </p>
    </>
  );
}

export function ActiveModel({ model: { version, createdAt, report } }: { model: Schemas['Model'] }): VNode {
  return (
    <Card title="Active model" actions={isOwner() && <a href={linkTo('models')}>All versions</a>}>
      <Facts
        of={[
          ['Version', version],
          ['Trained', <When time={createdAt} />],
          ['Interactions', count(report.data.interactions)],
        ]}
      />
      <ModelScores report={report} />
    </Card>
  );
}

export function NextTraining({ nextAt, lastRun }: { nextAt: string | null; lastRun?: Schemas['Training'] }): VNode {
  return (
    <Card title="Training" actions={isOwner() && <a href={linkTo('models')}>All runs</a>}>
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
            lastRun?.code === 'no_data'
              ? ['Last run', 'Nothing to train yet', 'It starts by itself once there is data.']
              : lastRun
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
