import { afterAll, beforeAll, expect, it } from 'vitest';
import { listModels } from '../../src/store/models/models.js';
import { readGrids } from '../../src/store/models/tuning-grids.js';
import { readTuned } from '../../src/store/models/tuning.js';
import { runCli } from '../support/cli.js';
import { createTestDatabase, type TestDatabase } from '../support/database.js';
import { insertTwoTastes } from '../support/rows.js';

let db: TestDatabase;
beforeAll(async () => {
  db = await createTestDatabase();
  await insertTwoTastes(db);
});
afterAll(() => db.close());

const run = (line: string, env = {}) =>
  runCli(line.split(' '), { env: { DATABASE_URL: db.url, ALSOBOUGHT_THREADS: '1', ...env } });

it('prints each strategy beside best sellers, and stores no model', async () => {
  const { status, stdout } = await run('evaluate --split per-user --test-share 0.25 --k 20,5');
  expect(status).toBe(0);
  expect(stdout).toContain('720 training rows, 240 test rows');
  expect(stdout).toMatch(
    /blend +als +hybrid +item-to-item +best sellers\nNDCG@5( +0\.\d{4} ±0\.\d{4}){5}\n[^]*NDCG@20/,
  );
  expect(stdout).toMatch(/240 ratings +model +biases alone +mean rating\nRMSE[^]*HNSW recall/);
  expect(await listModels(db)).toEqual([]);
});

it('scores the rows of a test file, and says which it left out', async () => {
  const { rows } = await db.pool.query(
    `SELECT users.external_id AS "user", items.external_id AS item,
            EXISTS (SELECT FROM reviews WHERE user_id = users.id AND item_id = items.id) AS known
       FROM users, items WHERE users.external_id = ANY ('{u0, u2, u4}') AND items.external_id ~ '[02468]$'`,
  );
  // Each of the three wants all 22 items of their taste that they lack, and has the other 8.
  const lines = rows.map(({ user, item }) => `${item},5,${user}`).concat('i1,1,u0', 'i0,,nobody', 'nothing,4,u0');
  const input = ['product_id,rating,customer_id', ...lines].join('\n');
  const flags = ['evaluate', '--test', '-', '--rank', '2', '--no-hnsw', '--json'];
  const { stdout } = await runCli(flags, { env: { DATABASE_URL: db.url }, input });
  const { folds, leftOut, lists, ratings } = JSON.parse(stdout);
  expect(folds).toMatchObject([{ trainRows: 960, testRows: 67, users: 3 }]);
  expect(leftOut).toEqual({ unknownUser: 1, unknownItem: 1, alreadyKnown: 24 });
  expect(lists[3]).toMatchObject({ strategy: 'item-to-item', recall: { mean: expect.closeTo(10 / 22, 6) } });
  expect(ratings[0].rmse.count).toBe(67);
});

it.each([
  ['user_id,item_id\nnobody,i0', 'No test row can be scored: 1 of unknown users'],
  ['user_id,item_id,rating\nu0,i1,9', 'rating must be a number'],
])('refuses the test file %j', async (input, message) => {
  const result = await runCli(['evaluate', '--test', '-'], { env: { DATABASE_URL: db.url }, input });
  expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining(message) });
});

it('has no factors to export before a training', async () => {
  expect(await run('export item-factors')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('no model yet'),
  });
});

it('ranks a grid, and saves the winner only with --apply', async () => {
  const explicit = await run('tune --objective explicit --rank 2 --regularization 0.01,50 --bias-regularization 5');
  // The stars are noise, so the fit that is held back most does best.
  expect(explicit.stdout).toMatch(/^RMSE +rank +regularization.*\n\S+ \S+ +2 +50 .*\n\S+ \S+ +2 +0\.01 /m);
  expect(await readTuned(db)).toBeNull();

  // One factor cannot hold two tastes, and a minimum that no item reaches leaves nothing to fit.
  const grid = '--rank 1,2 --regularization 5 --alpha 3 --min-item-count 1,500';
  const { stdout, stderr } = await run(`tune ${grid} --folds 3 --apply --json`, { ALSOBOUGHT_ALPHA: '9' });
  const { trials } = JSON.parse(stdout);
  const winner = { rank: 2, regularization: 5, alpha: 3, minItemCount: 1 };
  expect(trials).toMatchObject([{ settings: winner }, {}, { score: { mean: 0 } }, { score: { mean: 0 } }]);
  expect(stderr).toContain('ALSOBOUGHT_ALPHA is set');
  expect(await readGrids(db)).toMatchObject([{ objective: 'implicit', applied: true }, { objective: 'explicit' }]);
  expect(JSON.parse((await run('train --json')).stdout).report.settings).toMatchObject(winner);
});

it('prints the time of each step that a list goes through, and of no other', async () => {
  const timedSteps = async (flags: string) => {
    const { steps } = JSON.parse((await run(`profile --lists 20 --json${flags}`)).stdout);
    const all = steps.pop();
    expect(steps.reduce((sum, { mean }) => sum + mean, 0)).toBeCloseTo(all.mean, 6);
    return steps.filter(({ mean }) => mean > 0).map(({ step }) => step);
  };
  const personal = ['history', 'profile', 'nearest', 'candidates', 'scores', 'page', 'reasons', 'stars'];
  expect(await timedSteps('')).toEqual(personal);
  expect(await timedSteps(' --placement similar')).not.toContain('scores');
});

it('exports factors that tell the two tastes apart', async () => {
  await db.pool.query(`UPDATE items SET deleted = true WHERE external_id = 'i59'`);
  const lines = (await run('export item-factors')).stdout.trim().split('\n');
  const items: { item_id: string; factors: number[] }[] = lines.map((line) => JSON.parse(line));
  expect(items).toHaveLength(59);
  const [first] = items;
  expect(first).toEqual({ item_id: 'i0', factors: [expect.any(Number), expect.any(Number)] });
  for (const { item_id: id, factors } of items) {
    const dot = factors[0] * first.factors[0] + factors[1] * first.factors[1];
    expect(dot / Math.hypot(...factors) / Math.hypot(...first.factors) > 0.5, id).toBe(/[02468]$/.test(id));
  }
});

it.each([
  ['evaluate --k 501', '--k'],
  ['evaluate --split per-user --cut 2024-01-01', '--cut does not apply'],
  ['evaluate --test rows.csv --split time', 'cannot be used with'],
  ['tune --rank 8,,16', '--rank'],
  ['tune --objective explicit --alpha 3', '--alpha does not apply'],
])('exits 2 for %s', async (line, message) => {
  expect(await run(line)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});
