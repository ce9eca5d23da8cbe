import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Schemas } from '../../../client/index.js';
import { Plot } from '../../charts/plot.js';
import { capitalised, count, counted } from '../../format.js';
import { Card, Segments } from '../../ui/layout.js';
import { Table, type Column } from '../../ui/table.js';

type Side = Schemas['Spread'] & { name: 'user' | 'item' };
type Unit = 'review' | 'interaction';

const COLUMNS: Column<Side>[] = [
  { name: 'Per', cell: ({ name }) => capitalised(name) },
  { name: 'Count', kind: 'number', cell: (side) => count(side.count) },
  { name: 'Mean', kind: 'number', cell: ({ mean }) => mean.toFixed(2) },
  { name: 'Deviation', kind: 'number', cell: ({ deviation }) => deviation.toFixed(2) },
  { name: 'Minimum', kind: 'number', cell: ({ minimum }) => count(minimum) },
  { name: 'Median', kind: 'number', cell: ({ median }) => count(median) },
  { name: 'Maximum', kind: 'number', cell: ({ maximum }) => count(maximum) },
];

function LogLog({ side: { name, histogram }, unit }: { side: Side; unit: Unit }): VNode {
  const label = `${capitalised(name)}s`;
  return (
    <Plot
      x={{
        label: `${capitalised(unit)}s per ${name} (log scale)`,
        scale: 'log',
        values: histogram.map(({ value }) => value),
        format: (value) => counted(value, unit),
      }}
      y={{ label: `${label} (log scale)`, scale: 'log', format: count }}
      series={[{ label, values: histogram.map((bar) => bar.count), colour: 'series-1', look: 'points' }]}
    />
  );
}

export function Spreads({ reviews, interactions, counts }: Schemas['DataProfile']): VNode | null {
  const [chosen, choose] = useState<Unit>('review');
  const unit = reviews ? chosen : 'interaction';
  const matrix = unit === 'review' ? reviews : interactions;
  if (!matrix) return null;
  const sides: Side[] = [
    { name: 'user', ...matrix.perUser },
    { name: 'item', ...matrix.perItem },
  ];
  const options: [Unit, string][] = [
    ['review', 'Reviews'],
    ['interaction', 'With events'],
  ];
  return (
    <Card
      title={`${capitalised(unit)}s per user and per item`}
      note="Of the users and items that have at least one."
      actions={
        reviews &&
        counts.events > 0 && <Segments label="What is counted" options={options} value={unit} onChange={choose} />
      }
    >
      <Table label="Spread over users and items" rows={sides} columns={COLUMNS} />
      <div class="grid">
        {sides.map((side) => (
          <LogLog side={side} unit={unit} />
        ))}
      </div>
    </Card>
  );
}
