/** The files that `export` writes. New columns go last, and files without them are still read. */
import { z } from 'zod';
import { FIELD_LIST, type FieldKind, type GivenFields, type NamedField } from '../../catalogue/item-fields.js';
import { EVENT_TYPES, ORDER_STATUSES, type Attributes, type EventType } from '../../domain.js';
import type { OrderEntry } from '../../store/imports/entries.js';
import { ITEM_EXPORT } from '../../store/imports/export.js';
import { storable, textOf } from '../cells/text.js';
import { readTime, textFault } from '../fields.js';
import type { Row } from '../row.js';
import { eventOf, starredReview } from './drafts.js';
import type { Draft, Layout } from './layout.js';

export const ownReviews: Layout = {
  name: 'alsobought-reviews',
  kind: 'reviews',
  exact: true,
  columns: {
    ...{ user: ['user_id'], item: ['item_id'], rating: ['rating'], time: ['timestamp'], title: ['title'] },
    ...{ text: ['text'], helpfulVotes: ['helpful_votes'], totalVotes: ['total_votes'], verified: ['verified'] },
  },
  needs: [['user'], ['item'], ['rating']],
  read: (row) => starredReview(row),
};

const DECIMAL = /^\d{1,30}(\.\d{1,400})?(e[+-]?\d{1,3})?$/;

function pricedEvent(row: Row, type: EventType): Draft | null {
  const event = eventOf(row, row.id('user'), row.id('item'), type);
  if (event?.kind !== 'event') return event;
  const [quantity, price, sender] = [row.text('quantity'), row.text('unitPrice'), row.count('sender')];
  if (quantity !== null && !(DECIMAL.test(quantity) && Number(quantity) > 0 && Number(quantity) < Infinity)) {
    return row.reject('the quantity must be a number above 0');
  }
  if (price !== null && !DECIMAL.test(price)) return row.reject('the price must be a decimal such as 19.90');
  return {
    ...event,
    quantity: quantity === null ? null : Number(quantity),
    price,
    sender: sender === null ? null : sender | 0,
  };
}

export const ownEvents: Layout = {
  name: 'alsobought-events',
  kind: 'events',
  exact: true,
  columns: {
    ...{ user: ['user_id'], item: ['item_id'], type: ['type'], time: ['timestamp'], order: ['order_id'] },
    ...{ eventId: ['event_id'], recommendationId: ['recommendation_id'] },
    ...{ quantity: ['quantity'], unitPrice: ['price'], sender: ['sender'] },
  },
  later: ['quantity', 'price', 'sender'],
  needs: [['user'], ['item'], ['type']],
  read(row) {
    const type = EVENT_TYPES.find((name) => name === row.text('type')?.toLowerCase());
    return type ? pricedEvent(row, type) : row.reject(`the type must be one of ${EVENT_TYPES.join(', ')}`);
  },
};

function headOf(row: Row): OrderEntry | undefined {
  const [orderId, currency] = [row.id('order'), row.text('currency')];
  const status = ORDER_STATUSES.find((name) => name === row.text('status'));
  if (orderId === null || !status || (currency !== null && !/^[A-Z]{3}$/.test(currency))) return undefined;
  return {
    kind: 'order',
    orderId,
    status,
    currency,
    updatedAt: row.pastTime('updatedAt'),
    test: row.flag('test'),
    renewal: row.flag('renewal'),
  };
}

/** A row for each line, and one without an item for an order that has no lines. */
export const ownOrders: Layout = {
  name: 'alsobought-orders',
  kind: 'events',
  exact: true,
  columns: {
    ...{ order: ['order_id'], user: ['user_id'], time: ['timestamp'], updatedAt: ['updated_at'], status: ['status'] },
    ...{ currency: ['currency'], item: ['item_id'], quantity: ['quantity'], unitPrice: ['unit_price'] },
    ...{ test: ['test'], renewal: ['renewal'], recommendationId: ['recommendation_id'] },
  },
  later: ['test', 'renewal', 'recommendation_id'],
  needs: [['order'], ['item']],
  read(row) {
    const head = headOf(row);
    if (!head)
      return row.reject(`an order needs an id, a status (${ORDER_STATUSES.join(', ')}), and a currency's code or none`);
    return row.cell('item') === null
      ? { ...head, userId: row.id('user'), time: row.time() }
      : pricedEvent(row, 'purchase');
  },
  order: headOf,
};

const texts = (row: Row, field: string): string[] => row.list(field).map((entry) => storable(textOf(entry)));

const storableText = z.string().refine((text) => textFault(text) === undefined);
const attributes = z.record(storableText, z.union([storableText, z.number(), z.boolean(), z.array(storableText)]));

function attributesIn(row: Row, field: string): Attributes | null {
  const cell = row.cell(field);
  try {
    return cell === null ? null : attributes.parse(typeof cell === 'string' ? JSON.parse(cell) : cell);
  } catch {
    return row.reject('the attributes must be a JSON object of texts, numbers, true or false, and lists of texts');
  }
}

const READERS: Record<FieldKind, (row: Row, field: string) => GivenFields[keyof GivenFields]> = {
  id: (row, field) => row.id(field),
  name: (row, field) => row.text(field),
  line: (row, field) => row.text(field),
  prose: (row, field) => row.text(field),
  names: (row, field) => (row.cell(field) === null ? null : texts(row, field)),
  amount: (row, field) => row.price(field),
  flag: (row, field) => row.flag(field),
  attributes: attributesIn,
  time: (row, field) => readTime(row.text(field) ?? ''),
};

/** As `--map` and the other layouts call it. */
const fieldOf = ({ name }: NamedField): string => (name === 'imageUrl' ? 'image' : name);
const FIELD_OF_COLUMN = new Map(FIELD_LIST.map((field) => [field.column, fieldOf(field)])).set('item_id', 'item');

export const ownItems: Layout = {
  name: 'alsobought-items',
  kind: 'items',
  exact: true,
  columns: Object.fromEntries(ITEM_EXPORT.map((column) => [FIELD_OF_COLUMN.get(column) ?? column, [column]])),
  later: ITEM_EXPORT.slice(ITEM_EXPORT.indexOf('aliases') + 1),
  needs: [['item']],
  read(row) {
    const itemId = row.id('item');
    if (itemId === null) return row.reject('the row has no item');
    const fields: GivenFields = Object.fromEntries(
      FIELD_LIST.map((field) => [field.name, READERS[field.kind](row, fieldOf(field))]),
    );
    return {
      ...fields,
      kind: 'item',
      role: 'product',
      itemId,
      // The file does not say why an item is unavailable.
      available: fields.available || null,
      inStock: fields.available,
      deleted: row.flag('deleted'),
      aliases: texts(row, 'aliases').flatMap((alias) => {
        const kind = (['id', 'sku', 'name'] as const).find((name) => alias.startsWith(`${name}:`));
        return kind ? [{ kind, text: alias.slice(kind.length + 1) }] : [];
      }),
    };
  },
};
