import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, expect, it, vi } from 'vitest';
import { foldIn } from '../../src/als/fold-in.js';
import { readTrainingSettings } from '../../src/cli/settings/training.js';
import { Pool } from '../../src/pool/pool.js';
import { listModels } from '../../src/store/models.js';
import { readSnapshot } from '../../src/store/snapshot.js';
import { readSparkFactors } from '../../src/store/spark-tables.js';
import { cancelTraining } from '../../src/store/trainings.js';
import { openSparkEngine } from '../../src/training/spark/engine.js';
import { runCli, startCli, startProgram } from '../support/cli.js';
import { createTestFolder } from '../support/folder.js';
import { expectGroupGone, listProcesses, trainingProcessOf } from '../support/training-process.js';
import { insertTwoTastes } from '../support/rows.js';
import { train } from '../support/training.js';
import { type Cluster, SPARK_BIN, startCluster, startTcpPostgres, type TcpPostgres } from './cluster.js';

const here = (path: string) => fileURLToPath(new URL(path, import.meta.url));
const SHARED = here('../../../shared');
const PATIENTLY = { timeout: 300_000, interval: 500 };

let cluster: Cluster;
let postgres: TcpPostgres;
beforeAll(async () => {
  postgres = await startTcpPostgres();
  cluster = await startCluster();
});
afterAll(async () => {
  await cluster?.stop();
  await postgres?.stop();
});

const dot = (a: Float32Array, i: number, b: Float32Array, j: number, rank: number) =>
  a.subarray(i * rank, (i + 1) * rank).reduce((sum, value, k) => sum + value * b[j * rank + k], 0);

it('folds in the user vectors that Spark itself found, after 50 iterations', async () => {
  const db = await postgres.create();
  await insertTwoTastes(db);
  const { users, items, offsets, item, rating } = (await readSnapshot(db)).interactions;
  const weights = { rows: users, columns: items, offsets, indices: item, values: rating.map((stars) => stars / 5) };

  const submit = join(createTestFolder(), 'submit');
  const withUsers = `[ $# = 1 ] || set -- "\${@:1:$#-1}" '${here('job_with_users.py')}'`;
  writeFileSync(submit, `#!/bin/bash\n${withUsers}\nexec '${SPARK_BIN}/spark-submit' "$@"\n`, { mode: 0o755 });
  const env = { ...cluster.env, PYTHONPATH: here('../../src/training/spark'), TMPDIR: createTestFolder() };
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
  const pool = new Pool(1);
  const rank = 6;
  const ours = await openSparkEngine(db, pool, { ...readTrainingSettings().spark, submit })
    .then((engine) =>
      engine.fitImplicit(weights, { rank, regularization: 2, alpha: 10, iterations: 50, seed: 1 }, () => {}),
    )
    .finally(() => pool.close())
    .finally(() => vi.unstubAllEnvs());

  // Our factors are rotated, so the vectors are compared by their scores for all items, which span the whole space.
  const sparkItems = (await readSparkFactors(db, items, rank)).factors;
  const sparkUsers = (await readSparkFactors(db, users, rank, 'alsobought_spark.user_factors')).factors;
  expect(dot(sparkUsers, 0, sparkItems, item[0], rank)).toBeGreaterThan(0.2);
  const vector = new Float32Array(rank);
  for (let user = 0; user < users; user++) {
    const [start, end] = [offsets[user], offsets[user + 1]];
    foldIn(ours, item.subarray(start, end), weights.values.subarray(start, end), end - start, vector);
    for (let row = 0; row < items; row++) {
      expect(dot(vector, 0, ours.itemFactors, row, rank)).toBeCloseTo(dot(sparkUsers, user, sparkItems, row, rank), 3);
    }
  }
});

