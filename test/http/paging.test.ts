import { afterAll, beforeAll, expect, test } from 'vitest';
import { encodeServed } from '../../src/lists/cursor.js';
import { Limits } from '../../src/http/limits.js';
import { startTestServer, type Caller, type TestServer } from '../support/server.js';
import { idsOf, listOf, range, startTrainedShop, write } from './shop.js';

const ITEMS = 10_000;
const RARE = range(12).map((at) => `i${at * 833}`);

let server: TestServer;
let replica: TestServer;
beforeAll(async () => {
  server = await startTrainedShop({ users: 300, items: 1200, each: 12 });
  const items = range(ITEMS).map((at) => `i${at}`);
  await write(
    server,
    'items',
    items.map((itemId) => (RARE.includes(itemId) ? { itemId, categories: ['Rare'] } : { itemId })),
  );
  await server.train({ seed: 2, rank: 6, index: 'hnsw' });
  replica = await startTestServer({ db: server.db });
});
afterAll(async () => {
  await replica.close();
  await server.close();
});

const KINDS = Object.entries<(caller: Caller, options: object) => ReturnType<Caller['get']>>({
  user: (caller, options) => caller.get('/v1/users/u1/recommendations').query(options),
  visit: (caller, options) => caller.post('/v1/recommendations').send({ history: [{ itemId: 'i2' }], ...options }),
  similar: (caller, options) => caller.get('/v1/items/i2/similar').query(options),
  together: (caller, options) => caller.get('/v1/items/i2/bought-together').query(options),
  trending: (caller, options) => caller.get('/v1/trending').query(options),
});

async function activate(version: number): Promise<void> {
  await server.admin.post(`/v1/admin/models/${version}/activate`).expect(200);
  await expect.poll(() => replica.service.model.version).toBe(version);
}

test.each(KINDS)('%s: a category of 12 among 10,000 items gives 10, then all 12', async (_kind, ask) => {
  const owned = (await server.storefront.get('/v1/users/u1')).body.reviews.map(
    ({ itemId }: { itemId: string }) => itemId,
  );
  expect(RARE.filter((itemId) => owned.includes(itemId))).toEqual([]);
  expect(await idsOf(ask(server.storefront, { category: 'rare' }))).toHaveLength(10);
  expect((await idsOf(ask(server.storefront, { category: 'rare', limit: 50 }))).sort()).toEqual(RARE.toSorted());
});

test.each(KINDS)('%s: pages are cuts of one list, beyond the candidates and on any server', async (_kind, ask) => {
  await Promise.all([server, replica].map(({ service }) => service.activity.refresh()));
  const paged: string[] = [];
  let cursor: string | null | undefined;
  for (const [page, limit] of [10, 40, 100, 350, 500].entries()) {
    const list = await listOf(ask((page % 2 ? replica : server).storefront, { limit, cursor }));
    paged.push(...list.items.map(({ itemId }) => itemId));
    cursor = list.nextCursor;
  }
  expect(new Set(paged).size).toBe(1000);
  expect(paged).toEqual(await idsOf(ask(server.storefront, { limit: 1000 })));
});

test.each(KINDS)('%s: paging across changes of model has no repeats and no holes', async (_kind, ask) => {
  const { rows } = await server.db.pool.query<{ id: string }>(
    'SELECT external_id AS id FROM items WHERE price IS NOT NULL',
  );
  const eligible = new Set(await idsOf(ask(server.storefront, { limit: 1000, minPrice: 10 })));
  expect(eligible.size).toSatisfy((size: number) => size > 500 && size < rows.length);
  const served: string[] = [];
  let cursor: string | null | undefined;
  for (let page = 0; cursor !== null; page++) {
    await activate(1 + (page % 2));
    const list = await listOf(ask(server.storefront, { limit: 150, minPrice: 10, cursor }));
    expect(list.modelVersion).toBe(1 + (page % 2));
    served.push(...list.items.map(({ itemId }) => itemId));
    cursor = list.nextCursor;
  }
  expect(served.sort()).toEqual([...eligible].sort());
});

test('a list ends at the stated depth, and its last cursor fits a request line of 8 KB', async () => {
  const [, ask] = KINDS[0];
  const served = new Set<string>();
  let cursor: string | null | undefined;
  for (let page = 1; cursor !== null; page++) {
    await activate(1 + (page % 2));
    const list = await listOf(ask(server.storefront, { limit: 999, cursor }));
    for (const { itemId } of list.items) served.add(itemId);
    cursor = list.nextCursor;
  }
  expect(served.size).toBe(Limits.depth);
  const spreadOverMillions = range(Limits.depth - 1).map((at) => at * 5000);
  expect(encodeServed(spreadOverMillions).length).toBeLessThan(6000);
});

test('past the end, a page is empty and has no cursor', async () => {
  const ask = (cursor?: string | null) =>
    listOf(server.storefront.get('/v1/trending').query({ category: 'Rare', limit: 11, cursor }));
  const first = await ask();
  const [last] = (await ask(first.nextCursor)).items;
  await server.storefront.delete(`/v1/items/${last.itemId}`).expect(204);
  expect(await ask(first.nextCursor)).toMatchObject({ items: [], nextCursor: null });
});

test('`only` gives back all of several thousand items', async () => {
  const only = range(3000)
    .map((at) => `i${3 * at + 1}`)
    .filter((itemId) => !RARE.includes(itemId));
  const list = await listOf(server.storefront.post('/v1/recommendations').send({ history: [{ itemId: 'i2' }], only }));
  expect(list.items.map(({ itemId }) => itemId).sort()).toEqual(only.sort());
  expect(list.nextCursor).toBeNull();
});

test('a cursor that is cut short, or from another kind of route, is refused', async () => {
  const ofList = (await listOf(server.storefront.get('/v1/trending'))).nextCursor ?? '';
  const ofItems = (await server.storefront.get('/v1/items')).body.nextCursor;
  for (const [path, cursor] of [
    ['/v1/trending', ofList.slice(0, -3)],
    ['/v1/trending', ofItems],
    ['/v1/items', ofList],
    ['/v1/users/u1', ofItems],
  ]) {
    expect((await server.storefront.get(path).query({ cursor })).body).toMatchObject({ status: 400, path: 'cursor' });
  }
});
