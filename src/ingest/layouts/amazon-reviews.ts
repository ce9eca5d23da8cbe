/** Amazon reviews as McAuley's lab published them in 2014, 2018 and 2023. */
import { starredReview } from './drafts.js';
import type { Layout } from './layout.js';

export const amazonReviews: Layout = {
  name: 'amazon-reviews',
  kind: 'reviews',
  signs: [['reviewerID', 'parent_asin']],
  columns: {
    user: ['reviewerID', 'user_id'],
    item: ['parent_asin', 'asin'],
    rating: ['overall', 'rating'],
    time: ['unixReviewTime', 'timestamp', 'sort_timestamp', 'reviewTime'],
    title: ['summary', 'title'],
    text: ['reviewText', 'text'],
    helpfulVotes: ['helpful', 'vote', 'helpful_vote', 'helpful_votes'],
    verified: ['verified', 'verified_purchase'],
  },
  needs: [['user'], ['item'], ['rating']],
  scale: 5,
  read: (row) => starredReview(row),
};
