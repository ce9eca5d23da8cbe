import { amazonCustomerReviews } from './amazon-customer-reviews.js';
import { amazonMetadata } from './amazon-metadata.js';
import { amazonReviews } from './amazon-reviews.js';
import { datafinitiReviews } from './datafiniti.js';
import { events, pairs } from './events.js';
import {
  goodreadsBookIds,
  goodreadsBooks,
  goodreadsGenres,
  goodreadsInteractions,
  goodreadsReviews,
  goodreadsUserIds,
} from './goodreads.js';
import { items } from './items.js';
import { kaggleBooks } from './kaggle-books.js';
import type { Layout } from './layout.js';
import { movielensItems } from './movielens.js';
import { orders } from './orders.js';
import { ownEvents, ownItems, ownReviews } from './own-exports.js';
import { reviewApp } from './review-apps.js';
import { reviews } from './reviews.js';
import { shopifyOrders } from './shopify-orders.js';
import { shopifyProducts } from './shopify-products.js';
import { kaggleBookReviews, snapReviews } from './snap.js';
import { woocommerceOrders } from './woocommerce-orders.js';
import { woocommerceProducts } from './woocommerce-products.js';

/** The first that fits a file is its layout, so the general ones come last. */
export const LAYOUTS: Layout[] = [
  ...[ownReviews, ownEvents, ownItems],
  ...[
    amazonCustomerReviews,
    amazonReviews,
    amazonMetadata,
    datafinitiReviews,
    snapReviews,
    kaggleBookReviews,
    kaggleBooks,
  ],
  ...[goodreadsUserIds, goodreadsBookIds, goodreadsReviews, goodreadsInteractions, goodreadsGenres, goodreadsBooks],
  ...[movielensItems, shopifyOrders, shopifyProducts, woocommerceProducts, woocommerceOrders, reviewApp],
  ...[reviews, events, orders, pairs, items],
];
