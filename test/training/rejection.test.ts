import { afterEach, beforeEach, expect, it } from 'vitest';
import { readTuned } from '../../src/store/models/tuning.js';
import { runCli } from '../support/cli.js';
import { insertRows, insertTwoTastes } from '../support/rows.js';
import { startTestServer, type TestServer } from '../support/server.js';

/** Enough to judge a model by, and too few to teach its ranker the trick of `addHit`. */
const USERS = 170;

let server: TestServer;
beforeEach(async () => void (server = await startTestServer()));
afterEach(() => server.close());

/** Every user's newest review is of the best seller, which nothing in their histories points to. */
async function addHit(): Promise<void> {
  const reviews = (name: string, time: number) =>
    Array.from({ length: USERS }, (_, user) => ({ user: `${name}${user}`, item: 'hit', rating: 5, time }));
  // One late sale keeps it from fading.
  const late = { user: 'latecomer', item: 'hit', rating: 5, time: 1.7e9 };
  await insertRows(server.db, [...reviews('passer-by', 1.6e9), late, ...reviews('u', 1.71e9)]);
}

const train = (...args: string[]) =>
  runCli(['train', '--json', '--threads', '1', ...args], { env: { DATABASE_URL: server.db.url } });
const servedVersion = async () => (await server.storefront.get('/v1/users/u1/recommendations')).body.modelVersion;

it('rejects a model that best sellers beat, keeps the active one, and lets an admin overrule that', async () => {
  await insertTwoTastes(server.db, { users: USERS });
  await server.train();
  await addHit();
  const tuned = await readTuned(server.db);

  const { status, stdout, stderr } = await train();
  const run = JSON.parse(stdout);
  expect([status, run]).toMatchObject([1, { status: 'rejected', code: 'worse_than_best_sellers', version: 2 }]);
  // Best sellers put the held-out item first for every user.
  expect(stderr).toMatch(/NDCG@10 0\.\d{4} .* best sellers score 1\.0000\. Version 1 stays active/);
  expect((await server.admin.get(`/v1/admin/trainings/${run.id}`)).body).toMatchObject({
    status: 'rejected',
    reason: run.reason,
  });
  expect((await server.admin.get('/v1/admin/models')).body.models).toMatchObject([
    { version: 2, active: false, rejected: true },
    { version: 1, active: true },
  ]);
  expect(await servedVersion()).toBe(1);
  expect(run.report.trials).not.toEqual([]);
  expect(await readTuned(server.db)).toEqual(tuned);

  await server.admin.post('/v1/admin/models/2/activate').expect(200);
  expect(await servedVersion()).toBe(2);
});

it('accepts such a model where it is the first', async () => {
  await insertTwoTastes(server.db, { users: USERS });
  await addHit();
  const run = JSON.parse((await train('--rank', '4', '--regularization', '5', '--alpha', '10')).stdout);
  expect(run.report.scores.gain.high).toBeLessThan(0);
  expect(run.status).toBe('succeeded');
});

it('warns of a sharp fall in data and in score, and still activates the model', async () => {
  // A user has eight of the ten items on their side, so the held-out one is easy to name.
  await insertTwoTastes(server.db, { users: 300, items: 20 });
  await server.train();
  await server.db.pool.query('DELETE FROM reviews');
  await insertTwoTastes(server.db, { users: 200, items: 200 });

  const { status, stdout, stderr } = await train('--rank', '4', '--regularization', '5', '--alpha', '10');
  expect([status, JSON.parse(stdout)]).toMatchObject([0, { version: 2, warnings: { length: 2 } }]);
  expect(stderr).toContain('warning: The data fell from 2,400 interactions in version 1 to 1,600.');
  expect(stderr).toContain('warning: NDCG@10 fell from');
  await expect.poll(servedVersion).toBe(2);
});
