/** Every table has said what erasure, merging, expiry, a user's export and a backup do to it, and they do. */
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { noteAddresses } from '../../src/store/activity/addresses.js';
import { expireViews } from '../../src/store/activity/expiry.js';
import { backUp } from '../../src/store/backup/backup.js';
import { Lock } from '../../src/store/connection/locks.js';
import { SessionLock } from '../../src/store/connection/session-lock.js';
import { keepRejectedRows } from '../../src/store/imports/uploads.js';
import { write } from '../http/shop.js';
import { deliver, SETTINGS, woo } from '../platforms/payloads.js';
import { createTestFolder } from '../support/folder.js';
import { holdJob } from '../support/jobs.js';
import { startTestServer, type TestServer } from '../support/server.js';
import { DUTIES, type Duties } from './table-duties.js';

let server: TestServer;
let importing: SessionLock | null | undefined;
beforeAll(async () => {
  server = await startTestServer(SETTINGS);
  await rows(
    `INSERT INTO experiments (name, placement, variants, stopped_at) VALUES ('e', 'new', '[{"name": "a"}]', now())`,
  );
  // As while an import runs. Else the server would take the deferred reviews in.
  importing = await SessionLock.take(server.db, Lock.imports);
});
afterAll(() => importing?.release().then(() => server.close()));

const rows = async (sql: string, values?: unknown[]) => (await server.db.pool.query(sql, values)).rows;
const tablesWhere = (fits: (duties: Duties) => unknown) =>
  Object.keys(DUTIES)
    .filter((table) => fits(DUTIES[table]))
    .sort();

async function browse(userId: string, itemId: string): Promise<void> {
  await write(server, 'events', [{ userId: `guest-${userId}`, itemId, type: 'view', timestamp: '2020-01-01' }]);
  await server.storefront
    .post(`/v1/users/${userId}/merge`)
    .send({ from: `guest-${userId}` })
    .expect(200);
  await rows('INSERT INTO exposures SELECT $1, id, 0, now() FROM experiments', [userId]);
}

/** Gives the user and the item, both of this id, a row in every table that can hold one. */
async function fill(id: number): Promise<void> {
  const [userId, itemId] = [String(id), String(id)];
  const line = woo.line(1, id, { sku: `SKU-${id}`, quantity: 2, alsobought_refunded: 1 });
  await deliver(server, 'order.created', woo.order(id, 1, [line], { customer_id: id })).expect(200);
  await server.storefront
    .put(`/v1/orders/unpaid-${id}`)
    .send({ userId, status: 'unpaid', lines: [{ itemId }] })
    .expect(200);
  await rows('INSERT INTO taken_returns VALUES (gen_random_uuid(), $1)', [String(id)]);
  await write(server, 'reviews', [{ userId, itemId, rating: 4 }]);
  await noteAddresses(server.db.pool, [{ customerId: userId, addressId: `hash-${id}` }]);
  await browse(userId, itemId);
  const upload = await holdJob(server.db, 'import');
  await keepRejectedRows(server.db, upload.id, 0, [{ file: 'f', line: 1, reason: 'bad', content: `${id},x`, userId }]);
  await upload.release();
  await rows('INSERT INTO deferred_reviews SELECT * FROM reviews ON CONFLICT DO NOTHING');
}

/** Gives a function for the tables that hold a row about them, which still works once they have gone. */
async function follow(of: 'user' | 'item', id: number | string): Promise<() => Promise<string[]>> {
  const [{ key }] = await rows(`SELECT id AS key FROM ${of}s WHERE external_id = $1`, [String(id)]);
  const holding = tablesWhere((duties) => duties[of]).map(
    (table) => `SELECT '${table}' AS name FROM ${table} t, subject WHERE ${DUTIES[table][of]}`,
  );
  const sql = `WITH subject AS (SELECT $1::int AS id, $2::text AS external_id) ${holding.join(' UNION ')}`;
  return async () => (await rows(sql, [key, String(id)])).map(({ name }) => name).sort();
}

/** A deferred review that moves lands among the others. */
const settled = (tables: string[]): string[] => tables.filter((table) => table !== 'deferred_reviews');

test('every table has said its duties in table-duties.ts', async () => {
  const tables = await rows('SELECT tablename FROM pg_tables WHERE schemaname = current_schema()');
  expect(tablesWhere(() => true)).toEqual(tables.map(({ tablename }) => tablename).sort());
});

test.each([
  ['user', '^(user_|shopper|visitor|customer|order_id$)'],
  ['item', '^item_id$'],
] as const)('a table with a column for a %s says how to find its rows', async (of, pattern) => {
  const naming = await rows(
    'SELECT DISTINCT table_name FROM information_schema.columns WHERE table_schema = current_schema() AND column_name ~ $1',
    [pattern],
  );
  expect(tablesWhere((duties) => duties[of])).toEqual(
    expect.arrayContaining(naming.map(({ table_name }) => table_name)),
  );
});

test('an erasure leaves no row about the user', async () => {
  await fill(1);
  const holding = await follow('user', 1);
  expect(await holding(), 'fill() must write to each').toEqual(tablesWhere(({ erasure }) => erasure !== 'nothing'));
  expect(await holding()).toEqual(tablesWhere(({ user }) => user));
  await server.storefront.delete('/v1/users/1').expect(204);
  expect(await holding()).toEqual([]);
});

test('a merge of users moves their rows', async () => {
  await fill(2);
  const guest = await follow('user', 2);
  await server.storefront.post('/v1/users/account/merge').send({ from: '2' }).expect(200);
  expect(await guest()).toEqual(tablesWhere(({ user, userMerge }) => user && userMerge === 'nothing'));
  const moved = settled(tablesWhere(({ userMerge }) => userMerge !== 'nothing'));
  expect(await (await follow('user', 'account'))()).toEqual(moved);
});

test('a merge of items moves their rows', async () => {
  await fill(3);
  await write(server, 'items', [{ itemId: 'kept' }]);
  const merged = await follow('item', 3);
  expect(await merged()).toEqual(tablesWhere(({ item }) => item));
  await server.storefront.post('/v1/items/kept/merge').send({ from: '3' }).expect(200);
  expect(await merged()).toEqual([]);
  expect(await (await follow('item', 'kept'))()).toEqual(
    settled(tablesWhere(({ itemMerge }) => itemMerge === 'moves')),
  );
});

test('expiry removes all about a visitor, and no more than the views of a customer', async () => {
  await fill(4);
  await browse('visitor', '4');
  const [visitor, customer] = [await follow('user', 'visitor'), await follow('user', 4)];
  expect(await visitor()).toEqual(tablesWhere(({ expiry }) => expiry === 'deletes'));
  await expireViews(server.db, 30);
  expect([await visitor(), await customer()]).toEqual([[], tablesWhere(({ user }) => user)]);
});

test("a user's export has a field for each table that says so", async () => {
  await fill(5);
  const { body } = await server.storefront.get('/v1/users/5').expect(200);
  for (const table of tablesWhere(({ userExport }) => userExport !== 'nothing')) {
    expect(body[DUTIES[table].userExport]?.length, table).toBeGreaterThan(0);
  }
});

test('a backup holds the tables that say so', async () => {
  const backup = await backUp(server.db.pool, join(createTestFolder(), 'shop.backup'));
  expect(Object.keys(backup.rows).sort()).toEqual(tablesWhere(({ backup }) => backup === 'holds'));
});
