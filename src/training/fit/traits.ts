/** What is known of an item apart from any shopper: how much it sells, how lately, how well it is rated. */
import { bestOf } from '../../content/best-of.js';
import type { Interactions, RankedItems } from '../../domain.js';
import { Trait, TRAIT_WIDTH } from '../../model/model.js';
import { sharedFloat32, toShared } from '../../pool/shared.js';
import { ageBy } from '../../recommend/pace.js';
import type { Interests } from './matrices.js';

/**
 * Trends are timed by the shop's own pace, not by the calendar: an entry's weight halves each time that this share of
 * all entries has come after it. A stray date or a quiet season then changes nothing.
 */
const SHORT_HALF_LIFE = 0.03;
const LONG_HALF_LIFE = 0.15;
/** An item's mean rating is taken as if it also had this many ratings at the shop's mean. */
const PRIOR_RATINGS = 5;
const PACE_MARKS = 4096;

/** The marks that `ageBy` reads. */
export function paceOf({ times }: Interests): Float64Array {
  const step = Math.max(1, times.length / (16 * PACE_MARKS));
  const sample = Float64Array.from({ length: times.length / step }, (_, at) => times[Math.floor(at * step)])
    .filter((time) => !Number.isNaN(time))
    .sort();
  const count = Math.min(PACE_MARKS, sample.length);
  return toShared(Float64Array.from({ length: count }, (_, at) => sample[Math.floor((at * sample.length) / count)]));
}

function addSales(
  traits: Float32Array,
  { indices, values, times }: Interests,
  pace: Float64Array,
  ordered: boolean,
): void {
  for (let entry = 0; entry < indices.length; entry++) {
    const at = indices[entry] * TRAIT_WIDTH;
    traits[at + Trait.popularity] += values[entry];
    if (!ordered) continue;
    const age = Number.isNaN(times[entry]) ? 1 : ageBy(pace, times[entry]);
    traits[at + Trait.shortTrend] += values[entry] * Math.exp((-Math.LN2 * age) / SHORT_HALF_LIFE);
    traits[at + Trait.longTrend] += values[entry] * Math.exp((-Math.LN2 * age) / LONG_HALF_LIFE);
    traits[at + Trait.age] = Math.max(traits[at + Trait.age], age);
  }
  for (let at = 0; at < traits.length; at += TRAIT_WIDTH) {
    if (!ordered) traits[at + Trait.shortTrend] = traits[at + Trait.longTrend] = traits[at + Trait.popularity];
    for (const trait of [Trait.popularity, Trait.shortTrend, Trait.longTrend])
      traits[at + trait] = Math.log1p(traits[at + trait]);
  }
}

/** As the distance from the shop's mean. */
function addMeanRatings(traits: Float32Array, { items, item, rating }: Interactions): void {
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
    traits[row * TRAIT_WIDTH + Trait.meanRating] =
      (sums[row] - (counts[row] * sum) / count) / (counts[row] + PRIOR_RATINGS);
  }
}

/** Items × `TRAIT_WIDTH`. Counts are kept as log(1 + count). */
export function traitsOf(data: Interactions, interests: Interests, pace: Float64Array, ordered: boolean): Float32Array {
  const traits = sharedFloat32(data.items * TRAIT_WIDTH);
  addSales(traits, interests, pace, ordered);
  addMeanRatings(traits, data);
  return traits;
}

/** Up to `most` rows that have sold, by one of the counts among their traits. */
export function rankByTrait(traits: Float32Array, trait: number, most: number): RankedItems {
  const counts = Float32Array.from({ length: traits.length / TRAIT_WIDTH }, (_, row) =>
    Math.expm1(traits[row * TRAIT_WIDTH + trait]),
  );
  const sold = Int32Array.from(counts.keys()).filter((row) => counts[row] > 0);
  const { items, scores } = bestOf(sold, counts, most);
  return { items: toShared(items), scores: toShared(scores) };
}
