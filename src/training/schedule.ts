/**
 * Scheduled trainings. node-cron only tells the time: it drops a late tick and never catches up, so what is due is kept
 * in Postgres, every server looks at it, and the one that gets the lock trains. The due time moves on only after the
 * run, so if that server dies, the next to look takes over.
 */
import { ShopError } from '../domain.js';
import type { Database } from '../store/connection/database.js';
import { Lock } from '../store/connection/locks.js';
import { awaitsFirstModel, readDue, setDue } from '../store/models/schedules.js';
import { SessionLock } from '../store/connection/session-lock.js';
import type { Training } from '../store/models/training-records.js';
import { endAbandoned } from '../store/models/trainings.js';
import { cronTask } from '../settings/cron.js';
import type { TrainingSettings } from './settings.js';
import { startTraining } from './trainer.js';

const LOOK_EVERY_MS = 2000;
/** Long enough for a first upload to be complete, and for an operator who means to train by hand. */
const FIRST_TRAINING_AFTER_MS = 120_000;

export interface ScheduleOptions {
  /** A cron expression, read in UTC. */
  expression: string;
  settings: TrainingSettings;
  /** Runs before each training, in the process that will train. */
  prepare?: (signal: AbortSignal) => Promise<void>;
  /** Hears of each run that this process made. */
  onFinished?: (training: Training) => void;
  /** Hears of a fault such as a lost database, once until it has cleared. The schedule goes on. */
  onError?: (error: unknown) => void;
  /** How long a shop with data and no model waits for a training ahead of the schedule. */
  firstTrainingAfterMs?: number;
}

export interface Schedule {
  next(): Date | null;
  /** Interrupts a run that this process has in hand. */
  stop(): Promise<void>;
}

export function startSchedule(db: Database, options: ScheduleOptions): Schedule {
  const { expression, settings, firstTrainingAfterMs = FIRST_TRAINING_AFTER_MS } = options;
  const stopping = new AbortController();
  let looking: Promise<void> | undefined;
  let failing = false;
  let prepared = false;
  let withoutModelSince: number | undefined;

  async function moveOn(): Promise<void> {
    const next = task.getNextRun();
    if (next) await setDue(db, expression, next);
  }

  async function isWanted(): Promise<boolean> {
    const state = await readDue(db, expression);
    if (state?.due && !state.done) return true;
    if (!state || state.due) await moveOn();
    withoutModelSince = (await awaitsFirstModel(db)) ? (withoutModelSince ?? Date.now()) : undefined;
    return withoutModelSince !== undefined && Date.now() - withoutModelSince >= firstTrainingAfterMs;
  }

  async function trainIfWanted(): Promise<void> {
    await endAbandoned(db.pool);
    const wanted = await isWanted();
    prepared &&= wanted;
    if (!wanted) return;
    const lock = await SessionLock.take(db, Lock.schedule);
    if (!lock) return;
    try {
      // Another server may have done the run between the first look and the lock.
      if (!(await isWanted()) || stopping.signal.aborted) return;
      // Once, however often the run has to wait for another.
      if (!prepared) await options.prepare?.(stopping.signal);
      prepared = true;
      if (stopping.signal.aborted) return;
      const { finished } = await startTraining(db, { settings, trigger: 'schedule', signal: stopping.signal });
      prepared = false;
      const training = await finished;
      options.onFinished?.(training);
      withoutModelSince = undefined;
      if (training.code !== 'interrupted') await moveOn();
    } catch (error) {
      if (!(error instanceof ShopError && error.code === 'training_in_progress')) throw error;
    } finally {
      await lock.release();
    }
  }

  function look(): void {
    looking ??= trainIfWanted()
      .then(() => {
        failing = false;
      })
      .catch((error: unknown) => {
        if (!failing) options.onError?.(error);
        failing = true;
      })
      .finally(() => {
        looking = undefined;
      });
  }

  const task = cronTask(expression, look);
  void task.start();
  const timer = setInterval(look, LOOK_EVERY_MS);
  look();

  return {
    next: () => task.getNextRun(),
    async stop() {
      stopping.abort();
      clearInterval(timer);
      await task.stop();
      await looking;
      await task.destroy();
    },
  };
}
