import fc from 'fast-check';
import { beforeAll, beforeEach, expect, test } from 'vitest';
import { readCounts } from '../../../src/store/statistics/counts.js';
import { readKeptProfile, renewProfile } from '../../../src/store/statistics/kept-profile.js';
import { computeProfile } from '../../../src/store/statistics/profile.js';
import { profileSchema } from '../../../src/store/statistics/records.js';
import { sampleUsers } from '../../../src/store/statistics/user-sample.js';
import { createTestDatabase, type TestDatabase } from '../../support/database.js';
import { insertRows, type Row } from '../../support/rows.js';
import { holdTable } from '../../support/training.js';

let db: TestDatabase;
const clear = () => db.pool.query('DELETE FROM users; DELETE FROM items; DELETE FROM reviews; DELETE FROM events');
const at = (time: string) => Date.parse(time) / 1000;

beforeAll(async () => {
  db = await createTestDatabase();
  return () => db.close();
});
beforeEach(async () => void (await clear()));

const SHOP: Row[] = [
  { user: 'ann', item: 'tea', rating: 5, time: at('2024-01-31T23:59:59Z') },
  { user: 'ann', item: 'pot', rating: 4.25, time: at('2024-02-01T00:00:00Z') },
  { user: 'ann', item: 'cup', rating: 1, time: at('2024-02-03T12:00:00Z') },
  { user: 'ann', item: 'saw', rating: 5 },
  { user: 'bob', item: 'tea', rating: 5, time: at('2024-02-03T13:00:00Z') },
  { user: 'cy', item: 'tea', rating: 0.5 },
  { user: 'bob', item: 'tea', type: 'purchase', time: at('2024-02-01T08:00:00Z') },
  { user: 'bob', item: 'pot', type: 'view' },
  { user: 'bob', item: 'pot', type: 'view' },
  { user: null, item: 'axe', type: 'purchase' },
];

test('an empty shop has a profile, with nothing in it', async () => {
  expect(profileSchema.parse(await computeProfile(db))).toMatchObject({
    counts: { users: 0, items: 0, reviews: 0, events: 0 },
    meanRating: null,
    ratings: [],
    reviews: null,
    interactions: null,
    kept: [],
    timeline: { periods: [], undated: 0 },
    categories: { own: 0, inferred: 0, missing: 0, distinct: 0, top: [] },
  });
});

test('a small shop has the figures that arithmetic gives', async () => {
  await insertRows(db, SHOP);
  await db.pool.query(`UPDATE reviews SET helpful_votes = 3, total_votes = 4 WHERE rating = 5;
                       UPDATE reviews SET helpful_votes = 9 WHERE rating = 1`);
  const profile = profileSchema.parse(await computeProfile(db));

  expect(profile.counts).toEqual({ users: 3, items: 5, reviews: 6, events: 4 });
  expect(profile.meanRating).toBeCloseTo(20.75 / 6, 12);
  expect(profile.ratings).toEqual([
    { rating: 0.5, reviews: 1, helpfulVotes: 0, totalVotes: 0 },
    { rating: 1, reviews: 1, helpfulVotes: 0, totalVotes: 0 },
    { rating: 4.5, reviews: 1, helpfulVotes: 0, totalVotes: 0 },
    { rating: 5, reviews: 3, helpfulVotes: 9, totalVotes: 12 },
  ]);
  expect(profile.eventTypes).toEqual({ view: 2, cart: 0, purchase: 2 });
  // Users have 4, 1 and 1 reviews; items 3, 1, 1 and 1.
  expect(profile.reviews).toMatchObject({
    count: 6,
    density: 0.5,
    perUser: { count: 3, mean: 2, deviation: Math.sqrt(3), minimum: 1, median: 1, maximum: 4 },
    perItem: { count: 4, mean: 1.5, deviation: 1, minimum: 1, median: 1, maximum: 3 },
  });
  expect(profile.interactions).toMatchObject({ count: 7, perUser: { median: 2 }, perItem: { median: 1.5 } });
  expect(profile.timeline).toEqual({
    unit: 'day',
    undated: 5,
    periods: [
      { start: '2024-01-31', reviews: 1, events: 0 },
      { start: '2024-02-01', reviews: 1, events: 1 },
      { start: '2024-02-02', reviews: 0, events: 0 },
      { start: '2024-02-03', reviews: 2, events: 0 },
    ],
  });
});

