import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Schemas } from '../../../client/index.js';
import { Bars } from '../../charts/bars.js';
import { duration } from '../../format.js';
import { Card } from '../../ui/layout.js';
import { Badge, Empty, Notice, When } from '../../ui/states.js';
import { Table } from '../../ui/table.js';
import { phaseName } from './phases.js';

type Run = Schemas['Training'];

const TRIGGERS: Record<Run['trigger'], string> = { command: 'Command', api: 'Request', schedule: 'Schedule' };

const secondsOf = (run: Run): number => Object.values(run.seconds).reduce((sum, part) => sum + part, 0);

function Phases({ run }: { run: Run }): VNode {
  const bars = Object.entries(run.seconds).map(([phase, value]) => {
    return { label: phaseName(phase), value, text: duration(value) };
  });
  return (
    <Card title="Time per phase" note={`Run ${run.id}`}>
      {[run.reason ?? [], run.warnings].flat().map((text) => (
        <Notice tone="warning">{text}</Notice>
      ))}
      {bars.length > 0 ? <Bars label="Seconds by phase" bars={bars} /> : <Empty>No phase has been timed.</Empty>}
    </Card>
  );
}

export function Runs({ trainings }: { trainings: Run[] }): VNode {
  const [chosen, choose] = useState<number>();
  const shown = trainings.find(({ id }) => id === chosen) ?? trainings[0];
  const opener = ({ id }: Run): VNode => (
    <button type="button" class="link" onClick={() => choose(id === trainings[0].id ? undefined : id)}>
      Run {id}
    </button>
  );
  return (
    <div class="grid three-to-two">
      <Card title="Runs" note="Choose one to see where its time went.">
        <Table
          label="Recent runs"
          rows={trainings}
          isCurrent={(run) => run === shown}
          columns={[
            { name: 'Run', cell: opener },
            {
              name: 'Status',
              cell: ({ status, code }) => <Badge status={code === 'no_data' ? 'nothing to train' : status} />,
            },
            { name: 'Started', cell: ({ startedAt }) => <When time={startedAt} /> },
            { name: 'By', cell: ({ trigger }) => TRIGGERS[trigger] },
            { name: 'Took', kind: 'number', cell: (run) => duration(secondsOf(run)) },
            { name: 'Version', kind: 'number', cell: ({ version }) => version ?? '–' },
          ]}
        />
      </Card>
      <Phases run={shown} />
    </div>
  );
}
