import { pipeline } from 'node:stream/promises';
import pg from 'pg';
import { from as copyFrom } from 'pg-copy-streams';
import { copyRows, type CopyRow } from '../connection/binary-copy.js';
import { Client } from '../connection/client.js';
import type { Database } from '../connection/database.js';

/** Each step of a statement may take `work_mem`, so an import's follows the server's: six times as much, up to 96 MB. */
export const IMPORT_SETTINGS = `
  SELECT set_config(name, least(6 * reset_val::bigint, ${96 * 1024})::text, false) FROM pg_settings WHERE name = 'work_mem';
  SET jit = off; SET statement_timeout = 0; SET client_min_messages = warning`;

/** What one file of a command leaves for the next: the import's name, id maps, the items that catalogues listed, and the orders taken. */
const SHARED_BY_FILES = `
  CREATE TEMP TABLE this_import AS SELECT gen_random_uuid() AS import;
  CREATE TEMP TABLE real_ids (of text, number text COLLATE "C", id text COLLATE "C");
  CREATE TEMP TABLE listed_items (id integer PRIMARY KEY);
  CREATE TEMP TABLE taken_orders (id text COLLATE "C" PRIMARY KEY, has_lines boolean)`;

/**
 * One import's own connection. Its scratch tables are temporary, so whatever ends the connection, a kill included,
 * also removes them and rolls back a merge.
 */
export class ImportSession {
  private copying: Promise<unknown> = Promise.resolve();
  private readonly abandon = (): void => void this.client.end().catch(ignore);

  private constructor(
    private readonly client: pg.Client,
    private readonly signal: AbortSignal | undefined,
  ) {
    signal?.addEventListener('abort', this.abandon);
  }

  static async open(db: Pick<Database, 'connection'>, signal?: AbortSignal): Promise<ImportSession> {
    const client = new Client(db.connection);
    await client.connect();
    const session = new ImportSession(client, signal);
    try {
      await client.query(IMPORT_SETTINGS);
      // Makes Postgres give up a merge whose client has gone. A server on Windows has no such setting.
      await client.query('SET client_connection_check_interval = 500').catch(ignore);
      await client.query(SHARED_BY_FILES);
      return session;
    } catch (error) {
      await session.close();
      throw error;
    }
  }

  async query<Row extends pg.QueryResultRow>(sql: string, values?: unknown[]): Promise<pg.QueryResult<Row>> {
    await this.copying;
    return this.client.query<Row>(sql, values);
  }

  /** The number of rows that a statement wrote. */
  async write(sql: string): Promise<number> {
    return (await this.query(sql)).rowCount ?? 0;
  }

  /** The number in a query's column `count`. */
  async count(sql: string): Promise<number> {
    return Number((await this.query<{ count: string }>(sql)).rows[0].count);
  }

  /** Commits what `work` did, or rolls it back if it throws. */
  async transaction<T>(work: () => Promise<T>): Promise<T> {
    try {
      await this.query('BEGIN');
      const result = await work();
      await this.query('COMMIT');
      return result;
    } catch (error) {
      await this.query('ROLLBACK').catch(ignore);
      throw error;
    }
  }

  /** For many rows, which are not kept. */
  async readRows(sql: string, onRow: (row: CopyRow) => void): Promise<void> {
    await this.copying;
    await copyRows(this.client, sql, onRow);
  }

  /** Stores a binary COPY stream, and gives its number of rows. */
  async copy(table: string, stream: Iterable<Buffer> | AsyncIterable<Buffer>): Promise<number> {
    await this.copying;
    return this.send(table, stream);
  }

  /** Returns once the copy has begun, so that the caller can parse meanwhile. The next call reports its failure. */
  async startCopy(table: string, rows: Buffer): Promise<void> {
    await this.copying;
    this.copying = this.send(table, [rows]);
    this.copying.catch(ignore);
  }

  async close(): Promise<void> {
    this.signal?.removeEventListener('abort', this.abandon);
    await this.client.end().catch(ignore);
  }

  private async send(table: string, stream: Iterable<Buffer> | AsyncIterable<Buffer>): Promise<number> {
    const copy = this.client.query(copyFrom(`COPY ${table} FROM STDIN (FORMAT binary)`));
    await pipeline(stream, copy);
    return copy.rowCount;
  }
}

function ignore(): void {}
