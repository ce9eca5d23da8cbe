import type { ItemKey } from '../domain.js';
import type { Catalogue } from './catalogue.js';
import { patternOf } from './category-names.js';
import type { Filters } from './list.js';

/** The one rule for what may stand in a list. Every tier of every kind of list asks it, before the list is cut. */
export interface Eligibility {
  accepts: (item: ItemKey) => boolean;
  /** How many items are ruled out by name. A search asks for that many more. */
  blocked: number;
  /** Whether a category, brand or price narrows the catalogue. */
  filtered: boolean;
}

const Verdict = { unknown: 0, passes: 1, fails: 2 } as const;

/** Passes an item that has any one of the categories. Each combination of categories is looked at once. */
function inAnyCategory(catalogue: Catalogue, categories: string[]): (item: ItemKey) => boolean {
  const patterns = categories.map(patternOf);
  const { shelves } = catalogue;
  const verdicts = new Uint8Array(shelves.length);
  return (item) => {
    const shelf = catalogue.shelfNumberOf(item);
    if (verdicts[shelf] === Verdict.unknown) {
      const { pattern } = shelves[shelf];
      verdicts[shelf] = patterns.some((wanted) => pattern.includes(wanted)) ? Verdict.passes : Verdict.fails;
    }
    return verdicts[shelf] === Verdict.passes;
  };
}

function ofAnyBrand(catalogue: Catalogue, names: string[]): (item: ItemKey) => boolean {
  const numbers = names.flatMap((name) => catalogue.brandNumberFor(name) ?? []);
  const wanted = new Uint8Array(Math.max(0, ...numbers) + 1);
  for (const number of numbers) wanted[number] = 1;
  return (item) => {
    const brand = catalogue.brandNumberOf(item);
    return brand < wanted.length && wanted[brand] === 1;
  };
}

/** `owned` are the shopper's own items, or the item that a list is about. `favourites` narrow it as categories do. */
export function eligibilityOf(
  catalogue: Catalogue,
  { categories = [], brands = [], minPrice, maxPrice, exclude = [] }: Filters,
  owned: Iterable<ItemKey> = [],
  favourites: string[] = [],
): Eligibility {
  const blocked = new Set(owned);
  for (const item of exclude) blocked.add(item);
  const inCategory = categories.length > 0 ? inAnyCategory(catalogue, categories) : null;
  const inFavourite = favourites.length > 0 ? inAnyCategory(catalogue, favourites) : null;
  const ofBrand = brands.length > 0 ? ofAnyBrand(catalogue, brands) : null;
  const priced = minPrice !== undefined || maxPrice !== undefined;
  const [lowest, highest] = [minPrice ?? -Infinity, maxPrice ?? Infinity];
  return {
    accepts: (item) =>
      catalogue.isAvailable(item) &&
      (!inCategory || inCategory(item)) &&
      (!inFavourite || inFavourite(item)) &&
      (!priced || (catalogue.priceOf(item) >= lowest && catalogue.priceOf(item) <= highest)) &&
      (!ofBrand || ofBrand(item)) &&
      !blocked.has(item),
    blocked: blocked.size,
    filtered: priced || inCategory !== null || inFavourite !== null || ofBrand !== null,
  };
}
