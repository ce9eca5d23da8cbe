/** The jobs of one server: those that requests start, and those that come round by themselves. */
import { setMaxListeners } from 'node:events';
import type { Logger } from 'pino';
import { ShopError } from '../domain.js';
import { nextTimeOf } from '../settings/cron.js';
import type { Database } from '../store/connection/database.js';
import { namedLock } from '../store/connection/locks.js';
import { SessionLock } from '../store/connection/session-lock.js';
import { readJobs, type JobRecord } from '../store/jobs/jobs.js';
import { secondsDue } from '../store/jobs/schedules.js';
import { JobInProgress, type JobOptions, type StartedJob } from './job.js';

const CHECK_EVERY_MS = 2000;

/** Work that a server starts by itself. Every server checks whether it is due, and the one that gets the lock runs it. */
export interface RecurringJob {
  kind: string;
  /** A cron expression, read in UTC. It is asked for at each check, since a setting may change. */
  schedule?: () => string | undefined;
  /** Whether it is due for a reason other than the schedule. */
  isDue?: () => Promise<boolean>;
  /** Starts a job of the kind with these options, and waits for its end. Without it, this server only keeps the time. */
  run?: (options: JobOptions) => Promise<unknown>;
}

/** What a job counted, and its warnings. The rest of a result may be large, or may quote the shop's data. */
function summaryOf(result: unknown): object {
  const fields = Object.entries(result ?? {});
  return Object.fromEntries(fields.filter(([name, value]) => typeof value === 'number' || name === 'warnings'));
}

export class JobRunner {
  readonly #stopping = new AbortController();
  readonly #unfinished = new Set<Promise<unknown>>();
  /** The kinds of recurring job that this server has in hand, and those whose last attempt could not be made. */
  readonly #busy = new Set<string>();
  readonly #failing = new Set<string>();
  #timer: NodeJS.Timeout | undefined;
  #checking = false;

  constructor(
    private readonly db: Database,
    private readonly log: Logger,
    private readonly recurring: RecurringJob[],
  ) {
    setMaxListeners(0, this.#stopping.signal);
  }

  /** A job that is started with these is logged, and is interrupted when the server stops. */
  options(trigger: JobRecord['trigger']): JobOptions {
    return { trigger, signal: this.#stopping.signal, onStart: (job) => this.#waitFor(this.#logEnd(job)) };
  }

  /** Null where this server runs no schedule for the kind. */
  nextTimeOf(kind: string): Date | null {
    const expression = this.recurring.find((job) => job.kind === kind && job.run)?.schedule?.();
    return expression ? nextTimeOf(expression) : null;
  }

  /** For each kind whose schedule is behind, by how many seconds. */
  async overdue(): Promise<{ kind: string; seconds: number }[]> {
    const found = [];
    for (const job of this.recurring) {
      const seconds = await this.#secondsDue(job);
      if (seconds !== null && !(await this.#isRunning(job))) found.push({ kind: job.kind, seconds });
    }
    return found;
  }

  start(): void {
    const check = (): void => {
      if (!this.#checking) this.#waitFor(this.#checkAll());
    };
    this.#timer = setInterval(check, CHECK_EVERY_MS);
    check();
  }

  async stop(): Promise<void> {
    clearInterval(this.#timer);
    this.#stopping.abort();
    while (this.#unfinished.size > 0) await Promise.all(this.#unfinished);
  }

  /** One after the other, so that the checks need a single connection. */
  async #checkAll(): Promise<void> {
    this.#checking = true;
    for (const job of this.recurring) {
      if (this.#busy.has(job.kind) || this.#stopping.signal.aborted) continue;
      try {
        if (await this.#isDue(job)) this.#waitFor(this.#run(job));
        else this.#failing.delete(job.kind);
      } catch (error) {
        this.#logFault(job, error);
      }
    }
    this.#checking = false;
  }

  async #secondsDue({ kind, schedule }: RecurringJob): Promise<number | null> {
    const expression = schedule?.();
    const next = expression && nextTimeOf(expression);
    return next ? secondsDue(this.db, kind, expression, next) : null;
  }

  async #isRunning({ kind }: RecurringJob): Promise<boolean> {
    return (await readJobs(this.db.pool, { kind })).at(0)?.status === 'running';
  }

  async #isDue(job: RecurringJob): Promise<boolean> {
    // First, since it also ends the jobs whose servers have died.
    if (await this.#isRunning(job)) return false;
    const scheduled = (await this.#secondsDue(job)) !== null;
    return job.run !== undefined && (scheduled || ((await job.isDue?.()) ?? false));
  }

  async #run(job: RecurringJob): Promise<void> {
    this.#busy.add(job.kind);
    let lock: SessionLock | null = null;
    try {
      lock = await SessionLock.take(this.db, namedLock(`schedule of ${job.kind}`));
      // Another server may have done the job between the first check and the lock.
      if (lock && (await this.#isDue(job)) && !this.#stopping.signal.aborted) await job.run?.(this.options('schedule'));
    } catch (error) {
      if (!(error instanceof JobInProgress)) this.#logFault(job, error);
    } finally {
      await lock?.release();
      this.#busy.delete(job.kind);
    }
  }

  /** Once, until the fault has cleared. */
  #logFault({ kind }: RecurringJob, err: unknown): void {
    if (!this.#failing.has(kind)) this.log.warn({ err, kind }, 'the schedule could not be checked');
    this.#failing.add(kind);
  }

  async #logEnd({ finished, result }: StartedJob): Promise<void> {
    const { kind, id, status, code, reason, result: stored } = await finished;
    const err = await result.then(
      () => undefined,
      (error: unknown) => (error instanceof ShopError ? error.cause : error),
    );
    // The reason for which a file was refused may name a user.
    const facts = { id, status, code, reason: kind === 'import' ? undefined : reason, err, ...summaryOf(stored) };
    this.log[status === 'succeeded' ? 'info' : 'warn'](facts, `${kind} ended`);
  }

  #waitFor(work: Promise<unknown>): void {
    const tracked = work.finally(() => this.#unfinished.delete(tracked));
    this.#unfinished.add(tracked);
  }
}
