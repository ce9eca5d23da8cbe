/** Puts the cause of a failed run into words that say what to do. */
import { ShopError } from '../../domain.js';
import { explainFault, isDatabaseUnavailable } from '../../store/connection/faults.js';
import { INTERRUPTED } from '../../store/jobs/jobs.js';
import type { TrainingSettings } from '../settings.js';
import { OVER_MEMORY_LIMIT, type Failure } from './messages.js';

const NO_MEMORY = /allocation failed|out of memory|bad_alloc|not enough memory|cannot allocate memory|ENOMEM/i;
const MORE_MEMORY = 'Give it more memory, or train at a lower rank.';

const failed = (code: string, reason: string): Failure => ({ code, reason });

export function failureOf(fault: unknown): Failure {
  const error = explainFault(fault);
  // A lost database is no fault of the run, so a schedule tries again.
  if (isDatabaseUnavailable(error)) return INTERRUPTED;
  if (error instanceof ShopError) return failed(error.code, error.message);
  const message = error instanceof Error ? error.message : String(error);
  return NO_MEMORY.test(message)
    ? failed('out_of_memory', `The run ran out of memory (${message}). ${MORE_MEMORY}`)
    : failed('error', `The run failed: ${message}`);
}

/** For a process that ended without a word to its parent. `output` is the end of its standard error. */
export function explainDeath(
  { memoryLimitMb }: TrainingSettings,
  status: number | null,
  signal: string | null,
  output: string,
): Failure {
  if (output.includes(OVER_MEMORY_LIMIT)) {
    const limit = `ALSOBOUGHT_TRAINING_MEMORY_MB (${memoryLimitMb})`;
    return failed('out_of_memory', `The training process needed more memory than ${limit} allows. ${MORE_MEMORY}`);
  }
  if (NO_MEMORY.test(output)) return failed('out_of_memory', `The training process ran out of memory. ${MORE_MEMORY}`);
  if (signal === 'SIGKILL') {
    const by = 'by someone, or by the system for lack of memory';
    return failed('killed', `The training process was killed (SIGKILL): ${by}.`);
  }
  const lastWords = output
    .split('\n')
    .find((line) => /Error\b/.test(line))
    ?.trim();
  const how = signal ?? `exit status ${status}`;
  return failed('crashed', `The training process ended unexpectedly (${how})${lastWords ? `: ${lastWords}` : '.'}`);
}
