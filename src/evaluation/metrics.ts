/**
 * Metrics of one list against the set of items that its user really chose, and of predicted ratings. A list holds
 * no item twice. With nothing relevant, every list scores 0.
 */
import { type Estimate, meanWithInterval } from './interval.js';

export const MAX_K = 500;

type List = ArrayLike<number>;
type Relevant = ReadonlySet<number>;

/** Σ gain(position, hits so far) over the relevant items among the first k; both count from 1. */
function sumOverHits(
  list: List,
  relevant: Relevant,
  k: number,
  gain: (position: number, hits: number) => number,
): number {
  let sum = 0;
  let hits = 0;
  for (let i = 0; i < Math.min(k, list.length); i++) if (relevant.has(list[i])) sum += gain(i + 1, ++hits);
  return sum;
}

function countHits(list: List, relevant: Relevant, k: number): number {
  return sumOverHits(list, relevant, k, () => 1);
}

function discount(position: number): number {
  return 1 / Math.log2(position + 1);
}

/** Σ 1 / log₂(position + 1) over the hits, divided by that sum for a list that starts with min(k, relevant) hits. */
export function ndcg(list: List, relevant: Relevant, k: number): number {
  let ideal = 0;
  for (let position = Math.min(k, relevant.size); position > 0; position--) ideal += discount(position);
  return ideal && sumOverHits(list, relevant, k, discount) / ideal;
}

/** Hits / k, even where the list is shorter than k or fewer than k items are relevant. */
export function precision(list: List, relevant: Relevant, k: number): number {
  return countHits(list, relevant, k) / k;
}

/** Hits / relevant items. */
export function recall(list: List, relevant: Relevant, k: number): number {
  return relevant.size && countHits(list, relevant, k) / relevant.size;
}

/** Σ of the precision at each hit, divided by min(k, relevant). Its mean over users is MAP. */
export function averagePrecision(list: List, relevant: Relevant, k: number): number {
  const sum = sumOverHits(list, relevant, k, (position, hits) => hits / position);
  return relevant.size && sum / Math.min(k, relevant.size);
}

/** 1 with any hit, else 0. */
export function hitRate(list: List, relevant: Relevant, k: number): number {
  return Math.min(1, countHits(list, relevant, k));
}

/** The share of the catalogue that is among the first k of some list, from each item's best position (from 1). */
export function coverage(bestPositions: ArrayLike<number>, k: number): number {
  let shown = 0;
  for (let item = 0; item < bestPositions.length; item++) if (bestPositions[item] <= k) shown++;
  return shown && shown / bestPositions.length;
}

/** √(mean error²). The interval is the root of the mean square's. */
export function rmse(errors: ArrayLike<number>): Estimate {
  const { mean, low, high, count } = meanWithInterval(Float64Array.from(errors).map((error) => error * error));
  return { mean: Math.sqrt(mean), low: Math.sqrt(Math.max(0, low)), high: Math.sqrt(high), count };
}

/** Mean |error|. */
export function mae(errors: ArrayLike<number>): Estimate {
  return meanWithInterval(Float64Array.from(errors).map(Math.abs));
}
