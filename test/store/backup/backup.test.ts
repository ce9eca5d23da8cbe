import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { backUp } from '../../../src/store/backup/backup.js';
import { BackupWriter } from '../../../src/store/backup/format.js';
import { restore } from '../../../src/store/backup/restore.js';
import { inTransaction, type Database } from '../../../src/store/connection/database.js';
import { knownMigrations, migrate } from '../../../src/store/connection/migrate.js';
import { createTestDatabase, type TestDatabase } from '../../support/database.js';
import { createTestFolder } from '../../support/folder.js';

const newFile = () => join(createTestFolder(), 'shop.backup');
const column = async (db: Database, sql: string) => (await db.pool.query({ text: sql, rowMode: 'array' })).rows.flat();
const loggedTables = (db: Database) =>
  column(
    db,
    `SELECT relname FROM pg_class WHERE relkind = 'r' AND relpersistence = 'p'
    AND relnamespace = current_schema()::regnamespace
    AND relname NOT IN ('alsobought_migrations', 'secret_settings', 'sessions', 'one_time_codes', 'sign_in_attempts') ORDER BY 1`,
  );

async function newDatabase(migrated = false): Promise<TestDatabase> {
  const db = await createTestDatabase({ migrated });
  onTestFinished(() => db.close());
  return db;
}

async function contents(db: Database) {
  const digest = (table: string) =>
    column(
      db,
      `SELECT md5(string_agg(line, '' ORDER BY line)) FROM (SELECT (to_jsonb(t) - 'changed_in')::text AS line FROM ${table} t) lines`,
    );
  return Promise.all((await loggedTables(db)).map(async (table) => [table, await digest(table)]));
}

async function fill(db: Database): Promise<void> {
  await db.pool.query(`
    INSERT INTO users (external_id) VALUES ('007'), ('图书'), (E'tab\\t line\\n \\\\. \\\\N'), ('erased');
    DELETE FROM users WHERE external_id = 'erased';
    INSERT INTO items (external_id, categories, price) VALUES ('a', '{"A > B","{\\"x\\"}"}', 0.1 + 0.2::float8), ('b', '{}', NULL);
    INSERT INTO reviews (user_id, item_id, rating, occurred_at, body)
      VALUES (1, 1, 4.5, '2020-02-03T04:05:06.789Z', repeat('é', 1500000)), (2, 2, 0.5, NULL, '');
    INSERT INTO events (user_id, item_id, type) SELECT 1, 2, 'cart' FROM generate_series(1, 1000)`);
}

let source: TestDatabase;
let backup: string;
beforeAll(async () => {
  source = await createTestDatabase();
  await fill(source);
  await source.pool
    .query(`INSERT INTO jobs (kind, id, trigger) VALUES ('training', 1, 'api'); INSERT INTO models (training_id) VALUES (1);
    INSERT INTO model_chunks VALUES (1, 0, '\\x000a5cff')`);
  await backUp(source.pool, (backup = newFile()));
});
afterAll(() => source.close());

test.each([false, true])('every table comes back the same (already migrated: %s)', async (migrated) => {
  const target = await newDatabase(migrated);
  const { rows } = await restore(target.pool, backup);
  expect(Object.keys(rows).sort()).toEqual(await loggedTables(source));
  expect(rows).toMatchObject({ users: 3, items: 2, reviews: 2, events: 1000, model_chunks: 1 });
  expect(await contents(target)).toEqual(await contents(source));
});

test("after a restore, ids are not reused and items are stamped by the new server's transactions", async () => {
  const target = await newDatabase();
  const [before] = await column(target, 'SELECT pg_current_xact_id()');
  await restore(target.pool, backup);
  expect(await column(target, `INSERT INTO users (external_id) VALUES ('new') RETURNING id`)).toEqual([5]);
  expect(await column(target, `SELECT changed_in > '${before}' FROM items`)).toEqual([true, true]);
  const restamped = `UPDATE items SET title = 't' RETURNING changed_in = pg_current_xact_id()`;
  expect(await column(target, restamped)).toEqual([true, true]);
});

