import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import { foldInRatings } from '../../src/als/explicit.js';
import { foldIn } from '../../src/als/fold-in.js';
import { readTrainingSettings } from '../../src/training/variables.js';
import type { SparseMatrix } from '../../src/domain.js';
import { Pool } from '../../src/pool/pool.js';
import type { Database } from '../../src/store/connection/database.js';
import { listModels } from '../../src/store/models/models.js';
import { setDue } from '../support/jobs.js';
import { readSnapshot } from '../../src/store/snapshot/snapshot.js';
import { readSparkFactors } from '../../src/store/models/spark-tables.js';
import { cancelTraining, listTrainings } from '../../src/store/models/trainings.js';
import { saveTuned } from '../../src/store/models/tuning.js';
import type { Engine } from '../../src/training/fit/types.js';
import { openSparkEngine } from '../../src/training/spark/engine.js';
import { runCli, startCli, startProgram } from '../support/cli.js';
import { createTestFolder } from '../support/folder.js';
import { expectGroupGone, listProcesses, trainingProcessOf } from '../support/training-process.js';
import { insertTwoTastes } from '../support/rows.js';
import {
  type Cluster,
  SPARK_BIN,
  sparkArguments,
  startCluster,
  startTcpPostgres,
  type TcpPostgres,
} from './cluster.js';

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

/** Each user rates one half of their items high, and the other half low: no bias can explain that. */
async function createShop() {
  const db = await postgres.create();
  await insertTwoTastes(db);
  await db.pool.query('UPDATE reviews SET rating = CASE WHEN user_id / 2 % 2 = item_id / 2 % 2 THEN 5 ELSE 3 END');
  return db;
}

describe('fold-in gives the user vectors that Spark itself found', () => {
  const rank = 6;
  const pool = new Pool(1);
  let db: Database;
  let stars: SparseMatrix;
  let engine: Engine;
  beforeAll(async () => {
    db = await createShop();
    const { users, items, offsets, item, rating } = (await readSnapshot(db)).interactions;
    stars = { rows: users, columns: items, offsets, indices: item, values: rating };

    const submit = join(createTestFolder(), 'submit');
    const withUsers = `[ $# = 1 ] || set -- "\${@:1:$#-1}" '${here('job_with_users.py')}'`;
    writeFileSync(submit, `#!/bin/bash\n${withUsers}\nexec '${SPARK_BIN}/spark-submit' "$@"\n`, { mode: 0o755 });
    const PYTHONPATH = here('../../src/training/spark');
    const env = { ...cluster.env, PYTHONPATH, PYTHONDONTWRITEBYTECODE: '1', TMPDIR: createTestFolder() };
    for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
    engine = await openSparkEngine(db, pool, { ...readTrainingSettings().spark, submit });
  });
  afterAll(async () => {
    vi.unstubAllEnvs();
    await pool.close();
  });

  /** Our implicit factors are rotated, so vectors are compared by their scores for all items, which span the space. */
  async function expectSparksScores(
    itemFactors: Float32Array,
    vectorOf: (items: Int32Array, stars: Float32Array) => Float32Array,
  ): Promise<void> {
    const { rows, columns, offsets, indices, values } = stars;
    const sparkItems = (await readSparkFactors(db, columns, rank)).factors;
    const sparkUsers = (await readSparkFactors(db, rows, rank, 'alsobought_spark.user_factors')).factors;
    let [largestScore, largestGap] = [0, 0];
    for (let user = 0; user < rows; user++) {
      const [start, end] = [offsets[user], offsets[user + 1]];
      const vector = vectorOf(indices.subarray(start, end), values.subarray(start, end));
      for (let row = 0; row < columns; row++) {
        const sparks = dot(sparkUsers, user, sparkItems, row, rank);
        largestScore = Math.max(largestScore, sparks);
        largestGap = Math.max(largestGap, Math.abs(dot(vector, 0, itemFactors, row, rank) - sparks));
      }
    }
    console.log(
      `Scores up to ${largestScore.toFixed(2)} differ from Spark's by ${largestGap.toExponential(1)} at most`,
    );
    expect(largestScore).toBeGreaterThan(0.5);
    expect(largestGap).toBeLessThan(5e-4);
  }

  it('for lists, after 50 iterations', async () => {
    const weigh = (values: Float32Array) => values.map((value) => value / 5);
    const settings = { rank, regularization: 2, alpha: 10, iterations: 50, seed: 1 };
    const fit = await engine.fitImplicit({ ...stars, values: weigh(stars.values) }, settings, () => {});
    await expectSparksScores(fit.itemFactors, (items, values) => {
      const vector = new Float32Array(rank);
      foldIn(fit, items, weigh(values), items.length, vector);
      return vector;
    });
  });

  it('for ratings', async () => {
    const settings = { rank, regularization: 1, biasRegularization: 10, iterations: 3, seed: 1 };
    const fit = await engine.fitExplicit(stars, settings, () => {});
    await expectSparksScores(
      fit.itemFactors,
      (items, values) => foldInRatings(fit, items, values, items.length).factors,
    );
  });
});

