import { ShopError } from '../domain.js';

export interface ShopSize {
  users: number;
  items: number;
  reviews: number;
  /** Whether the shop also has views, carts and orders: about three events for each review. */
  events: boolean;
}

export const PRESETS = {
  small: { users: 2_000, items: 576, reviews: 20_000, events: true },
  /** The size of Amazon's Books reviews. */
  reference: { users: 604_000, items: 368_000, reviews: 8_900_000, events: false },
} satisfies Record<string, ShopSize>;

export const MAX_SIZE = { users: 50_000_000, items: 20_000_000, reviews: 2_000_000_000 };
const FEWEST_SCALED_ITEMS = 48;

/** Multiplies the numbers of users, items and reviews. */
export function scaled(size: ShopSize, scale: number): ShopSize {
  return {
    ...size,
    users: Math.max(1, Math.round(size.users * scale)),
    items: Math.max(FEWEST_SCALED_ITEMS, Math.round(size.items * scale)),
    reviews: Math.max(1, Math.round(size.reviews * scale)),
  };
}

export function checkSize(size: ShopSize): void {
  const { users, items, reviews } = size;
  const refuse = (problem: string): never => {
    throw new ShopError('usage', `Cannot generate ${reviews} reviews by ${users} users of ${items} items: ${problem}.`);
  };
  for (const name of ['users', 'items', 'reviews'] as const) {
    if (size[name] > MAX_SIZE[name]) refuse(`the limit is ${MAX_SIZE[name]} ${name}`);
  }
  if (reviews < users) refuse('every user writes at least one. Ask for more reviews or fewer users');
  if (reviews * 2 > users * items) {
    refuse('the average user may review at most half of the items. Ask for fewer reviews, or more users or items');
  }
}
