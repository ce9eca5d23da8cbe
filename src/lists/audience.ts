/** What speaks for a customer's interest in an item: having chosen the items of its own lists. */
import type { ItemKey } from '../domain.js';
import { fillRows, type Shop } from './fill-rows.js';

const DEPTH = 200;
/** The item at this place, from 0, counts half as much as a list's first. */
const HALF_PLACE = 3;
const LIST_WEIGHTS = [
  ['similar', 1],
  ['bought-together', 0.5],
] as const;
/** For someone who has viewed the item itself, or left it in a cart. */
const OWN_WEIGHT = 10;

/** The merchant's rules steer what is shown, and say nothing of who will buy, so they are left aside. */
export function audienceWeights({ recommender }: Shop, item: ItemKey, time: number): Map<ItemKey, number> {
  const weights = new Map([[item, OWN_WEIGHT]]);
  const context = { time, item, options: { fallback: false, explain: false, predict: false } };
  for (const [list, weight] of LIST_WEIGHTS) {
    fillRows({ recommender }, [{ list, limit: DEPTH }], context)[0].items.forEach(({ item: other }, place) => {
      weights.set(other, (weights.get(other) ?? 0) + (weight * HALF_PLACE) / (HALF_PLACE + place));
    });
  }
  return weights;
}
