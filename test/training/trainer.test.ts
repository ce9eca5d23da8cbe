import { getPriority } from 'node:os';
import { afterEach, beforeEach, expect, it } from 'vitest';
import { activeVersion, listModels } from '../../src/store/models/models.js';
import { trainingSchema } from '../../src/store/models/training-records.js';
import { awaitsFirstModel, cancelTraining, getTraining } from '../../src/store/models/trainings.js';
import { readTuned } from '../../src/store/models/tuning.js';
import { loadActiveModel } from '../../src/training/active-model.js';
import { startTraining } from '../../src/training/trainer.js';
import { createTestDatabase, type TestDatabase } from '../support/database.js';
import { expectGroupGone, trainingProcessOf } from '../support/training-process.js';
import { insertRows, insertTwoTastes } from '../support/rows.js';
import { holdTable, QUICK_TRAINING, train } from '../support/training.js';

let db: TestDatabase;
beforeEach(async () => void (db = await createTestDatabase()));
afterEach(() => db.close());

const start = (settings = {}) => startTraining(db, { settings: { ...QUICK_TRAINING, ...settings }, trigger: 'api' });
const UNSET = {
  rank: undefined,
  regularization: undefined,
  alpha: undefined,
  iterations: undefined,
  explicit: undefined,
};

function numbersAreFinite(value: unknown): boolean {
  if (value instanceof Float32Array) return value.every(Number.isFinite);
  if (ArrayBuffer.isView(value)) return true;
  return value !== null && typeof value === 'object'
    ? Object.values(value).every(numbersAreFinite)
    : !Number.isNaN(value);
}

it('fails plainly on a shop without data', async () => {
  expect(await train(db)).toMatchObject({ status: 'failed', code: 'no_data', version: null });
  expect(await loadActiveModel(db)).toBeNull();
});

it('learns from a catalogue alone, unless that would replace a model of interactions', async () => {
  await insertTwoTastes(db);
  await db.pool.query('CREATE TABLE later AS TABLE reviews; DELETE FROM reviews');
  expect(await train(db)).toMatchObject({ status: 'succeeded', warnings: [expect.stringContaining('text alone')] });

  await db.pool.query('INSERT INTO reviews TABLE later');
  expect(await awaitsFirstModel(db)).toBe(true);
  expect(await train(db)).toMatchObject({ status: 'succeeded', warnings: [] });
  expect(await awaitsFirstModel(db)).toBe(false);

  await db.pool.query('DELETE FROM reviews');
  expect([(await train(db)).code, await activeVersion(db)]).toEqual(['no_data', 2]);
});

it('trains on a single review, with fewer items than the rank', async () => {
  await insertRows(db, [{ user: 'a', item: 'p', rating: 5 }]);
  expect(await train(db, { ...UNSET, rank: 32 })).toMatchObject({ status: 'succeeded', report: { scores: null } });
});

it('records each phase, infers missing categories, and lets a later run reuse what the first one found', async () => {
  await insertTwoTastes(db, { users: 600 });
  await db.pool.query(`UPDATE items SET categories = '{}' WHERE external_id = 'i1'`);
  const first = trainingSchema.parse(await train(db, UNSET));
  expect(first).toMatchObject({
    status: 'succeeded',
    progress: 1,
    report: { data: { users: 600, items: 60, interactions: 4800 } },
  });
  expect(Object.keys(first.seconds)).toEqual(expect.arrayContaining(['snapshot', 'tuning', 'als', 'storing']));
  expect(first.report?.trials).not.toEqual([]);
  expect(first.report?.settings).toMatchObject((await readTuned(db))?.implicit?.settings ?? expect.fail());
  const inferred = await db.pool.query(
    'SELECT external_id, inferred_category FROM items WHERE inferred_category IS NOT NULL',
  );
  expect(inferred.rows).toEqual([{ external_id: 'i1', inferred_category: 'Tools' }]);

  await db.pool.query('DELETE FROM reviews WHERE user_id > 400');
  const second = await train(db, { ...UNSET, rank: 3 });
  expect(second.report).toMatchObject({ trials: [], settings: { ...first.report?.settings, rank: 3 } });
  expect(second.warnings).toContain('The data fell from 4,800 interactions in version 1 to 3,200.');
});

