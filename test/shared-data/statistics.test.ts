import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { gunzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { runCli } from '../support/cli.js';
import { createTestDatabase } from '../support/database.js';

const REVIEWS = fileURLToPath(new URL('../../../shared/data/toys/reviews.csv.gz', import.meta.url));

function tally(values: string[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return counts;
}

function spreadOf(counts: Map<string, number>): object {
  const sorted = [...counts.values()].sort((a, b) => a - b);
  const { length } = sorted;
  const mean = sorted.reduce((sum, value) => sum + value) / length;
  const variance = sorted.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (length - 1);
  return {
    count: length,
    mean: expect.closeTo(mean, 9),
    deviation: expect.closeTo(Math.sqrt(variance), 9),
    minimum: sorted[0],
    median: (sorted[(length - 1) >> 1] + sorted[length >> 1]) / 2,
    maximum: sorted[length - 1],
  };
}

test.skipIf(!existsSync(REVIEWS))('the statistics of Toys are those that the file itself gives', async () => {
  const db = await createTestDatabase();
  onTestFinished(() => db.close());
  const env = { DATABASE_URL: db.url };
  expect((await runCli(['import', REVIEWS], { env })).status).toBe(0);
  const { profile, ...counts } = JSON.parse((await runCli(['stats', '--json'], { env })).stdout);
  expect(counts).toMatchObject({ reviews: 167_597, users: 19_412, items: 11_924, events: 0 });

  const rows = gunzipSync(readFileSync(REVIEWS))
    .toString()
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(','));
  const [users, items, ratings] = [0, 1, 2].map((column) => tally(rows.map((row) => row[column])));
  const months = tally(rows.map((row) => `${new Date(1000 * Number(row[3])).toISOString().slice(0, 7)}-01`));
  expect(profile.reviews).toMatchObject({
    density: 167_597 / (19_412 * 11_924),
    perUser: spreadOf(users),
    perItem: spreadOf(items),
  });
  expect(profile.ratings).toMatchObject(
    [1, 2, 3, 4, 5].map((rating) => ({ rating, reviews: ratings.get(`${rating}`) })),
  );
  expect(profile.timeline.periods.filter(({ reviews }: { reviews: number }) => reviews > 0)).toEqual(
    [...months].sort().map(([start, reviews]) => ({ start, reviews, events: 0 })),
  );
  const kept = rows.filter(([user, item]) => Number(users.get(user)) >= 10 && Number(items.get(item)) >= 20);
  expect(profile.kept).toContainEqual({ minUserCount: 10, minItemCount: 20, interactions: kept.length });
});
