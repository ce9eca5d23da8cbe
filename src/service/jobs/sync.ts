import { RecommendationIds } from '../../access/recommendation-id.js';
import { readSecret } from '../../store/access/secrets.js';
import type { RecurringJob } from '../../jobs/job-runner.js';
import { JobInProgress, startJob, type JobOptions, type StartedJob } from '../../jobs/job.js';
import { SOURCES } from '../../platforms/platforms.js';
import { syncShop, type SyncReport } from '../../platforms/sync.js';
import type { PlatformSettings } from '../../settings/platforms.js';
import type { Database } from '../../store/connection/database.js';
import type { Progress } from '../../store/jobs/jobs.js';
import { isSyncDue, noteFailure, readConnections, type Connection } from '../../store/platforms/connections.js';

export interface SyncProgress extends Progress {
  /** How many products, customers or orders have been read. */
  count?: number;
}

/** Throws `sync_in_progress` while any process on this database is reading a shop. */
export function startSync(
  db: Database,
  settings: PlatformSettings,
  connection: Connection,
  { full, ...options }: JobOptions<SyncProgress> & { full: boolean },
): Promise<StartedJob<SyncReport>> {
  const { platform } = connection;
  return startJob(db, { ...options, kind: 'sync', input: { platform, full } }, async ({ signal, report }) => {
    report({ phase: 'webhooks', fraction: null });
    return syncShop(db, SOURCES[platform](settings, signal), connection, {
      full,
      signal,
      lists: new RecommendationIds(await readSecret(db, 'lists')).itemsOf,
      onProgress: (phase, fraction, count) => report({ phase, fraction, count }),
    });
  });
}

/** A shop that cannot be read is noted for the health checks, and holds up no other work. */
export async function syncConnectedShops(db: Database, settings: PlatformSettings, options: JobOptions): Promise<void> {
  try {
    for (const connection of await readConnections(db)) {
      const { finished } = await startSync(db, settings, connection, { ...options, full: false });
      const { status, code, reason } = await finished;
      if (code === 'interrupted') return;
      if (status === 'failed') await noteFailure(db, connection.platform, reason ?? '');
    }
  } catch (error) {
    if (!(error instanceof JobInProgress)) throw error;
  }
}

/** Reads each shop once a day, whether or not any server trains. */
export function recurringSync(db: Database, settings: PlatformSettings): RecurringJob {
  return { kind: 'sync', isDue: () => isSyncDue(db), run: (options) => syncConnectedShops(db, settings, options) };
}
