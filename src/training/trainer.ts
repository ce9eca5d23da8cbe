/** A training as a job. This process holds the lock and keeps the record; a child does the work. */
import { ShopError } from '../domain.js';
import { startJob, type JobOptions, type RunningJob } from '../jobs/job.js';
import type { Database } from '../store/connection/database.js';
import { dropSparkTables } from '../store/models/spark-tables.js';
import type { Training, TrainingProgress } from '../store/models/training-records.js';
import { toTraining } from '../store/models/trainings.js';
import { failureOf } from './run/failure.js';
import type { Failure } from './run/messages.js';
import { startProcess } from './run/training-process.js';
import type { TrainingSettings } from './settings.js';

export interface StartedTraining {
  id: number;
  /** Never rejects. When it settles, the process is gone and the lock is free. */
  finished: Promise<Training>;
}

/** Throws `training_in_progress`, naming the run, while any process on this database is training. */
export async function startTraining(
  db: Database,
  { settings, ...options }: JobOptions<TrainingProgress> & { settings: TrainingSettings },
): Promise<StartedTraining> {
  const request = { ...options, kind: 'training', kept: 1000 };
  const { id, finished } = await startJob(db, request, (job) => train(db, settings, job));
  return { id, finished: finished.then(toTraining) };
}

/** A child that succeeds ends the record itself, in the transaction that stores the model. This failure then comes too late. */
async function train(
  { connection, embedded }: Database,
  settings: TrainingSettings,
  { id, signal, report, session }: RunningJob<TrainingProgress>,
): Promise<never> {
  const child = await startProcess({ id, connection, embedded, settings }, report).catch((error: unknown) =>
    fail(failureOf(error)),
  );
  if (signal.aborted) child.kill();
  signal.addEventListener('abort', child.kill);
  const failure = await child.ended;
  if (settings.engine === 'spark') await dropSparkTables(session);
  return fail(failure);
}

function fail({ code, reason }: Failure): never {
  throw new ShopError(code, reason);
}
