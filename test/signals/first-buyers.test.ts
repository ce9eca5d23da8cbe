import fc from 'fast-check';
import { expect, it } from 'vitest';
import { firstBuyersOf } from '../../src/signals/orders/first-buyers.js';
import { Baskets } from '../../src/store/snapshot/baskets.js';

const ITEMS = 4;
const GUEST = -1;

function counted(orders) {
  const sorted = orders.toSorted((a, b) => a.user - b.user);
  const baskets = new Baskets(ITEMS);
  for (const { user, items } of sorted) {
    for (const item of items) baskets.add(item, user, 0);
    baskets.close();
  }
  return [
    ...firstBuyersOf(
      baskets.toOrders(),
      Float32Array.from(sorted, ({ fade }) => fade),
    ),
  ];
}

it('counts a regular by the age of their first order, and no guest', () => {
  const orders = [
    { user: 0, items: [0, 1], fade: 1 },
    { user: 0, items: [0], fade: 0.25 },
    { user: 1, items: [0], fade: 0.5 },
    { user: GUEST, items: [0, 2], fade: 1 },
  ];
  expect(counted(orders)).toEqual([0.75, 1, 0, 0]);
});

it('does so in whatever order the orders come', () => {
  const order = fc.record({
    user: fc.integer({ min: GUEST, max: 2 }),
    items: fc.uniqueArray(fc.nat(ITEMS - 1), { minLength: 1 }),
    fade: fc.constantFrom(1, 0.5, 0.25, 0.125),
  });
  const property = fc.property(fc.array(order), (orders) => {
    const firstOf = (customer, item) =>
      Math.min(
        ...orders.filter(({ user, items }) => user === customer && items.includes(item)).map(({ fade }) => fade),
      );
    const expected = Array.from({ length: ITEMS }, (_, item) =>
      [0, 1, 2]
        .map((customer) => firstOf(customer, item))
        .filter(Number.isFinite)
        .reduce((sum, fade) => sum + fade, 0),
    );
    expect(counted(orders)).toEqual(expected);
  });
  fc.assert(property, { seed: 1 });
});
