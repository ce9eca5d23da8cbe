/** A list reads only the newest of very many reviews or purchases, and must still hold nothing that the older ones rule out. */
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import {
  MOST_WHOLE_REVIEWS,
  NEWEST_EVENTS,
  NEWEST_REVIEWS,
  readRecentHistories,
  readRecentHistory,
} from '../../src/store/activity/history.js';
import { insertRows } from '../support/rows.js';
import type { TestServer } from '../support/server.js';
import { idsOf, listOf, range, startTrainedShop, write } from './shop.js';

const ITEMS = 1400;
let server: TestServer;
let all: string[];
/** All that the collector has not reviewed. */
let left: string[];

const reviewsBy = (user: string, items: string[]) =>
  items.map((item, at) => ({ user, item, rating: 5, time: 1.7e9 + at }));
const listFor = (user: string, query = {}) => server.storefront.get(`/v1/users/${user}/recommendations`).query(query);

beforeAll(async () => {
  server = await startTrainedShop({ users: 400, items: ITEMS, each: 30 });
  all = (await server.db.pool.query('SELECT external_id FROM items ORDER BY id')).rows.map((row) => row.external_id);
  left = all.filter((_, at) => at % 25 === 0);
  await insertRows(server.db, [
    ...reviewsBy(
      'collector',
      all.filter((itemId) => !left.includes(itemId)),
    ),
    ...reviewsBy('reader', all.slice(0, MOST_WHOLE_REVIEWS)),
    ...reviewsBy('keen-reader', all.slice(0, MOST_WHOLE_REVIEWS + 1)),
    ...reviewsBy('owner-of-all', all),
  ]);
});
afterAll(() => server.close());

it('reads a history whole up to the limit, and past it the newest part', async () => {
  const [whole, cut] = await Promise.all(['reader', 'keen-reader'].map((user) => readRecentHistory(server.db, user)));
  expect([whole.olderItems, whole.entries.length]).toEqual([undefined, MOST_WHOLE_REVIEWS]);
  expect([cut.olderItems?.liked.length, cut.entries.length]).toEqual([MOST_WHOLE_REVIEWS + 1, NEWEST_REVIEWS]);
  expect(Math.min(...cut.entries.map(({ time }) => Number(time)))).toBe(
    1.7e9 + MOST_WHOLE_REVIEWS + 1 - NEWEST_REVIEWS,
  );
});

it.each([{}, { strategy: 'als' }, { strategy: 'hybrid' }, { diversity: 0.5 }, { limit: 100 }])(
  'gives every item that is left, once, and none that was reviewed long ago, with %j',
  async (query) => {
    const itemIds = [];
    for (let cursor: string | null = ''; cursor !== null;) {
      const page = await listOf(listFor('collector', { limit: 20, ...query, ...(cursor && { cursor }) }));
      itemIds.push(...page.items.map(({ itemId }) => itemId));
      cursor = page.nextCursor;
    }
    expect(itemIds.sort()).toEqual(left.toSorted());
  },
);

it('reads the newest of very many purchases, and still leaves out what was bought or dismissed before them', async () => {
  const [dismissed, ...open] = left;
  const bought = all.filter((itemId) => !left.includes(itemId));
  const at = (second: number) => new Date((1.7e9 + second) * 1000).toISOString();
  const lines = bought.concat(range(NEWEST_EVENTS).map((line) => bought[line % 5]));
  const events = [
    { itemId: dismissed, type: 'dismiss', timestamp: at(-1) },
    ...lines.map((itemId, line) => ({ itemId, type: 'purchase', timestamp: at(line) })),
  ].map((event) => ({ ...event, userId: 'wholesaler' }));
  while (events.length > 0) await write(server, 'events', events.splice(0, 1000));

  const history = await readRecentHistory(server.db, 'wholesaler');
  expect(history.entries).toHaveLength(NEWEST_EVENTS);
  expect(new Set(history.entries.map(({ item }) => item)).size).toBe(5);
  expect(await readRecentHistories(server.db, ['wholesaler'])).toEqual([history]);
  expect((await idsOf(listFor('wholesaler', { limit: 100 }))).sort()).toEqual(open.toSorted());
  const again = await idsOf(listFor('wholesaler', { limit: 100, repeat: true }));
  expect([again.length, again.includes(dismissed)]).toEqual([100, false]);
});

