import { JobInProgress, startJob } from '../../jobs/job.js';
import { readJobs } from '../../store/jobs/jobs.js';
import { isSmall, readBookkeeping, readCounts, totalRows } from '../../store/statistics/counts.js';
import { readKeptProfile, renewProfile, type KeptProfile } from '../../store/statistics/kept-profile.js';
import { computeProfile } from '../../store/statistics/profile.js';
import type { Counts, Profile } from '../../store/statistics/records.js';
import type { Service } from '../service.js';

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
export async function readFigures(
  service: Service,
  { refresh = false, mostCounted = MOST_COUNTED }: { refresh?: boolean; mostCounted?: number },
): Promise<ShopFigures> {
  const { reads: db, longWork } = service;
  const countedAt = new Date().toISOString();
  const { rows } = await readBookkeeping(db.pool);
  const counts = rows <= mostCounted ? await readCounts(db.pool) : undefined;
  if (counts && isSmall(counts)) {
    const profile = await computeProfile(db);
    return { ...profile.counts, countedAt, profile, refreshing: false, refreshFailed: false };
  }

  // Read first, since a renewal that ends while the old profile is being read would else go unseen.
  const last = (await readJobs(db.pool, { kind: 'statistics' })).at(0);
  const kept = await readKeptProfile(db, counts);
  const recent = Math.abs(Date.now() - Date.parse(last?.finishedAt ?? '')) < REST_AFTER_FAULT_MS;
  const failed = last?.status === 'failed' && last.code !== 'interrupted' && recent;
  const wanted = refresh || (isDue(kept) && !failed);
  const refreshing = last?.status === 'running' || (wanted && (await startRenewal(service)));
  const profile = kept?.profile ?? null;
  const state = { profile, refreshing, refreshFailed: (failed || wanted) && !refreshing };
  // After a large import, the counts from before it would mislead.
  if (!counts && profile && totalRows(profile.counts) > rows / 2) {
    return { ...profile.counts, countedAt: profile.computedAt, ...state };
  }
  return { ...(counts ?? (await readCounts(longWork.pool))), countedAt, ...state };
}

/** False where no job can begin, as on a full disk. The counts are worth having all the same. */
async function startRenewal({ longWork, jobs, log }: Service): Promise<boolean> {
  try {
    await startJob(longWork, { ...jobs.options('api'), kind: 'statistics' }, async ({ signal }) => {
      const { counts, seconds } = await renewProfile(longWork, signal);
      return { ...counts, seconds };
    });
    return true;
  } catch (err) {
    if (!(err instanceof JobInProgress)) log.warn({ err }, 'could not start on the statistics');
    return err instanceof JobInProgress;
  }
}

function isDue(kept: KeptProfile | null): boolean {
  return !kept || (kept.outdated && Math.abs(kept.ageSeconds) > REST * kept.profile.seconds);
}
