import type { VNode } from 'preact';
import type { Schemas } from '../../../client/index.js';
import { Bars } from '../../charts/bars.js';
import { HeatMap } from '../../charts/heat-map.js';
import type { Series } from '../../charts/plot-options.js';
import { Plot } from '../../charts/plot.js';
import { capitalised, compact, count, counted, percent, period } from '../../format.js';
import { Card, Facts } from '../../ui/layout.js';
import { Empty } from '../../ui/states.js';

type Profile = Schemas['DataProfile'];

export function Ratings({ ratings, counts }: Profile): VNode {
  const bars = ratings.toReversed().map(({ rating, reviews }) => ({
    label: counted(rating, 'star'),
    value: reviews,
    text: count(reviews),
    note: percent(reviews, counts.reviews),
  }));
  return (
    <Card title="Ratings" note="Reviews, by their stars.">
      <Bars label="Reviews by rating" bars={bars} />
    </Card>
  );
}

export function Helpfulness({ ratings }: Profile): VNode {
  const voted = ratings.filter(({ totalVotes }) => totalVotes > 0).reverse();
  const bars = voted.map(({ rating, helpfulVotes, totalVotes }) => ({
    label: counted(rating, 'star'),
    value: helpfulVotes / totalVotes,
    text: percent(helpfulVotes, totalVotes),
    note: `of ${compact(totalVotes)}`,
  }));
  return (
    <Card title="Helpfulness" note="The share of votes that call a review helpful, by its stars.">
      {bars.length > 0 ? (
        <Bars label="Helpful votes by rating" bars={bars} most={1} />
      ) : (
        <Empty>No review has both a count of helpful votes and a total.</Empty>
      )}
    </Card>
  );
}

export function Timeline({ timeline: { unit, periods, undated } }: Profile): VNode {
  const all: Series[] = [
    { label: 'Reviews', values: periods.map(({ reviews }) => reviews), colour: 'series-1', look: 'area' },
    { label: 'Events', values: periods.map(({ events }) => events), colour: 'series-2', look: 'dashed' },
  ];
  const series = all.filter(({ values }) => values.some(Boolean));
  const what = series.length === 1 ? series[0].label : 'Reviews and events';
  return (
    <Card title={`${what} over time`} note={undated > 0 && `Without ${counted(undated, 'row')} of unknown time.`}>
      {series.length > 0 ? (
        <Plot
          x={{
            label: `${capitalised(unit)} (UTC)`,
            scale: 'time',
            values: periods.map(({ start }) => Date.parse(start) / 1000),
            format: (start) => period(start * 1000, unit),
          }}
          y={{ label: `${what} a ${unit}`, scale: 'whole', format: count }}
          series={series}
        />
      ) : (
        <Empty>Nothing has a time. With times, a model also learns what is bought after what.</Empty>
      )}
    </Card>
  );
}

export function Categories({ categories, counts: { items } }: Profile): VNode {
  const { own, inferred, missing, meanConfidence, distinct, top } = categories;
  // A category that holds every item would only dwarf the others.
  const root = top.length > 1 && top[0].items === own ? top[0] : undefined;
  const telling = top.filter((category) => category !== root).slice(0, 10);
  const sureness = meanConfidence === null ? '' : `, ${Math.round(100 * meanConfidence)}% sure`;
  return (
    <Card
      title="Categories"
      note={telling.length > 0 && `The largest of ${count(distinct)}${root ? `, after ${root.name}` : ''}.`}
    >
      <Facts
        of={[
          ['From the shop', percent(own, items), counted(own, 'item')],
          ['Inferred', percent(inferred, items), counted(inferred, 'item') + sureness],
          ['Missing', percent(missing, items), counted(missing, 'item')],
        ]}
      />
      {telling.length > 0 && (
        <Bars
          label="Items by category"
          bars={telling.map(({ name, items }) => ({ label: name, value: items, text: count(items) }))}
        />
      )}
    </Card>
  );
}

export function Kept({ kept, interactions }: Profile): VNode | null {
  if (!interactions) return null;
  const cells = kept.map(({ minUserCount, minItemCount, interactions: left }) => ({
    row: minUserCount,
    column: minItemCount,
    value: left,
    text: left > 0 && 100 * left < interactions.count ? '<1%' : `${Math.floor((100 * left) / interactions.count)}%`,
    detail: counted(left, 'interaction'),
  }));
  return (
    <Card title="What a minimum count would keep" note="The share of interactions left for training.">
      <HeatMap rows="Minimum per user" columns="Minimum per item" cells={cells} />
    </Card>
  );
}
