/** An advisory lock on a connection of its own, so that it lasts exactly as long as its holder lives. */
import { Client } from './client.js';
import type { Database } from './database.js';
import { lockKey } from './locks.js';

/** A holder whose machine vanishes closes no socket. Postgres frees its lock after this much silence. */
const SILENCE_MS = 60_000;
const QUERY_TIMEOUT_MS = 30_000;

export class SessionLock {
  private readonly pulse: NodeJS.Timeout;

  private constructor(
    /** Queries on it succeed only while the lock is held. */
    readonly client: Client,
  ) {
    this.pulse = setInterval(() => void client.query('SELECT').catch(() => undefined), SILENCE_MS / 4);
  }

  /** Null when another session has the lock. */
  static async take(db: Database, lock: number): Promise<SessionLock | null> {
    const client = new Client({ connectionTimeoutMillis: 5000, ...db.connection, query_timeout: QUERY_TIMEOUT_MS });
    await client.connect();
    let taken = false;
    try {
      const { rows } = await client.query<{ taken: boolean }>(
        `SELECT pg_try_advisory_lock(${lockKey(lock)}) AS taken, set_config('idle_session_timeout', $1, false)`,
        [String(SILENCE_MS)],
      );
      taken = rows[0].taken;
      return taken ? new SessionLock(client) : null;
    } finally {
      if (!taken) await client.end();
    }
  }

  async release(): Promise<void> {
    clearInterval(this.pulse);
    await this.client.end().catch(() => undefined);
  }
}

/** An SQL condition. Unlike an attempt to take the lock, it cannot get in the way of someone who wants it. */
export function lockIsHeld(lock: number | string): string {
  return `EXISTS (
    SELECT FROM pg_locks
     WHERE locktype = 'advisory' AND granted AND objsubid = 1 AND ((classid::bigint << 32) | objid::bigint) = ${lockKey(lock)}
       AND database = (SELECT oid FROM pg_database WHERE datname = current_database()))`;
}
