/** SNAP's Amazon reviews of 2013, and Kaggle's Amazon Books reviews, which are the same fields as CSV. */
import { mentionOf, starredReview } from './drafts.js';
import type { Layout } from './layout.js';

export const snapReviews: Layout = {
  name: 'snap-reviews',
  kind: 'reviews',
  signs: [['product/productId']],
  columns: {
    user: ['review/userId'],
    item: ['product/productId'],
    rating: ['review/score'],
    time: ['review/time'],
    title: ['review/summary'],
    text: ['review/text'],
    helpfulVotes: ['review/helpfulness'],
    name: ['product/title'],
    price: ['product/price'],
  },
  needs: [['user'], ['item'], ['rating']],
  scale: 5,
  read: (row) => starredReview(row, row.id('user') === 'unknown' ? null : row.id('user')),
  mention: mentionOf,
};

export const kaggleBookReviews: Layout = {
  ...snapReviews,
  name: 'kaggle-books-reviews',
  signs: [['profileName'], ['review/helpfulness']],
  columns: { ...snapReviews.columns, user: ['User_id'], item: ['Id'], name: ['Title'], price: ['Price'] },
  // No other file has the books' ids, so a review without a user still brings its book.
  mention: (row) => ({ ...mentionOf(row), itemId: row.id('item') }),
};
