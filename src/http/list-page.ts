/** Between a request's words (ids, a cursor) and the recommender's (keys, the items served). */
import { Signal, type HistoryEntry, type ItemKey } from '../domain.js';
import type { Catalogue } from '../recommend/catalogue.js';
import type { HistoryListOptions, List } from '../recommend/list.js';
import type { ListKind } from '../store/attribution.js';
import { decodeServed, encodeServed } from './cursor.js';
import { Limits } from './limits.js';
import { invalid } from './problem.js';
import { DEFAULT_LIMIT, type ListReply, type ShopperQuery, type Visit } from './schemas/lists.js';
import type { Service } from './state/service.js';

type PageOptions = HistoryListOptions & { served: ItemKey[]; exclude: ItemKey[]; depth: number };

/** An id that the catalogue does not know is passed over. */
function keysOf(catalogue: Catalogue, itemIds: string[]): ItemKey[] {
  return itemIds.map((itemId) => catalogue.keyOf(itemId)).filter((key) => key !== undefined);
}

export function optionsOf({ catalogue, settings }: Service, query: ShopperQuery | Visit): PageOptions {
  const { minPrice, maxPrice } = query;
  if ((minPrice ?? 0) > (maxPrice ?? Infinity)) {
    throw invalid([{ path: 'minPrice', detail: 'must not be above maxPrice' }]);
  }
  const only = 'only' in query ? query.only : undefined;
  const depth = only ? Limits.itemIds : Limits.depth;
  const served = query.cursor ? decodeServed(query.cursor, depth) : [];
  return {
    limit: Math.min(query.limit ?? only?.length ?? DEFAULT_LIMIT, depth - served.length),
    depth,
    served,
    only: only && keysOf(catalogue, only),
    categories: query.category,
    brands: query.brand,
    minPrice,
    maxPrice,
    exclude: query.exclude ? keysOf(catalogue, query.exclude) : [],
    diversity: query.diversity,
    strategy: query.strategy,
    topCategories: query.topCategories,
    repeat: query.repeat ?? settings.repeatPurchases,
  };
}

/** Entries without a time keep their order, a millisecond apart, and end now. */
export function postedHistory(catalogue: Catalogue, entries: NonNullable<Visit['history']>): HistoryEntry[] {
  const first = Date.now() - entries.length + 1;
  return entries.flatMap(({ itemId, rating = null, type, timestamp }, place) => {
    const item = catalogue.keyOf(itemId);
    const time = (timestamp ?? first + place) / 1000;
    return item === undefined ? [] : { item, rating, signals: type ? Signal[type] : 0, time };
  });
}

/** Scores are 32-bit floats: more digits than these are noise. */
const rounded = (value: number, scale: number): number => Math.round(value * scale) / scale;

export function replyOf(service: Service, kind: ListKind, list: List, { served, depth }: PageOptions): ListReply {
  const { catalogue, model, lists } = service;
  const items: ListReply['items'] = [];
  for (const { item, score, source, predictedRating, because } of list.items) {
    const facts = catalogue.get(item);
    if (!facts) continue;
    items.push({
      itemId: facts.itemId,
      score: rounded(score, 1e6),
      source,
      title: facts.title,
      brand: facts.brand,
      categories: facts.categories,
      price: facts.price,
      imageUrl: facts.imageUrl,
      url: facts.url,
      predictedRating: predictedRating && rounded(predictedRating, 100),
      because: because.map((key) => catalogue.get(key)?.itemId).filter((itemId) => itemId !== undefined),
    });
  }
  const servedNow = served.concat(list.items.map(({ item }) => item));
  return {
    recommendationId: lists.serve(kind, model.version),
    modelVersion: model.version,
    items,
    categories: list.categories,
    nextCursor: list.more && servedNow.length < depth ? encodeServed(servedNow) : null,
  };
}
