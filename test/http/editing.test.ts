/** What the dashboard's editors ask of the server, and the checks of Health that a merchant meets first. */
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { createTestFolder } from '../support/folder.js';
import { startTestServer, type TestServer } from '../support/server.js';
import { range, write } from './shop.js';

let server: TestServer;
beforeAll(async () => {
  server = await startTestServer();
  await write(server, 'items', [
    {
      itemId: 'cup',
      title: 'Café crème cup',
      brand: 'Nordvik',
      aliases: ['KT-4471-B'],
      price: 19.9,
      attributes: { stock: 3 },
    },
    ...range(12).map((n) => ({
      itemId: `t${n}`,
      title: `Dome ${n}`,
      categories: ['Camping > Tents'],
      brand: 'Ridge',
      price: 100,
    })),
  ]);
});
afterAll(() => server.close());

const rule = (name: string, body: object) => server.admin.put(`/v1/admin/rules/${name}`).send(body);
const found = async (query: object) =>
  (await server.admin.get('/v1/items').query(query).expect(200)).body.items.map(({ itemId }) => itemId);
const finding = async (name: string, of = server) =>
  (await of.admin.get('/v1/admin/health')).body.findings.find(({ check }) => check === name);

test.each(['rules', 'placements'])('a stale write to %s is refused, and so is a name that is taken', async (kind) => {
  const path = `/v1/admin/${kind}/contested`;
  const body = (n: number) =>
    kind === 'rules' ? { action: 'pin', items: ['cup'], position: n } : { list: 'new', limit: n };
  const put = (n: number, headers: object) => server.admin.put(path).set(headers).send(body(n));
  const { etag } = (await put(1, { 'if-none-match': '*' }).expect(200)).headers;
  await put(2, { 'if-none-match': '*' }).expect(412);
  await server.admin.get(path).expect('etag', etag);
  const racing = await Promise.all([put(3, { 'if-match': etag }), put(4, { 'if-match': `W/${etag}` })]);
  expect(racing.map(({ status }) => status).sort()).toEqual([200, 412]);
  await server.admin.delete(path).set('if-match', etag).expect(412);
  await server.admin.delete(path).expect(204);
  expect((await put(5, { 'if-match': etag }).expect(412)).body.detail).toContain('deleted');
  await server.admin.get(path).expect(404);
});

test.each(['4471', 'kt-4471-b', 'nordvik', 'cafe', 'CAFÉ creme', 'CUP nord'])(
  'a search for %s finds the cup',
  async (search) => {
    expect(await found({ search })).toEqual(['cup']);
  },
);

test('a filter is counted, and a name that no item has gets a suggestion', async () => {
  const tried = async (filter: string) =>
    (await server.admin.post('/v1/admin/filter-trials').send({ filter }).expect(200)).body;
  expect(await tried('price = "19.90"')).toMatchObject({
    matching: 1,
    of: 13,
    example: { itemId: 'cup' },
    unknown: [],
  });
  expect((await tried('stok > 0 OR category = "Tent" OR brand = "zzzz"')).unknown).toEqual([
    { field: null, name: 'stok', suggestion: 'stock' },
    { field: 'category', name: 'Tent', suggestion: 'Tents' },
    { field: 'brand', name: 'zzzz', suggestion: null },
  ]);
  expect((await tried('NOT brand = item.brand')).matching).toBe(13);
});

test("an item's rules have their true state", async () => {
  await server.admin
    .put('/v1/admin/placements/tents')
    .send({ list: 'trending', limit: 4, filter: 'category = "Tents"' });
  const when = { placements: ['tents'] };
  await rule('a', { action: 'hide', filter: 'itemId = "t1"' }).expect(200);
  await rule('b', { action: 'pin', items: ['cup'], when });
  await rule('c', { action: 'pin', items: ['t2'], position: 5, when });
  await rule('d', { action: 'pin', items: ['t3'], when: { from: '2099-01-01' } });
  await rule('e', { action: 'pin', items: ['t4'], when });
  const { items } = (await server.admin.get('/v1/admin/item-rules').query({ id: ['t1', 'cup', 't2', 't3', 't5'] }))
    .body;
  expect(items.map(({ rules }) => rules)).toMatchObject([
    [{ action: 'hide' }],
    [{ fault: 'filtered' }],
    [{ fault: 'past-end' }],
    [{ scheduled: true, fault: null }],
    [],
  ]);
  expect(await found({ state: 'hidden' })).toEqual(['t1']);
  const draft = { name: 'f', rule: { action: 'pin', items: ['t5'], when } };
  expect((await server.admin.post('/v1/admin/preview').send({ placement: 'tents', draft })).body.pins).toMatchObject([
    { itemId: 't5', place: 2, fault: null },
  ]);
});

test("the pages that shoppers get are remembered, and the dashboard's own are not", async () => {
  const page = (body: object) => server.storefront.post('/v1/page').send(body).expect(200);
  await page({ placements: ['new'] }).set('x-preview', 'true');
  await page({ placements: ['similar'], itemId: 'cup' });
  await Promise.all(range(2).map(() => page({ placements: ['for-you', 'trending'] })));
  expect((await server.admin.get('/v1/admin/page-layouts')).body.layouts).toEqual([
    { placements: ['for-you', 'trending'], about: 'nothing', pages: 2 },
    { placements: ['similar'], about: 'item', pages: 1 },
  ]);
});

test('Health asks no storefront of a shop of reviews alone, flags what is no address, and misses new orders in the model', async () => {
  await server.train();
  expect((await finding('model')).status).toBe('ok');
  await write(server, 'reviews', [{ userId: 'ann', itemId: 'cup', rating: 5 }]);
  expect(await Promise.all(['events', 'urls', 'pictures'].map(async (name) => (await finding(name)).status))).toEqual([
    'ok',
    'ok',
    'ok',
  ]);
  expect((await finding('model')).title).toBe('The model knows none of your orders');
  await write(server, 'items', [
    { itemId: 'cup', url: 'n/a', imageUrl: 'coming soon' },
    { itemId: 't0', url: '/p/0', imageUrl: 'img/0.jpg' },
  ]);
  for (const name of ['urls', 'pictures']) expect((await finding(name)).items).toMatchObject([{ itemId: 'cup' }]);
});

test('the nightly backup keeps the last seven, and Health shows its age', async () => {
  const backupDir = createTestFolder();
  const older = range(9).map((n) => `alsobought-2020-01-0${n + 1}.backup`);
  for (const name of [...older, 'notes.txt']) writeFileSync(join(backupDir, name), '');
  const other = await startTestServer({ db: server.db, backupDir });
  onTestFinished(() => other.close());
  await expect.poll(async () => (await finding('backup', other)).title).toBe('The last backup is under an hour old');
  expect(readdirSync(backupDir).sort()).toEqual([
    ...older.slice(3),
    expect.stringMatching(/^alsobought-.+\.backup$/),
    'notes.txt',
  ]);
  await server.db.pool.query(`UPDATE jobs SET started_at = now() - interval '73 hours' WHERE kind = 'backup'`);
  expect(await finding('backup', other)).toMatchObject({ status: 'problem', title: 'The last backup is 3 days old' });
});
