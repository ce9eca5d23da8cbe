import { type GivenTest, givenTestOf } from '../../training/evaluate/given-test.js';
import { type Plan, planFor } from '../../evaluation/plan.js';
import { Pool } from '../../pool/pool.js';
import { listSettings } from '../../settings/lists.js';
import { readStoredSettings } from '../../store/settings.js';
import { readSnapshot } from '../../store/snapshot/snapshot.js';
import { readTuned } from '../../store/models/tuning.js';
import type { Snapshot, Tuned } from '../../training/fit/types.js';
import { type Progress, startProgress } from '../progress.js';
import { withDatabase } from '../with-database.js';
import { readTestFile } from './test-file.js';

interface Session {
  pool: Pool;
  snapshot: Snapshot;
  tuned: Tuned | null;
  /** As the server has them. */
  lists: ReturnType<typeof listSettings.read>;
  plan: Plan;
  /** The rows of the test file, if one was named. */
  given?: GivenTest;
  progress: Progress;
}

/** Reads the shop, lets go of the database, and runs `work` in memory: Ctrl-C then ends it at once and loses nothing. */
export async function withShopInMemory<T>(
  { testFile, ...asked }: Partial<Plan> & { testFile?: string },
  { threads, seed }: { threads: number; seed: number },
  work: (session: Session) => Promise<T>,
): Promise<T> {
  const progress = startProgress();
  const pool = new Pool(threads);
  try {
    const { snapshot, testRows, tuned, lists } = await withDatabase(async (db, signal) => {
      const snapshot = await readSnapshot(db, (fraction) => {
        signal.throwIfAborted();
        progress.update('Reading', fraction);
      });
      signal.throwIfAborted();
      return {
        snapshot,
        testRows: testFile === undefined ? undefined : await readTestFile(db, testFile, snapshot, signal),
        tuned: await readTuned(db),
        lists: listSettings.read(process.env, await readStoredSettings(db)),
      };
    });
    return await work({
      pool,
      snapshot,
      tuned,
      lists,
      plan: planFor(snapshot.interactions, { ...asked, seed }),
      given: testRows && givenTestOf(snapshot.interactions, testRows),
      progress,
    });
  } finally {
    progress.stop();
    await pool.close();
  }
}
