import { afterEach, beforeEach, expect, it, onTestFinished, vi } from 'vitest';
import { createLog } from '../../src/http/log.js';
import { JobRunner } from '../../src/jobs/job-runner.js';
import { recurringTraining } from '../../src/service/jobs/training.js';
import { readServerSettings } from '../../src/service/settings.js';
import { nextTimeOf } from '../../src/settings/cron.js';
import { listTrainings } from '../../src/store/models/trainings.js';
import { startTestServer, type TestServer } from '../support/server.js';
import { createTestDatabase, type TestDatabase } from '../support/database.js';
import { setDue } from '../support/jobs.js';
import { insertRows } from '../support/rows.js';
import { holdTable, QUICK_TRAINING, train } from '../support/training.js';

/** Half a day from now, so that no test meets a real tick. */
const HOUR = (new Date().getUTCHours() + 12) % 24;
const DAILY = `0 ${HOUR} * * *`;
const PATIENTLY = { timeout: 100_000 };

let db: TestDatabase;
let schedules: JobRunner[];
let errors: unknown[];
beforeEach(async () => {
  db = await createTestDatabase();
  [schedules, errors] = [[], []];
  await insertRows(db, [{ user: 'a', item: 'p', rating: 5 }]);
});
afterEach(async () => {
  await stopAll();
  await db.close();
  expect(errors).toEqual([]);
});

function start({ expression = DAILY, settings: training = QUICK_TRAINING, firstTrainingAfterMs = 120_000 } = {}) {
  const log = createLog('warn', { write: (line) => line.includes('could not be checked') && errors.push(line) });
  const settings = { ...readServerSettings({}), schedule: expression, training };
  const runner = new JobRunner(db, log, [recurringTraining(db, settings, firstTrainingAfterMs)]);
  schedules.push(runner);
  runner.start();
  return runner;
}
const stopAll = () => Promise.all(schedules.splice(0).map((schedule) => schedule.stop()));
const statuses = async () => (await listTrainings(db)).map((training) => training.status).reverse();
const missDays = () => setDue(db, DAILY, new Date(Date.now() - 3 * 86_400_000));
const movedOn = () =>
  expect
    .poll(async () => (await db.pool.query('SELECT FROM schedules WHERE due_at > now()')).rowCount, PATIENTLY)
    .toBe(1);

it('reads its expression in UTC, and starts nothing before its time', async () => {
  const next = start().nextTimeOf('training');
  expect([next?.getUTCHours(), next?.getUTCMinutes()]).toEqual([HOUR, 0]);
  await movedOn();
  await stopAll();
  expect(await statuses()).toEqual([]);
});

it('takes only expressions whose time can come', () => {
  const expressions = ['0 3 * * *', '0 0 29 2 *', '0 0 30 2 *', '0 0 1 * 1#3', 'daily'];
  expect(expressions.filter(nextTimeOf)).toEqual(['0 3 * * *', '0 0 29 2 *']);
});

it('trains when the time comes', async () => {
  start({ expression: '* * * * * *' });
  await expect
    .poll(async () => (await listTrainings(db)).at(-1), PATIENTLY)
    .toMatchObject({ status: 'succeeded', trigger: 'schedule' });
});

it('makes one run for all that were missed, however many servers start', async () => {
  await missDays();
  for (let server = 0; server < 4; server++) start();
  await movedOn();
  start();
  await stopAll();
  expect(await statuses()).toEqual(['succeeded']);
});

it('needs no run to catch up when someone has trained since', async () => {
  await missDays();
  await train(db);
  start();
  await movedOn();
  expect(await statuses()).toEqual(['succeeded']);
});

it('takes over the run of a server that stops', async () => {
  await missDays();
  const release = await holdTable(db, 'tuned_settings');
  const first = start();
  await expect.poll(statuses, PATIENTLY).toEqual(['running']);
  start();
  await first.stop();
  await release();
  await movedOn();
  expect(await statuses()).toEqual(['failed', 'succeeded']);
});

it('gives up until the next time after three runs that died with their servers', async () => {
  await missDays();
  await db.pool.query(`INSERT INTO jobs (kind, id, trigger) SELECT 'training', generate_series(1, 3), 'schedule'`);
  start();
  await movedOn();
  expect(await statuses()).toEqual(['failed', 'failed', 'failed']);
});

it('does not repeat a run that failed by itself', async () => {
  await missDays();
  start({ settings: { ...QUICK_TRAINING, memoryLimitMb: 1 }, firstTrainingAfterMs: 0 });
  await movedOn();
  start({ firstTrainingAfterMs: 0 });
  await stopAll();
  expect(await listTrainings(db)).toMatchObject([{ status: 'failed', code: 'out_of_memory' }]);
});

it('trains ahead of time for a shop that has data and no model', async () => {
  start({ firstTrainingAfterMs: 0 });
  await expect.poll(statuses, PATIENTLY).toEqual(['succeeded']);
});

it('takes back a due time that a clock a year ahead has left, and counts no run of that year', async () => {
  await setDue(db, DAILY, new Date(Date.now() + 365 * 86_400_000));
  await db.pool.query(`INSERT INTO jobs (kind, id, trigger, status, started_at)
    VALUES ('training', 1, 'schedule', 'succeeded', now() + '1 year')`);
  start();
  await expect.poll(async () => (await db.pool.query('TABLE schedules')).rows[0].due_at).toEqual(nextTimeOf(DAILY));
  await db.pool.query(`UPDATE schedules SET due_at = now()`);
  await expect.poll(statuses, PATIENTLY).toEqual(['succeeded', 'succeeded']);
});

const finding = async ({ admin }: TestServer) =>
  (await admin.get('/v1/admin/health')).body.findings.find(({ check }: { check: string }) => check === 'schedule');

it('follows a stored schedule at once', async () => {
  const server = await startTestServer({ db });
  onTestFinished(() => server.close());
  await server.admin.patch('/v1/admin/settings').send({ schedule: '* * * * * *' }).expect(200);
  await expect.poll(statuses, PATIENTLY).toContain('succeeded');
  await server.admin.patch('/v1/admin/settings').send({ schedule: 'off' }).expect(200);
  expect((await server.admin.get('/v1/admin/trainings')).body.nextAt).toBeNull();
  await server.close();
});

it('shows in Health when no server has run it, and when a clock is wrong', async () => {
  const server = await startTestServer({ db, schedule: DAILY, serveOnly: true });
  onTestFinished(() => server.close().finally(() => vi.useRealTimers()));
  await movedOn();
  expect(await finding(server)).toMatchObject({ status: 'ok' });
  await db.pool.query(`UPDATE schedules SET due_at = now() - interval '50 hours'`);
  expect(await finding(server)).toMatchObject({ status: 'problem', detail: expect.stringContaining('50 hours ago') });
  await train(db);
  expect(await finding(server)).toMatchObject({ status: 'ok' });
  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 365 * 86_400_000 });
  expect(await finding(server)).toMatchObject({ status: 'problem', title: 'A clock is wrong' });
  await server.close();
});
