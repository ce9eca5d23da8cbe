/** What this process may use of its machine. */
import { availableParallelism, totalmem } from 'node:os';

/** A thread has a heap of its own. A small container on a large host cannot afford one for each core. */
const MEGABYTES_A_THREAD = 256;

/** The machine's memory, or a container's limit where that is lower. */
export const usableMegabytes = (): number =>
  Math.floor(Math.min(totalmem(), process.constrainedMemory() || Infinity) / 2 ** 20);

export function usableThreads(cores = availableParallelism(), megabytes = usableMegabytes()): number {
  return Math.max(1, Math.min(cores, Math.floor(megabytes / MEGABYTES_A_THREAD)));
}
