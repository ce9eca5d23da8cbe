import type { Catalogue } from '../catalogue/catalogue.js';
import type { ItemKey, RankedItems } from '../domain.js';
import { diversify, DIVERSITY_WINDOW, type Likeness } from './diversity.js';
import type { Eligibility } from '../catalogue/eligibility.js';
import { placesOf } from '../catalogue/slots.js';
import type { Candidate, ItemSource } from './list.js';
import type { ListRequest } from './request.js';

/**
 * One way to find eligible items, best first, with scores from 0 to 1. It gives at least `wanted` of them if it has
 * that many, and their order does not depend on `wanted`: pages are cut from one list.
 */
export type Tier = (wanted: number) => Candidate[];

/** How far the tiers that rank go: past the deepest page that is promised, with room for repeats between tiers. */
export const RANKED_DEPTH = 1100;

/** A walk this long costs as much as finding out whether a filter leaves few items. */
const SHORT_WALK = 500;

/** Made when a narrow filter first meets a ranking. */
const placeFinders = new WeakMap<RankedItems, (item: ItemKey) => number>();

function placesIn(ranked: RankedItems, some: ItemKey[], keys?: Int32Array): Int32Array {
  const placeOf = placeFinders.get(ranked) ?? placesOf(keys ? ranked.items.map((row) => keys[row]) : ranked.items);
  placeFinders.set(ranked, placeOf);
  return Int32Array.from(some, placeOf).sort();
}

/** A tier that walks a ready ranking. `keys` turns its numbers into item keys, where they are a model's rows. */
export function rankedTier(ranked: RankedItems, source: ItemSource, eligibility: Eligibility, keys?: Int32Array): Tier {
  return (wanted) => {
    const { items, scores } = ranked;
    const top = Math.max(1, scores[0]);
    const found: Candidate[] = [];
    const visit = (at: number): void => {
      const item = keys ? keys[items[at]] : items[at];
      if (eligibility.accepts(item)) found.push({ item, score: scores[at] / top, source });
    };
    for (let at = 0; at < items.length && found.length < wanted; at++) {
      const few = at === SHORT_WALK && eligibility.few();
      if (few) {
        for (const place of placesIn(ranked, few, keys)) if (place >= at && found.length < wanted) visit(place);
        break;
      }
      visit(at);
    }
    return found;
  };
}

export interface Page {
  page: Candidate[];
  /** Whether an eligible item is left for another page. */
  more: boolean;
}

/**
 * Takes from one tier after another until the page is full, and of each group only the first item. A later tier is only
 * run when it is needed.
 */
export function fillPage(
  tiers: Tier[],
  { limit, served = [], diversity = 0 }: ListRequest,
  likeness: Likeness,
  catalogue: Catalogue,
): Page {
  const taken = new Set<ItemKey>(served);
  const groups = catalogue.groupsOf(served);
  const page: Candidate[] = [];
  let ceiling = Infinity;
  for (const tier of tiers) {
    // A tier whose items share groups is asked for more, until it has no more.
    for (let wanted = served.length + limit + 1; ; wanted *= 4) {
      const found = tier(diversity > 0 ? Math.max(wanted, DIVERSITY_WINDOW) : wanted);
      if (found.length === 0) break;
      // Each tier has a scale of its own. Scaled down, none outscores the one before it.
      const scale = found[0].score > ceiling ? ceiling / found[0].score : 1;
      for (const candidate of diversity > 0 ? diversify(found, wanted, diversity, likeness) : found) {
        const { item, score, source } = candidate;
        const group = catalogue.groupNumberOf(item);
        if (taken.has(item) || groups.has(group)) continue;
        if (page.length === limit) return { page, more: true };
        taken.add(item);
        if (group !== 0) groups.add(group);
        page.push({ item, score: Math.min(ceiling, score * scale), source });
      }
      if (found.length >= wanted) continue;
      ceiling = Math.min(ceiling, found[found.length - 1].score * scale);
      break;
    }
  }
  return { page, more: false };
}
