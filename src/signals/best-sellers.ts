/** The best sellers: items by how many people paid for them, while they still sell. */
import { Action, type Interactions, type RankedItems } from '../domain.js';
import { bestOf } from '../linalg/best-of.js';
import { toShared } from '../pool/shared.js';
import { interestOf, type InterestWeights } from './interest.js';
import { DAY, type Orders } from './log.js';

/** An item keeps its count for so many days after its last sale. From then on, the count halves at this pace. */
const GRACE_DAYS = 30;
const HALF_LIFE_DAYS = 20;
const BROWSED = Action.view | Action.cart;

/** A good review counts as a sale, and each guest's order as a buyer. Views and carts count only in a shop without sales. */
export function rankBestSellers(data: Interactions, orders: Orders | null, weights: InterestWeights): RankedItems {
  const [sales, looks] = [new Float32Array(data.items), new Float32Array(data.items)];
  const lastSold = new Float64Array(data.items).fill(NaN);
  const sell = (item: number, amount: number, time: number): void => {
    sales[item] += amount;
    if (amount > 0 && (time > lastSold[item] || Number.isNaN(lastSold[item]))) lastSold[item] = time;
  };
  data.item.forEach((item, entry) => {
    const [rating, actions] = [data.rating[entry], data.actions[entry]];
    const interest = interestOf(weights, rating, actions);
    if (Number.isNaN(rating) && actions & BROWSED && !(actions & Action.purchase)) looks[item] += interest;
    else sell(item, interest, data.time[entry]);
  });
  orders?.users.forEach((user, order) => {
    for (let line = orders.offsets[order]; user < 0 && line < orders.offsets[order + 1]; line++)
      sell(orders.indices[line], weights.purchase, orders.times[order]);
  });

  // Time is the shop's own: it ends with the newest sales, and one item's stray date does not move it.
  const times = lastSold.filter((time) => !Number.isNaN(time)).sort();
  const now = times[Math.floor(0.99 * (times.length - 1))];
  const fade = (row: number): number =>
    0.5 ** Math.min(60, Math.max(0, (now - lastSold[row]) / DAY - GRACE_DAYS) / HALF_LIFE_DAYS || 0);
  const counts = sales.some((count) => count > 0) ? sales.map((count, row) => count * fade(row)) : looks;
  const counted = Int32Array.from(counts.keys()).filter((row) => counts[row] > 0);
  const { items, scores } = bestOf(counted, counts, counted.length);
  return { items: toShared(items), scores: toShared(scores) };
}
