import { afterEach, beforeEach, expect, it } from 'vitest';
import { setDue } from '../../src/store/models/schedules.js';
import { listTrainings } from '../../src/store/models/trainings.js';
import { isSchedule } from '../../src/settings/cron.js';
import { type Schedule, type ScheduleOptions, startSchedule } from '../../src/training/schedule.js';
import { createTestDatabase, type TestDatabase } from '../support/database.js';
import { insertRows } from '../support/rows.js';
import { holdTable, QUICK_TRAINING, train } from '../support/training.js';

/** Half a day from now, so that no test meets a real tick. */
const HOUR = (new Date().getUTCHours() + 12) % 24;
const DAILY = `0 ${HOUR} * * *`;
const PATIENTLY = { timeout: 100_000 };

let db: TestDatabase;
let schedules: Schedule[];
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

function start(options: Partial<ScheduleOptions> = {}): Schedule {
  const onError = (error: unknown) => errors.push(error);
  return schedules[
    schedules.push(startSchedule(db, { expression: DAILY, settings: QUICK_TRAINING, onError, ...options })) - 1
  ];
}
const stopAll = () => Promise.all(schedules.splice(0).map((schedule) => schedule.stop()));
const statuses = async () => (await listTrainings(db)).map((training) => training.status).reverse();
const missDays = () => setDue(db, DAILY, new Date(Date.now() - 3 * 86_400_000));
const movedOn = () =>
  expect
    .poll(async () => (await db.pool.query('SELECT FROM schedules WHERE due_at > now()')).rowCount, PATIENTLY)
    .toBe(1);

it('reads its expression in UTC, and starts nothing before its time', async () => {
  const next = start().next();
  expect([next?.getUTCHours(), next?.getUTCMinutes()]).toEqual([HOUR, 0]);
  await movedOn();
  await stopAll();
  expect(await statuses()).toEqual([]);
});

it('takes only expressions whose time can come', () => {
  const expressions = ['0 3 * * *', '0 0 29 2 *', '0 0 30 2 *', '0 0 1 * 1#3', 'daily'];
  expect(expressions.filter(isSchedule)).toEqual(['0 3 * * *', '0 0 29 2 *']);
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
  await db.pool.query(`INSERT INTO trainings (trigger) SELECT 'schedule' FROM generate_series(1, 3)`);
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
