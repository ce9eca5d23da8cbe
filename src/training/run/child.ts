/** The entry of the training process. A crash or an out-of-memory kill here costs one run, and never a server. */
import { writeFile } from 'node:fs/promises';
import { Worker } from 'node:worker_threads';
import { connectDatabase } from '../../store/connection/database.js';
import { failureOf } from './failure.js';
import { enforceMemoryLimit } from './memory-limit.js';
import type { ChildMessage, TrainingRequest } from './messages.js';
import { endOrphan, killGroup } from './process-group.js';
import { runTraining } from './run.js';

function send(message: ChildMessage): Promise<unknown> {
  return new Promise((sent) => process.send?.(message, undefined, undefined, sent));
}

/** Linux only, and not always allowed, so a refusal is no error. */
async function yieldToServer(nice: number): Promise<void> {
  await Promise.allSettled([
    // When memory runs out, the kernel should pick this process, not the server or Postgres.
    writeFile('/proc/self/oom_score_adj', '1000', { flag: 'r+' }),
    // Where sessions are scheduled as groups, a priority counts only inside its own session.
    writeFile('/proc/self/autogroup', String(nice), { flag: 'r+' }),
  ]);
}

async function work({ id, connection, embedded, settings, parentPid, scratch }: TrainingRequest): Promise<void> {
  if (!process.connected) endOrphan(scratch);
  process.once('disconnect', () => endOrphan(scratch));
  new Worker(new URL('./watchdog.js', import.meta.url), {
    workerData: { parentPid, scratch, memoryLimitMb: settings.memoryLimitMb },
  });
  try {
    await yieldToServer(settings.nice);
    await runTraining(connectDatabase(connection, embedded), id, settings, (state) => {
      // A short run can be over before the watchdog's thread has started.
      enforceMemoryLimit(settings.memoryLimitMb);
      void send({ state });
    });
  } catch (error) {
    await send({ failure: failureOf(error) });
  }
  // Exiting would wait for the pool's threads, which after a failure may still be deep in native code.
  killGroup(process.pid);
}

process.title = 'alsobought training';
process.once('message', (job: TrainingRequest) => void work(job));
