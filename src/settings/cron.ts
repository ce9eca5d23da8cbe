import { createTask, type ScheduledTask, validate } from 'node-cron';

/** Not yet started. */
export function cronTask(expression: string, onTick: () => void): ScheduledTask {
  return createTask(expression, onTick, { timezone: 'UTC', suppressMissedWarning: true });
}

/** node-cron accepts some expressions that match no date, and throws only once they are started. */
export function isSchedule(expression: string): boolean {
  if (!validate(expression)) return false;
  const task = cronTask(expression, () => undefined);
  try {
    return task.getNextRuns(1).length === 1;
  } catch {
    return false;
  } finally {
    void task.destroy();
  }
}
