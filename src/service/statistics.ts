import { Lock } from '../store/connection/locks.js';
import { isSmall, readBookkeeping, readCounts, totalRows } from '../store/statistics/counts.js';
import { readKeptProfile, renewProfile, type KeptProfile } from '../store/statistics/kept-profile.js';
import { computeProfile } from '../store/statistics/profile.js';
import type { Counts, Profile } from '../store/statistics/records.js';
import { BackgroundJob } from './background-job.js';
import type { Service } from './service.js';

/** Up to this many rows, counting them takes no longer than a page may. */
const MOST_COUNTED = 2_000_000;
/** A profile rests for this many times as long as it took, so that a watched shop spends a tenth of a core at most. */
const REST = 10;
/** What made a profile fail, such as a full disk, is seldom gone a moment later. */
const REST_AFTER_FAULT_MS = 300_000;

export interface ShopFigures extends Counts {
  countedAt: string;
  profile: Profile | null;
  refreshing: boolean;
  refreshFailed: boolean;
}

/** Answers at once whatever the shop's size: with fresh figures where they are cheap, and else with kept ones. */
export class Statistics {
  readonly #renewal: BackgroundJob;
  #failedAt = -Infinity;

  constructor(
    private readonly service: Service,
    private readonly mostCounted = MOST_COUNTED,
  ) {
    this.#renewal = new BackgroundJob(service, Lock.statistics, 'could not compute the statistics');
  }

  async read({ refresh = false }: { refresh?: boolean }): Promise<ShopFigures> {
    const { reads: db, longWork } = this.service;
    const countedAt = new Date().toISOString();
    const { rows } = await readBookkeeping(db.pool);
    const counts = rows <= this.mostCounted ? await readCounts(db.pool) : undefined;
    if (counts && isSmall(counts)) {
      const profile = await computeProfile(db);
      return { ...profile.counts, countedAt, profile, refreshing: false, refreshFailed: false };
    }

    // Noted first, since a renewal that ends while the old profile is being read would else go unseen.
    const wasRunning = this.#renewal.running;
    const kept = await readKeptProfile(db, counts);
    const starts = !wasRunning && (refresh || (isDue(kept) && !this.#failed));
    if (starts) this.#renewal.start((signal) => this.#renew(signal));
    const profile = kept?.profile ?? null;
    const refreshing = wasRunning || starts;
    const state = { profile, refreshing, refreshFailed: this.#failed && !refreshing };
    // After a large import, the counts from before it would mislead.
    if (!counts && profile && totalRows(profile.counts) > rows / 2) {
      return { ...profile.counts, countedAt: profile.computedAt, ...state };
    }
    return { ...(counts ?? (await readCounts(longWork.pool))), countedAt, ...state };
  }

  stop(): Promise<void> {
    return this.#renewal.stop();
  }

  get #failed(): boolean {
    return performance.now() - this.#failedAt < REST_AFTER_FAULT_MS;
  }

  async #renew(signal: AbortSignal): Promise<void> {
    this.#failedAt = -Infinity;
    try {
      await renewProfile(this.service.longWork, signal);
    } catch (error) {
      this.#failedAt = performance.now();
      throw error;
    }
  }
}

function isDue(kept: KeptProfile | null): boolean {
  return !kept || (kept.outdated && kept.ageSeconds > REST * kept.profile.seconds);
}
