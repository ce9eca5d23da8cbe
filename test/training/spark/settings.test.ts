import { expect, it } from 'vitest';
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
