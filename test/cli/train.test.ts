import { afterAll, beforeAll, expect, it } from 'vitest';
import { readTrainingSettings } from '../../src/training/variables.js';
import { loadActiveModel } from '../../src/training/active-model.js';
import { runCli } from '../support/cli.js';
import { createTestDatabase, type TestDatabase } from '../support/database.js';
import { insertRows } from '../support/rows.js';

let db: TestDatabase;
beforeAll(async () => void (db = await createTestDatabase()));
afterAll(() => db.close());

const train = (args: string[], env = {}) => runCli(['train', ...args], { env: { DATABASE_URL: db.url, ...env } });

it('exits 1 without data, and otherwise trains with flags over the environment', async () => {
  const empty = await train(['--json']);
  expect(empty).toMatchObject({ status: 1, stderr: expect.stringContaining('no reviews or events') });
  expect(JSON.parse(empty.stdout)).toMatchObject({ version: null, status: 'failed' });

  await insertRows(db, [{ user: 'a', item: 'p', rating: 5 }]);
  const env = { ALSOBOUGHT_RANK: '9', ALSOBOUGHT_ALPHA: '7', ALSOBOUGHT_VIEW_WEIGHT: '0.25' };
  const { status, stdout } = await train(['--json', '--rank', '1', '--star-weights', '0,0,1,2,3'], env);
  expect([status, JSON.parse(stdout)]).toMatchObject([
    0,
    {
      version: 1,
      status: 'succeeded',
      seconds: { als: expect.any(Number) },
      report: { settings: { rank: 1, alpha: 7 } },
    },
  ]);
  expect((await loadActiveModel(db))?.model.interest).toMatchObject({ view: 0.25, stars: [0, 0, 1, 2, 3] });
});

it.each([
  ['--rank', '0'],
  ['--star-weights', '1,2,,4,5'],
])('exits 2 for %s %s, naming the flag', async (flag, value) => {
  expect(await train([flag, value])).toMatchObject({ status: 2, stderr: expect.stringContaining(flag) });
});

it('says what to install when Spark is missing', async () => {
  const env = {
    ALSOBOUGHT_SPARK_SUBMIT: './no-spark-submit',
    ALSOBOUGHT_SPARK_JDBC_URL: 'jdbc:postgresql://127.0.0.1/shop',
  };
  expect(await train(['--engine', 'spark'], env)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('pip install pyspark'),
  });
});

it('names a setting that is wrong, and splits arguments for Spark as a shell would', () => {
  expect(() => readTrainingSettings({ ALSOBOUGHT_STAR_WEIGHTS: '1,2' })).toThrow('ALSOBOUGHT_STAR_WEIGHTS');
  expect(() => readTrainingSettings({ ALSOBOUGHT_SPARK_JDBC_URL: 'jdbc:postgresql:shop?password=x' })).toThrow(
    'leave the password out',
  );
  const { args } = readTrainingSettings({ ALSOBOUGHT_SPARK_ARGS: `--conf  a="b c" '$HOME "d"'` }).spark;
  expect(args).toEqual(['--conf', 'a=b c', '$HOME "d"']);
});