test('over more than half a year, time is counted in months', async () => {
  await insertRows(db, [...SHOP, { user: 'dee', item: 'tea', rating: 3, time: at('2023-05-31T00:00:00Z') }]);
  const { unit, periods } = (await computeProfile(db)).timeline;
  expect([unit, periods[0].start]).toEqual(['month', '2023-05-01']);
  expect(periods.map(({ reviews }) => reviews)).toEqual([1, 0, 0, 0, 0, 0, 0, 0, 1, 3]);
});

test('an item counts once under each level of its paths, in any letter case, unless it is removed', async () => {
  await db.pool
    .query(`INSERT INTO items (external_id, categories, inferred_category, inferred_confidence, deleted) VALUES
    ('a', '{"Kitchen > Tea", "Kitchen>Pots"}', NULL, NULL, false), ('b', '{kitchen}', 'Tools', 1, false),
    ('c', '{}', 'Tea', 0.25, false), ('d', '{}', NULL, NULL, false), ('e', '{Tea}', NULL, NULL, true)`);
  expect((await computeProfile(db)).categories).toEqual({
    own: 2,
    inferred: 1,
    missing: 1,
    meanConfidence: 0.25,
    distinct: 3,
    top: [
      { name: 'Kitchen', items: 2 },
      { name: 'Pots', items: 1 },
      { name: 'Tea', items: 1 },
    ],
  });
});

test('what minimum counts keep is what a filter of the pairs keeps', async () => {
  const pairs = fc.uniqueArray(fc.tuple(fc.nat(11), fc.nat(24)), { minLength: 1, size: 'large', selector: String });
  const property = fc.asyncProperty(pairs, fc.boolean(), async (given, withEvents) => {
    await clear();
    const rows = given.map(([user, item]) => ({ user: `u${user}`, item: `i${item}` }));
    await insertRows(db, [
      ...rows.slice(withEvents ? 3 : 0).map((row) => ({ ...row, rating: 4 })),
      ...rows.slice(0, withEvents ? 9 : 0).map((row) => ({ ...row, type: 'cart' as const })),
    ]);
    const sharing = (side: 0 | 1, id: number) => given.filter((pair) => pair[side] === id).length;
    const { kept } = await computeProfile(db);
    expect(kept).toHaveLength(49);
    for (const { minUserCount, minItemCount, interactions } of kept) {
      const left = given.filter(([user, item]) => sharing(0, user) >= minUserCount && sharing(1, item) >= minItemCount);
      expect(interactions).toBe(left.length);
    }
  });
  await fc.assert(property, { seed: 8, numRuns: 12 });
});

test('a kept profile is read back as it was, and is outdated once the counts differ', async () => {
  await insertRows(db, SHOP);
  const profile = await renewProfile(db);
  await insertRows(db, [{ user: 'dee', item: 'tea', rating: 3 }]);
  expect(await readKeptProfile(db, await readCounts(db.pool))).toMatchObject({ profile, outdated: true });

  await db.pool.query(`UPDATE data_profile SET profile = '{"shape": "of another release"}'`);
  expect(await readKeptProfile(db)).toBeNull();
});

test('an interrupt ends the work in the middle of a query', async () => {
  const release = await holdTable(db, 'events');
  try {
    await expect(computeProfile(db, AbortSignal.timeout(200))).rejects.toMatchObject({ name: 'TimeoutError' });
  } finally {
    await release();
  }
});

test('a sample names only users who have a history, with its length', async () => {
  expect(await sampleUsers(db, 5)).toEqual([]);
  await insertRows(db, [...SHOP, { user: 'idle', item: 'tea' }]);
  expect(await sampleUsers(db, 100)).toEqual([
    { userId: 'ann', reviews: 4, events: 0 },
    { userId: 'bob', reviews: 1, events: 3 },
    { userId: 'cy', reviews: 1, events: 0 },
  ]);
});
