import { writeSync } from 'node:fs';
import { OVER_MEMORY_LIMIT } from './messages.js';
import { killGroup } from './process-group.js';

/** Ends the training process, from any of its threads, if it holds more than it may. */
export function enforceMemoryLimit(limitMb = Infinity): void {
  if (process.memoryUsage.rss() <= limitMb * 2 ** 20) return;
  writeSync(2, `${OVER_MEMORY_LIMIT}\n`);
  killGroup(process.pid);
}
