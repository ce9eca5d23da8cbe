import { setTimeout as sleep } from 'node:timers/promises';
import type { RecurringJob } from '../../jobs/job-runner.js';
import { startJob } from '../../jobs/job.js';
import { expireViews } from '../../store/activity/expiry.js';
import type { Database } from '../../store/connection/database.js';
import type { ServerSettings } from '../settings.js';

const EVERY_MS = 600_000;
/** Resting this many times as long as a batch took leaves the database to requests. */
const REST_PER_WORK = 3;

async function expire(db: Database, days: () => number | undefined, signal: AbortSignal): Promise<object> {
  const expired = { views: 0, guests: 0 };
  // Asked before each batch, so that a merchant who takes a mistaken setting back loses no more.
  for (let kept = days(); kept !== undefined; kept = days()) {
    const began = performance.now();
    const { views, guests } = await expireViews(db, kept);
    if (views === 0) break;
    expired.views += views;
    expired.guests += guests;
    await sleep((performance.now() - began) * REST_PER_WORK, undefined, { signal });
  }
  return expired;
}

/** Deletes the views that are older than `keepViewsDays`: at the start, when that changes, and every ten minutes. */
export function recurringExpiry(db: Database, settings: ServerSettings): RecurringJob {
  const days = (): number | undefined => settings.keepViewsDays;
  let last = { at: -Infinity, days: days() };
  return {
    kind: 'expiry',
    isDue: async () => days() !== undefined && (days() !== last.days || performance.now() - last.at >= EVERY_MS),
    async run(options) {
      const { finished } = await startJob(db, { ...options, kind: 'expiry' }, ({ signal }) => {
        last = { at: performance.now(), days: days() };
        return expire(db, days, signal);
      });
      await finished;
    },
  };
}
