import type { RecurringJob } from '../../jobs/job-runner.js';
import type { Database } from '../../store/connection/database.js';
import type { ServerSettings } from '../settings.js';
import { recurringBackup } from './backup.js';
import { resumedConnect } from './connect.js';
import { recurringExpiry } from './expiry.js';
import { recurringSync } from './sync.js';
import { recurringTraining } from './training.js';

/** The work that a server starts by itself. */
export function recurringJobs(db: Database, settings: ServerSettings): RecurringJob[] {
  return [recurringTraining, recurringSync, recurringExpiry, recurringBackup, resumedConnect].map((make) =>
    make(db, settings),
  );
}