it('trains both factorisations into a version that serves lists and ratings', async () => {
  const db = await postgres.create();
  await insertTwoTastes(db);
  // Each user rates one half of their items high, and the other half low: no bias can explain that.
  await db.pool.query('UPDATE reviews SET rating = CASE WHEN user_id / 2 % 2 = item_id % 2 THEN 5 ELSE 3 END');
  for (const [name, value] of Object.entries(cluster.env)) vi.stubEnv(name, value);
  const explicit = { rank: 2, regularization: 1, biasRegularization: 10, iterations: 6 };
  const run = await train(db, {
    engine: 'spark',
    spark: readTrainingSettings().spark,
    rank: 2,
    iterations: 3,
    explicit,
  });
  vi.unstubAllEnvs();
  expect(run).toMatchObject({ status: 'succeeded', report: { engine: 'spark' } });
  expect((await db.pool.query(`SELECT FROM pg_namespace WHERE nspname = 'alsobought_spark'`)).rowCount).toBe(0);

  const env = { DATABASE_URL: db.url };
  const list = await runCli(['recommend', '--user', 'u1', '--strategy', 'als', '--json'], { env });
  expect(JSON.parse(list.stdout)).toEqual(
    Array(10).fill(expect.objectContaining({ item_id: expect.stringMatching(/[13579]$/) })),
  );

  const { rows } = await db.pool.query(`SELECT u.external_id || ',' || i.external_id AS pair, rating
    FROM reviews JOIN users u ON u.id = user_id JOIN items i ON i.id = item_id`);
  const input = `user_id,item_id\n${rows.map((row) => row.pair).join('\n')}`;
  const predictions: { prediction: number }[] = JSON.parse(
    (await runCli(['predict', '-', '--json'], { env, input })).stdout,
  );
  const errors = predictions.map(({ prediction }, at) => Math.abs(prediction - rows[at].rating));
  // The mean and biases alone are off by about one star.
  expect(errors.reduce((sum, error) => sum + error) / rows.length).toBeLessThan(0.5);
});

it('ends the application when the run is cancelled, and shows the password in no command line or log', async () => {
  const db = await postgres.create();
  await insertTwoTastes(db);
  const TMPDIR = createTestFolder();
  const cli = startCli(
    ['train', '--engine', 'spark', '--rank', '4', '--iterations', '1000', '--regularization', '1', '--alpha', '10'],
    {
      env: { ...cluster.env, DATABASE_URL: db.url, TMPDIR },
    },
  );
  const child = await trainingProcessOf(cli.child.pid);
  const checkpoints = () =>
    readdirSync(TMPDIR, { recursive: true, encoding: 'utf8' }).filter((path) => /rdd-\d+$/.test(path));
  await expect.poll(checkpoints, PATIENTLY).not.toEqual([]);
  expect((await cluster.state()).activeapps).toMatchObject([{ cores: 2 }]);
  const commands = listProcesses().map((info) => info.command);
  expect(commands.some((command) => command.includes('CoarseGrainedExecutorBackend'))).toBe(true);
  expect(commands.filter((command) => command.includes(postgres.password))).toEqual([]);

  await cancelTraining(db, 1);
  const { status, stderr } = await cli.finished;
  expect([status, stderr]).toEqual([1, expect.stringContaining('cancelled')]);
  await expectGroupGone(child.group);
  await expect.poll(() => cluster.state(), PATIENTLY).toMatchObject({ activeapps: [] });
  expect(await listModels(db)).toEqual([]);

  const files = readdirSync(cluster.folder, { recursive: true, encoding: 'utf8' }).filter((path) =>
    /(stderr|stdout|\.log)$/.test(path),
  );
  const logs = [stderr, cluster.logs(), ...files.map((path) => readFileSync(join(cluster.folder, path), 'utf8'))].join(
    '\n',
  );
  expect(logs).toContain('CoarseGrainedExecutorBackend');
  expect(logs.includes(postgres.password)).toBe(false);
});

it('says what to install when Java is missing', async () => {
  const db = await postgres.create();
  const env = { ...cluster.env, DATABASE_URL: db.url, JAVA_HOME: createTestFolder() };
  expect(await runCli(['train', '--engine', 'spark'], { env })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('needs Java 17'),
  });
});

it.skipIf(!existsSync(`${SHARED}/data/beauty`))(
  'scores within 5% of the local engine on Beauty',
  { timeout: 1_800_000 },
  async () => {
    const beauty = `${SHARED}/data/beauty`;
    const options = { env: { ...cluster.env, DATABASE_URL: (await postgres.create()).url }, cwd: createTestFolder() };
    const succeed = async (...args: string[]) => {
      const { status, stderr } = await runCli(args, options);
      expect(status, stderr).toBe(0);
    };
    await succeed('import', `${beauty}/train.csv.gz`, `${beauty}/items.jsonl.gz`);
    const scoreOf = async (engine: string) => {
      // Spark solves each row exactly, in time that grows with the cube of the rank.
      const settings = ['--rank', '48', '--regularization', '100', '--alpha', '100', '--iterations', '8'];
      await succeed('train', '--engine', engine, ...settings);
      await succeed('recommend', '--all', '--out', 'lists.csv');
      const { stdout } = await startProgram(
        process.execPath,
        [`${SHARED}/tools/score.mjs`, beauty, 'lists.csv'],
        options,
      ).finished;
      console.log(engine, stdout.trim());
      return Number(JSON.parse(stdout).ndcg);
    };
    const local = await scoreOf('local');
    expect(local).toBeGreaterThan(0.05);
    expect(await scoreOf('spark')).toBeGreaterThanOrEqual(0.95 * local);
  },
);
