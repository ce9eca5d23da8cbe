/** Datafiniti's samples of Amazon reviews, where each row repeats its product. */
import { mentionOf, starredReview } from './drafts.js';
import type { Layout } from './layout.js';

export const datafinitiReviews: Layout = {
  name: 'datafiniti-reviews',
  kind: 'reviews',
  signs: [['reviews.rating']],
  columns: {
    user: ['reviews.username'],
    item: ['id'],
    rating: ['reviews.rating'],
    time: ['reviews.date'],
    title: ['reviews.title'],
    text: ['reviews.text'],
    helpfulVotes: ['reviews.numHelpful'],
    name: ['name'],
    categories: ['categories'],
    brand: ['brand'],
  },
  needs: [['user'], ['item'], ['rating']],
  scale: 5,
  read: (row) => starredReview(row),
  mention: mentionOf,
};
