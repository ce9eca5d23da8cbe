import type { ItemKey } from '../domain.js';
import type { Catalogue } from './catalogue.js';
import type { ItemTest } from './filters/compile.js';
import type { Selection } from './filters/selection.js';

/** What keeps an available item out of a list. */
export interface Restrictions {
  /** What the request's filters leave. */
  selection?: Selection;
  /** Items that are ruled out alone. */
  excluded?: ItemKey[];
  /** Items that are ruled out with their groups: the page's own, the cart's, and those of other rows. */
  taken?: ItemKey[];
  /** Rules out items that are not known by name beforehand, and are likely to be few. */
  hides?: ItemTest;
}

/** The one rule for what may stand in a list. Every tier of every kind of list asks it, before the list is cut. */
export interface Eligibility {
  accepts: ItemTest;
  /** Every item that `accepts` passes, and perhaps others. */
  shortlist: () => ArrayLike<ItemKey>;
  /** Just the items that it passes, where a filter leaves so few of a large catalogue that no search pays. Null otherwise. */
  few: () => ItemKey[] | null;
  /** How many items are ruled out by name. A search asks for that many more. */
  blocked: number;
  /** Whether a filter narrows the catalogue. */
  filtered: boolean;
}

/** Beyond this many items, marking them in a table of all items is quicker than hashing them. */
const MOST_HASHED = 2000;
/** A smaller catalogue is soon gone through. */
export const LARGE_CATALOGUE = 10_000;
const MOST_FEW = 1000;
const SAMPLES = 400;
/** So many passes tell a filter's share well enough. */
const ENOUGH_PASSES = 40;

/** The share of the numbers below `count` that pass, by a sample. */
export function shareOf(count: number, passes: (number: number) => boolean): number {
  let [passed, sample] = [0, 0];
  for (; sample < SAMPLES && passed < ENOUGH_PASSES; sample++) {
    // Steps of the golden ratio fall in with no pattern of the ids.
    if (passes(Math.floor(((sample * 0.618033988749895) % 1) * count))) passed++;
  }
  return passed / sample;
}

function setOf(catalogue: Catalogue, items: ItemKey[]): { has: ItemTest } {
  if (items.length <= MOST_HASHED) return new Set(items);
  const marks = new Uint8Array(catalogue.slotCount);
  for (const item of items) marks[catalogue.slotOf(item)] = 1;
  return { has: (item) => marks[catalogue.slotOf(item)] === 1 };
}

/** `owned` are the shopper's own items. They are ruled out, and so are their groups. */
export function eligibilityOf(
  catalogue: Catalogue,
  { selection, excluded = [], taken = [], hides }: Restrictions,
  owned: ItemKey[] = [],
): Eligibility {
  const withGroups = owned.concat(taken);
  const blocked = setOf(catalogue, withGroups.concat(excluded));
  const groups = catalogue.groupsOf(withGroups);
  const accepts: ItemTest = (item) =>
    catalogue.isAvailable(item) &&
    (!selection || selection.passes(item)) &&
    !blocked.has(item) &&
    !(groups.size > 0 && groups.has(catalogue.groupNumberOf(item))) &&
    !hides?.(item);
  let few: ItemKey[] | null | undefined;
  const findFew = (): ItemKey[] | null => {
    const { keys, size } = catalogue;
    if (!selection || size < LARGE_CATALOGUE || shareOf(size, (at) => accepts(keys[at])) * size > MOST_FEW) return null;
    const found = selection.members().filter(accepts);
    return found.length <= MOST_FEW ? found : null;
  };
  return {
    accepts,
    shortlist: () => few ?? selection?.members() ?? catalogue.keys,
    few: () => (few === undefined ? (few = findFew()) : few),
    blocked: withGroups.length + excluded.length,
    filtered: selection !== undefined,
  };
}
