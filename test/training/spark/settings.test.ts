import { expect, it } from 'vitest';
import { readTrainingSettings } from '../../../src/training/variables.js';
import { masterOf, submitOptions } from '../../../src/training/spark/arguments.js';
import { jdbcOf } from '../../../src/training/spark/jdbc.js';
import { sparkRegularization } from '../../../src/training/spark/objective.js';

const external = (connectionString: string) => ({ connection: { connectionString }, embedded: false });

it('gives executors an address without the password, and the password apart', () => {
  expect(
    jdbcOf(external('postgres://shop:p%40ss@127.0.0.1:6543/my%20shop?sslmode=disable&application_name=x')),
  ).toEqual({
    url: 'jdbc:postgresql://127.0.0.1:6543/my%20shop?sslmode=disable',
    user: 'shop',
    password: 'p@ss',
  });
  expect(jdbcOf(external('postgres://shop@[::1]:5432/shop?password=x')).url).toBe('jdbc:postgresql://[::1]:5432/shop');
  expect(jdbcOf(external('postgres://shop@127.0.0.1/shop?sslmode=no-verify')).url).toMatch(/\?sslmode=require$/);
});

it('says that executors can reach neither the embedded database nor a socket', () => {
  expect(() => jdbcOf({ connection: {}, embedded: true })).toThrow(/embedded database.*DATABASE_URL/);
  expect(() => jdbcOf(external('postgres://shop@localhost/shop?host=/run/shop'))).toThrow(/need TCP/);
});

it("divides λ by the geometric mean of the counts of each entry's user and item", () => {
  // Four users with all of nine items, and one user and one item with nothing: √(9 · 4) = 6.
  const offsets = Uint32Array.of(0, 9, 18, 27, 36, 36);
  const indices = Int32Array.from({ length: 36 }, (_, entry) => entry % 9);
  expect(sparkRegularization(30, { rows: 5, columns: 10, offsets, indices, values: new Float32Array(36) })).toBeCloseTo(
    5,
  );
});

const withArguments = (ALSOBOUGHT_SPARK_ARGS: string, env = {}) =>
  readTrainingSettings({ ALSOBOUGHT_SPARK_ARGS, ...env }).spark;
const lastValue = (options: string[], name: string) => options[options.lastIndexOf(name) + 1];

it.each(['--jars a.jar', '--jars=a.jar', '--conf spark.jars=a.jar', '--verbose --jars a.jar --conf spark.jars=b.jar'])(
  'adds the JDBC driver to the jars of %s',
  (args) => {
    const options = submitOptions(withArguments(args, { ALSOBOUGHT_SPARK_JDBC_JAR: 'pg.jar' }));
    expect(lastValue(options, '--jars')).toBe('a.jar,pg.jar');
  },
);

it("adds the JDBC driver to the operator's packages, and keeps Spark's driver on this machine", () => {
  const options = submitOptions(withArguments('--packages a:b:1 --deploy-mode cluster --executor-memory 8g'));
  expect(lastValue(options, '--packages')).toMatch(/^a:b:1,org\.postgresql:postgresql:/);
  expect([lastValue(options, '--deploy-mode'), lastValue(options, '--executor-memory')]).toEqual(['client', '8g']);
});

it('finds a master that is named among the arguments', () => {
  const given = ['--master yarn', '--conf spark.master=yarn', '--executor-memory 8g'];
  expect(given.map((args) => masterOf(withArguments(args)))).toEqual(['yarn', 'yarn', undefined]);
});
