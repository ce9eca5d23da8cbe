import { afterEach, beforeEach, expect, it } from 'vitest';
import { saveInferredCategories } from '../../../src/store/catalogue/inferred-categories.js';
import { namedLock } from '../../../src/store/connection/locks.js';
import {
  activateModel,
  activeVersion,
  listModels,
  readModelChunks,
  servableVersions,
  storeModel,
} from '../../../src/store/models/models.js';
import { SessionLock } from '../../../src/store/connection/session-lock.js';
import type { TrainingReport } from '../../../src/store/models/training-records.js';
import { beginJob } from '../../../src/store/jobs/jobs.js';
import { cancelTraining, getTraining, listTrainings } from '../../../src/store/models/trainings.js';
import { readTuned, saveTuned } from '../../../src/store/models/tuning.js';
import { createTestDatabase, type TestDatabase } from '../../support/database.js';

const settings = { rank: 8, regularization: 1, alpha: 2, iterations: 3 };
const report: TrainingReport = {
  engine: 'local',
  seed: 1,
  data: { users: 1, items: 1, interactions: 1 },
  settings: { ...settings, minUserCount: 1, minItemCount: 1, explicit: null },
  ranker: 'none',
  scores: null,
  trials: [],
};

let db: TestDatabase;
let lock: SessionLock | null;
beforeEach(async () => {
  db = await createTestDatabase();
  lock = await SessionLock.take(db, namedLock('training'));
});
afterEach(async () => {
  await lock?.release();
  await db.close();
});

const begin = async () =>
  (await beginJob(lock!.client, { kind: 'training', trigger: 'api', lock: namedLock('training'), kept: 1000 })).id;
async function store({ rejection = null as string | null, chunks = [Uint8Array.of(1)], id = 0 } = {}) {
  const trainingId = id || (await begin());
  await storeModel(db, { trainingId, chunks, report, rejection, warnings: [], keep: 2, seconds: () => ({ als: 1 }) });
  return getTraining(db, trainingId);
}
const versions = async () => (await listModels(db)).map((model) => model.version);

it('activates a stored version, ends its run, and gives its bytes back', async () => {
  const chunks = [Uint8Array.from({ length: 300_000 }, (_, at) => at % 251), Uint8Array.of(9, 0, 255).subarray(1)];
  expect(await store({ chunks })).toMatchObject({ status: 'succeeded', version: 1, progress: 1, report });
  expect(await listModels(db)).toMatchObject([{ version: 1, active: true, bytes: 300_002 }]);
  const read = [];
  for await (const chunk of readModelChunks(db, 1)) read.push(chunk);
  expect(Buffer.concat(read).equals(Buffer.concat(chunks))).toBe(true);
});

it('rolls back to an earlier version, and knows no pruned one', async () => {
  for (let run = 0; run < 3; run++) await store();
  expect(await versions()).toEqual([3, 2]);
  expect((await db.pool.query('SELECT FROM model_chunks')).rowCount).toBe(2);
  expect(await activateModel(db, 2)).toMatchObject({ version: 2, active: true });
  expect(await activateModel(db, 1)).toBeNull();
  expect(await activateModel(db, 2 ** 40)).toBeNull();
  expect(await servableVersions(db)).toEqual([2]);
});

it('ends with one active version when several are activated at once', async () => {
  await store();
  await store();
  await Promise.all([1, 2, 1, 2, 1, 2].map((version) => activateModel(db, version)));
  expect((await listModels(db)).filter((model) => model.active)).toHaveLength(1);
});

it('keeps the active version through rejections, which push out no accepted one, until an admin overrules', async () => {
  await store();
  await store();
  await store({ rejection: 'worse' });
  expect(await store({ rejection: 'worse' })).toMatchObject({ status: 'rejected', reason: 'worse', version: 4 });
  expect(await versions()).toEqual([4, 2, 1]);
  expect(await activeVersion(db)).toBe(2);
  await activateModel(db, 4);
  expect(await servableVersions(db)).toEqual([4, 2, 1]);
});

it('stores nothing for a run that has been cancelled', async () => {
  const id = await begin();
  expect(await cancelTraining(db, id)).toMatchObject({ status: 'cancelled' });
  await expect(store({ id })).rejects.toMatchObject({ code: 'training_finished' });
  expect(await versions()).toEqual([]);
});

it('refuses to cancel a run that has succeeded, and knows no other', async () => {
  await store();
  await expect(cancelTraining(db, 1)).rejects.toMatchObject({ code: 'training_finished' });
  expect(await cancelTraining(db, 2 ** 40)).toBeNull();
});

it('shows a run as failed once nobody holds the lock', async () => {
  await begin();
  expect(await listTrainings(db)).toMatchObject([{ status: 'running' }]);
  await lock?.release();
  await expect.poll(() => listTrainings(db)).toMatchObject([{ status: 'failed', code: 'interrupted' }]);
});

it('lets no run replace settings that were applied, unless it is told to', async () => {
  expect(await readTuned(db)).toBeNull();
  await saveTuned(db, { implicit: { settings, interactions: 1, applied: true } });
  await saveTuned(db, { implicit: { settings, interactions: 2 } });
  expect((await readTuned(db))?.implicit?.interactions).toBe(1);
  await saveTuned(db, { implicit: { settings, interactions: 3 } }, { replaceApplied: true });
  await saveTuned(db, { implicit: { settings, interactions: 4 } });
  expect(await readTuned(db)).toEqual({ implicit: { settings, interactions: 4 } });
});

it('writes only the inferred categories that changed, and clears those that are gone', async () => {
  await db.pool.query(`INSERT INTO items (external_id) VALUES ('a'), ('b'), ('c')`);
  const read = async () =>
    (await db.pool.query('SELECT inferred_category AS name, changed_in FROM items ORDER BY id')).rows;
  const vote = (key: number, name: string) => ({ key, name, confidence: 0.7 });
  await saveInferredCategories(db, [vote(1, 'Tea'), vote(2, 'Tea'), vote(3, 'Tea')]);
  const before = await read();
  await saveInferredCategories(db, [vote(1, 'Tea'), vote(2, 'Tools')]);
  expect(await read()).toMatchObject([before[0], { name: 'Tools' }, { name: null }]);
});
