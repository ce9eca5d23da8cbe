import { once } from 'node:events';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { startJob } from '../../src/jobs/job.js';
import { CANCELLED, readJobs, updateJob } from '../../src/store/jobs/jobs.js';
import { createTestDatabase, type TestDatabase } from '../support/database.js';
import { cutJobLocks, holdJob } from '../support/jobs.js';

let db: TestDatabase;
beforeAll(async () => void (db = await createTestDatabase()));
afterAll(() => db.close());

const trigger = 'api';
const untilStopped = async ({ signal }: { signal: AbortSignal }) => {
  await once(signal, 'abort');
  signal.throwIfAborted();
};

test('others see a job’s input and progress while it runs, and then its result', async () => {
  const seen = () => readJobs(db.pool, { kind: 'count' });
  const { finished, result } = await startJob(db, { kind: 'count', trigger, input: { to: 2 } }, async ({ report }) => {
    report({ phase: 'one', fraction: 0.5 });
    await expect.poll(seen).toMatchObject([{ status: 'running', input: { to: 2 }, progress: { fraction: 0.5 } }]);
    return { said: 'a\0b' };
  });
  await result;
  expect(await finished).toMatchObject({ id: 1, status: 'succeeded', result: { said: 'ab' } });
});

test('one job of a kind runs at a time, beside those of other kinds', async () => {
  const jobs = [await holdJob(db, 'one'), await holdJob(db, 'other')];
  await expect(holdJob(db, 'one')).rejects.toMatchObject({ code: 'one_in_progress', id: 1 });
  await Promise.all(jobs.map((job) => job.release()));
});

test('concurrent jobs each get a number, and only the newest records stay', async () => {
  const start = () => startJob(db, { kind: 'many', trigger, concurrent: true, kept: 3 }, async () => {});
  const jobs = await Promise.all(Array.from({ length: 6 }, start));
  expect(jobs.map(({ id }) => id).sort()).toEqual([1, 2, 3, 4, 5, 6]);
  await Promise.all(jobs.map((job) => job.finished));
  await (
    await start()
  ).finished;
  expect((await readJobs(db.pool, { kind: 'many', limit: 9 })).map(({ id }) => id)).toEqual([7, 6, 5]);
});

test('an unforeseen error is not stored, since it may quote data', async () => {
  const { finished } = await startJob(db, { kind: 'broken', trigger }, () => Promise.reject(new Error('ann')));
  expect(await finished).toMatchObject({ status: 'failed', code: 'error', reason: expect.not.stringContaining('ann') });
});

test('a job stops when it is cancelled from elsewhere, and when it loses its lock', async () => {
  const cancelled = await startJob(db, { kind: 'long', trigger }, untilStopped);
  await updateJob(db.pool, { kind: 'long', id: cancelled.id }, CANCELLED);
  expect(await cancelled.finished).toMatchObject({ status: 'cancelled' });
  const cut = await startJob(db, { kind: 'long', trigger }, untilStopped);
  await cutJobLocks(db);
  expect(await cut.finished).toMatchObject({ status: 'failed', code: 'interrupted' });
});
