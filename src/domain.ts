/** The shop's words and errors: the one file that every folder may import. */

export const MAX_ID_LENGTH = 512;
export const MIN_RATING = 0.5;
export const MAX_RATING = 5;
/** A review below this keeps its item out of lists even where repeat purchases are on. */
export const LIKED_RATING = 3;

/** The events that show interest, weakest first. */
export const INTEREST_TYPES = ['view', 'cart', 'purchase'] as const;
export type InterestType = (typeof INTEREST_TYPES)[number];

/** `dismiss` means "not interested". */
export const EVENT_TYPES = [...INTEREST_TYPES, 'dismiss'] as const;
export type EventType = (typeof EVENT_TYPES)[number];

/** What a user did with an item, apart from rating it. Several may be set at once. */
export const Action = { view: 1, cart: 2, purchase: 4, verified: 8, dismiss: 16 } as const;

/** The interest that an event shows, beside a purchase's. Training and trending both read it. */
export const EVENT_WEIGHTS = { view: 0.1, cart: 0.4, purchase: 1 } as const;

/** Only a paid order's lines are purchases. An unpaid one may yet be paid. */
export const ORDER_STATUSES = ['paid', 'unpaid', 'cancelled', 'refunded'] as const;
export type OrderStatus = (typeof ORDER_STATUSES)[number];

/** What the statistics count lists by. `visit` is a list from a posted history or cart. */
export const COUNTED_KINDS = ['user', 'visit', 'similar', 'together', 'trending'] as const;
export type CountedKind = (typeof COUNTED_KINDS)[number];

/** The shop's own facts about an item, by name. */
export type Attributes = Record<string, string | number | boolean | string[]>;

/** An item's number in the database. It is never reused; the shop's own id is `itemId`. */
export type ItemKey = number;

/** One review or event of one user. An item may appear in several entries, in any order. */
export interface HistoryEntry {
  item: ItemKey;
  rating: number | null;
  /** Bits of `Action`. With neither an action nor a rating, the entry is plain interest. */
  actions: number;
  /** Unix seconds, or null when unknown. */
  time: number | null;
}

/** The items of the reviews and events that a very long history leaves out. A purchase counts as liked, and a dismissal as disliked. */
export interface OlderItems {
  liked: ItemKey[];
  disliked: ItemKey[];
}

export interface ItemText {
  title: string | null;
  brand: string | null;
  categories: string[];
  description: string | null;
  price?: number | null;
  attributes?: Attributes;
}

/** A sparse matrix in compressed rows: row r holds the entries from `offsets[r]` up to `offsets[r + 1]`. */
export interface SparseMatrix {
  rows: number;
  columns: number;
  offsets: Uint32Array;
  indices: Int32Array;
  values: Float32Array;
}

/**
 * Users × items in compressed rows, with one entry for all that a user did with an item. Users and items are
 * numbered in the order of the shop's ids, so that nothing depends on the order of arrival. A user's entries are
 * sorted by time (unknown first), then by item.
 */
export interface Interactions {
  users: number;
  items: number;
  offsets: Uint32Array;
  item: Int32Array;
  /** NaN without a review. */
  rating: Float32Array;
  /** Bits of `Action`. */
  actions: Uint8Array;
  /** Unix seconds of the latest review or event; NaN when unknown. */
  time: Float64Array;
}

/** Items with a score each, best first. */
export interface RankedItems {
  items: Int32Array;
  scores: Float32Array;
}

/** A fault that whoever runs the program can mend. The message names the cause and the remedy; `code` is stable. */
export class ShopError extends Error {
  constructor(
    readonly code: string,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
    this.name = 'ShopError';
  }
}

/** A fault in one field of a request. */
export class InvalidField extends ShopError {
  constructor(
    readonly path: string,
    readonly detail: string,
  ) {
    super('invalid_request', `${path}: ${detail}`);
  }
}

/** The items that have reviews, each with its mean stars and its number of reviews. */
export interface ItemRatings {
  items: Int32Array;
  stars: Float64Array;
  counts: Int32Array;
}

/** What an experiment's verdict is on: revenue for each shopper, the share who order, or the share who put something in the cart. */
export const GOALS = ['revenue', 'orders', 'carts'] as const;
export type Goal = (typeof GOALS)[number];
