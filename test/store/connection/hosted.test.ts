/** What hosted Postgres does otherwise than one's own. */
import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { expect, onTestFinished, test } from 'vitest';
import { openDatabase } from '../../../src/store/connection/database.js';
import { Lock } from '../../../src/store/connection/locks.js';
import { createTestDatabase } from '../../support/database.js';
import { startTestServer } from '../../support/server.js';

// Making that admin takes a superuser, which only the embedded Postgres gives the tests.
test.skipIf(process.env.TEST_DATABASE_URL)(
  "the manual's statements make a database, for an admin who is no superuser",
  async () => {
    const db = await createTestDatabase({ migrated: false });
    const shop = `shop_${randomBytes(6).toString('hex')}`;
    const admin = new pg.Client(db.url);
    await admin.connect();
    onTestFinished(async () => {
      await admin.end();
      await db.pool.query(`DROP DATABASE IF EXISTS ${shop}`);
      await db.pool.query(`DROP ROLE IF EXISTS ${shop}; DROP ROLE ${shop}_admin`).finally(() => db.close());
    });
    await admin.query(`CREATE ROLE ${shop}_admin CREATEDB CREATEROLE; SET ROLE ${shop}_admin`);
    const [, sql] =
      /### Your own Postgres.*?```sql\n(.*?)\n```/s.exec(readFileSync('docs/operations.md', 'utf8')) ?? [];
    for (const statement of sql.split('\n')) await admin.query(statement.replaceAll('shop', shop));
    const { rows } = await admin.query('SELECT datdba::regrole::text AS owner FROM pg_database WHERE datname = $1', [
      shop,
    ]);
    expect(rows).toEqual([{ owner: shop }]);
  },
);

test("a migration outlasts the provider's statement_timeout", async () => {
  const db = await createTestDatabase({ migrated: false });
  onTestFinished(() => db.close());
  const holder = await db.pool.connect();
  await holder.query(`ALTER DATABASE ${new URL(db.url).pathname.slice(1)} SET statement_timeout = 500`);
  await holder.query('SELECT pg_advisory_lock($1)', [Lock.migrations]);
  const [opened] = await Promise.all([
    openDatabase({ url: db.url, dataDir: '' }),
    sleep(1000).then(() => holder.release(true)),
  ]);
  expect((await opened.pool.query('TABLE jobs').finally(() => opened.close())).rowCount).toBe(0);
});

test("the words of Supabase's full pool give 503, and another internal error 500", async () => {
  const server = await startTestServer();
  onTestFinished(() => server.close());
  await server.db.pool.query(`
    CREATE FUNCTION fail() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE '%', NEW.name USING ERRCODE = 'XX000'; END $$;
    CREATE TRIGGER fail BEFORE INSERT ON api_keys FOR EACH ROW EXECUTE FUNCTION fail()`);
  const failWith = (name: string) => server.admin.post('/v1/admin/keys').send({ role: 'admin', name });
  await failWith('Max client connections reached').expect(503);
  await failWith('MaxClientsInSessionMode: max clients reached').expect(503);
  await failWith('cache lookup failed').expect(500);
});
