/** One catalogue in each state of a shop's life, and in plain words what may stand in its lists. */
import { seededRandom } from '../../../src/evaluation/random.js';
import { range, write } from '../../http/shop.js';
import { insertRows, type Row } from '../../support/rows.js';
import { startTestServer, type TestServer } from '../../support/server.js';

const CATEGORIES = ['Tea', 'Tools', 'Tents', 'Toys', 'Textiles', 'Tiles'];
const DAY = 86_400;
const NOW = Math.floor(Date.now() / 1000);

const ITEMS = range(96).map((n) => ({
  itemId: `i${n}`,
  title: `${CATEGORIES[n % 6]} ${['classic', 'compact', 'deluxe', 'travel'][(n >> 3) % 4]} model${n >> 2}`,
  categories: [`Shop > ${CATEGORIES[n % 6]}`],
  brand: `Brand ${n % 5}`,
  price: n % 23 === 22 ? null : 5 + (n % 17),
  attributes: { color: n % 4 < 2 ? 'red' : 'blue' },
  group: n >= 78 ? `sizes-${n % 6}` : null,
  available: n % 19 !== 18,
  hidden: n % 29 === 28,
  createdAt: NOW - (400 + n) * DAY,
}));

/** These come after any training. */
const ARRIVALS = range(6).map((n) => ({ ...ITEMS[n + 30], itemId: `new${n}`, createdAt: NOW }));
export const ALL_ITEMS = [...ITEMS, ...ARRIVALS];
export type Item = (typeof ALL_ITEMS)[number];

export const USER = 'regular';
export const BOUGHT = ['i0', 'i6', 'i12', 'i24', 'i1', 'i7', 'i13', 'i2', 'i8', 'i78', 'i30', 'i36'];
export const VIEWED = ['i42', 'i43', 'i44', 'i45', 'i46', 'i47', 'i48', 'i49', 'i50', 'i51', 'i52', 'i6'];
export const DISMISSED = 'i54';
export const PAGE_ITEM = 'i60';
export const CART = ['i61', 'i79'];

/** Each customer keeps mostly to one category, and orders neighbours together. */
function ordersOf(count: number): Row[] {
  const random = seededRandom(count);
  return range(count).flatMap((order) => {
    const user = Math.floor((random() * count) / 3);
    const first = (user % 6) + 6 * Math.floor(random() * 16);
    const items = new Set([first, first + 6, first + 1, first + 6 * Math.floor(random() * 5)].map((n) => n % 96));
    const time = NOW - Math.floor(((count - order) / count) * 200 * DAY);
    return [...items].map((n) => ({ user: `u${user}`, item: `i${n}`, type: 'purchase', order: `o${order}`, time }));
  });
}

const HISTORY: Row[] = [
  ...BOUGHT.map((item, at): Row => ({ user: USER, item, type: 'purchase', time: NOW - (90 - at) * DAY })),
  ...[60, 30].flatMap((days) =>
    BOUGHT.slice(0, 3).map((item): Row => ({ user: USER, item, type: 'purchase', time: NOW - days * DAY })),
  ),
  // This one is not yet due again.
  { user: USER, item: BOUGHT[0], type: 'purchase', time: NOW - 2 * DAY },
  ...VIEWED.map((item, at): Row => ({ user: USER, item, type: 'view', time: NOW - 100 * DAY + at })),
  { user: USER, item: DISMISSED, type: 'dismiss', time: NOW - DAY },
];

export const STATES = {
  'no model': { orders: 100, isTrained: false },
  'products alone': { orders: 0, isTrained: true },
  '100 orders': { orders: 100, isTrained: true },
  mature: { orders: 1500, isTrained: true },
};

export async function startShop({ orders, isTrained }: (typeof STATES)['mature']): Promise<TestServer> {
  const server = await startTestServer();
  await write(server, 'items', ITEMS);
  const lines = ordersOf(orders);
  const reviews = [
    ...new Map(
      lines.map(({ user, item, time }, at) => [`${user} ${item}`, { user, item, time, rating: 3 + (at % 3) }]),
    ).values(),
  ];
  await insertRows(server.db, [...lines, ...reviews.filter((_, at) => at % 4 === 0)]);
  if (isTrained) await server.train();
  await insertRows(server.db, HISTORY);
  await write(server, 'items', ARRIVALS);
  await server.service.activity.refresh();
  return server;
}

const itemOf = (itemId: string): Item => ALL_ITEMS.find((item) => item.itemId === itemId)!;

/** A list holds one item of a group. */
export const familyOf = (itemId: string): string => itemOf(itemId).group ?? itemId;
