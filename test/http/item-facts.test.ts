/** What a card shows beside the price: a sale, stars and attributes; and the filters on them. */
import { afterAll, beforeAll, expect, test } from 'vitest';
import { startTestServer, type Caller, type TestServer } from '../support/server.js';
import { idsOf, listOf, publicCaller, write } from './shop.js';

let server: TestServer;
beforeAll(async () => {
  server = await startTestServer();
  await write(server, 'items', [
    {
      itemId: 'rug',
      price: 90,
      listPrice: 120,
      createdAt: '2025-03-01T12:00:00Z',
      attributes: { Colour: 'Red "dark"', cost: 40, tags: ['Wool'] },
    },
    { itemId: 'lamp', price: 30, listPrice: 30, createdAt: '2024-01-01T00:00:00Z' },
    { itemId: 'vase', price: 12, createdAt: '2025-06-01T00:00:00Z' },
  ]);
  const stars = [5, 4, 4].map((rating, at) => ({ userId: `u${at}`, itemId: 'rug', rating }));
  await write(server, 'reviews', [...stars, { userId: 'u0', itemId: 'lamp', rating: 3 }]);
  await server.service.activity.refresh();
});
afterAll(() => server.close());

const passing = async (filter: string) => (await idsOf(server.storefront.get('/v1/trending').query({ filter }))).sort();
const rug = async (caller: Caller, query = {}) =>
  (await listOf(caller.get('/v1/trending').query(query))).items.find(({ itemId }) => itemId === 'rug');

test("a list's items have their list price and stars, also after the item has changed", async () => {
  await server.storefront.patch('/v1/items/rug').send({ title: 'Rug' }).expect(200);
  expect(await rug(server.storefront)).toMatchObject({ listPrice: 120, rating: 4.33, ratingCount: 3, attributes: {} });
  const { items } = await listOf(server.storefront.get('/v1/trending?maxPrice=12'));
  expect(items).toMatchObject([{ listPrice: null, rating: null, ratingCount: 0 }]);
});

test('attributes come back as they were stored, and private ones never to a public key', async () => {
  const attributes = ['colour', 'tags', 'cost', 'COST', 'size'];
  const open = { colour: 'Red "dark"', tags: ['Wool'] };
  expect((await rug(server.storefront, { attributes }))?.attributes).toEqual({ ...open, cost: 40, COST: 40 });
  const visitor = await publicCaller(server);
  expect((await rug(visitor, { attributes }))?.attributes).toEqual(open);
  const page = await visitor.post('/v1/page').send({ placements: ['trending'], attributes, minPrice: 90 });
  expect(page.body.rows[0].items).toMatchObject([{ attributes: open }]);
  expect(page.text).not.toContain('cost');
});

test.each([
  ['onSale = true', ['rug']],
  ['onSale = false', ['lamp', 'vase']],
  ['rating >= 4', ['rug']],
  ['rating < 4', ['lamp']],
  ['ratingCount = 0', ['vase']],
  ['createdAt > "2025-01-01"', ['rug', 'vase']],
  ['createdAt >= "2025-03-01T13:00:01+01:00"', ['vase']],
  ['createdAt <= "2025-03-01 12:00"', ['lamp', 'rug']],
  ['createdAt < 1710000000', ['lamp']],
])('%s passes %j', async (filter, wanted) => {
  expect(await passing(filter)).toEqual(wanted);
});

test("a shop's own attribute of such a name wins", async () => {
  await write(server, 'items', [{ itemId: 'vase', attributes: { rating: 'PG' } }]);
  expect([await passing('rating = "pg"'), await passing('rating >= 4')]).toEqual([['vase'], []]);
});

test('a merge patch merges attributes by name, where plain JSON replaces them', async () => {
  const patch = (type: string, body: object) =>
    server.storefront.patch('/v1/items/lamp').type(type).send(JSON.stringify(body));
  const merge = (body: object) => patch('application/merge-patch+json', body);
  await patch('json', { attributes: { a: 1, b: 2, c: ['x'] } }).expect(200);
  await Promise.all([merge({ attributes: { a: null, c: ['y'] } }), merge({ attributes: { d: true }, price: 25 })]);
  expect((await merge({ title: 'Lamp' })).body).toMatchObject({ price: 25 });
  expect((await merge({ attributes: {} })).body.attributes).toEqual({ b: 2, c: ['y'], d: true });
  const many = Object.fromEntries(Array.from({ length: 1000 }, (_, at) => [`n${at}`, at]));
  await merge({ attributes: many }).expect(400);
  expect((await patch('json', { attributes: { e: 5, b: null } })).body.attributes).toEqual({ e: 5 });
  expect((await merge({ attributes: null })).body.attributes).toEqual({});
});
