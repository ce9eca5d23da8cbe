/** A thread of the training process. Unlike the main thread it is never busy, so it can end the process promptly. */
import { writeSync } from 'node:fs';
import { workerData } from 'node:worker_threads';
import { z } from 'zod';
import { OVER_MEMORY_LIMIT } from './messages.js';
import { signalGroup } from './process-group.js';

const CHECK_EVERY_MS = 50;

const { parentPid, memoryLimitMb } = z
  .object({ parentPid: z.number(), memoryLimitMb: z.number().default(Infinity) })
  .parse(workerData);

setInterval(() => {
  if (process.ppid !== parentPid) signalGroup(process.pid, 'SIGKILL');
  if (process.memoryUsage.rss() > memoryLimitMb * 2 ** 20) {
    writeSync(2, `${OVER_MEMORY_LIMIT}\n`);
    signalGroup(process.pid, 'SIGKILL');
  }
}, CHECK_EVERY_MS);
