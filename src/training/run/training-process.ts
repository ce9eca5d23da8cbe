/** The parent's side of the training process. */
import { fork } from 'node:child_process';
import { getPriority, setPriority } from 'node:os';
import { builtFile } from '../../built.js';
import { usableMegabytes } from '../../pool/machine.js';
import { makeTemporaryFolder, removeTemporaryFolder } from '../../store/temporary-folders.js';
import type { TrainingProgress } from '../../store/models/training-records.js';
import { removeAfterExecutors } from '../spark/leftovers.js';
import { failureOf, explainDeath } from './failure.js';
import type { ChildMessage, Failure, TrainingRequest } from './messages.js';
import { killGroup } from './process-group.js';

const ENTRY = builtFile('training/run/child.js');
const LOWEST_PRIORITY = 19;
const KEPT_OUTPUT_CHARACTERS = 16_384;

export interface TrainingProcess {
  /** Settles when the process and all that it started are gone, with the cause, should the run be unfinished. */
  ended: Promise<Failure>;
  kill: () => void;
}

export async function startProcess(
  job: Omit<TrainingRequest, 'parentPid' | 'scratch'>,
  onProgress: (state: TrainingProgress) => void,
): Promise<TrainingProcess> {
  const scratch = await makeTemporaryFolder('training');
  const remove = job.settings.engine === 'spark' ? removeAfterExecutors : removeTemporaryFolder;
  const child = fork(ENTRY, {
    // With a fixed threshold, glibc gives every large array back to the system when it is freed.
    env: { MALLOC_MMAP_THRESHOLD_: String(2 ** 18), ...process.env, TMPDIR: scratch },
    detached: true,
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    execArgv: [
      // V8's own limit, 4 GB at most, would end a large run on a machine that has room for it.
      `--max-old-space-size=${usableMegabytes()}`,
      // Left alone, each thread's heap would grow to four times what it holds.
      '--heap-growing-percent=50',
      '--max-semi-space-size=8',
      // Each thread compiles the same code again. Less inlining takes a tenth off a small shop's run.
      '--max-inlined-bytecode-size-cumulative=200',
    ],
  });
  const { pid } = child;
  let gone = pid === undefined;
  const kill = (): void => {
    if (!gone && pid !== undefined) killGroup(pid);
  };

  let output = '';
  let failure: Failure | undefined;
  child.stderr?.setEncoding('utf8').on('data', (text: string) => {
    output = (output + text).slice(-KEPT_OUTPUT_CHARACTERS);
  });
  child.on('message', (message: ChildMessage) => {
    if ('state' in message) onProgress(message.state);
    else failure = message.failure;
  });
  child.once('exit', () => {
    kill();
    gone = true;
  });
  const ended = new Promise<Failure>((resolve) => {
    child.on('error', (error) => resolve(failureOf(error)));
    child.once('close', (status, signal) => resolve(failure ?? explainDeath(job.settings, status, signal, output)));
  }).finally(() => remove(scratch));

  if (pid !== undefined) {
    // Threads take their priority from the one that starts them, and none has been started yet.
    setPriority(pid, Math.min(LOWEST_PRIORITY, getPriority() + job.settings.nice));
    child.send({ ...job, parentPid: process.pid, scratch } satisfies TrainingRequest, () => undefined);
  }
  return { ended, kill };
}
