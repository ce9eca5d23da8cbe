/** How much orders count, and what they add up to for each item. */
import { sharedFloat32 } from '../../pool/shared.js';
import { DAY, type Orders, selectOrders } from '../log.js';

/** An order with more lines counts for less, in proportion. */
const FULL_WEIGHT_LINES = 5;
/** An order with more lines is a restocking, not a choice of things that go together. */
const MOST_LINES = 200;

/** The same orders, with each customer's together. */
export function byBuyer(orders: Orders): Orders {
  const { users } = orders;
  if (users.every((user, order) => order === 0 || users[order - 1] <= user)) return orders;
  return selectOrders(
    orders,
    Int32Array.from(users.keys()).sort((a, b) => users[a] - users[b] || a - b),
  );
}

/** The time of the newest orders. A stray date does not move it. NaN without times. */
function latestOrderTime({ times }: Orders): number {
  const known = times.filter((time) => !Number.isNaN(time)).sort();
  return known[Math.ceil(0.999 * (known.length - 1))] ?? NaN;
}

/** By order. Its age counts from the newest orders, not from today; one of unknown time is as old as the oldest. */
export function fadesOf(orders: Orders, halfLifeDays: number): Float32Array {
  const latest = latestOrderTime(orders);
  const oldest = orders.times.reduce((least, time) => (time < least ? time : least), latest);
  return Float32Array.from(orders.times, (time) => {
    const age = Math.max(0, latest - (Number.isNaN(time) ? oldest : time)) / DAY || 0;
    return 0.5 ** Math.min(40, age / halfLifeDays);
  });
}

/** By order: less for a large one, and nothing for a restocking. */
export function sizeWeights({ rows, offsets }: Orders, fades?: Float32Array): Float32Array {
  const weights = sharedFloat32(rows);
  for (let order = 0; order < rows; order++) {
    const lines = offsets[order + 1] - offsets[order];
    weights[order] = lines > MOST_LINES ? 0 : Math.min(1, FULL_WEIGHT_LINES / lines) * (fades?.[order] ?? 1);
  }
  return weights;
}

/** By item, and in all: the weight of the orders. */
export function salesOf(orders: Orders, weights: Float32Array): { sales: Float32Array; total: number } {
  const sales = sharedFloat32(orders.columns);
  let total = 0;
  for (let order = 0; order < orders.rows; order++) {
    total += weights[order];
    for (let line = orders.offsets[order]; line < orders.offsets[order + 1]; line++)
      sales[orders.indices[line]] += weights[order];
  }
  return { sales, total };
}

/** By item: the same, with only the weightiest order of each customer. The orders are as `byBuyer` gives them. */
export function buyersOf({ rows, columns, offsets, indices, users }: Orders, weights: Float32Array): Float32Array {
  const buyers = sharedFloat32(columns);
  const [lastBuyer, lastWeight] = [new Int32Array(columns).fill(-1), new Float32Array(columns)];
  for (let order = 0; order < rows; order++) {
    for (let line = offsets[order]; line < offsets[order + 1]; line++) {
      const item = indices[line];
      const counted = users[order] >= 0 && lastBuyer[item] === users[order] ? lastWeight[item] : 0;
      buyers[item] += Math.max(0, weights[order] - counted);
      lastBuyer[item] = users[order];
      lastWeight[item] = Math.max(counted, weights[order]);
    }
  }
  return buyers;
}
