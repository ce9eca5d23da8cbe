import type { RecurringJob } from '../../jobs/job-runner.js';
import type { JobOptions } from '../../jobs/job.js';
import type { Database } from '../../store/connection/database.js';
import { awaitsFirstModel } from '../../store/models/trainings.js';
import { startTraining } from '../../training/trainer.js';
import type { ServerSettings } from '../settings.js';
import { syncConnectedShops } from './sync.js';

/** Long enough for a first upload to be complete, and for an operator who means to train by hand. */
const FIRST_TRAINING_AFTER_MS = 120_000;

/** Trains on schedule, and ahead of it for a shop that has data and no model. */
export function recurringTraining(
  db: Database,
  settings: ServerSettings,
  firstTrainingAfterMs = FIRST_TRAINING_AFTER_MS,
): RecurringJob {
  const schedule = (): string | undefined => (settings.schedule === 'off' ? undefined : settings.schedule);
  let withoutModelSince: number | undefined;

  async function isDue(): Promise<boolean> {
    const awaits = schedule() !== undefined && (await awaitsFirstModel(db));
    withoutModelSince = awaits ? (withoutModelSince ?? performance.now()) : undefined;
    return withoutModelSince !== undefined && performance.now() - withoutModelSince >= firstTrainingAfterMs;
  }

  async function run(options: JobOptions): Promise<void> {
    await syncConnectedShops(db, settings, options);
    if (options.signal?.aborted) return;
    const { finished } = await startTraining(db, { ...options, settings: settings.training });
    await finished;
    withoutModelSince = undefined;
  }

  return { kind: 'training', schedule, isDue, run: settings.serveOnly ? undefined : run };
}
