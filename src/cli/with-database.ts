import { existsSync, readdirSync } from 'node:fs';
import { constants } from 'node:os';
import { ShopError } from '../domain.js';
import type { Database, DatabaseOptions } from '../store/connection/database.js';
import { databaseSettings } from '../settings/database.js';

/** A terminal and `npm run` each pass on the same Ctrl-C: a repeat within this time is no second request. */
const SAME_REQUEST_MS = 1000;

/** Runs `work` with a signal that aborts on SIGINT or SIGTERM. A second request ends the process at once. */
export async function withInterrupt<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  let firstAt = Infinity;
  const interrupt = (name: NodeJS.Signals) => {
    if (performance.now() - firstAt > SAME_REQUEST_MS) process.exit(128 + constants.signals[name]);
    firstAt = Math.min(firstAt, performance.now());
    controller.abort(new ShopError('interrupted', 'Interrupted.'));
  };
  process.on('SIGINT', interrupt).on('SIGTERM', interrupt);
  try {
    return await work(controller.signal);
  } finally {
    process.off('SIGINT', interrupt).off('SIGTERM', interrupt);
  }
}

type Work<T> = (db: Database, signal: AbortSignal) => Promise<T>;

/** Opens the database that the settings name, runs `work`, and closes it. `signal` is that of `withInterrupt`. */
export async function withDatabase<T>(
  work: Work<T>,
  overrides: Partial<DatabaseOptions> = {},
  env = process.env,
): Promise<T> {
  const { openDatabase } = await import('../store/connection/database.js');
  return whileOpen(openDatabase, { ...databaseSettings.read(env), ...overrides }, work);
}

/** Like `withDatabase`, but leaves the tables as they are. */
export async function withUnmigratedDatabase<T>(work: Work<T>): Promise<T> {
  const { reachDatabase } = await import('../store/connection/database.js');
  return whileOpen(reachDatabase, databaseSettings.read(), work);
}

/** For work that only reads. It gets no database where none has been made, or where that cannot be reached or needs an upgrade. */
export async function withDatabaseIfAny<T>(
  work: (db: Database | undefined, signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const { url, dataDir } = databaseSettings.read();
  const { appliedMigrations, knownMigrations } = await import('../store/connection/migrate.js');
  const started = { isWorking: false };
  const ifCurrent: Work<T> = async (db, signal) => {
    const client = await db.pool.connect();
    const applied = await appliedMigrations(client).finally(() => client.release());
    const isCurrent = applied.length === (await knownMigrations()).length;
    started.isWorking = true;
    return work(isCurrent ? db : undefined, signal);
  };
  try {
    if (url !== undefined || (existsSync(dataDir) && readdirSync(dataDir).length > 0))
      return await withUnmigratedDatabase(ifCurrent);
  } catch (error) {
    if (started.isWorking || (error instanceof ShopError && error.code === 'interrupted')) throw error;
  }
  return withInterrupt((signal) => work(undefined, signal));
}

async function whileOpen<T>(
  open: (options: DatabaseOptions) => Promise<Database>,
  options: DatabaseOptions,
  work: Work<T>,
): Promise<T> {
  // Ctrl-C ends the wait for another's Postgres at once. Our own is waited for, so as to leave it stopped.
  const external = options.url === undefined ? undefined : await open(options);
  return withInterrupt(async (signal) => {
    const db = external ?? (await open(options));
    try {
      signal.throwIfAborted();
      return await work(db, signal);
    } finally {
      await db.close();
    }
  });
}
