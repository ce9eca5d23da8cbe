import { randomBytes } from 'node:crypto';
import pg from 'pg';
import { inject } from 'vitest';
import { connectDatabase, type Database } from '../../src/store/connection/database.js';
import { urlOf } from './database-url.js';

export type TestDatabase = Database & { url: string };

/** A database of the test's own, migrated unless told otherwise. `close` drops it. */
export async function createTestDatabase({ migrated = true } = {}): Promise<TestDatabase> {
  const { url: server, template } = inject('postgres');
  const name = `${template}_${randomBytes(6).toString('hex')}`;
  const from = migrated ? template : 'template0';
  await run(server, `CREATE DATABASE ${name} ENCODING 'UTF8' TEMPLATE ${from} STRATEGY FILE_COPY`);
  const url = urlOf(server, name);
  const db = connectDatabase({ connectionString: url }, false);
  return {
    ...db,
    url,
    async close() {
      await db.close();
      // Postgres gives open sessions only five seconds to end. What it leaves is dropped when the run ends.
      await run(server, `DROP DATABASE IF EXISTS ${name} WITH (FORCE)`).catch(() => {});
    },
  };
}

async function run(url: string, sql: string): Promise<void> {
  const client = new pg.Client(url);
  client.on('error', () => {});
  await client.connect();
  await client.query(sql).finally(() => client.end());
}
