import { afterEach, beforeEach, expect, onTestFinished, test } from 'vitest';
import { connectDatabase, inTransaction } from '../../src/store/database.js';
import { explainFault, isDatabaseUnavailable } from '../../src/store/faults.js';
import { requireSupported } from '../../src/store/server-check.js';
import { createTestDatabase, type TestDatabase } from '../support/database.js';
import { startRelay } from '../support/relay.js';

let db: TestDatabase;
beforeEach(async () => void (db = await createTestDatabase()));
afterEach(() => db.close());

const failureOf = (work: Promise<unknown>) =>
  work.then(
    () => expect.unreachable(),
    (error: unknown) => error,
  );

async function impatientDatabase() {
  const relay = await startRelay(db.url);
  const { pool, close } = connectDatabase({ connectionString: relay.url }, false, { patienceSeconds: 4 });
  onTestFinished(() => close().finally(relay.close));
  await pool.query('SELECT');
  return { relay, pool };
}

test('a transaction that throws stores nothing', async () => {
  const work = inTransaction(db.pool, async (client) => {
    await client.query(`INSERT INTO users (external_id) VALUES ('a')`);
    throw new Error('changed my mind');
  });
  await expect(work).rejects.toThrow('changed my mind');
  expect((await db.pool.query('SELECT FROM users')).rowCount).toBe(0);
});

test('a connection that is cut between queries fails as unavailable, and the pool recovers', async () => {
  const work = inTransaction(db.pool, async (client) => {
    const { rows } = await client.query('SELECT pg_backend_pid() AS pid');
    await db.pool.query('SELECT pg_terminate_backend($1, 10000)', [rows[0].pid]);
    await client.query('SELECT');
  });
  expect(isDatabaseUnavailable(await failureOf(work))).toBe(true);
  expect((await db.pool.query('SELECT')).rowCount).toBe(1);
});

test('when Postgres falls silent, open and new queries fail as unavailable, and work again afterwards', async () => {
  const { relay, pool } = await impatientDatabase();
  relay.freeze();
  const errors = await Promise.all(
    [1, 2].map(() => failureOf(inTransaction(pool, (client) => client.query('SELECT')))),
  );
  expect(errors.map(isDatabaseUnavailable)).toEqual([true, true]);
  relay.resume();
  expect((await pool.query('SELECT')).rowCount).toBe(1);
});

test('a slow query on a server that answers is left to finish', async () => {
  const { pool } = await impatientDatabase();
  expect((await pool.query('SELECT pg_sleep(4.5)')).rowCount).toBe(1);
});

test('a wrong query is not taken for an absent database, and a full disk is named', async () => {
  const wrong = await failureOf(db.pool.query('SELECT 1 / 0'));
  expect(isDatabaseUnavailable(wrong)).toBe(false);
  expect(explainFault(wrong)).toBe(wrong);
  const full = await failureOf(db.pool.query('DO $$ BEGIN RAISE disk_full; END $$'));
  expect(explainFault(full)).toMatchObject({ code: 'disk_full', message: expect.stringContaining('free some space') });
});

test('Postgres 14, and a database that is not UTF-8, are refused', () => {
  expect(() => requireSupported({ version: 140_019, encoding: 'UTF8' })).toThrow(/Postgres 14, and 15 or later/);
  expect(() => requireSupported({ version: 150_000, encoding: 'SQL_ASCII' })).toThrow(/SQL_ASCII.*CREATE DATABASE/);
  expect(() => requireSupported({ version: 150_000, encoding: 'UTF8' })).not.toThrow();
});
