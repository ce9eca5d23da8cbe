/** The tab-separated reviews that Amazon itself published. */
import { mentionOf, starredReview } from './drafts.js';
import type { Layout } from './layout.js';

export const amazonCustomerReviews: Layout = {
  name: 'amazon-customer-reviews',
  kind: 'reviews',
  signs: [['product_parent'], ['star_rating']],
  quotes: false,
  columns: {
    user: ['customer_id'],
    item: ['product_id'],
    rating: ['star_rating'],
    time: ['review_date'],
    title: ['review_headline'],
    text: ['review_body'],
    helpfulVotes: ['helpful_votes'],
    totalVotes: ['total_votes'],
    verified: ['verified_purchase'],
    name: ['product_title'],
    categories: ['product_category'],
  },
  needs: [['user'], ['item'], ['rating']],
  scale: 5,
  read: (row) => starredReview(row),
  mention: mentionOf,
};
