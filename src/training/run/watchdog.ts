/** A thread of the training process. Unlike the main thread it is never busy, so it can end the process promptly. */
import { writeSync } from 'node:fs';
import { workerData } from 'node:worker_threads';
import { z } from 'zod';
import { OVER_MEMORY_LIMIT } from './messages.js';
import { endOrphan, killGroup } from './process-group.js';

const CHECK_EVERY_MS = 50;

const { parentPid, scratch, memoryLimitMb } = z
  .object({ parentPid: z.number(), scratch: z.string(), memoryLimitMb: z.number().default(Infinity) })
  .parse(workerData);

setInterval(() => {
  if (process.ppid !== parentPid) endOrphan(scratch);
  if (process.memoryUsage.rss() > memoryLimitMb * 2 ** 20) {
    writeSync(2, `${OVER_MEMORY_LIMIT}\n`);
    killGroup(process.pid);
  }
}, CHECK_EVERY_MS);
