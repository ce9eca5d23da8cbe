/** Statistics for a terminal. */
import { COUNTED_KINDS } from '../domain.js';
import type { AttributionRow } from '../store/activity/attribution.js';
import type { Counts, Matrix, Profile, Spread } from '../store/statistics/records.js';
import { formatCount, formatTable } from './output.js';

const BAR_WIDTH = 30;
const EIGHTHS = ' ▏▎▍▌▋▊▉';
const MOST_PERIODS = 24;

export interface StatisticsReport extends Counts {
  profile?: Profile;
  attribution?: AttributionRow[];
}

type Bar = [label: string, count: number, note?: string];

const percent = (part: number, whole: number): string => `${((100 * part) / whole).toFixed(1)}%`;

/** Nothing where there are no rows. */
function section(title: string, rows: (string | number)[][]): string[] {
  return rows.length === 0 ? [] : [`${title}\n${formatTable(rows).replace(/^/gm, '  ')}`];
}

function histogram(title: string, bars: Bar[]): string[] {
  const most = Math.max(1, ...bars.map(([, count]) => count));
  const rows = bars.map(([label, count, note = '']) => {
    const eighths = Math.ceil((8 * BAR_WIDTH * count) / most);
    const bar = '█'.repeat(Math.floor(eighths / 8)) + EIGHTHS[eighths % 8].trim();
    return [label, bar, formatCount(count).padStart(formatCount(most).length), note];
  });
  return section(title, rows);
}

function summed(bars: Bar[]): Bar[] {
  const sums = new Map<string, number>();
  for (const [label, count] of bars) sums.set(label, (sums.get(label) ?? 0) + count);
  return [...sums];
}

function describeSpread(title: string, { mean, deviation, minimum, median, maximum, ...spread }: Spread): string[] {
  const octave = (value: number): string => {
    const low = 2 ** Math.floor(Math.log2(value));
    return low === 1 ? '1' : `${formatCount(low)}-${formatCount(2 * low - 1)}`;
  };
  const empty: Bar[] = [];
  for (let value = minimum; value <= maximum; value *= 2) empty.push([octave(value), 0]);
  return histogram(
    `${title}: mean ${mean.toFixed(2)}, deviation ${deviation.toFixed(2)}, minimum ${formatCount(minimum)}, ` +
      `median ${formatCount(median)}, maximum ${formatCount(maximum)}`,
    summed([...empty, ...spread.histogram.map(({ value, count }): Bar => [octave(value), count])]),
  );
}

function describeMatrix(name: string, matrix: Matrix | null): string[] {
  if (!matrix) return [];
  const { count, perUser, perItem, density } = matrix;
  return [
    `${name}: ${formatCount(count)}, by ${formatCount(perUser.count)} users on ${formatCount(perItem.count)} items; ` +
      `density ${(100 * density).toPrecision(3)}%`,
    ...describeSpread(`${name} per user`, perUser),
    ...describeSpread(`${name} per item`, perItem),
  ];
}

function describeRatings({ ratings, meanRating, counts }: Profile): string[] {
  return histogram(
    `Ratings: mean ${meanRating?.toFixed(2)}`,
    ratings.map(({ rating, reviews, helpfulVotes, totalVotes }) => {
      const helpful = totalVotes > 0 ? `  (${percent(helpfulVotes, totalVotes)} of votes say helpful)` : '';
      return [String(rating), reviews, percent(reviews, counts.reviews).padStart(6) + helpful];
    }),
  );
}

function describeTimeline({ periods, undated }: Profile['timeline']): string[] {
  const cutTo = (letters: number): Bar[] =>
    summed(periods.map(({ start, reviews, events }) => [start.slice(0, letters), reviews + events]));
  const days = periods.some(({ start }) => !start.endsWith('-01')) ? [cutTo(10)] : [];
  const bars = [...days, cutTo(7)].find(({ length }) => length <= MOST_PERIODS) ?? cutTo(4);
  return histogram('Reviews and events over time', undated > 0 ? [...bars, ['no time', undated]] : bars);
}

function describeCategories({ categories, counts: { items } }: Profile): string[] {
  const { own, inferred, missing, distinct, top } = categories;
  if (items === 0) return [];
  const title =
    `Categories: ${formatCount(distinct)}; ${percent(own, items)} of items have their own, ` +
    `${percent(inferred, items)} an inferred one, ${percent(missing, items)} none`;
  const bars = top.map(({ name, items }): Bar => [name.slice(0, 40), items]);
  return bars.length > 0 ? histogram(title, bars) : [title];
}

function describeKept({ kept }: Profile): string[] {
  return histogram(
    'Interactions kept by a minimum count, for users and items alike',
    kept
      .filter(({ minUserCount, minItemCount }) => minUserCount === minItemCount)
      .map(({ minUserCount, interactions }) => {
        return [String(minUserCount), interactions, percent(interactions, kept[0].interactions).padStart(6)];
      }),
  );
}

function describeAttribution(attribution: AttributionRow[]): string[] {
  const columns = ['lists', 'clicks', 'carts', 'purchases'] as const;
  const rows = COUNTED_KINDS.flatMap((kind) => {
    const days = attribution.filter((row) => row.kind === kind);
    const sums = columns.map((column) => formatCount(days.reduce((sum, row) => sum + row[column], 0)));
    return days.length > 0 ? [[kind, ...sums]] : [];
  });
  return rows.length > 0 ? section('Lists served', [['kind', ...columns], ...rows]) : [];
}

export function describeStatistics({ profile, attribution = [], ...counts }: StatisticsReport): string {
  const head = formatTable(Object.entries(counts).map(([name, count]) => [name, formatCount(count)]));
  if (!profile) return head;
  const hasEvents = counts.events > 0;
  return [
    head,
    ...describeRatings(profile),
    ...describeMatrix('Reviews', profile.reviews),
    ...histogram('Events', hasEvents ? Object.entries(profile.eventTypes) : []),
    ...describeMatrix('Interactions', hasEvents ? profile.interactions : null),
    ...describeTimeline(profile.timeline),
    ...describeCategories(profile),
    ...describeKept(profile),
    ...describeAttribution(attribution),
  ].join('\n\n');
}