it('makes the same model, bit for bit, on one thread and on two', async () => {
  await insertTwoTastes(db, { users: 1500, items: 600 });
  await train(db, { threads: 1 });
  await train(db, { threads: 2 });
  const { rows } = await db.pool.query(
    `SELECT md5(string_agg(bytes, '' ORDER BY position)) AS digest FROM model_chunks GROUP BY version`,
  );
  expect(rows).toEqual([rows[0], rows[0]]);
});

it('never activates a NaN, with no regularization, a huge alpha and a user who reviewed everything', async () => {
  await insertTwoTastes(db);
  await insertRows(
    db,
    Array.from({ length: 60 }, (_, item) => ({ user: 'all', item: `i${item}`, rating: 5 })),
  );
  await train(db);
  for (const settings of [{ regularization: 0, rank: 100 }, { alpha: 1e38 }]) {
    const before = await activeVersion(db);
    const run = await train(db, settings);
    const active = await loadActiveModel(db);
    expect(active?.version).toBe(run.status === 'succeeded' ? run.version : before);
    expect(numbersAreFinite(active?.model)).toBe(true);
    expect([null, 'worse_than_best_sellers', 'training_diverged']).toContain(run.code);
  }
});

it('refuses a second run, naming the first, which is unharmed', async () => {
  await insertTwoTastes(db);
  const release = await holdTable(db, 'reviews');
  const [one, other] = await Promise.allSettled([start(), start()]);
  await release();
  const [started, refused] = one.status === 'fulfilled' ? [one, other] : [other, one];
  expect(refused).toMatchObject({
    reason: { code: 'training_in_progress', message: expect.stringContaining('Training 1 ') },
  });
  expect(started.status === 'fulfilled' && (await started.value.finished).status).toBe('succeeded');
});

it('runs at a lower priority, shows its phase, and ends when the record says that it is cancelled', async () => {
  await insertTwoTastes(db);
  const release = await holdTable(db, 'model_chunks');
  const { id, finished } = await start({ nice: 1 });
  const child = await trainingProcessOf(process.pid);
  expect(child.nice).toBe(Math.min(19, getPriority() + 1));
  await expect
    .poll(() => getTraining(db, id), { timeout: 100_000 })
    .toMatchObject({ status: 'running', phase: 'storing' });
  await cancelTraining(db, id);
  await release();
  // At once: the run that is being stopped must not make this one fail.
  const next = await train(db);
  expect(await finished).toMatchObject({ status: 'cancelled', version: null });
  await expectGroupGone(child.group);
  expect(await listModels(db)).toMatchObject([{ trainingId: next.id }]);
});

it('serves the version before one with a flipped byte or a missing chunk', async () => {
  await insertTwoTastes(db);
  await train(db);
  await train(db);
  await db.pool.query('CREATE TABLE sound AS SELECT * FROM model_chunks WHERE version = 2');
  const last = 'version = 2 AND position = (SELECT max(position) FROM sound)';
  for (const damage of [
    `UPDATE model_chunks SET bytes = set_byte(bytes, length(bytes) / 2, get_byte(bytes, length(bytes) / 2) # 1) WHERE ${last}`,
    `DELETE FROM model_chunks WHERE ${last}`,
    'DELETE FROM model_chunks WHERE version = 2 AND position = 0',
  ]) {
    await db.pool.query(`DELETE FROM model_chunks WHERE version = 2; INSERT INTO model_chunks TABLE sound; ${damage}`);
    const refused: unknown[] = [];
    const loaded = await loadActiveModel(db, (version, error) => refused.push([version, error.code]));
    expect([loaded?.version, refused]).toEqual([1, [[2, 'model_corrupt']]]);
  }
});
