/**
 * Every import, merge, export, report and erasure on a large shop, with the `work_mem` of a 1 GB server. A plan whose
 * cost grows with the square of the rows runs into a request's time limit, or into the test's.
 */
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { range, write } from '../http/shop.js';
import { repeated, saved } from '../ingest/files.js';
import { deliver, SETTINGS, woo } from '../platforms/payloads.js';
import { runCli } from '../support/cli.js';
import { createTestDatabase, type TestDatabase } from '../support/database.js';
import { createTestFolder } from '../support/folder.js';
import { startTestServer, type TestServer } from '../support/server.js';

const [LINES, PRODUCTS, BATCH] = [500_000, 50_000, 10_000];

let db: TestDatabase;
let server: TestServer;
beforeAll(async () => {
  db = await createTestDatabase();
  await db.pool.query(`ALTER DATABASE ${new URL(db.url).pathname.slice(1)} SET work_mem = '4MB'`);
  server = await startTestServer({ ...SETTINGS, db });
});
afterAll(() => server.close().then(() => db.close()));

async function run(...args: string[]): Promise<string> {
  const { status, stdout, stderr } = await runCli(args, { env: { DATABASE_URL: db.url } });
  expect(status, stderr).toBe(0);
  return stdout;
}

const load = async (header: string, count: number, row: (at: number) => string) =>
  JSON.parse(await run('import', '--json', saved(`${header}\n${repeated(count, row)}`))).files[0].imported;
const time = (at: number): string => new Date(Date.now() - 40 * 86_400_000 + at * 1000).toISOString().slice(0, 10);
const count = async (rows: string) => Number((await db.pool.query(`SELECT count(*) FROM ${rows}`)).rows[0].count);

test('imports 500,000 order lines', async () => {
  const line = (at: number) => {
    const order = Math.floor(at / 5);
    return `${order},u${order % 30_000},SKU-${(at * 7) % PRODUCTS},1,9.90,${time(order)}`;
  };
  expect(await load('order_id,user_id,item_id,quantity,unit_price,timestamp', LINES, line)).toBe(LINES);
});

test('imports reviews and views', async () => {
  const row = (at: number) => `u${at % 30_000},SKU-${at % 49_999},${time(at)}`;
  expect(await load('user_id,item_id,timestamp,rating', 100_000, (at) => `${row(at)},4`)).toBe(100_000);
  expect(await load('user_id,item_id,timestamp,type', 100_000, (at) => `${row(at)},view`)).toBe(100_000);
});

test('imports a catalogue that takes in all that history by its SKUs', async () => {
  expect(await load('item_id,title,sku,price', PRODUCTS, (at) => `p${at},Product ${at},SKU-${at},5`)).toBe(PRODUCTS);
  expect(await count('items WHERE NOT deleted')).toBe(PRODUCTS);
});

test('imports that catalogue under new ids', async () => {
  await load('item_id,title,sku,price', PRODUCTS, (at) => `q${at},Product ${at},SKU-${at},6`);
  expect(await count(`items WHERE NOT deleted AND external_id LIKE 'q%'`)).toBe(PRODUCTS);
});

test('imports a catalogue whose ids are aliases', async () => {
  await load('item_id,title,price', PRODUCTS, (at) => `SKU-${at},Product ${at},7`);
  expect(await count('items WHERE NOT deleted AND price = 7')).toBe(PRODUCTS);
});

const BATCHES = {
  events: (at: number) => ({
    userId: `u${at}`,
    itemId: `NEW-${at}`,
    type: 'purchase',
    orderId: `${at >> 1}`,
    eventId: `e${at}`,
  }),
  reviews: (at: number) => ({ userId: `u${at}`, itemId: `q${at}`, rating: 5, timestamp: time(at) }),
  items: (at: number) => ({ itemId: `q${at}`, price: 8, aliases: [`SKU-${at}`, `NEW-${at}`] }),
};

test('erases and merges users', async () => {
  await server.storefront.post('/v1/users/u1/merge').send({ from: 'u2' }).expect(200);
  await server.storefront.delete('/v1/users/u1').expect(204);
  await server.storefront.get('/v1/users/u3').expect(200);
});

test.each(['events', 'reviews', 'items'] as const)('takes a full batch of %s, twice', async (kind) => {
  for (let round = 0; round < 2; round++) await write(server, kind, range(BATCH).map(BATCHES[kind]));
  expect(await count('events')).toBeGreaterThan(LINES);
});

test('takes an order of as many lines, and its refund', async () => {
  const lines = range(BATCH).map((at) => ({ itemId: `q${at}`, quantity: 2 }));
  for (const left of [lines, lines.slice(0, 1)])
    await server.storefront.put('/v1/orders/huge').send({ lines: left }).expect(200);
});

test('merges items, by request and by webhook', async () => {
  await server.storefront.post('/v1/items/q1/merge').send({ from: 'q2' }).expect(200);
  await deliver(server, 'product.updated', woo.product(1, 1, { sku: 'q3' })).expect(200);
});

test.each(['revenue', 'health', 'stats'])('reports %s', async (report) => {
  await server.admin.get(`/v1/admin/${report}`).expect(200);
});

test('profiles the data', async () => {
  expect(await run('stats')).not.toBe('');
});

test.each(['orders', 'events', 'reviews', 'items'])('exports %s', async (kind) => {
  const file = join(createTestFolder(), `${kind}.csv`);
  await run('export', kind, '--out', file);
  expect(statSync(file).size).toBeGreaterThan(1e6);
});
