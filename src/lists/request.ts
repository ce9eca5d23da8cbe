/** How lists are asked for: some rows, and the context that they share. */
import type { Restrictions } from '../catalogue/eligibility.js';
import type { HistoryEntry, ItemKey, OlderItems } from '../domain.js';
import type { Steering } from './list.js';
import type { ListOptions } from './options.js';

/** Who asks, where and when. */
export interface Context {
  /** Unix seconds. Nothing that makes a list reads a clock. */
  time: number;
  history?: HistoryEntry[];
  olderItems?: OlderItems;
  /** The item that the page is about. */
  item?: ItemKey;
  cart?: ItemKey[];
  /** They hold for every row, in place of the row's own. A `filter` holds beside the row's own. */
  options?: ListOptions;
  /** Left out of every row, beside the items that the options name. */
  excluded?: ItemKey[];
  /** A stranger wrote the options, and must learn nothing about a hidden item. */
  isPublic?: boolean;
}

/** One row with its context, as a kind of list reads it. */
export interface ListRequest extends ListOptions, Restrictions, Pick<Context, 'time' | 'olderItems'> {
  limit: number;
  history: HistoryEntry[];
  /** −1 for a kind of list that needs none. */
  item: ItemKey;
  cart: ItemKey[];
  /** The items of earlier pages. */
  served?: ItemKey[];
  /** Order these items and no others. */
  only?: ItemKey[];
  steering?: Steering;
}
