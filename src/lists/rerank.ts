/** Reorders a search or a category page: reciprocal rank fusion (Cormack, Clarke and Büttcher 2009) of two orders. */
import { fillRows, type Shop } from './fill-rows.js';
import type { Context } from './request.js';

export const DEFAULT_STRENGTH = 0.35;
/** At the default strength, the shopper's best item rises from far down to about the tenth place. */
const DAMPING = 10;

/** Every one of the ids, as it was given. `strength` 0 keeps their order, and 1 ignores it. */
export function rerank(shop: Shop, itemIds: string[], context: Context, strength = DEFAULT_STRENGTH): string[] {
  const { catalogue } = shop.recommender;
  // In the order of their keys, so that the list's ties owe nothing to the given order.
  const only = [...new Set(catalogue.keysOf(itemIds))].sort((a, b) => a - b);
  if (strength === 0 || (only.length === 0 && strength < 1)) return itemIds;
  // Someone who searches for what they have bought before still wants it.
  const options = { repeat: true, explain: false, predict: false };
  const [{ items }] = fillRows(shop, [{ list: 'for-you', only, limit: only.length }], { ...context, options });

  // A list holds one item of a group, which then speaks for its other sizes and colours.
  const familyOf = (key: number): number => -catalogue.groupNumberOf(key) || key;
  const judged = items.filter(({ score, source }) => score > 0 || source !== 'popular');
  const places = new Map(judged.map(({ item }, place) => [familyOf(item), place]));
  const scored = itemIds.map((itemId, given) => {
    const key = catalogue.keyOf(itemId);
    const place = key !== undefined && catalogue.isAvailable(key) ? places.get(familyOf(key)) : undefined;
    return { itemId, score: (1 - strength) / (DAMPING + given) + strength / (DAMPING + (place ?? Infinity)) };
  });
  scored.sort((a, b) => b.score - a.score || (a.itemId < b.itemId ? -1 : Number(a.itemId > b.itemId)));
  return scored.map(({ itemId }) => itemId);
}
