import { constants } from 'node:os';
import { ShopError } from '../domain.js';
import type { Database, DatabaseOptions } from '../store/database.js';
import { databaseSettings } from './settings/database.js';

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

/** Opens the database that the settings name, runs `work`, and closes it. `signal` is that of `withInterrupt`. */
export async function withDatabase<T>(
  work: (db: Database, signal: AbortSignal) => Promise<T>,
  overrides: Partial<DatabaseOptions> = {},
): Promise<T> {
  const { openDatabase } = await import('../store/database.js');
  const db = await openDatabase({ ...databaseSettings.read(), ...overrides });
  return withInterrupt((signal) => work(db, signal).finally(() => db.close()));
}

/** Like `withDatabase`, but leaves the tables as they are. */
export async function withUnmigratedDatabase<T>(work: (db: Database, signal: AbortSignal) => Promise<T>): Promise<T> {
  const { reachDatabase } = await import('../store/database.js');
  const db = await reachDatabase(databaseSettings.read());
  return withInterrupt((signal) => work(db, signal).finally(() => db.close()));
}
