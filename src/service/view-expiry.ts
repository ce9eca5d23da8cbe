import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import { expireViews } from '../store/activity/expiry.js';
import type { Database } from '../store/connection/database.js';

const ROUND_MS = 600_000;
/** Resting this many times as long as a batch took leaves the database to requests. */
const REST_PER_WORK = 3;

/** Deletes the views that are over `days` old: now, and then every ten minutes until `signal`. Never rejects. */
export async function keepExpiringViews(db: Database, days: number, log: Logger, signal: AbortSignal): Promise<void> {
  const rest = (ms: number): Promise<void> => sleep(ms, undefined, { signal }).catch(() => undefined);

  async function round(): Promise<void> {
    const expired = { views: 0, guests: 0 };
    while (!signal.aborted) {
      const began = performance.now();
      const { views, guests } = await expireViews(db, days);
      if (views === 0) break;
      expired.views += views;
      expired.guests += guests;
      await rest((performance.now() - began) * REST_PER_WORK);
    }
    if (expired.views > 0) log.info(expired, 'deleted old views');
  }

  while (!signal.aborted) {
    await round().catch((err: unknown) => {
      log.warn({ err }, 'could not delete old views; will try again');
    });
    await rest(ROUND_MS);
  }
}
