/** Trainings, as the API gives them: the jobs of the kind `training`. */
import { z } from 'zod';
import { ShopError } from '../../domain.js';
import type { Database } from '../connection/database.js';
import { CANCELLED, endAbandonedJobs, readJobs, updateJob, type JobRecord } from '../jobs/jobs.js';
import { trainingSchema, type Training } from './training-records.js';

const kind = 'training';

const progressSchema = trainingSchema.pick({ seconds: true }).nullable();
/** Not checked: a model must stay usable whatever the release that made it put in its report. */
const resultSchema = z.custom<Pick<Training, 'warnings' | 'version' | 'report'> | null>();

export function toTraining({ kind: _kind, input: _input, progress, result, ...job }: JobRecord): Training {
  return {
    ...job,
    phase: progress?.phase ?? null,
    progress: progress?.fraction ?? 0,
    seconds: progressSchema.parse(progress)?.seconds ?? {},
    ...(resultSchema.parse(result) ?? { warnings: [], version: null, report: null }),
  };
}

/** Newest first. */
export async function listTrainings(db: Database, limit = 50): Promise<Training[]> {
  return (await readJobs(db.pool, { kind, limit })).map(toTraining);
}

export async function getTraining(db: Database, id: number): Promise<Training | null> {
  return (await readJobs(db.pool, { kind, id })).map(toTraining).at(0) ?? null;
}

/**
 * Null for an unknown id. Whichever process runs the training learns of it from the record, and stops it; from this
 * moment on the run can store nothing. Cancelling twice is harmless; a run that ended otherwise is `training_finished`.
 */
export async function cancelTraining(db: Database, id: number): Promise<Training | null> {
  await endAbandonedJobs(db.pool);
  await updateJob(db.pool, { kind, id }, CANCELLED);
  const training = await getTraining(db, id);
  if (training === null || training.status === 'cancelled') return training;
  throw new ShopError('training_finished', `Training ${id} has already ended: its status is ${training.status}.`);
}

/** The shop has interactions and no model of any, and nobody has tried to train on them in the past hour. */
export async function awaitsFirstModel(db: Database): Promise<boolean> {
  const { rows } = await db.pool.query<{ awaits: boolean }>(
    `SELECT NOT EXISTS (SELECT FROM jobs
                         WHERE kind = 'training' AND code IS DISTINCT FROM 'no_data'
                           AND (id IN (SELECT training_id FROM models) OR started_at BETWEEN now() - interval '1 hour' AND now())
                           AND result #>> '{report,data,interactions}' IS DISTINCT FROM '0')
        AND (EXISTS (SELECT FROM reviews) OR EXISTS (SELECT FROM events WHERE user_id IS NOT NULL)) AS awaits`,
  );
  return rows[0].awaits;
}
