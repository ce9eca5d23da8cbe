import type { Logger } from 'pino';
import { ShopError } from '../domain.js';
import type { Database } from '../store/connection/database.js';
import type { Training } from '../store/models/training-records.js';
import { runningTraining } from '../store/models/trainings.js';
import { startSchedule, type Schedule } from '../training/schedule.js';
import { withOverrides, type TrainingOverrides } from '../training/settings.js';
import { startTraining } from '../training/trainer.js';
import { Problem } from './problem.js';
import type { ServerSettings } from './settings.js';
import { syncConnectedShops } from './shop-sync.js';

/** The trainings that this server runs: on schedule, and when asked. */
export class Trainings {
  readonly #stopping = new AbortController();
  readonly #running = new Set<Promise<void>>();
  #schedule: Schedule | undefined;

  constructor(
    private readonly db: Database,
    private readonly settings: ServerSettings,
    private readonly log: Logger,
  ) {}

  /** Null where this server runs no schedule. */
  get next(): Date | null {
    return this.#schedule?.next() ?? null;
  }

  startSchedule(): void {
    const { serveOnly, schedule, training } = this.settings;
    if (serveOnly || schedule === 'off') return;
    this.#schedule = startSchedule(this.db, {
      expression: schedule,
      settings: training,
      prepare: (signal) => syncConnectedShops(this.db, this.settings, this.log, signal),
      onFinished: (run) => {
        this.#report(run);
      },
      onError: (err) => {
        this.log.warn({ err }, 'the schedule could not be checked');
      },
    });
  }

  /** Gives the run's id as soon as it has begun. */
  async start(overrides: TrainingOverrides): Promise<number> {
    if (this.settings.serveOnly) {
      const remedy = 'Ask one without ALSOBOUGHT_SERVE_ONLY, or run `alsobought train`.';
      throw new Problem(409, 'serve_only', `This server does not train. ${remedy}`);
    }
    const settings = withOverrides(this.settings.training, overrides);
    const { id, finished } = await startTraining(this.db, {
      settings,
      trigger: 'api',
      signal: this.#stopping.signal,
    }).catch((error: unknown) => this.#refuse(error));
    const running = finished.then((run) => {
      this.#running.delete(running);
      this.#report(run);
    });
    this.#running.add(running);
    return id;
  }

  async stop(): Promise<void> {
    this.#stopping.abort();
    await Promise.all([this.#schedule?.stop(), ...this.#running]);
  }

  async #refuse(error: unknown): Promise<never> {
    if (!(error instanceof ShopError && error.code === 'training_in_progress')) throw error;
    throw new Problem(409, error.code, error.message, {
      trainingId: (await runningTraining(this.db.pool)) ?? undefined,
    });
  }

  #report({ id, status, version, reason, warnings }: Training): void {
    this.log[status === 'succeeded' ? 'info' : 'warn']({ id, status, version, reason, warnings }, 'training ended');
  }
}
