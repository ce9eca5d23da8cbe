/**
 * Executors belong to Spark's workers, not to our process group. They outlive a killed driver for a moment, and one
 * that is writing a checkpoint makes its folder again.
 */
import { readdir } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { removeTemporaryFolder } from '../../store/temporary-folders.js';

const QUIET_MS = 3000;
const MOST_WAITS = 5;

/** Removes a run's temporary folder until it stays gone. An empty one, as Spark leaves when it ends well, costs no wait. */
export async function removeAfterExecutors(
  folder: string,
  pause = (): Promise<void> => sleep(QUIET_MS),
): Promise<void> {
  for (let waits = 0; ; waits++) {
    const written = (await readdir(folder).catch(() => [])).length > 0;
    await removeTemporaryFolder(folder);
    if (!written || waits === MOST_WAITS) return;
    await pause();
  }
}
