import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import pg from 'pg';
import { describe, expect, onTestFinished, test } from 'vitest';
import { restore } from '../../src/store/backup/restore.js';
import { inTransaction } from '../../src/store/database.js';
import { migrate } from '../../src/store/migrate.js';
import { createTestDatabase, type TestDatabase } from '../support/database.js';
import { startTestServer } from '../support/server.js';
import { train } from '../support/training.js';
import { releaseFile, RELEASES } from './releases.js';

interface Recording {
  keys: Record<string, string>;
  answers: { key: string; path: string; body?: object; status: number; answer?: unknown }[];
}

/** What differs from one request to the next, or is opaque. */
const NOT_STORED = ['recommendationId', 'nextCursor'];

/** Processors round differently, so fractions need only be close. */
function tolerant(value: unknown): unknown {
  if (typeof value === 'number' && !Number.isInteger(value)) return expect.closeTo(value, 1.5);
  if (Array.isArray(value)) return value.map(tolerant);
  if (typeof value !== 'object' || value === null) return value;
  const entries = Object.entries(value).filter(([name]) => !NOT_STORED.includes(name));
  return Object.fromEntries(entries.map(([name, field]) => [name, tolerant(field)]));
}

async function layDown(db: TestDatabase, dump: string): Promise<void> {
  // A dump changes the settings of its session, so it gets one of its own.
  const client = new pg.Client(db.url);
  await client.connect();
  await client.query(gunzipSync(readFileSync(dump)).toString()).finally(() => client.end());
  await inTransaction(db.pool, migrate);
}

describe.each(RELEASES)('made by release %s', (version) => {
  const { keys, answers }: Recording = JSON.parse(readFileSync(releaseFile(version, 'answers.json'), 'utf8'));

  test.each([
    ['a database', (db: TestDatabase) => layDown(db, releaseFile(version, 'database.sql.gz'))],
    ['a backup', (db: TestDatabase) => restore(db.pool, releaseFile(version, 'shop.backup'))],
  ])('%s opens, gives the same answers to the same keys, takes a review and trains', async (_, fill) => {
    const db = await createTestDatabase({ migrated: false });
    onTestFinished(() => db.close());
    await fill(db);
    const server = await startTestServer({ db });
    onTestFinished(() => server.close());

    expect(answers.length).toBeGreaterThan(10);
    for (const { key, path, body, status, answer = {} } of answers) {
      const caller = server.as(keys[key]);
      const reply = await (body ? caller.post(path).send(body) : caller.get(path));
      expect({ path, status: reply.status, answer: reply.body }).toMatchObject({
        path,
        status,
        answer: tolerant(answer),
      });
    }

    const reviews = [{ userId: 'a new user', itemId: 'a new item', rating: 5 }];
    await server.as(keys.storefront).post('/v1/reviews').send({ reviews }).expect(200, { accepted: 1 });
    expect((await train(db)).version).toBe(2);
  });
});
