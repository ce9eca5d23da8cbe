/** What a platform can tell, in terms that are the same for all platforms. Times are Unix milliseconds. */
import type { GivenFields } from '../../catalogue/item-fields.js';
import type { OrderStatus } from '../../domain.js';
import type { NewReview } from '../activity/reviews.js';

export const PLATFORMS = ['shopify', 'woocommerce'] as const;
export type Platform = (typeof PLATFORMS)[number];

/** Of two facts on one thing, the one with the greater numbers counts, compared from the left. On a tie, the later arrival. */
export type Version = number[];

/** The time of a removal that nothing undoes. */
export const FOR_GOOD = Number.MAX_SAFE_INTEGER;

/** An `id` is never given to another product. A handle or a SKU may be. */
export interface Name {
  kind: 'id' | 'handle' | 'sku';
  text: string;
}

interface Dated {
  /** The platform's id of the product, order or category. */
  id: string;
  version: Version;
}

export interface Priced {
  price?: number | null;
  listPrice?: number | null;
}

/** Its version is the time of the change, then the time at which it was sent. */
export interface ProductCopy extends Dated {
  kind: 'product';
  fields: Omit<GivenFields, 'available' | 'hidden' | 'group'>;
  /** Where these are known, their paths take the place of `fields.categories`, one for one. */
  categoryIds?: string[];
  names: Name[];
  onSale: boolean;
  /** Null for a variant that has no stock left, if its stock is counted at all. */
  variants: (Priced & { id: string; inStock: boolean | null; isUndescribed?: boolean })[];
  /** The variations whose prices and stock the copy only sums up. */
  variationIds?: string[];
}

export interface OrderLine {
  id: string;
  productId: string;
  names: Name[];
  quantity: number;
  /** What is left after refunds and edits, where the copy says so. */
  kept?: number;
  /** Of one unit, after discounts and without tax. */
  price: string | null;
  /** The money that has gone back for it, where the copy says so. Else it is the price of the units that came back. */
  refunded?: number;
  /** As the shopper's browser gave it, so it may be anything. */
  recommendationId?: string;
}

/** Its version begins with the time of the change. */
export interface OrderCopy extends Dated {
  kind: 'order';
  orderId: string;
  byGuest: boolean;
  placedAt: number | null;
  status: OrderStatus;
  currency: string | null;
  lines: OrderLine[];
  /** The money of all its refunds that names no line, where the copy says so. */
  refunded?: number;
  test?: boolean;
  renewal?: boolean;
}

export interface Buyer {
  customerId: string | null;
  /** The user id that files give their e-mail address. */
  addressId: string | null;
  visitorId: string | null;
}

/** Its version is the time at which it held. A copy that was changed after a removal undoes that. */
export interface Presence extends Dated {
  kind: 'presence';
  of: 'product' | 'order';
  removed: boolean;
  /** Where it follows from `id`. */
  orderId?: string;
}

export type Fact =
  | ProductCopy
  | OrderCopy
  | Presence
  | (Dated & { kind: 'stock'; variantId: string; inStock: boolean })
  | (Dated & Priced & { kind: 'variation'; variantId: string; inStock: boolean })
  | (Dated & { kind: 'giftCard' })
  | (Dated & { kind: 'tracking'; variantId: string; tracked: boolean })
  | (Dated & { kind: 'refund'; refundId: string; lines: { id: string; quantity: number }[]; amount?: number })
  | (Dated & { kind: 'category'; path: string });

export interface Changes {
  facts?: Fact[];
  /** Of the orders among the facts. They are kept apart, so that no fact names a person. */
  buyers?: Map<OrderCopy, Buyer>;
  /** Further names of products. */
  names?: { productId: string; names: Name[] }[];
  /** What bundles and grouped products are made of. */
  parts?: { productId: string; partId: string }[];
  /** Customers whom files may know by their address. */
  customers?: { customerId: string; addressId: string }[];
  reviews?: NewReview[];
  /** User ids. */
  erasures?: string[];
  /** A full sync has read these facts from the shop itself. They overrule any that were stored before this time. */
  overrulesUntil?: Date;
}

export function joinChanges(all: Changes[]): Changes {
  return {
    facts: all.flatMap(({ facts = [] }) => facts),
    buyers: new Map(all.flatMap(({ buyers = [] }) => [...buyers])),
    names: all.flatMap(({ names = [] }) => names),
    parts: all.flatMap(({ parts = [] }) => parts),
    customers: all.flatMap(({ customers = [] }) => customers),
    reviews: all.flatMap(({ reviews = [] }) => reviews),
    erasures: all.flatMap(({ erasures = [] }) => erasures),
  };
}
