/** Runs a piece of background work under a lock, and keeps its state, progress and result where every server can read them. */
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { ShopError } from '../domain.js';
import type { Database, Queryable } from '../store/connection/database.js';
import { explainFault, isDatabaseUnavailable } from '../store/connection/faults.js';
import { namedLock } from '../store/connection/locks.js';
import { SessionLock } from '../store/connection/session-lock.js';
import {
  beginJob,
  CANCELLED,
  INTERRUPTED,
  readJobs,
  updateJob,
  type Ending,
  type JobRecord,
  type Progress,
} from '../store/jobs/jobs.js';

/** How often progress is recorded, and so how soon a cancellation from elsewhere is seen. */
const HEARTBEAT_MS = 250;
const LOCK_ATTEMPTS = 100;
const LOCK_RETRY_MS = 50;

export interface JobOptions<P extends Progress = Progress> {
  trigger: JobRecord['trigger'];
  /** Ends the job: as `cancelled` for a command, and as interrupted for a server, so that another may take it over. */
  signal?: AbortSignal;
  onProgress?: (progress: P) => void;
  /** Lets a server log the job's end, and wait for it before it stops. */
  onStart?: (job: StartedJob) => void;
}

export interface JobRequest<P extends Progress> extends JobOptions<P> {
  kind: string;
  /** Plain JSON. It is stored and shown, so it holds no secret. */
  input?: unknown;
  /** Whether several of the kind may run at once. */
  concurrent?: boolean;
  /** How many records of the kind stay. */
  kept?: number;
}

export interface RunningJob<P extends Progress> {
  id: number;
  /** The work should stop when it aborts. */
  signal: AbortSignal;
  report: (progress: P) => void;
  /** Queries on it succeed only while the job holds its lock. */
  session: Queryable;
}

/** When either promise settles, the work is over and the lock is free. */
export interface StartedJob<Result = unknown> {
  id: number;
  /** Never rejects. */
  finished: Promise<JobRecord>;
  /** What the work gave or threw. Nobody need await it. */
  result: Promise<Result>;
}

export class JobInProgress extends ShopError {
  constructor(
    kind: string,
    readonly id?: number,
  ) {
    const name = id === undefined ? `Another ${kind}` : `${kind[0].toUpperCase()}${kind.slice(1)} ${id}`;
    super(`${kind}_in_progress`, `${name} is in progress. Wait for it to end.`);
  }
}

/** For a moment before a job is on record, and after its end is, the lock is held with no job to name. */
async function takeLock(db: Database, kind: string, number: number): Promise<SessionLock> {
  for (let attempt = 1; ; attempt++) {
    const lock = await SessionLock.take(db, number);
    if (lock) return lock;
    const running = (await readJobs(db.pool, { kind })).find(({ status }) => status === 'running');
    if (running || attempt === LOCK_ATTEMPTS) throw new JobInProgress(kind, running?.id);
    await sleep(LOCK_RETRY_MS);
  }
}

function endingOf(fault: unknown): Ending {
  const error = explainFault(fault);
  // A lost database is no fault of the job, so a schedule tries again.
  if (isDatabaseUnavailable(error)) return INTERRUPTED;
  // Any other error may quote the shop's data.
  if (!(error instanceof ShopError)) return { status: 'failed', code: 'error', reason: 'The log has the cause.' };
  return { status: 'failed', code: error.code, reason: error.message };
}

/** Resolves once the job is on record. Throws `JobInProgress` while any process on this database runs one of its kind. */
export async function startJob<Result, P extends Progress = Progress>(
  db: Database,
  request: JobRequest<P>,
  work: (job: RunningJob<P>) => Promise<Result>,
): Promise<StartedJob<Result>> {
  const { kind, trigger, input, signal, kept = 200 } = request;
  const lockNumber = namedLock(request.concurrent ? randomUUID() : kind);
  const lock = await takeLock(db, kind, lockNumber);
  let record = await beginJob(lock.client, { kind, trigger, input, lock: lockNumber, kept }).catch(
    async (error: unknown) => {
      await lock.release();
      throw error;
    },
  );

  const stopping = new AbortController();
  let stoppedAs: Ending | undefined;
  function stop(ending: Ending, reason: unknown = new ShopError(ending.code ?? '', ending.reason ?? '')): void {
    stoppedAs ??= ending;
    stopping.abort(reason);
  }
  const onAbort = (): void => stop(trigger === 'command' ? CANCELLED : INTERRUPTED, signal?.reason);
  if (signal?.aborted) onAbort();
  signal?.addEventListener('abort', onAbort);

  let progress: P | undefined;
  let beat: Promise<void> | undefined;
  const heartbeat = setInterval(() => {
    beat ??= updateJob(lock.client, record, { progress })
      .then(
        (running) => (running ? undefined : stop(CANCELLED)),
        (error: unknown) => stop(endingOf(error)),
      )
      .finally(() => (beat = undefined));
  }, HEARTBEAT_MS);
  function report(latest: P): void {
    progress = latest;
    request.onProgress?.(latest);
  }

  async function end(ending: Ending, result?: Result): Promise<void> {
    clearInterval(heartbeat);
    signal?.removeEventListener('abort', onAbort);
    record = {
      ...record,
      ...ending,
      progress: progress ?? null,
      result: result ?? null,
      finishedAt: new Date().toISOString(),
    };
    try {
      // The work itself, or a cancellation, may have ended the record already. Then that ending counts.
      await updateJob(db.pool, record, { ...ending, progress, result });
      record = (await readJobs(db.pool, record)).at(0) ?? record;
    } catch {
      // Whoever reads the record next finds the job abandoned, and ends it.
    }
    await lock.release();
  }

  async function run(): Promise<Result> {
    try {
      const result = await work({ id: record.id, signal: stopping.signal, report, session: lock.client });
      await end({ status: 'succeeded', code: null, reason: null }, result);
      return result;
    } catch (error) {
      await end(stoppedAs ?? endingOf(error));
      throw error;
    }
  }

  const result = run();
  const started = { id: record.id, result, finished: Promise.allSettled([result]).then(() => record) };
  request.onStart?.(started);
  return started;
}
