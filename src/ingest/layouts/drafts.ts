/** The row mappings that several layouts share. */
import type { EventType } from '../../domain.js';
import type { Alias } from '../../store/imports/entries.js';
import { Rejection } from '../faults.js';
import type { Row } from '../row.js';
import { names } from '../words/words.js';
import type { Draft, ItemReference, Mention } from './layout.js';
import { BRAND, CATEGORIES, HANDLE, ITEM, ITEM_NAME, ITEM_OR_NAME, PRICE, SKU } from './names.js';

type Item = string | ItemReference | null;

export const FEE = new Rejection('the line is a fee, and no product', true);

export function reviewOf(row: Row, userId: string | null, item: Item): Draft | null {
  if (userId === null) return row.reject('the row has no user');
  if (item === null) return row.reject('the row has no item');
  const rating = row.rating();
  if (rating === null) return row.reject('the row has no rating');
  if (rating === 0) return eventOf(row, userId, item, 'purchase');
  const [helpfulVotes, totalVotes] = row.votes();
  const [time, title, text, verified] = [row.time(), row.prose('title'), row.prose('text'), row.flag('verified')];
  return { kind: 'review', userId, item, rating, time, title, text, helpfulVotes, totalVotes, verified };
}

/** A review in a data set, where 0 is no rating at all and an item has just its id. */
export function starredReview(row: Row, userId = row.id('user'), item = row.id('item')): Draft | null {
  const review = reviewOf(row, userId, item);
  return review?.kind === 'event' ? row.reject('the rating is 0') : review;
}

export function eventOf(row: Row, userId: string | null, item: Item, type: EventType): Draft | null {
  const orderId = row.id('order');
  if (userId === null && orderId === null) return row.reject('the row has no user');
  if (item === null) return row.reject('the row has no item');
  const [time, eventId, recommendationId] = [row.time(), row.id('eventId'), row.id('recommendationId')];
  return { kind: 'event', userId, item, type, time, orderId, eventId, recommendationId };
}

/** The ways in which a review or an event may name its item. */
export const ITEM_COLUMNS = {
  item: ITEM,
  handle: HANDLE,
  variant: names('variant_id, variation_id'),
  sku: SKU,
  name: ITEM_NAME,
  product: ITEM_OR_NAME,
};
export const ANY_ITEM = Object.keys(ITEM_COLUMNS);

export function aliasesOf<Kind extends string = Alias['kind']>(
  ...given: [kind: Kind, text: string | null][]
): { kind: Kind; text: string }[] {
  const aliases: { kind: Kind; text: string }[] = [];
  for (const [kind, text] of given) if (text !== null) aliases.push({ kind, text });
  return aliases;
}

/** Shopify puts an apostrophe before a SKU of digits. */
export function skuOf(row: Row): string | null {
  return row.id('sku')?.replace(/^'(?=\d)/, '') ?? null;
}

/** A new item takes the id that comes first: `handle` where it is given here, else the row's own id. */
export function itemOf(row: Row, handle: string | null = null): Item {
  const id = row.id('item');
  if (id !== null && handle === null && !row.hasColumn('sku') && !row.hasColumn('handle') && !row.hasColumn('name')) {
    return id;
  }
  const [ownHandle, variant, sku] = [row.id('handle'), row.id('variant'), skuOf(row)];
  const [name, product] = [row.prose('name'), row.id('product')];
  const known = handle ?? id ?? ownHandle ?? sku ?? variant;
  // Two items with an id each may share a title, so only a row without any id goes by titles.
  const byName = known === null ? 'title' : 'name';
  const aliases = aliasesOf(
    // An `item_id` may be that of the order's line, so a SKU that the catalogue knows is surer.
    ['sku', row.hasColumn('order') && row.nameOf('item') === 'itemid' ? sku : null],
    ['id', id],
    ['id', handle ?? ownHandle],
    ['id', variant],
    ['sku', sku],
    ['sku', known === null ? product : null],
    [byName, name],
    [byName, product],
  );
  return aliases.length === 0 ? null : { aliases, newId: known ?? product, newName: name };
}

export const MENTION_COLUMNS = { categories: CATEGORIES, brand: BRAND, price: PRICE };

export function mentionOf(row: Row): Mention {
  return { title: row.prose('name'), categories: row.categories(), brand: row.text('brand'), price: row.price() };
}
