/** From a request's words (ids, a cursor) to the recommender's (keys, the items served). */
import type { Catalogue } from '../../catalogue/catalogue.js';
import { aboutNoItem } from '../../catalogue/filters/parse.js';
import type { Selection } from '../../catalogue/filters/selection.js';
import { Action, type HistoryEntry, type ItemKey } from '../../domain.js';
import type { ListOptions } from '../../lists/list.js';
import { decodeServed } from '../../lists/cursor.js';
import { checkedFilter, filterProblem } from '../filters.js';
import { Limits } from '../limits.js';
import { invalid } from '../../service/problem.js';
import { DEFAULT_LIMIT, type ShopperQuery, type Visit } from '../schemas/lists.js';
import type { Merchandising } from '../../service/merchandising.js';
import type { Service } from '../../service/service.js';

export type PageOptions = ListOptions & { served: ItemKey[]; exclude: ItemKey[]; depth: number };

/** An id that the catalogue does not know is passed over. */
export function keysOf(catalogue: Catalogue, itemIds: string[]): ItemKey[] {
  return itemIds.map((itemId) => catalogue.keyOf(itemId)).filter((key) => key !== undefined);
}

function selectionOf({ selections }: Merchandising, filter: string, about: ItemKey | undefined): Selection {
  const { aboutAt } = checkedFilter('filter', filter, (text) => selections.parse(text));
  if (aboutAt !== null && about === undefined) throw filterProblem('filter', aboutNoItem(aboutAt));
  return selections.of(filter, about);
}

/** With what the merchant's rules add. `about` is the item that the list is about. */
export function optionsOf(
  { catalogue, settings, merchandising }: Service,
  query: ShopperQuery | Visit,
  about?: ItemKey,
): PageOptions {
  const { minPrice, maxPrice } = query;
  if ((minPrice ?? 0) > (maxPrice ?? Infinity)) {
    throw invalid([{ path: 'minPrice', detail: 'must not be above maxPrice' }]);
  }
  const only = 'only' in query ? query.only : undefined;
  const depth = only ? Limits.itemIds : Limits.depth;
  const served = query.cursor ? decodeServed(query.cursor, depth) : [];
  const options: PageOptions = {
    limit: Math.min(query.limit ?? only?.length ?? DEFAULT_LIMIT, depth - served.length),
    depth,
    served,
    only: only && keysOf(catalogue, only),
    categories: query.category,
    brands: query.brand,
    minPrice,
    maxPrice,
    exclude: query.exclude ? keysOf(catalogue, query.exclude) : [],
    selection: query.filter?.trim() ? selectionOf(merchandising, query.filter, about) : undefined,
    diversity: query.diversity,
    fallback: query.fallback,
    explain: query.explain,
    predict: query.predict,
    strategy: query.strategy,
    topCategories: query.topCategories,
    repeat: query.repeat ?? settings.repeatPurchases,
    newItemShare: query.newItemShare ?? settings.newItemShare,
  };
  return merchandising.rules.steer(options, { about });
}

/** Entries without a time keep their order, a millisecond apart, and end now. */
export function postedHistory(catalogue: Catalogue, entries: NonNullable<Visit['history']>): HistoryEntry[] {
  const first = Date.now() - entries.length + 1;
  return entries.flatMap(({ itemId, rating = null, type, timestamp }, place) => {
    const item = catalogue.keyOf(itemId);
    const time = (timestamp ?? first + place) / 1000;
    return item === undefined ? [] : { item, rating, actions: type ? Action[type] : 0, time };
  });
}
