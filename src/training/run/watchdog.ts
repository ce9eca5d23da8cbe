/** A thread of the training process. Unlike the main thread it is never busy, so it can end the process promptly. */
import { workerData } from 'node:worker_threads';
import { z } from 'zod';
import { enforceMemoryLimit } from './memory-limit.js';
import { endOrphan } from './process-group.js';

const CHECK_EVERY_MS = 50;

const { parentPid, scratch, memoryLimitMb } = z
  .object({ parentPid: z.number(), scratch: z.string(), memoryLimitMb: z.number().optional() })
  .parse(workerData);

setInterval(() => {
  if (process.ppid !== parentPid) endOrphan(scratch);
  enforceMemoryLimit(memoryLimitMb);
}, CHECK_EVERY_MS);
