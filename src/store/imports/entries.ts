/** Checked rows on their way into the shop's tables. Times are Unix milliseconds, or null when unknown. */
import type { GivenFields } from '../../catalogue/item-fields.js';
import type { EventType, OrderStatus } from '../../domain.js';

export interface ReviewEntry<Item = string> {
  kind: 'review';
  userId: string;
  item: Item;
  rating: number;
  time: number | null;
  title: string | null;
  text: string | null;
  helpfulVotes: number | null;
  totalVotes: number | null;
  verified: boolean | null;
}

export interface EventEntry<Item = string> {
  kind: 'event';
  userId: string | null;
  item: Item;
  type: EventType;
  time: number | null;
  orderId: string | null;
  eventId: string | null;
  recommendationId: string | null;
  /** Below 0 for a return. */
  quantity?: number | null;
  /** Of one unit, as a decimal such as `19.90`. */
  price?: string | null;
  /** Makes it a browser's claim. Only our own export has it. */
  sender?: number | null;
}

/**
 * What a file says of an order as a whole. Its lines are the purchases with its id, in this file or in another, and
 * take their user and time from it where they have none. A field that is null or left out keeps its stored value.
 */
export interface OrderEntry {
  kind: 'order';
  orderId: string;
  userId?: string | null;
  time?: number | null;
  updatedAt?: number | null;
  status?: OrderStatus | null;
  /** ISO 4217. */
  currency?: string | null;
  test?: boolean | null;
  renewal?: boolean | null;
  /** What has been taken back so far. The prices of its lines are those that are left. */
  refunded?: number | null;
}

export interface Alias {
  kind: 'id' | 'sku' | 'name';
  text: string;
}

/** A field that is null or left out keeps its stored value, and so does an attribute. */
export interface ItemEntry extends GivenFields {
  kind: 'item';
  itemId: string;
  /**
   * A variant adds its price, stock, aliases and attributes to its product. A mention, in a file of reviews or events,
   * only fills blanks.
   */
  role: 'product' | 'variant' | 'mention';
  /** Here `available` says only that the item is on sale. To be available it needs both. */
  inStock?: boolean | null;
  deleted?: boolean | null;
  aliases?: Alias[];
}

/** Describes every item that has this title. */
export interface DetailsEntry extends Pick<GivenFields, 'description' | 'categories' | 'brand' | 'imageUrl' | 'url'> {
  kind: 'details';
  title: string;
}

/** Says which real id a number in another file stands for. */
interface IdEntry {
  kind: 'id';
  of: 'users' | 'items';
  number: string;
  id: string;
}

export type Entry<Item = string> =
  ReviewEntry<Item> | EventEntry<Item> | OrderEntry | ItemEntry | DetailsEntry | IdEntry;
