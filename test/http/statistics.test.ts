import { beforeAll, describe, expect, test } from 'vitest';
import { readFigures } from '../../src/service/jobs/statistics.js';
import { holdJob } from '../support/jobs.js';
import { runCli } from '../support/cli.js';
import { insertTwoTastes } from '../support/rows.js';
import { startTestServer, type TestServer } from '../support/server.js';

let server: TestServer;

const stats = async (query = '') => (await server.admin.get(`/v1/admin/stats${query}`).expect(200)).body;
const review = (userId: string, rating: number) =>
  server.storefront
    .post('/v1/reviews')
    .send({ reviews: [{ userId, itemId: 'i0', rating }] })
    .expect(200);
const command = async (...flags: string[]) =>
  (await runCli(['stats', ...flags], { env: { DATABASE_URL: server.db.url } })).stdout;

beforeAll(async () => {
  server = await startTestServer({ schedule: '0 3 1 1 *' });
  // With a model, the schedule has no first training to make.
  await insertTwoTastes(server.db);
  await server.train();
  return () => server.close();
});

describe('a small shop', () => {
  test('has fresh figures in the very next request', async () => {
    expect(await stats()).toMatchObject({ users: 120, items: 60, reviews: 960, events: 0, refreshing: false });
    await review('new', 1);
    await review('new', 0.5);
    const { reviews, profile, nextTrainingAt } = await stats();
    expect([reviews, profile.ratings[0]]).toMatchObject([961, { rating: 0.5, reviews: 1 }]);
    expect(nextTrainingAt).toMatch(/-01-01T03:00:00/);
  });

  test('counts a list at once, with the click that followed it', async () => {
    const { recommendationId, items } = (await server.storefront.get('/v1/items/i0/similar')).body;
    const events = [{ userId: 'new', itemId: items[0].itemId, type: 'view', recommendationId }];
    await server.storefront.post('/v1/events').send({ events }).expect(200);
    const rows: { kind: string; lists: number; clicks: number }[] = (await stats()).attribution;
    // Midnight may fall between the two.
    expect(rows.flatMap(({ kind, lists }) => Array(lists).fill(kind))).toEqual(['similar']);
    expect(rows.flatMap(({ kind, clicks }) => Array(clicks).fill(kind))).toEqual(['similar']);
  });

  test('gets the same figures from the command, which also draws them', async () => {
    const { countedAt, refreshing, refreshFailed, nextTrainingAt, keepViewsDays, profile, ...figures } = await stats();
    const [json, text] = await Promise.all([command('--json'), command()]);
    expect(JSON.parse(json)).toEqual({
      ...figures,
      profile: { ...profile, computedAt: expect.any(String), seconds: expect.any(Number) },
    });
    expect(text).toMatch(/Reviews per user: mean 7\.94.*\n {2}1 +▎ +1\n {2}2-3 +0\n {2}4-7 +0\n {2}8-15 +█{30} +120\n/);
  });

  test('is told which number of days is wrong', async () => {
    expect((await server.admin.get('/v1/admin/stats?days=0').expect(400)).body.path).toBe('days');
  });
});

describe('a larger shop', () => {
  const settled = async () => {
    await expect.poll(async () => (await stats()).refreshing).toBe(false);
    return stats();
  };

  beforeAll(async () => {
    await server.db.pool.query(`INSERT INTO users (external_id) SELECT 'idle' || n FROM generate_series(1, 50000) n`);
  });

  test('is counted without waiting for the profile that another server is computing', async () => {
    const other = await holdJob(server.db, 'statistics');
    expect(await stats()).toMatchObject({ users: 50_121, profile: null, refreshing: true });
    await other.release();
    expect((await settled()).profile.counts.users).toBe(50_121);
  });

  test('keeps its profile while the counts move on, and renews it when asked', async () => {
    // As if it had been slow to compute, so that no new one falls due by itself.
    await server.db.pool.query(`UPDATE data_profile SET profile = profile::jsonb || '{"seconds": 3600}'`);
    await settled();
    await server.db.pool.query(`UPDATE data_profile SET profile = profile::jsonb || '{"seconds": 3600}'`);
    await review('newer', 5);
    expect(await stats()).toMatchObject({ reviews: 962, refreshing: false, profile: { counts: { reviews: 961 } } });
    await stats('?refresh=true');
    expect((await settled()).profile.counts.reviews).toBe(962);
  });

  test('renews a profile by itself, once the data has changed and the profile has rested', async () => {
    await review('newest', 5);
    await expect.poll(async () => (await stats()).profile.counts.reviews).toBe(963);
  });

  test('is told when a profile fails, and tries no other until it is asked to', async () => {
    const complaints = () => server.log.filter((line) => /"failed".*statistics ended/.test(line));
    await settled();
    await server.db.pool.query(
      'ALTER TABLE data_profile ADD CONSTRAINT broken CHECK (false) NOT VALID; TRUNCATE data_profile',
    );
    expect(await settled()).toMatchObject({ reviews: 963, profile: null, refreshFailed: true });
    await stats();
    expect(complaints()).toHaveLength(1);

    await server.db.pool.query('ALTER TABLE data_profile DROP CONSTRAINT broken');
    await stats('?refresh=true');
    expect(await settled()).toMatchObject({ profile: { counts: { reviews: 963 } }, refreshFailed: false });
  });

  test("that is too large to count gives its profile's counts and their age, until it has doubled", async () => {
    const read = () => readFigures(server.service, { mostCounted: 1000 });
    // No renewal by the server's own instance may be left running.
    await expect.poll(async () => (await stats()).refreshing).toBe(false);
    const computedAt = '2020-01-01T00:00:00.000Z';
    const keep = (counts: object) =>
      server.db.pool.query('UPDATE data_profile SET profile = profile::jsonb || $1', [
        { computedAt, seconds: 3600, counts },
      ]);
    await server.db.pool.query('ANALYZE users');

    await keep({ users: 40_000, items: 1, reviews: 2, events: 3 });
    expect(await read()).toMatchObject({ users: 40_000, countedAt: computedAt });
    await keep({ users: 10_000, items: 1, reviews: 2, events: 3 });
    const recounted = await read();
    expect([recounted.users, recounted.countedAt > computedAt]).toEqual([50_123, true]);
  });
});
