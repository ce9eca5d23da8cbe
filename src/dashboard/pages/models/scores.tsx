import type { VNode } from 'preact';
import type { Schemas } from '../../../client/index.js';
import { Plot } from '../../charts/plot.js';
import { score } from '../../format.js';
import { Card } from '../../ui/layout.js';
import { Empty } from '../../ui/states.js';
import { RANKINGS } from './rankings.js';

/** From the runs, whose reports outlive the versions that are pruned. */
export function Scores({ trainings }: { trainings: Schemas['Training'][] }): VNode {
  const scored = trainings
    .flatMap(({ version, report }) => (version !== null && report?.scores ? { version, scores: report.scores } : []))
    .reverse();
  return (
    <Card title="Scores across versions" note="On rows hidden from each training. Higher is better.">
      {scored.length > 0 ? (
        <Plot
          x={{
            label: 'Version',
            scale: 'whole',
            values: scored.map(({ version }) => version),
            format: (version) => `Version ${version}`,
          }}
          y={{ label: 'NDCG@10', scale: 'fraction', format: score }}
          series={RANKINGS.map((ranking) => ({
            ...ranking,
            values: scored.map(({ scores }) => scores[ranking.name].mean),
          }))}
        />
      ) : (
        <Empty>There has been too little data to score a model.</Empty>
      )}
    </Card>
  );
}
