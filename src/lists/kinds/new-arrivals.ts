import { eligibilityOf } from '../../catalogue/eligibility.js';
import type { ItemKey } from '../../domain.js';
import type { Tier } from '../tiers.js';
import type { ListKind } from './kind.js';

/** The latest to go on sale, for anyone. Of those that came at once, the last stored leads. */
export const newArrivals = {
  label: 'New arrivals',
  countedAs: 'trending',
  options: [],
  plan({ catalogue }, request) {
    const { accepts } = eligibilityOf(catalogue, request);
    const newest = (items: ItemKey[], count: number): ItemKey[] =>
      items.sort((a, b) => catalogue.createdAtOf(b) - catalogue.createdAtOf(a) || b - a).slice(0, count);
    const tier: Tier = (wanted) => {
      let found: ItemKey[] = [];
      let oldestKept = -Infinity;
      const { keys } = catalogue;
      // High keys are mostly new, so after the first few, one comparison rules an item out.
      for (let at = keys.length - 1; at >= 0; at--) {
        const item = keys[at];
        if (!(catalogue.createdAtOf(item) > oldestKept) || !accepts(item) || found.push(item) < 2 * wanted) continue;
        found = newest(found, wanted);
        oldestKept = catalogue.createdAtOf(found[wanted - 1]);
      }
      return newest(found, wanted).map((item, at) => ({ item, score: 1 / (1 + at), source: 'new' }));
    };
    return { tiers: [tier], accepts };
  },
} as const satisfies ListKind;
