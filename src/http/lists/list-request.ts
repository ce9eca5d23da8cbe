/** From a request's words (ids, a cursor, a user) to those of `fillRows` (keys, the items served, a history). */
import type { FastifyRequest } from 'fastify';
import type { Catalogue } from '../../catalogue/catalogue.js';
import { foldName } from '../../catalogue/category-names.js';
import { aboutNoItem, FilterFault } from '../../catalogue/filters/parse.js';
import { Action, type HistoryEntry } from '../../domain.js';
import { decodeServed } from '../../lists/cursor.js';
import type { Shop } from '../../lists/fill-rows.js';
import type { ListName } from '../../lists/kinds/index.js';
import { DEFAULT_LIMIT, type ListOptions } from '../../lists/options.js';
import type { Row } from '../../lists/placements/placement.js';
import type { Context } from '../../lists/request.js';
import { invalid } from '../../service/problem.js';
import type { Service } from '../../service/service.js';
import { isPrivateAttribute } from '../../settings/private-attributes.js';
import { readRecentHistory, type RecentHistory } from '../../store/activity/history.js';
import { checkedFilter, filterProblem } from '../filters.js';
import { Limits } from '../limits.js';
import type { Visit } from '../schemas/lists.js';

/** Take it after the last `await` of a request: a new model closes the old one. */
export function shopOf({ model, merchandising, settings }: Service): Shop {
  const defaults = { repeat: settings.repeatPurchases, newItemShare: settings.newItemShare };
  return { recommender: model.recommender, rules: merchandising.rules, defaults };
}

/** Whether an attribute is private, and the caller a stranger. */
export function isKeptFrom({ settings }: Service, { key }: FastifyRequest, attribute: string): boolean {
  const spellings = [attribute, foldName(attribute)];
  return key?.role === 'public' && spellings.some((each) => isPrivateAttribute(each, settings.privateAttributes));
}

/** Refuses options that cannot be met. `item.` in a filter needs a request that may be about an item. */
export function checkOptions(
  service: Service,
  request: FastifyRequest,
  options: ListOptions,
  mayHaveItem: boolean,
): void {
  const { minPrice = 0, maxPrice = Infinity, filter } = options;
  if (minPrice > maxPrice) throw invalid([{ path: 'minPrice', detail: 'must not be above maxPrice' }]);
  if (!filter?.trim()) return;
  const { aboutAt, fields } = checkedFilter('filter', filter);
  if (aboutAt !== null && !mayHaveItem) throw filterProblem('filter', aboutNoItem(aboutAt));
  const field = fields.find(({ name }) => isKeptFrom(service, request, name));
  if (!field) return;
  const fault = `${JSON.stringify(field.name)} is private, so a public key cannot filter by it; a placement's filter can`;
  throw filterProblem('filter', new FilterFault(fault, field.at));
}

export const depthOf = ({ only }: { only?: unknown }): number => (only ? Limits.itemIds : Limits.depth);

/** The row of a route for a single list. */
export function rowOf(catalogue: Catalogue, list: ListName, { limit, cursor, only }: Visit): Row {
  const depth = depthOf({ only });
  const served = cursor ? decodeServed(cursor, depth) : undefined;
  return {
    list,
    limit: Math.min(limit ?? only?.length ?? DEFAULT_LIMIT, depth - (served?.length ?? 0)),
    served,
    only: only && catalogue.keysOf(only),
  };
}

/** The row of a stored placement. `path` is the field that names it. */
export function placedRow({ merchandising }: Service, name: string, path: string): Row & { name: string } {
  const placement = merchandising.placements.get(name);
  if (!placement) throw invalid([{ path, detail: 'is not the name of a placement' }]);
  return Object.assign({}, placement, { name });
}

export async function storedHistory(service: Service, userId?: string | null): Promise<RecentHistory | undefined> {
  return userId ? readRecentHistory(service.reads, userId) : undefined;
}

/** Entries without a time keep their order, a millisecond apart, and end now. */
function postedHistory(catalogue: Catalogue, entries: NonNullable<Visit['history']>, now: number): HistoryEntry[] {
  return entries.flatMap(({ itemId, rating = null, type, timestamp }, place) => {
    const item = catalogue.keyOf(itemId);
    const time = (timestamp ?? now - entries.length + 1 + place) / 1000;
    return item === undefined ? [] : { item, rating, actions: type ? Action[type] : 0, time };
  });
}

/** What was bought or rated is ruled out as in a stored history, so that `repeat` can let it back. */
function isInHand({ actions, rating }: HistoryEntry): boolean {
  return actions === Action.cart || (actions === 0 && rating === null);
}

/** What a request says. Beside the options, it may hold any of these. */
export interface Asked extends Visit {
  itemId?: string | null;
  visitorId?: string | null;
}

export function contextOf(
  { catalogue }: Service,
  request: FastifyRequest,
  asked: Asked,
  stored?: RecentHistory,
): Context {
  const { limit, cursor, only, history, cart, userId, visitorId, itemId, ...options } = asked;
  const now = Date.now();
  const posted = history ? postedHistory(catalogue, history, now) : [];
  return {
    time: now / 1000,
    history: stored ? stored.entries.concat(posted) : posted,
    olderItems: stored?.olderItems,
    item: itemId ? catalogue.keyOf(itemId) : undefined,
    cart: catalogue.keysOf(cart),
    options,
    // Nobody needs to be shown what they hold. Where the shop names the items, it wants them all back.
    excluded: only
      ? []
      : posted
          .filter(isInHand)
          .map(({ item }) => item)
          .concat(stored?.awaited ?? []),
    isPublic: request.key?.role === 'public',
  };
}