it('gives an empty list to who has reviewed everything', async () => {
  expect(await idsOf(listFor('owner-of-all'))).toEqual([]);
});

it("holds for a visit, a cart and a page's rows", async () => {
  const post = (path: string, body: object) => server.storefront.post(path).send({ userId: 'collector', ...body });
  const { body } = await post('/v1/page', { placements: ['trending', 'for-you'] }).expect(200);
  for (const itemIds of [
    await idsOf(post('/v1/recommendations', {})),
    await idsOf(post('/v1/recommendations', { cart: [left[0]] })),
    body.rows[1].items.map(({ itemId }: { itemId: string }) => itemId),
  ]) {
    expect(itemIds).toHaveLength(10);
    expect(left).toEqual(expect.arrayContaining(itemIds));
  }
});

it("gives reasons from the shopper's own items, and nearly the stars of the whole history", async () => {
  const { items } = await listOf(listFor('keen-reader'));
  const reasons = items.flatMap(({ because }) => because);
  expect(reasons.length).toBeGreaterThan(9);
  expect(all.slice(0, MOST_WHOLE_REVIEWS + 1)).toEqual(expect.arrayContaining(reasons));
  const pairs = items.map(({ itemId }) => ({ userId: 'keen-reader', itemId }));
  const { body } = await server.storefront.post('/v1/predictions').send({ pairs }).expect(200);
  items.forEach(({ predictedRating }, at) => expect(predictedRating).toBeCloseTo(body.predictions[at].rating, 0));
});

describe('a write counts in the very next list', () => {
  it.each([
    ['of today', undefined],
    ['that is older than all the others', '2001-01-01T00:00:00Z'],
  ])('a review %s', async (_, timestamp) => {
    const [itemId] = await idsOf(listFor('collector'));
    await write(server, 'reviews', [{ userId: 'collector', itemId, rating: 5, timestamp }]);
    expect(await idsOf(listFor('collector', { limit: 100 }))).not.toContain(itemId);
  });

  it('a review that waits for an import to end', async () => {
    const [itemId] = await idsOf(listFor('collector'));
    await server.db.pool.query(
      `INSERT INTO deferred_reviews (user_id, item_id, rating) SELECT users.id, items.id, 5 FROM users, items
       WHERE (users.external_id, items.external_id) = ('collector', $1)`,
      [itemId],
    );
    expect(await idsOf(listFor('collector', { limit: 100 }))).not.toContain(itemId);
  });

  it('a group that joins an item to one reviewed long ago', async () => {
    const [itemId] = await idsOf(listFor('collector'));
    await write(
      server,
      'items',
      [itemId, all[1]].map((each) => ({ itemId: each, group: 'sizes' })),
    );
    expect(await idsOf(listFor('collector', { limit: 100 }))).not.toContain(itemId);
  });
});

it.each([
  ['/v1/users/u1/recommendations', undefined],
  ['/v1/users/collector/recommendations', undefined],
  ['/v1/recommendations', { history: range(3).map((at) => ({ itemId: `i${2 * at}` })) }],
  ['/v1/page', { placements: ['for-you'], userId: 'u1' }],
])('%s gives the same items without reasons, or without stars', async (path, body) => {
  const itemsWith = async (options: object): Promise<{ because: string[] }[]> => {
    const { storefront } = server;
    const reply = await (body
      ? storefront.post(path).send({ ...body, ...options })
      : storefront.get(path).query(options));
    return (reply.body.rows?.[0] ?? reply.body).items;
  };
  const full = await itemsWith({});
  expect(full.flatMap(({ because }) => because)).not.toEqual([]);
  expect(full[0]).toHaveProperty('predictedRating', expect.any(Number));
  expect(await itemsWith({ explain: false })).toEqual(full.map((item) => ({ ...item, because: [] })));
  expect(await itemsWith({ predict: false })).toEqual(full.map((item) => ({ ...item, predictedRating: null })));
});
