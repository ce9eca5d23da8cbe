/** The files that `export` writes. */
import { EVENT_TYPES } from '../../domain.js';
import { storable, textOf } from '../cells/text.js';
import { eventOf, starredReview } from './drafts.js';
import type { Layout } from './layout.js';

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

export const ownEvents: Layout = {
  name: 'alsobought-events',
  kind: 'events',
  exact: true,
  columns: {
    ...{ user: ['user_id'], item: ['item_id'], type: ['type'], time: ['timestamp'], order: ['order_id'] },
    ...{ eventId: ['event_id'], recommendationId: ['recommendation_id'] },
  },
  needs: [['user'], ['item'], ['type']],
  read(row) {
    const type = EVENT_TYPES.find((name) => name === row.text('type')?.toLowerCase());
    return type
      ? eventOf(row, row.id('user'), row.id('item'), type)
      : row.reject('the type must be view, cart or purchase');
  },
};

export const ownItems: Layout = {
  name: 'alsobought-items',
  kind: 'items',
  exact: true,
  columns: {
    ...{ item: ['item_id'], title: ['title'], description: ['description'], categories: ['categories'] },
    ...{ brand: ['brand'], price: ['price'], image: ['image_url'], url: ['url'], available: ['available'] },
    ...{ deleted: ['deleted'], aliases: ['aliases'] },
  },
  needs: [['item']],
  read(row) {
    const itemId = row.id('item');
    if (itemId === null) return row.reject('the row has no item');
    const texts = (field: string): string[] => row.list(field).map((entry) => storable(textOf(entry)));
    return {
      kind: 'item',
      role: 'product',
      itemId,
      title: row.text('title'),
      description: row.text('description'),
      categories: row.cell('categories') === null ? null : texts('categories'),
      brand: row.text('brand'),
      price: row.price(),
      imageUrl: row.text('image'),
      url: row.text('url'),
      available: row.flag('available'),
      deleted: row.flag('deleted'),
      aliases: texts('aliases').flatMap((alias) => {
        const kind = (['id', 'sku', 'name'] as const).find((name) => alias.startsWith(`${name}:`));
        return kind ? [{ kind, text: alias.slice(kind.length + 1) }] : [];
      }),
    };
  },
};
