/** A page: the rows that its placements ask for, with no item and no group twice. */
import type { Catalogue } from '../../catalogue/catalogue.js';
import type { Selections } from '../../catalogue/filters/selection.js';
import { Action, type HistoryEntry, type ItemKey } from '../../domain.js';
import type { Draft } from '../ranking/draft.js';
import type { List, ListOptions } from '../list.js';
import type { Recommender } from '../recommender.js';
import type { RuleBook } from './rules.js';

export const PLACEMENT_LISTS = [
  'for-you',
  'hybrid',
  'similar',
  'bought-together',
  'cart',
  'buy-again',
  'recently-viewed',
  'trending',
  'best-sellers',
  'new',
] as const;

export const DEFAULT_ROW_LENGTH = 10;

/** A named row of a page, which the merchant configures. */
export interface Placement {
  list: (typeof PLACEMENT_LISTS)[number];
  title?: string;
  limit?: number;
  minItems?: number;
  filter?: string;
  diversity?: number;
  repeat?: boolean;
  fallback?: boolean;
  newItemShare?: number;
  /** False for a row that is switched off. */
  show?: boolean;
}

/** What a page knows of its visitor and itself. */
export interface PageView extends Pick<ListOptions, 'explain' | 'predict'> {
  history: HistoryEntry[];
  draft?: Draft;
  item?: ItemKey;
  cart: ItemKey[];
  /** Narrow every row. */
  categories?: string[];
  filter?: string;
  /** For placements that do not say. */
  repeat: boolean;
  newItemShare?: number;
}

export interface Shop {
  catalogue: Catalogue;
  recommender: Recommender;
  selections: Selections;
  rules: RuleBook;
}

const NOTHING: List = { items: [], more: false };

/** A row about an item or a cart is empty on a page that has none. */
function listFor(
  recommender: Recommender,
  kind: Placement['list'],
  { history, draft, item, cart }: PageView,
  options: ListOptions,
): List {
  switch (kind) {
    case 'for-you':
    case 'hybrid': {
      const time = Date.now() / 1000;
      const whole = history.concat(cart.map((key) => ({ item: key, rating: null, actions: Action.cart, time })));
      return recommender.list('for-you', whole, kind === 'hybrid' ? { ...options, strategy: kind } : options, draft);
    }
    case 'similar':
    case 'bought-together':
      return item === undefined ? NOTHING : recommender.list(kind, item, options);
    case 'cart':
      return cart.length === 0 ? NOTHING : recommender.list(kind, { items: cart, history }, options, draft);
    case 'buy-again':
    case 'recently-viewed':
      return recommender.list(kind, history, options, draft);
    default:
      return recommender.list(kind, null, options);
  }
}

/** A list for each row, in order. A row that is not shown takes nothing from the others. */
export function fillRows(
  { catalogue, recommender, selections, rules }: Shop,
  rows: { name: string; placement: Placement }[],
  view: PageView,
): List[] {
  const exclude: ItemKey[] = [];
  const groups = new Set<number>();
  const take = (item: ItemKey): void => {
    exclude.push(item);
    if (catalogue.groupNumberOf(item) !== 0) groups.add(catalogue.groupNumberOf(item));
  };
  view.cart.forEach(take);
  if (view.item !== undefined) take(view.item);
  const ofPage = view.filter === undefined ? undefined : selections.of(view.filter, view.item);

  return rows.map(({ name, placement }) => {
    if (placement.show === false) return NOTHING;
    const { limit = DEFAULT_ROW_LENGTH, minItems = 1, filter, diversity, fallback, repeat = view.repeat } = placement;
    const own = filter ? selections.of(filter, view.item) : undefined;
    const options: ListOptions = {
      limit,
      diversity,
      fallback,
      repeat,
      exclude,
      categories: view.categories,
      explain: view.explain,
      predict: view.predict,
      newItemShare: placement.newItemShare ?? view.newItemShare,
      selection:
        own && ofPage ? { ...own, passes: (item) => own.passes(item) && ofPage.passes(item) } : (own ?? ofPage),
      hides: groups.size > 0 ? (item) => groups.has(catalogue.groupNumberOf(item)) : undefined,
    };
    const list = listFor(
      recommender,
      placement.list,
      view,
      rules.steer(options, { placement: name, about: view.item }),
    );
    if (list.items.length < minItems) return NOTHING;
    for (const { item } of list.items) take(item);
    return list;
  });
}
