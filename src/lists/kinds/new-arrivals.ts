import { eligibilityOf } from '../../catalogue/eligibility.js';
import type { ItemKey } from '../../domain.js';
import type { Tier } from '../tiers.js';
import type { ListKind } from './kind.js';

/** The latest to go on sale, for anyone. Of those that came at once, the last stored leads. */
export const newArrivals: ListKind<null> = ({ catalogue }, _, options) => {
  const { accepts } = eligibilityOf(catalogue, options);
  const newest = (items: ItemKey[], count: number): ItemKey[] =>
    items.sort((a, b) => catalogue.createdAtOf(b) - catalogue.createdAtOf(a) || b - a).slice(0, count);
  const tier: Tier = (wanted) => {
    let found: ItemKey[] = [];
    let oldestKept = -Infinity;
    // High keys are mostly new, so after the first few, one comparison rules an item out.
    for (let item = catalogue.keyLimit - 1; item >= 0; item--) {
      if (!(catalogue.createdAtOf(item) > oldestKept) || !accepts(item) || found.push(item) < 2 * wanted) continue;
      found = newest(found, wanted);
      oldestKept = catalogue.createdAtOf(found[wanted - 1]);
    }
    return newest(found, wanted).map((item, at) => ({ item, score: 1 / (1 + at), source: 'new' }));
  };
  return { tiers: [tier], accepts };
};
