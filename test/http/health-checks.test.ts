/** One shop falls ill in every way, and each remedy cures it. Each test goes on from the one before. */
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import type { Schemas } from '../../src/client/index.js';
import { insertTwoTastes } from '../support/rows.js';
import { startTestServer, type TestServer } from '../support/server.js';
import { range, write } from './shop.js';

let server: TestServer;
beforeAll(async () => void (server = await startTestServer()));
afterAll(() => server.close());

const findings = async (of = server): Promise<Schemas['Finding'][]> =>
  (await of.admin.get('/v1/admin/health').expect(200)).body.findings;
const finding = async (name: string, of = server) => (await findings(of)).find(({ check }) => check === name);
const inState = async (state: string) =>
  (await server.admin.get('/v1/items').query({ state })).body.items.map(({ itemId }: { itemId: string }) => itemId);
const daysAgo = (days: number) => Date.now() - days * 86_400_000;
const OK = { status: 'ok' };

test('an empty shop lacks events and a model, and is told so first', async () => {
  const all = await findings();
  expect(all.slice(0, 3)).toMatchObject([
    { check: 'events', status: 'problem', remedy: expect.any(String) },
    { check: 'model', status: 'problem', remedy: expect.stringContaining('Import') },
    OK,
  ]);
});

test('old events, and views without orders, are told apart', async () => {
  await insertTwoTastes(server.db);
  const item = (n: number) => ({ itemId: `i${n}`, url: `/p/${n}`, imageUrl: `/${n}.png` });
  await write(server, 'items', range(60).map(item));
  await write(server, 'events', [{ userId: 'u0', itemId: 'i0', type: 'purchase', timestamp: daysAgo(20.5) }]);
  expect((await finding('events'))?.detail).toContain('20 days ago');
  await write(server, 'events', [{ userId: 'u0', itemId: 'i0', type: 'view' }]);
  expect(await finding('events')).toMatchObject({ status: 'warning', title: 'No recent orders' });
  await write(server, 'events', [{ userId: 'u0', itemId: 'i0', type: 'purchase' }]);
  expect(await finding('events')).toMatchObject(OK);
});

test('events for an unknown item are counted, until it is made an alias', async () => {
  await write(server, 'events', [{ userId: 'u0', itemId: 'SKU-1', type: 'view' }]);
  expect(await finding('unknown-items')).toMatchObject({
    status: 'problem',
    detail: expect.stringContaining('last 4 events, 1 named'),
    items: [{ itemId: 'SKU-1' }],
  });
  expect(await inState('unknown')).toEqual(['SKU-1']);
  await write(server, 'items', [{ itemId: 'i1', aliases: ['SKU-1'] }]);
  expect(await finding('unknown-items')).toMatchObject(OK);
  const { body } = await server.admin.get('/v1/items?id=SKU-1&id=i7&id=absent');
  expect(body.items).toMatchObject([{ itemId: 'i1' }, { itemId: 'i7' }]);
});

test('items on sale without a picture or a URL are named, and others are not', async () => {
  await write(server, 'items', [
    { itemId: 'i2', imageUrl: null },
    { itemId: 'i3', url: '' },
    { itemId: 'i4', url: null, imageUrl: null, available: false },
    { itemId: 'i5', url: null, imageUrl: null, hidden: true },
  ]);
  expect(await finding('pictures')).toMatchObject({ status: 'warning', items: [{ itemId: 'i2' }] });
  expect(await finding('urls')).toMatchObject({ detail: expect.stringMatching(/58 items.* 1 has/) });
  const states = ['without-picture', 'without-url', 'unavailable', 'hidden'];
  expect(await Promise.all(states.map(inState))).toEqual([['i2'], ['i3'], ['i4'], ['i5']]);
});

test('an item in most orders is named, with or without dates, until a rule or the merchant hides it', async () => {
  const lines = (n: number) => [`i${10 + (n % 40)}`, ...(n < 45 ? ['i6', 'i6'] : [])];
  const events = range(60).flatMap((n) => lines(n).map((itemId) => ({ type: 'purchase', itemId, orderId: `o${n}` })));
  await write(server, 'events', events);
  const named = { detail: expect.stringContaining('75% of the last 60 orders'), items: [{ itemId: 'i6' }] };
  expect(await finding('staples')).toMatchObject(named);
  await server.db.pool.query(
    'UPDATE events SET occurred_at = NULL WHERE order_id IS NOT NULL; UPDATE orders SET occurred_at = NULL',
  );
  expect(await finding('staples')).toMatchObject(named);

  await server.admin.put('/v1/admin/rules/bag').send({ action: 'hide', items: ['i6'] });
  expect(await finding('staples')).toMatchObject(OK);
  await server.admin.delete('/v1/admin/rules/bag').expect(204);
  await write(server, 'items', [{ itemId: 'i6', hidden: true }]);
  expect(await finding('staples')).toMatchObject(OK);
});

test("a model's warnings are passed on, and so is a failed run", async () => {
  await server.train();
  expect(await finding('model')).toMatchObject(OK);
  await server.db.pool.query(`UPDATE jobs SET result = result || '{"warnings": ["The data fell."]}'`);
  expect(await finding('training')).toMatchObject({ status: 'warning', detail: 'The data fell.' });
  await server.db.pool.query(
    `INSERT INTO jobs (kind, id, trigger, status, reason) VALUES ('training', 99, 'api', 'failed', 'No memory.')`,
  );
  expect(await finding('training')).toMatchObject({ title: 'The last training failed', detail: 'No memory.' });
});

test('an old model is stale only if shoppers have been active since; a weak key is named and not shown', async () => {
  await server.db.pool.query(`UPDATE models SET created_at = now() - interval '250 hours'`);
  const other = await startTestServer({ db: server.db, storefrontKey: 'hunter2' });
  onTestFinished(() => other.close());
  expect(await finding('model', other)).toMatchObject({
    detail: expect.stringContaining('10 days ago'),
    remedy: expect.stringContaining('ALSOBOUGHT_SCHEDULE'),
  });
  await server.db.pool.query(`UPDATE events SET occurred_at = occurred_at - interval '11 days'`);
  expect(await finding('model', other)).toMatchObject(OK);

  expect((await finding('keys', other))?.detail).toMatch(/^`ALSOBOUGHT_STOREFRONT_KEY` is/);
  expect(JSON.stringify(await findings(other))).not.toContain('hunter2');
  expect(await finding('keys')).toMatchObject(OK);
});
