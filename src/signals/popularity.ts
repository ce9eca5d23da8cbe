/** What is known of an item apart from any shopper: how much it sells, how lately, how well it is rated. */
import type { Interactions, RankedItems } from '../domain.js';
import { bestOf } from '../linalg/best-of.js';
import { sharedFloat32, toShared } from '../pool/shared.js';
import { itemWriter } from './item-writer.js';
import type { Interests } from './matrices.js';
import type { NameIn, Signal } from './signal.js';
import { ageBy, type Timeline } from './time-quantiles.js';

/**
 * Trends are timed by the shop's own pace, not by the calendar: an entry's weight halves each time that this share of
 * all entries has come after it. A stray date or a quiet season then changes nothing.
 */
const SHORT_HALF_LIFE = 0.03;
const LONG_HALF_LIFE = 0.15;
/** An item's mean rating is taken as if it also had this many ratings at the shop's mean. */
const PRIOR_RATINGS = 5;
/** Enough that some are left when most are owned or filtered out. */
const TRENDING_ITEMS = 200;
const CANDIDATES = 10;

/** The columns of `itemStats`. They are stored, so none may move. */
export const Stat = { popularity: 0, shortTrend: 1, longTrend: 2, meanRating: 3, age: 4 } as const;
export const STAT_WIDTH = 5;

/** In the order of `Stat`. */
const FEATURES = [
  { name: 'popularity', group: 'popularity' },
  { name: 'short trend', group: 'popularity' },
  { name: 'long trend', group: 'popularity' },
  { name: 'mean rating', group: 'popularity' },
  { name: 'age', group: 'popularity' },
] as const;

export interface PopularityArrays {
  /** Items × `STAT_WIDTH`. Counts are kept as log(1 + count). */
  itemStats: Float32Array;
  /** The rows that sold most of late, best first. */
  trending: Int32Array;
}

function addSales(
  itemStats: Float32Array,
  { indices, values, times }: Interests,
  { ordered, timeQuantiles }: Timeline,
): void {
  for (let entry = 0; entry < indices.length; entry++) {
    const at = indices[entry] * STAT_WIDTH;
    itemStats[at + Stat.popularity] += values[entry];
    if (!ordered) continue;
    const age = Number.isNaN(times[entry]) ? 1 : ageBy(timeQuantiles, times[entry]);
    itemStats[at + Stat.shortTrend] += values[entry] * Math.exp((-Math.LN2 * age) / SHORT_HALF_LIFE);
    itemStats[at + Stat.longTrend] += values[entry] * Math.exp((-Math.LN2 * age) / LONG_HALF_LIFE);
    itemStats[at + Stat.age] = Math.max(itemStats[at + Stat.age], age);
  }
  for (let at = 0; at < itemStats.length; at += STAT_WIDTH) {
    if (!ordered) itemStats[at + Stat.shortTrend] = itemStats[at + Stat.longTrend] = itemStats[at + Stat.popularity];
    for (const stat of [Stat.popularity, Stat.shortTrend, Stat.longTrend])
      itemStats[at + stat] = Math.log1p(itemStats[at + stat]);
  }
}

/** As the distance from the shop's mean. */
function addMeanRatings(itemStats: Float32Array, { items, item, rating }: Interactions): void {
  const sums = new Float64Array(items);
  const counts = new Float64Array(items);
  let [sum, count] = [0, 0];
  for (let entry = 0; entry < item.length; entry++) {
    if (Number.isNaN(rating[entry])) continue;
    sums[item[entry]] += rating[entry];
    counts[item[entry]]++;
    sum += rating[entry];
    count++;
  }
  for (let row = 0; count > 0 && row < items; row++) {
    itemStats[row * STAT_WIDTH + Stat.meanRating] =
      (sums[row] - (counts[row] * sum) / count) / (counts[row] + PRIOR_RATINGS);
  }
}

/** Up to `most` rows that have sold, by one of the counts among their statistics. */
function rankByStat(itemStats: Float32Array, stat: number, most: number): RankedItems {
  const counts = Float32Array.from({ length: itemStats.length / STAT_WIDTH }, (_, row) =>
    Math.expm1(itemStats[row * STAT_WIDTH + stat]),
  );
  const sold = Int32Array.from(counts.keys()).filter((row) => counts[row] > 0);
  const { items, scores } = bestOf(sold, counts, most);
  return { items: toShared(items), scores: toShared(scores) };
}

export const popularity: Signal<PopularityArrays, unknown, NameIn<typeof FEATURES>> = {
  features: FEATURES,

  async fit(input) {
    const itemStats = sharedFloat32(input.data.items * STAT_WIDTH);
    addSales(itemStats, input.interests, input);
    addMeanRatings(itemStats, input.data);
    return { itemStats, trending: rankByStat(itemStats, Stat.shortTrend, TRENDING_ITEMS).items };
  },

  proposer:
    ({ trending }) =>
    (_, candidates) =>
      candidates.addFirst(trending, CANDIDATES),

  writer: ({ itemStats }, columnOf) =>
    itemWriter(
      itemStats,
      FEATURES.map(({ name }) => columnOf(name)),
    ),
};