it('trains both factorisations on schedule, into a version that serves lists and ratings', async () => {
  const db = await createShop();
  const explicit = { rank: 2, regularization: 1, biasRegularization: 10, iterations: 6 };
  await saveTuned(db, { explicit: { settings: explicit, interactions: 960, applied: true } });
  const ALSOBOUGHT_SCHEDULE = '0 0 29 2 *';
  await setDue(db, ALSOBOUGHT_SCHEDULE, new Date());
  const settings = {
    ALSOBOUGHT_SCHEDULE,
    ALSOBOUGHT_ENGINE: 'spark',
    ALSOBOUGHT_RANK: '2',
    ALSOBOUGHT_ITERATIONS: '3',
  };
  const earlier = (await cluster.state()).completedapps.length;
  const server = startCli(['serve'], { env: { ...cluster.env, ...settings, DATABASE_URL: db.url, PORT: '0' } });
  await server.waitFor(/training ended/);
  server.child.kill();
  await server.finished;
  expect(await listTrainings(db)).toMatchObject([{ reason: null, trigger: 'schedule', report: { engine: 'spark' } }]);
  await expect
    .poll(async () => (await cluster.state()).completedapps.slice(earlier))
    .toMatchObject([{ memoryperexecutor: 1500 }, { memoryperexecutor: 1500 }]);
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
  expect([await listModels(db), readdirSync(TMPDIR)]).toEqual([[], []]);

  const files = readdirSync(cluster.folder, { recursive: true, encoding: 'utf8' }).filter((path) =>
    /(stderr|stdout|\.log)$/.test(path),
  );
  const logs = [stderr, cluster.logs(), ...files.map((path) => readFileSync(join(cluster.folder, path), 'utf8'))].join(
    '\n',
  );
  expect(logs).toContain('CoarseGrainedExecutorBackend');
  expect(logs.includes(postgres.password)).toBe(false);
});

it.each<[string, () => NodeJS.ProcessEnv, string]>([
  ['Java is missing', () => ({ JAVA_HOME: createTestFolder() }), 'needs Java 17'],
  ['Spark is missing', () => ({ ALSOBOUGHT_SPARK_SUBMIT: undefined, SPARK_HOME: createTestFolder() }), 'Install Spark'],
  ['the database is the embedded one', () => ({ DATABASE_URL: undefined }), 'cannot reach the embedded database'],
])('says what to do when %s', async (_, change, advice) => {
  const env = { ...cluster.env, DATABASE_URL: (await postgres.create()).url, ...change() };
  expect(await runCli(['train', '--engine', 'spark'], { env })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(advice),
  });
});

it.skipIf(!existsSync(`${SHARED}/data/beauty`))(
  'scores within 5% of the local engine on Beauty',
  { timeout: 1_800_000 },
  async () => {
    const beauty = `${SHARED}/data/beauty`;
    const DATABASE_URL = (await postgres.create()).url;
    const env = { ...cluster.env, DATABASE_URL, ALSOBOUGHT_SPARK_ARGS: sparkArguments('-XX:+UseSerialGC') };
    const options = { env, cwd: createTestFolder() };
    const succeed = async (...args: string[]) => {
      const { status, stderr } = await runCli(args, options);
      expect(status, stderr).toBe(0);
    };
    await succeed('import', `${beauty}/train.csv.gz`, `${beauty}/items.jsonl.gz`);
    const ndcgOf = async (strategy: string): Promise<number> => {
      await succeed('recommend', '--all', '--strategy', strategy, '--out', 'lists.csv');
      const scorer = startProgram(process.execPath, [`${SHARED}/tools/score.mjs`, beauty, 'lists.csv'], options);
      return JSON.parse((await scorer.finished).stdout).ndcg;
    };
    const scoresOf = async (engine: string) => {
      // Spark solves each row exactly, in time that grows with the cube of the rank.
      const settings = ['--rank', '48', '--regularization', '100', '--alpha', '100', '--iterations', '8'];
      await succeed('train', '--engine', engine, ...settings);
      // The ranker would make up for much of a poor factorisation, so that is also scored alone.
      const scores = { blend: await ndcgOf('blend'), als: await ndcgOf('als') };
      console.log(`NDCG@10 with the ${engine} engine:`, scores);
      return scores;
    };
    const local = await scoresOf('local');
    expect(local.blend).toBeGreaterThan(0.05);
    const spark = await scoresOf('spark');
    expect(spark.blend).toBeGreaterThanOrEqual(0.95 * local.blend);
    expect(spark.als).toBeGreaterThanOrEqual(0.95 * local.als);
  },
);
