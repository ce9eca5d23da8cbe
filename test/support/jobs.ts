import { startJob } from '../../src/jobs/job.js';
import type { Database } from '../../src/store/connection/database.js';

/** A job of `kind` that runs, as if on another server, until it is released. */
export async function holdJob(db: Database, kind: string, input?: object) {
  let finish = () => {};
  const held = new Promise<void>((resolve) => (finish = resolve));
  const { id, finished } = await startJob(db, { kind, trigger: 'api', input }, () => held);
  return { id, release: () => (finish(), finished) };
}

/** Cuts the connections that hold the locks of running jobs, as the death of their servers would. */
export async function cutJobLocks(db: Database): Promise<void> {
  await db.pool.query(`SELECT pg_terminate_backend(pid) FROM pg_locks WHERE locktype = 'advisory'
    AND ((classid::bigint << 32) | objid::bigint) IN (SELECT lock FROM jobs WHERE status = 'running')
    AND database = (SELECT oid FROM pg_database WHERE datname = current_database())`);
}

/** Makes the training of a schedule due at this time. */
export async function setDue(db: Database, expression: string, dueAt: Date): Promise<void> {
  await db.pool.query(
    'INSERT INTO schedules VALUES ($1, $2) ON CONFLICT (kind, expression) DO UPDATE SET due_at = $2',
    [expression, dueAt],
  );
}
