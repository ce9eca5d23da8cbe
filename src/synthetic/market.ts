/**
 * The hidden structure of a generated shop. Items stand in slots; a run of slots is a range (one brand's goods in one
 * department), which is what a user has a taste for. Item numbers are shuffled, so that they give none of this away.
 */
import { seededRandom } from '../evaluation/random.js';
import { DEPARTMENTS } from './departments.js';
import { bell, longTail, runningTotals, shuffle } from './draws.js';
import { PRESETS, type ShopSize } from './size.js';

export interface Market {
  size: ShopSize;
  seed: number;
  /** Even, so that the slots 2n and 2n + 1, which are complements, share a range. */
  rangeSize: number;
  departmentSize: number;
  /** By slot. */
  itemAt: Int32Array;
  /** By slot: stars above or below the average item. */
  quality: Float32Array;
  /** Running totals by slot: the demand that comes from tastes. */
  tasteDemand: Float64Array;
  /** Running totals by slot: the demand for best sellers beyond that, which comes from everyone. */
  hitDemand: Float64Array;
  /** The slots whose sales take off in the last weeks. */
  rising: number[];
  /** By user. */
  reviewCounts: Int32Array;
}

const SHELVES = DEPARTMENTS[0].shelves.length;
const BUSIEST_REFERENCE_USER = 23_000;
/** Asks for more than the 7,400 that results, since no user reviews an item twice. */
const BUSIEST_REFERENCE_DEMAND = 9_350;
/** Demand above this multiple of the mean is for a best seller. */
const HIT_RATIO = 4;

/** The largest of `count` values with this mean, where the reference workload's largest is `largest`. */
function peak(kind: 'users' | 'items', size: ShopSize, largest: number, growth: number): number {
  const { reference } = PRESETS;
  const ratio = (largest * reference[kind]) / reference.reviews;
  return (size.reviews / size[kind]) * (1 + (ratio - 1) * (size[kind] / reference[kind]) ** growth);
}

function countReviews(size: ShopSize): Int32Array {
  const mean = size.reviews / size.users;
  const busiest = Math.min(peak('users', size, BUSIEST_REFERENCE_USER, 0.8), Math.max(mean, size.items / 2));
  const totals = runningTotals(longTail(size.users, size.reviews, Math.max(1, mean / 4), busiest));
  return new Int32Array(size.users).map((_, user) => Math.round(totals[user + 1]) - Math.round(totals[user]));
}

export function planMarket(size: ShopSize, seed: number): Market {
  const { items, reviews } = size;
  const random = seededRandom(seed);
  const mean = reviews / items;
  const curve = longTail(items, reviews, mean / 6, peak('items', size, BUSIEST_REFERENCE_DEMAND, 0.55));
  const demand = shuffle(random, curve);
  const rangeSize = SHELVES * Math.max(1, Math.round(items ** 0.3 / 2));
  const numbers = new Int32Array(items).map((_, item) => item);
  return {
    size,
    seed,
    rangeSize,
    departmentSize: rangeSize * Math.ceil(items / rangeSize / DEPARTMENTS.length),
    itemAt: shuffle(random, numbers),
    quality: new Float32Array(items).map(() => 0.45 * bell(random)),
    tasteDemand: runningTotals(demand.map((value) => Math.min(value, HIT_RATIO * mean))),
    hitDemand: runningTotals(demand.map((value) => Math.max(0, value - HIT_RATIO * mean))),
    rising: Array.from({ length: Math.ceil(Math.sqrt(items) / 3) }, () => Math.floor(random() * items)),
    reviewCounts: shuffle(random, countReviews(size)),
  };
}

/** The slot of the item that goes with this one. */
export function complementOf(market: Market, slot: number): number {
  return Math.min(slot ^ 1, market.size.items - 1);
}

/** Apart from each other, so that no part of a shop changes with whether another is asked for. */
export const Stream = { item: 1, range: 2, shopper: 3, browsing: 4 } as const;
