/** The record of background work. A job is alive exactly as long as some session holds its lock. */
import { z } from 'zod';
import type { Queryable } from '../connection/database.js';
import { lockIsHeld } from '../connection/session-lock.js';
import { isoTime } from '../connection/times.js';

export const jobSchema = z.object({
  kind: z.string().describe('Such as `training`, `import`, `sync`, `connect`, `statistics`, `map` or `expiry`'),
  id: z.int().describe('Each kind counts from 1'),
  status: z.enum(['running', 'succeeded', 'failed', 'cancelled', 'rejected']),
  trigger: z.enum(['command', 'api', 'schedule']),
  startedAt: z.iso.datetime(),
  finishedAt: z.iso.datetime().nullable(),
  input: z.unknown().describe('What the job was asked to do'),
  progress: z
    .looseObject({ phase: z.string().nullable(), fraction: z.number().nullable().describe('From 0 to 1') })
    .nullable(),
  result: z.unknown(),
  code: z.string().nullable().describe('A stable name for `reason`'),
  reason: z.string().nullable().describe('Why the job did not succeed'),
});

/** Each kind of job may add fields of its own. */
export interface Progress {
  phase: string | null;
  fraction: number | null;
}

export type JobRecord = Omit<z.infer<typeof jobSchema>, 'progress'> & { progress: Progress | null };
export type JobKey = Pick<JobRecord, 'kind' | 'id'>;
export type Ending = Pick<JobRecord, 'status' | 'code' | 'reason'>;

export const CANCELLED = { status: 'cancelled', code: 'cancelled', reason: 'The run was cancelled.' } as const;

export const INTERRUPTED = {
  status: 'failed',
  code: 'interrupted',
  reason: 'The process that ran this job stopped, or lost the database, before the job had ended.',
} as const;

const COLUMNS = `kind, id, status, trigger, ${isoTime('started_at')} AS "startedAt",
  ${isoTime('finished_at')} AS "finishedAt", input, progress, result, code, reason`;

/** A job may quote a shop or a file, and Postgres stores neither NUL nor half of a surrogate pair. */
const storable = (text: string): string => text.replace(/[\0\p{Surrogate}]/gu, '');

function toJson(value: unknown): string | undefined {
  return JSON.stringify(value, (_, part: unknown) => (typeof part === 'string' ? storable(part) : part));
}

/** A process that was killed could not record its own end, so whoever looks next does. */
export async function endAbandonedJobs(db: Queryable): Promise<void> {
  await db.query(
    `UPDATE jobs SET status = 'failed', finished_at = now(), code = $1, reason = $2
      WHERE status = 'running' AND NOT ${lockIsHeld('lock')}`,
    [INTERRUPTED.code, INTERRUPTED.reason],
  );
}

/** Newest first. */
export async function readJobs(
  db: Queryable,
  { kind, id, limit = 1 }: Partial<JobKey> & { limit?: number },
): Promise<JobRecord[]> {
  await endAbandonedJobs(db);
  // Within a kind the numbers give the order, also after the clock has been wrong.
  const { rows } = await db.query<JobRecord>(
    `SELECT ${COLUMNS} FROM jobs WHERE kind = coalesce($1, kind) AND id = coalesce($2::bigint, id)
      ORDER BY ${kind === undefined ? 'started_at' : 'id'} DESC LIMIT $3`,
    [kind, id, limit],
  );
  return rows;
}

/** `holder` has just taken `lock`, so an earlier job under that lock is dead. The newest `kept` of the kind stay. */
export async function beginJob(
  holder: Queryable,
  {
    kind,
    trigger,
    input,
    lock,
    kept,
  }: Pick<JobRecord, 'kind' | 'trigger'> & { input?: unknown; lock: number; kept: number },
): Promise<JobRecord> {
  // Jobs of one kind that begin at the same time take turns for their numbers.
  await holder.query('BEGIN');
  await holder.query(`SELECT pg_advisory_xact_lock(hashtext('alsobought jobs'), hashtext($1))`, [kind]);
  await holder.query(
    `UPDATE jobs SET status = 'failed', finished_at = now(), code = $2, reason = $3 WHERE status = 'running' AND lock = $1`,
    [lock, INTERRUPTED.code, INTERRUPTED.reason],
  );
  const { rows } = await holder.query<JobRecord>(
    `WITH next AS (SELECT coalesce(max(id), 0) + 1 AS id FROM jobs WHERE kind = $1),
     forgotten AS (
       DELETE FROM jobs WHERE kind = $1 AND id <= (TABLE next) - $5 AND status <> 'running'
          AND NOT EXISTS (SELECT FROM models WHERE training_id = jobs.training_id))
     INSERT INTO jobs (kind, id, trigger, input, lock) VALUES ($1, (TABLE next), $2, $3, $4) RETURNING ${COLUMNS}`,
    [kind, trigger, toJson(input), lock, kept],
  );
  await holder.query('COMMIT');
  return rows[0];
}

/** Writes the fields that are given, and ends the job if they hold a status. False where it had already ended. */
export async function updateJob(
  db: Queryable,
  { kind, id }: JobKey,
  { status = 'running', code, reason, progress, result }: Partial<Ending & Pick<JobRecord, 'progress' | 'result'>>,
): Promise<boolean> {
  const { rowCount } = await db.query(
    `UPDATE jobs SET status = $3, finished_at = CASE WHEN $3 <> 'running' THEN clock_timestamp() END, code = $4, reason = $5,
                     progress = coalesce($6, progress), result = coalesce($7, result)
      WHERE kind = $1 AND id = $2::bigint AND status = 'running'`,
    [kind, id, status, code, reason && storable(reason), toJson(progress ?? undefined), toJson(result)],
  );
  return rowCount === 1;
}
