import { readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { RecurringJob } from '../../jobs/job-runner.js';
import { type JobOptions, startJob } from '../../jobs/job.js';
import { backUp } from '../../store/backup/backup.js';
import type { Database } from '../../store/connection/database.js';
import { readJobs } from '../../store/jobs/jobs.js';
import type { ServerSettings } from '../settings.js';

const KEPT = 7;
/** An hour before the usual training. */
const SCHEDULE = '0 2 * * *';
const NIGHTLY = /^alsobought-\d{4}-\d\d-\d\d\.backup$/;

async function backUpInto(db: Database, folder: string, options: JobOptions): Promise<void> {
  const { finished } = await startJob(db, { ...options, kind: 'backup' }, async ({ signal, report }) => {
    const file = `alsobought-${new Date().toISOString().slice(0, 10)}.backup`;
    const onProgress = (phase: string): void => report({ phase, fraction: null });
    const { bytes } = await backUp(db.pool, join(folder, file), { signal, onProgress });
    // One that a wrong clock dated ahead does not push the newest out.
    const older = (await readdir(folder)).filter((name) => NIGHTLY.test(name) && name < file).sort();
    for (const name of older.slice(0, 1 - KEPT)) await rm(join(folder, name), { force: true });
    return { file, bytes };
  });
  await finished;
}

/** Writes a backup every night. The first is made at once, so that a folder that cannot be written shows at once. */
export function recurringBackup(db: Database, { backupDir }: ServerSettings): RecurringJob {
  return {
    kind: 'backup',
    schedule: () => backupDir && SCHEDULE,
    isDue: async () => (await readJobs(db.pool, { kind: 'backup' })).length === 0,
    run: backupDir === undefined ? undefined : (options) => backUpInto(db, backupDir, options),
  };
}
