import type { VNode } from 'preact';
import type { Schemas } from '../../../client/index.js';
import { Bars } from '../../charts/bars.js';
import { count, score } from '../../format.js';
import { Card } from '../../ui/layout.js';
import { Table, type Column } from '../../ui/table.js';

type Task = NonNullable<Schemas['Model']['report']['tasks']>[number];

const TASKS: Partial<Record<string, { name: string; baseline: string }>> = {
  'next-order': { name: 'A customer’s next order', baseline: 'What they bought often and lately' },
  'next-new': { name: 'What a customer tries next', baseline: 'Best sellers of the last days' },
  cart: { name: 'What completes a cart', baseline: 'What was most often in the same order' },
  'bought-together': { name: 'Bought together', baseline: 'What was most often in the same order' },
  'next-click': { name: 'What a visitor views next', baseline: 'What they just saw, then what followed it' },
  similar: { name: 'Similar items', baseline: 'What was most often viewed next' },
};

function verdictOf({ gain, servesBaseline }: Task): string {
  if (servesBaseline) return 'The baseline serves';
  if (gain.low > 0) return 'Better';
  return gain.high < 0 ? 'Worse' : 'Too close to call';
}

const COLUMNS: Column<Task>[] = [
  { name: 'Task', cell: ({ task }) => <b>{TASKS[task]?.name ?? task}</b> },
  { name: 'Served', kind: 'number', cell: ({ served }) => score(served.mean) },
  { name: 'Baseline', kind: 'number', cell: ({ baseline }) => score(baseline.mean) },
  { name: 'Verdict', cell: verdictOf },
  { name: 'The baseline lists', kind: 'prose', cell: ({ task }) => TASKS[task]?.baseline },
  { name: 'Cases', kind: 'number', cell: ({ cases }) => count(cases) },
  { name: 'Items shown', kind: 'number', cell: ({ distinctItems }) => count(distinctItems) },
];

/** Each task beside its baseline, in little room. */
export function TaskBars({ tasks }: { tasks: Task[] }): VNode {
  const bars = tasks.map(({ task, served, baseline }) => ({
    label: TASKS[task]?.name ?? task,
    value: served.mean,
    text: `${score(served.mean)} (${score(baseline.mean)})`,
  }));
  return <Bars label="NDCG@10" bars={bars} />;
}

/** Nothing for a shop without orders or views. */
export function Tasks({ models }: { models: Schemas['Model'][] }): VNode | null {
  const model = models.find(({ active }) => active);
  if (!model?.report.tasks?.length) return null;
  return (
    <Card
      title="How well each task is served"
      note={`Version ${model.version}, trained on the past and tried on what shoppers did next. NDCG@10: higher is better.`}
    >
      <Table label="Tasks beside their baselines" rows={model.report.tasks} columns={COLUMNS} />
    </Card>
  );
}
