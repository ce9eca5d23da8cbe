import { amazonCustomerReviews } from './amazon-customer-reviews.js';
import { amazonMetadata } from './amazon-metadata.js';
import { amazonReviews } from './amazon-reviews.js';
import { etsyListings } from './catalogue/etsy.js';
import { hmArticles } from './catalogue/hm.js';
import { items } from './catalogue/items.js';
import { magentoProducts } from './catalogue/magento.js';
import { merchantFeed } from './catalogue/merchant-feed.js';
import { prestashopProducts } from './catalogue/prestashop.js';
import { shopifyProducts } from './catalogue/shopify.js';
import { squareItems } from './catalogue/square.js';
import { squarespaceProducts } from './catalogue/squarespace.js';
import { wixProducts } from './catalogue/wix.js';
import { woocommerceProducts } from './catalogue/woocommerce.js';
import { datafinitiReviews } from './datafiniti.js';
import {
  goodreadsBookIds,
  goodreadsBooks,
  goodreadsGenres,
  goodreadsInteractions,
  goodreadsReviews,
  goodreadsUserIds,
} from './goodreads.js';
import { kaggleBooks } from './kaggle-books.js';
import type { Layout } from './layout.js';
import { movielensItems } from './movielens.js';
import { ownEvents, ownItems, ownOrders, ownReviews } from './own-exports.js';
import { reviewApp } from './review-apps.js';
import { reviews } from './reviews.js';
import { analyticsEvents, events, pairs, purchases } from './sales/events.js';
import { baskets, nestedOrders, orderHeaders, orderLists, orders } from './sales/orders.js';
import {
  amazonOrders,
  etsyOrders,
  shopifyOrders,
  shopwareOrders,
  squarespaceOrders,
  woocommerceOrders,
} from './sales/platform-orders.js';
import { kaggleBookReviews, snapReviews } from './snap.js';

/** The first that fits a file is its layout, so the general ones come last. */
export const LAYOUTS: Layout[] = [
  ...[ownReviews, ownEvents, ownOrders, ownItems],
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
  ...[movielensItems, shopifyOrders, squarespaceOrders, woocommerceOrders, etsyOrders, amazonOrders, shopwareOrders],
  ...[wixProducts, shopifyProducts, woocommerceProducts, squarespaceProducts, magentoProducts, prestashopProducts],
  ...[etsyListings, squareItems, merchantFeed, hmArticles, reviewApp],
  ...[
    reviews,
    events,
    analyticsEvents,
    nestedOrders,
    orderLists,
    orders,
    pairs,
    purchases,
    orderHeaders,
    items,
    baskets,
  ],
];
