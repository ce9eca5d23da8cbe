import pg from 'pg';
import { leaseEmbedded } from '../embedded/lease.js';
import { Client, type ConnectionConfig } from './client.js';
import { migrate } from './migrate.js';
import { checkServer } from './server-check.js';
import { watchPool } from './watchdog.js';

/** A pool, a client, or an import's session. */
export interface Queryable {
  query<Row extends pg.QueryResultRow>(sql: string, values?: unknown[]): Promise<pg.QueryResult<Row>>;
}

export interface Database {
  pool: pg.Pool;
  connection: ConnectionConfig;
  embedded: boolean;
  close(): Promise<void>;
}

export interface PoolOptions {
  /** The most connections held at once. */
  connections?: number;
  /** How long Postgres may give no sign of life, or the pool no connection, before a query fails. Slow queries may run on. */
  patienceSeconds?: number;
  /** How long a statement may run, or wait for a lock. */
  statementMs?: number;
}

export interface DatabaseOptions extends PoolOptions {
  /** Without it, the embedded Postgres in `dataDir` is used. */
  url?: string;
  dataDir: string;
}

/** Reaches the database, starting the embedded one if need be, and brings its tables up to date. */
export async function openDatabase(options: DatabaseOptions): Promise<Database> {
  const db = await reachDatabase(options);
  try {
    await inTransaction(db.pool, migrate);
    return db;
  } catch (error) {
    await db.close();
    throw error;
  }
}

/** Like `openDatabase`, but leaves the tables as they are. */
export async function reachDatabase(options: DatabaseOptions): Promise<Database> {
  if (options.url !== undefined) return connectDatabase(await checkServer(options.url), false, options);
  const lease = await leaseEmbedded(options.dataDir);
  const db = connectDatabase(lease.connection, true, options);
  return { ...db, close: () => db.close().finally(() => lease.release()) };
}

/** A pool on a database that is already open elsewhere, as in a parent process. */
export function connectDatabase(
  given: ConnectionConfig,
  embedded: boolean,
  { connections = 10, patienceSeconds = 60, statementMs }: PoolOptions = {},
): Database {
  const connection = { application_name: 'alsobought', keepAlive: true, keepAliveInitialDelayMillis: 30_000, ...given };
  const config: ConnectionConfig = {
    idleTimeoutMillis: 60_000,
    ...connection,
    Client,
    setup: [...(given.setup ?? []), ...(statementMs ? [`SET statement_timeout = ${statementMs}`] : [])],
    max: connections,
    connectionTimeoutMillis: patienceSeconds * 1000,
  };
  const pool = new pg.Pool(config);
  // A lost connection leaves the pool. Without a listener it would also end the process.
  pool.on('error', () => undefined);
  const stopWatching = watchPool(pool, connection, patienceSeconds);
  let closed: Promise<void> | undefined;
  return { pool, connection, embedded, close: () => (closed ??= pool.end().finally(stopWatching)) };
}

/** Commits what `work` did, or rolls it back if it throws. */
export async function inTransaction<T>(pool: pg.Pool, work: (client: pg.PoolClient) => Promise<T>): Promise<T> {
  const client = await pool.connect();
  let broken = false;
  try {
    await client.query('BEGIN');
    const result = await work(client);
    // After a failed statement, Postgres answers COMMIT with a rollback and no error.
    const { command } = await client.query('COMMIT');
    if (command !== 'COMMIT') throw new Error('A statement of the transaction failed, so nothing was committed');
    return result;
  } catch (error) {
    await client.query('ROLLBACK').catch(() => (broken = true));
    throw error;
  } finally {
    client.release(broken);
  }
}