test('a write that commits during a backup is wholly absent from it', async () => {
  const busy = await newDatabase(true);
  await fill(busy);
  await busy.pool.query(
    `UPDATE items SET description = (SELECT string_agg(md5(n::text), '') FROM generate_series(1, 300000) n)`,
  );
  const writer = await busy.pool.connect();
  await writer.query(
    `BEGIN; INSERT INTO events (item_id, type) VALUES (1, 'view'); INSERT INTO users (external_id) VALUES ('late')`,
  );
  let committed: Promise<unknown> | undefined;
  const onProgress = (table: string) => void (table === 'events' && (committed ??= writer.query('COMMIT')));
  const { rows } = await backUp(busy.pool, newFile(), { onProgress });
  await committed;
  writer.release();
  expect(await column(busy, 'SELECT count(*)::integer FROM users')).toEqual([4]);
  expect(rows).toMatchObject({ events: 1000, users: 3 });
});

test('a backup of an older release is restored, then migrated', async () => {
  const [old, target, file] = [await newDatabase(), await newDatabase(), newFile()];
  await inTransaction(old.pool, (client) => migrate(client, ['001_shop']));
  await fill(old);
  await old.pool.query('CREATE TABLE not_ours (id serial)');
  expect(Object.keys((await backUp(old.pool, file)).rows)).toEqual(['events', 'items', 'reviews', 'users']);
  await restore(target.pool, file);
  expect(await column(target, 'SELECT name FROM alsobought_migrations ORDER BY 1')).toEqual(await knownMigrations());
  expect(await column(target, 'SELECT rating FROM reviews ORDER BY 1')).toEqual([0.5, 4.5]);
  await expect(restore((await newDatabase(true)).pool, file)).rejects.toThrow(/older release.*new database/);
});

test('a backup of a newer release is refused', async () => {
  const path = newFile();
  const file = await open(path, 'w');
  await new BackupWriter(file).writeManifest({ createdAt: '', migrations: ['999_future'], tables: [], sequences: {} });
  await file.close();
  await expect(restore((await newDatabase()).pool, path)).rejects.toThrow(/newer release.*999_future/);
});

test('a database that holds data is left untouched', async () => {
  const before = await contents(source);
  await expect(restore(source.pool, backup)).rejects.toMatchObject({ code: 'database_not_empty' });
  expect(await contents(source)).toEqual(before);
});

test('a backup with a flipped bit, or cut short, restores nothing', async () => {
  const [target, bytes, file] = [await newDatabase(), readFileSync(backup), newFile()];
  const last = bytes.length - 1;
  await fc.assert(
    fc.asyncProperty(fc.nat(last), fc.boolean(), async (at, cut) => {
      writeFileSync(file, cut ? bytes.subarray(0, at) : bytes.map((byte, index) => (index === at ? byte ^ 4 : byte)));
      await expect(restore(target.pool, file)).rejects.toMatchObject({ name: 'ShopError' });
      expect(await loggedTables(target)).toEqual([]);
    }),
    {
      seed: 1,
      numRuns: 8,
      examples: [
        [last, true],
        [last, false],
      ],
    },
  );
});

test('a damaged length that swallows the end of a table is reported as damage', async () => {
  const [bytes, file] = [readFileSync(backup), newFile()];
  const manifest = bytes.indexOf('\n') + 1;
  let block = manifest + 4 + bytes.readUInt32BE(manifest);
  while (bytes.readUInt32BE(block) === 0) block += 4;
  bytes.writeUInt32BE(bytes.readUInt32BE(block) + 4, block);
  writeFileSync(file, bytes);
  await expect(restore((await newDatabase()).pool, file)).rejects.toMatchObject({ code: 'backup_damaged' });
});

test('an interrupted backup leaves the earlier one in place, which only its owner may read', async () => {
  const [before, stop] = [readFileSync(backup), new AbortController()];
  await expect(backUp(source.pool, backup, { signal: stop.signal, onProgress: () => stop.abort() })).rejects.toThrow(
    /abort/,
  );
  expect(readdirSync(dirname(backup))).toEqual(['shop.backup']);
  expect(readFileSync(backup).equals(before)).toBe(true);
  expect(statSync(backup).mode & 0o777).toBe(0o600);
});

test('a file that is not a backup is neither replaced nor restored', async () => {
  const file = newFile();
  writeFileSync(file, 'user_id,item_id\n');
  await expect(backUp(source.pool, file)).rejects.toThrow(/exists and is not a backup/);
  await expect(restore(source.pool, file)).rejects.toMatchObject({ code: 'not_a_backup' });
  expect(readFileSync(file, 'utf8')).toBe('user_id,item_id\n');
});
