import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import pg from 'pg';
import { describe, expect, onTestFinished, test } from 'vitest';
import { addon } from '../../src/linalg/addon.js';
import { restore } from '../../src/store/backup/restore.js';
import { inTransaction } from '../../src/store/connection/database.js';
import { migrate } from '../../src/store/connection/migrate.js';
import { createTestDatabase, type TestDatabase } from '../support/database.js';
import { startTestServer } from '../support/server.js';
import { train } from '../support/training.js';
import { releaseFile, RELEASES } from './releases.js';
import { expectSameAnswer } from './same-answer.js';

interface Recording {
  keys: Record<string, string>;
  answers: { key: string; path: string; body?: object; status: number; answer?: unknown }[];
}

async function layDown(db: TestDatabase, dump: string): Promise<void> {
  // A dump changes the settings of its session, so it gets one of its own.
  const client = new pg.Client(db.url);
  await client.connect();
  await client.query(gunzipSync(readFileSync(dump)).toString()).finally(() => client.end());
  await inTransaction(db.pool, migrate);
}

/**
 * Two exceptions. 1.0.0 could give an item that the user had rated under three stars as a reason: those are not compared.
 * And until 1.1.0, a favourite category could lie within an earlier one: the list is asked for with the others alone.
 */
async function corrected(db: TestDatabase, path: string, answer: unknown) {
  const [, userId] = /^\/v1\/users\/([^/]+)\/recommendations/.exec(path) ?? [];
  if (!userId) return answer;
  const { rows } = await db.pool.query(
    `SELECT items.external_id AS id FROM reviews JOIN items ON items.id = item_id JOIN users ON users.id = user_id
      WHERE users.external_id = $1 AND rating < 3`,
    [userId],
  );
  const paths = (await db.pool.query(`SELECT DISTINCT string_to_array(unnest(categories), ' > ') AS levels FROM items`))
    .rows;
  const isWithin = (inner: string, outer: string) =>
    paths.some(({ levels }) => levels.includes(inner) && levels.includes(outer));
  const mended = JSON.parse(JSON.stringify(answer), (name, value) =>
    name === 'because' && rows.some(({ id }) => value.includes(id)) ? undefined : value,
  );
  mended.categories &&= mended.categories.filter(
    (name, at, all) => !all.slice(0, at).some((outer) => isWithin(name, outer)),
  );
  return mended;
}

/** A server of its own, so that nothing computed earlier is reused. */
async function expectAnswers(db: TestDatabase, { keys, answers }: Recording): Promise<void> {
  expect(answers.length).toBeGreaterThan(10);
  const server = await startTestServer({ db });
  try {
    for (const { key, path, body, status, answer = {} } of answers) {
      const caller = server.as(keys[key]);
      const expected = await corrected(db, path, answer);
      const query = expected.categories?.length ? { topCategories: expected.categories.length } : {};
      const reply = await (body ? caller.post(path).send(body) : caller.get(path)).query(query);
      expect(reply.status, path).toBe(status);
      expectSameAnswer(reply.body, expected, path);
    }
  } finally {
    await server.close();
  }
}

describe.each(RELEASES)('made by release %s', (version) => {
  const recording: Recording = JSON.parse(readFileSync(releaseFile(version, 'answers.json'), 'utf8'));

  test.each([
    ['a database', (db: TestDatabase) => layDown(db, releaseFile(version, 'database.sql.gz'))],
    ['a backup', (db: TestDatabase) => restore(db.pool, releaseFile(version, 'shop.backup'))],
  ])('%s opens, gives the same answers to the same keys, takes a review and trains', async (_, fill) => {
    const db = await createTestDatabase({ migrated: false });
    onTestFinished(() => db.close());
    await fill(db);

    // The last is the default, and so stays in use.
    for (const simdPath of addon.simdPaths().reverse()) {
      addon.useSimdPath(simdPath);
      await expectAnswers(db, recording);
    }

    const server = await startTestServer({ db });
    onTestFinished(() => server.close());
    // An upgrade hides no attribute that a storefront may be reading, and a newer shop keeps its own list.
    const { privateAttributes } = (await server.admin.get('/v1/admin/settings')).body.settings;
    const isFromBefore = ['1.0.0', '1.1.0'].includes(version);
    expect(privateAttributes.value).toEqual(isFromBefore ? [] : expect.arrayContaining(['cost', 'margin']));
    const reviews = [{ userId: 'a new user', itemId: 'a new item', rating: 5 }];
    await server.as(recording.keys.storefront).post('/v1/reviews').send({ reviews }).expect(200, { accepted: 1 });
    expect((await train(db)).version).toBe(2);
  });
});
