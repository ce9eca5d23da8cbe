import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { runCli } from '../support/cli.js';
import { createTestDatabase, type TestDatabase } from '../support/database.js';
import { createTestFolder } from '../support/folder.js';
import { insertRows, insertTwoTastes } from '../support/rows.js';
import { train } from '../support/training.js';

const ODD_IDS = ['007', '7', 'gid://shopify/Product/1', 'a b+c%', '图书', 'say "a,b"'];
const USERS = 1100;

let db: TestDatabase;
beforeAll(async () => {
  db = await createTestDatabase();
  await insertTwoTastes(db, { users: USERS - ODD_IDS.length });
  await insertRows(
    db,
    ODD_IDS.map((user) => ({ user, item: 'i0', rating: 5 })),
  );
  await db.pool.query(`UPDATE items SET available = false WHERE external_id = 'i2'`);
});
afterAll(() => db.close());

const run = (args: string[], more = {}) => runCli(args, { env: { DATABASE_URL: db.url }, ...more });
async function rowsOf(args: string[], input?: string): Promise<Record<string, string>[]> {
  const { status, stdout, stderr } = await run(args, { input });
  expect(status, stderr).toBe(0);
  return parse(stdout, { columns: true });
}

it('writes full fallback lists before any training', async () => {
  const rows = await rowsOf(['recommend', '--user', 'u0', '--user', 'stranger', '--limit', '3']);
  expect(rows.map((row) => `${row.user_id} ${row.rank}`)).toEqual([
    'u0 1',
    'u0 2',
    'u0 3',
    'stranger 1',
    'stranger 2',
    'stranger 3',
  ]);
});

describe('with a model', () => {
  beforeAll(async () => void (await train(db)));

  it("writes every user's list in order, without owned or unavailable items, and as it would for that user alone", async () => {
    const rows = await rowsOf(['recommend', '--all', '--threads', '2']);
    expect(Object.keys(rows[0])).toEqual(['user_id', 'rank', 'item_id', 'score']);
    const users = rows.filter((row) => row.rank === '1').map((row) => row.user_id);
    expect([rows.length, new Set(users).size]).toEqual([USERS * 10, USERS]);
    expect(users).toEqual(users.toSorted());
    expect(users).toEqual(expect.arrayContaining(ODD_IDS));

    const owned = await db.pool.query(`SELECT u.external_id || '/' || i.external_id AS pair
      FROM reviews JOIN users u ON u.id = user_id JOIN items i ON i.id = item_id`);
    const pairs = new Set(owned.rows.map((row) => row.pair));
    expect(rows.filter((row) => row.item_id === 'i2' || pairs.has(`${row.user_id}/${row.item_id}`))).toEqual([]);

    const alone = await rowsOf(['recommend', '--users', '-'], 'u999\n图书\n');
    expect(alone).toEqual(['u999', '图书'].flatMap((user) => rows.filter((row) => row.user_id === user)));
    expect(alone.slice(0, 10).every((row) => /[13579]$/.test(row.item_id))).toBe(true);
  });

  it('applies filters, and writes the details of a mailing as JSON Lines', async () => {
    const cwd = createTestFolder();
    const filters = [
      '--category',
      'tools',
      '--min-price',
      '20',
      '--exclude',
      'i1',
      '--exclude',
      'unknown',
      '--limit',
      '100',
    ];
    const { stdout } = await run(
      ['recommend', '--user', '007', ...filters, '--details', '--out', 'a.jsonl', '--json'],
      { cwd },
    );
    expect(JSON.parse(stdout)).toEqual({ file: 'a.jsonl', rows: 29, users: 1, modelVersion: 1 });
    const rows = readFileSync(join(cwd, 'a.jsonl'), 'utf8')
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    const details = {
      user_id: '007',
      price: 20,
      title: expect.stringContaining('hammer'),
      predicted_rating: expect.any(Number),
    };
    expect(rows).toEqual(Array(29).fill(expect.objectContaining(details)));
  });

  it('writes similar items, never the item itself, and warns of one that is unknown', async () => {
    const { status, stdout, stderr } = await run(['similar', '--items', '-', '--json'], {
      input: 'item_id\ni1\nnothing\n',
    });
    expect([status, stderr]).toEqual([0, expect.stringContaining('no item "nothing"')]);
    const row = {
      item_id: 'i1',
      rank: expect.any(Number),
      score: expect.any(Number),
      similar_item_id: expect.stringMatching(/^i(?!1$)\d*[13579]$/),
    };
    expect(JSON.parse(stdout)).toEqual(Array(10).fill(row));
  });

  it('predicts a rating for each pair in order, known or not', async () => {
    const pairs = [
      ['u1', 'i3'],
      ['nobody', 'i3'],
      ['u1', 'nothing'],
      ['u1', 'i3'],
    ];
    const rows = await rowsOf(
      ['predict', '-'],
      `item_id,user_id\n${pairs.map(([user, item]) => `${item},${user}`).join('\n')}`,
    );
    expect(rows.map((row) => [row.user_id, row.item_id])).toEqual(pairs);
    // Ratings are 3, 4 and 5 at random.
    for (const row of rows) expect(Math.abs(Number(row.prediction) - 4)).toBeLessThan(1);
  });

  it('fails for an unknown item, and leaves an earlier output as it was', async () => {
    const cwd = createTestFolder();
    writeFileSync(join(cwd, 'out.csv'), 'earlier');
    expect(await run(['similar', '--item', 'nothing', '--out', 'out.csv'], { cwd })).toMatchObject({ status: 1 });
    expect([readdirSync(cwd), readFileSync(join(cwd, 'out.csv'), 'utf8')]).toEqual([['out.csv'], 'earlier']);
  });
});

it('exits 2 unless it is told in just one way whose lists to write', async () => {
  expect(await run(['recommend', '--all', '--user', 'u1'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('one of'),
  });
});
