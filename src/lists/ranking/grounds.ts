/** What ties other items to a basket: a cart's items, or the one item of a page. */
import type { ItemKey } from '../../domain.js';
import { listIn } from '../../linalg/floats.js';
import { LENDERS } from '../../signals/orders/basket.js';
import type { OpenModel } from './open-model.js';

/** The cosine from which two texts describe the same sort of thing. */
export const ALIKE_TEXT = 0.3;
/** The cosine from which they have more in common than a stray word. */
const RELATED_TEXT = 0.15;
/** From this cosine on, they describe much the same thing, so that what goes with one goes with the other. */
const LENDING_TEXT = 0.45;
/** A lender gives only its best companions. */
const LENT_COMPANIONS = 5;

export interface Grounds {
  /** What several people bought with one of the items, or with one that is much the same, well beyond chance. */
  companions: Set<ItemKey>;
  /** Whether it is a companion, or shares categories or words with one of the items. Release 1.1.0's models cannot say. */
  mayLead?: (item: ItemKey) => boolean;
  /** It is in much of all orders, and no more so in these items'. */
  isIdleStaple(item: ItemKey): boolean;
}

export function groundsOf({ signals, rowOf, stored }: OpenModel, rows: number[]): Grounds {
  const { basket, orders, textNeighbours, categorySets } = signals;
  // Release 1.1.0 had no proven companions, and took every shared order for one.
  const proven = basket?.proven ?? orders?.companions;
  const [own, lent, alike] = [new Set<number>(), new Set<number>(), new Set<number>()];
  for (const row of rows) {
    if (proven) for (const other of listIn(proven, row).items) own.add(other);
    const { items, scores } = listIn(textNeighbours, row);
    for (let at = 0; scores[at] >= RELATED_TEXT; at++) {
      alike.add(items[at]);
      if (!basket || at >= LENDERS || scores[at] < LENDING_TEXT) continue;
      for (const other of listIn(basket.proven, items[at], LENT_COMPANIONS).items) lent.add(other);
    }
  }
  const companions = new Set<ItemKey>();
  for (const found of [own, lent]) for (const row of found) companions.add(stored.itemKeys[row]);
  const categories = rows.map((row) => categorySets[row]).filter((set) => set > 0);
  const isRelated = (row: number): boolean =>
    own.has(row) || lent.has(row) || alike.has(row) || categories.includes(categorySets[row]);
  return {
    companions,
    mayLead: basket && ((item) => isRelated(rowOf(item))),
    isIdleStaple: (item) => (orders?.staples.includes(rowOf(item)) ?? false) && !own.has(rowOf(item)),
  };
}
