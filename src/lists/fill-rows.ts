/** The one way to get lists. Routes, pages, the preview, batches and evaluation all call `fillRows`. It does no I/O. */
import type { Catalogue } from '../catalogue/catalogue.js';
import { intersection } from '../catalogue/filters/selection.js';
import { Action, type ItemKey } from '../domain.js';
import { kindOf } from './kinds/index.js';
import { ownedBy } from './kinds/kind.js';
import type { List } from './list.js';
import { DEFAULT_LIMIT, type ListOptions } from './options.js';
import type { Row } from './placements/placement.js';
import type { RuleBook } from './placements/rules.js';
import { type RowPlan, shareItems } from './placements/sharing.js';
import type { Recommender } from './recommender.js';
import type { Context, ListRequest } from './request.js';

export interface Shop {
  recommender: Recommender;
  rules?: RuleBook;
  /** For what neither a row nor the request says. */
  defaults?: ListOptions;
}

const NOTHING: List = { items: [], more: false };

/** The shopper's latest item of that sort which the row's heading can name. The page's own item has rows of its own. */
function latestOf(
  catalogue: Catalogue,
  about: Row['about'],
  { history = [], item: own }: Context,
): ItemKey | undefined {
  const action = about === 'last-viewed' ? Action.view : Action.purchase;
  const dismissed = new Set(history.filter(({ actions }) => actions & Action.dismiss).map(({ item }) => item));
  return history
    .filter(({ item, actions }) => actions & action && item !== own && !dismissed.has(item))
    .sort((a, b) => (b.time ?? 0) - (a.time ?? 0) || a.item - b.item)
    .find(({ item }) => catalogue.isDescribed(item) && !catalogue.isHidden(item))?.item;
}

/** Null for a row that is switched off, or that needs an item or a cart where there is none. */
function planOf({ recommender, rules, defaults }: Shop, row: Row, context: Context): RowPlan | null {
  const { catalogue, selections } = recommender;
  const { time, history = [], olderItems, cart = [], options = {} } = context;
  const kind = kindOf(row.list);
  const item = row.about ? latestOf(catalogue, row.about, context) : context.item;
  const isLacking = kind.needs === 'item' ? item === undefined : kind.needs === 'cart' && cart.length === 0;
  if (isLacking || row.show === false) return null;

  const isSecret = context.isPublic && item !== undefined && catalogue.isHidden(item);
  const steered = rules?.inForce({ time, placement: row.name, about: item, statesFact: kind.statesFact });
  // V8 takes 25 times as long over a literal that starts with a spread and then adds fields.
  const request: ListRequest = Object.assign({}, defaults, row, options, {
    limit: row.limit ?? DEFAULT_LIMIT,
    time,
    history,
    olderItems,
    item: item ?? -1,
    cart,
    selection: intersection(
      selections.of(options, isSecret ? undefined : item),
      row.filter ? selections.of({ filter: row.filter }, item) : undefined,
    ),
    excluded: catalogue.keysOf(options.exclude).concat(context.excluded ?? []),
    taken: cart.concat(context.item ?? [], row.about ? (item ?? []) : []),
    hides: steered?.hides,
    steering: steered?.steering,
  });
  // A row about the shopper's past is theirs, so it leaves out what they have.
  if (row.about) request.taken = request.taken?.concat(ownedBy(request));
  return { kind, request, minItems: row.minItems ?? 0, about: row.about && item };
}

/** A list for each row. No item or group stands twice, and a row that is not shown takes nothing from the others. */
export function fillRows(shop: Shop, rows: Row[], context: Context): List[] {
  const { recommender } = shop;
  const plans = rows.map((row) => planOf(shop, row, context));
  const shown = plans.filter((plan) => plan !== null);
  const { order, reserved } = shareItems(recommender, shown);
  const lists = new Map<RowPlan | null, List>();
  const taken: ItemKey[] = [];
  for (const plan of order) {
    const { kind, request, minItems, about } = plan;
    reserved.delete(plan);
    if (order.length > 1) request.taken = request.taken?.concat(taken, ...reserved.values());
    const list = recommender.list(kind, request);
    if (list.items.length < minItems) continue;
    if (about !== undefined && list.items.length > 0) list.about = about;
    lists.set(plan, list);
    for (const { item } of list.items) taken.push(item);
  }
  return plans.map((plan) => lists.get(plan) ?? NOTHING);
}
