/** Who and what a life is about. They are few, so that they often meet. */
import { createHash } from 'node:crypto';
import fc from 'fast-check';
import type { Line } from './model.js';

/** A long time ago, and so before every erasure. */
export const longAgo = (minute = 0): string => new Date(Date.UTC(2024, 2, 1, 10, minute)).toISOString();

export const visitorUser = (visitorId: string): string =>
  `visitor:${createHash('sha256').update(visitorId).digest('base64url')}`;

export const anyOf = <T>(values: T[]): fc.Arbitrary<T> => fc.constantFrom(...values);

/** Each life has ids of its own, so that many can share a server. */
export function castOf(life: number) {
  let next = 100 * (life + 1);
  const ids = (count: number, prefix = '') => Array.from({ length: count }, () => `${prefix}${next++}`);
  const [platformProducts, ownProducts, [removable], ownSkus] = [ids(2), ids(2, 'P'), ids(1, 'P'), ids(3, 'SKU-')];
  const platformSkus = platformProducts.map((product) => ({ product, skus: ids(2, 'WOO-') }));
  const products = [...platformProducts, ...ownProducts];
  const customers = ids(2).map((userId) => ({ userId, guestId: `guest-${userId}` }));
  const visitors = ids(2, 'browser-');
  const orderOf = (first: string, second: string, customer: number, onPlatform: boolean) => ({
    orderId: ids(1)[0],
    userId: customers[customer].userId,
    onPlatform,
    lines: [
      { item: first, quantity: 3, cents: 1990 },
      { item: second, quantity: 1, cents: 10 },
    ] satisfies Line[],
  });
  const bookedFor = (customer: number) => ({
    orderId: ids(1)[0],
    userId: customers[customer].userId,
    lines: [
      { item: platformProducts[0], quantity: 3, cents: 2000 },
      { item: platformProducts[1], quantity: 1, cents: 4000 },
    ] satisfies Line[],
  });
  return {
    platformProducts,
    platformSkus,
    ownProducts,
    ownSkus,
    /** Those that may be merged. */
    products,
    /** The one that may be removed, which frees its aliases. */
    removable,
    names: [...products, removable, ...ownSkus, ...platformSkus.flatMap(({ skus }) => skus)],
    customers,
    visitors,
    /** All but the visitors. */
    users: customers.flatMap(({ userId, guestId }) => [userId, guestId]),
    orders: [
      orderOf(platformProducts[0], platformProducts[1], 0, true),
      orderOf(platformProducts[1], platformProducts[0], 1, true),
      orderOf(ownSkus[0], platformSkus[0].skus[0], 0, false),
      orderOf(ownProducts[0], ownSkus[1], 1, false),
    ],
    booked: {
      refunded: bookedFor(0),
      returned: bookedFor(1),
      renewal: bookedFor(1),
      test: bookedFor(0),
      unpaid: bookedFor(1),
    },
    /** It would show only if its lines were taken for its customer's purchases. */
    uncounted: bookedFor(0),
  };
}

export type Cast = ReturnType<typeof castOf>;
