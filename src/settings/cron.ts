import { createTask, validate } from 'node-cron';

/** The next time of a cron expression in UTC. Null for a bad one, and for one that matches no date. */
export function nextTimeOf(expression: string): Date | null {
  if (!validate(expression)) return null;
  // node-cron only tells the time here. Its tasks drop a late tick, and never catch up.
  const task = createTask(expression, () => undefined, { timezone: 'UTC' });
  try {
    return task.getNextRuns(1).at(0) ?? null;
  } catch {
    return null;
  } finally {
    void task.destroy();
  }
}
