import { describe, expect, it } from 'vitest';
import { addon } from '../../src/linalg/addon.js';
import { solveRow } from '../../src/als/reference.js';
import { dot, expectClose, products, randomFloats, randomStars, rowsOf, sparseOf, transposed } from './algebra.js';
import { onEverySimdPath } from './paths.js';

onEverySimdPath(() => {
  // The first four widths have code of their own.
  it.each([16, 32, 64, 128, 48, 528])('takes the steps of the reference solver on rows of width %i', (width) => {
    const table = randomStars(12, 30);
    const { offsets, indices, values } = sparseOf(table);
    const [fixed, solved] = [randomFloats(30 * width, 1), randomFloats(12 * width, 2)];
    const diagonal = randomFloats(width, 3).map((value) => 10 + 5 * value);
    const coupling = randomFloats(width * width, 4).map((value) => value / 4);
    const ys = rowsOf(fixed, width);
    const wanted = rowsOf(solved, width).map((start, row) => {
      const entries = table[row].flatMap((v, at) => (v ? [{ y: ys[at], weight: 2 * v - 1, target: 3 * v + 1 }] : []));
      const [pull] = products([start], transposed(rowsOf(coupling, width)));
      return solveRow({ diagonal: [...diagonal], pull, entries }, start, 3);
    });
    addon.sweepRows(
      solved,
      width,
      fixed,
      offsets,
      indices,
      values,
      diagonal,
      2,
      -1,
      3,
      1,
      null,
      3,
      null,
      coupling,
      null,
    );
    expectClose(solved, wanted.flat(), 1e-4);
  });

  it.each([1, 47, 100])('runs a network on %i rows as plain arithmetic does', (count) => {
    const [inputs, width] = [9, 32];
    const [weights, units, features] = [inputs * width, 3 * width, count * inputs].map(randomFloats);
    const [biases, floors, outer] = rowsOf(units, width);
    const wanted = products(rowsOf(features, inputs), transposed(rowsOf(weights, width))).map((sums) =>
      dot(
        sums.map((sum, unit) => Math.max(sum + biases[unit], floors[unit])),
        outer,
      ),
    );
    const out = new Float32Array(count);
    addon.runNetwork(weights, width, units, count, features, out);
    expectClose(out, wanted, 1e-5);
  });
});

const floats = (length: number) => new Float32Array(length).fill(1);
const rows = () => Int32Array.of(0, 2);

/** A sound call of each function, with arrays no longer than it needs. */
// prettier-ignore
const CALLS: Record<string, () => unknown[]> = {
  rotateRows: () => [floats(32), 16, floats(256)],
  addGramian: () => [floats(32), 16, floats(256)],
  sumGramians: () => [floats(512), 16, floats(256)],
  diagonalise: () => [floats(256), 16, 3, floats(256), floats(16)],
  sweepRows: () => [
    floats(16), 16, floats(48), Uint32Array.of(0, 2), rows(), floats(2), floats(16), 1, 0, 1, 0, 0, 3, floats(256), floats(256),
    floats(256),
  ],
  foldIn: () => [floats(15), 5, rows(), 2, floats(2), floats(5), 1, 1, 0, 1, 0, floats(5)],
  dotRows: () => [floats(15), 5, rows(), 2, floats(10), floats(4)],
  sumRows: () => [floats(15), 5, rows(), 2, floats(10), floats(4)],
  gatherRows: () => [floats(15), 5, rows(), 2, 6, floats(12)],
  runNetwork: () => [floats(32), 16, floats(48), 3, floats(6), floats(3)],
  sumUnits: () => [floats(32), 16, floats(48), floats(2)],
  unitSlopes: () => [floats(32), 16, floats(48), floats(2), floats(32)],
  columnSums: () => [
    1, Uint32Array.of(0, 1, 1, 2), Int32Array.of(4, 0), floats(2), 5, rows(), 2, floats(6), Int32Array.of(), floats(0),
  ],
  sparseDots: () => [
    Uint32Array.of(0, 1, 1, 2), Int32Array.of(4, 0), floats(2), 5, 3, rows(), 2, floats(6), rows(), 2, floats(6),
  ],
  topColumns: () => [
    floats(1), Uint32Array.of(0, 1, 1, 2), Int32Array.of(4, 0), floats(2), 5, rows(), 2, floats(2), 2, floats(9), new Int32Array(0),
  ],
  topRows: () => [floats(15), 5, rows(), 2, floats(3), floats(5), 2, new Int32Array(2), floats(2), new Int32Array(1)],
  encodeRows: () => [floats(15), 5, new Int8Array(48), floats(3), floats(3)],
  shortlistRows: () => [5, new Int8Array(48), floats(3), floats(3), floats(5), 2, new Int32Array(3)],
  multiply: () => [2, 3, 4, false, floats(6), floats(12), floats(8)],
};

describe.each(Object.entries(CALLS))('%s', (name, sound) => {
  const call = (args: unknown[]) => () => Reflect.get(addon, name)(...args);

  it('throws when any array is one number short', () => {
    expect(call(sound())).not.toThrow();
    for (const [at, argument] of sound().entries()) {
      const isArray = [Float32Array, Int8Array, Int32Array, Uint32Array].some((type) => argument instanceof type);
      if (isArray && argument.length > 0) {
        expect(call(sound().with(at, argument.subarray(1))), `argument ${at}`).toThrow(RangeError);
      }
    }
  });

  it('throws when any argument is missing, of another type or not finite', () => {
    for (const [at, argument] of sound().entries()) {
      for (const wrong of [undefined, 'text', [1, 2], new Float64Array(256)]) {
        expect(call(sound().with(at, wrong)), `argument ${at}`).toThrow(TypeError);
      }
      if (typeof argument === 'number') expect(call(sound().with(at, NaN)), `argument ${at}`).toThrow(RangeError);
    }
  });
});

it.each(['sweepRows', 'foldIn', 'dotRows', 'sumRows', 'gatherRows', 'topRows'])(
  '%s throws on a row outside the matrix',
  (name) => {
    const args = CALLS[name]();
    const at = args.findIndex((argument) => argument instanceof Int32Array);
    for (const row of [-1, 3]) {
      expect(() => Reflect.get(addon, name)(...args.with(at, Int32Array.of(0, row)))).toThrow(/outside the matrix/);
    }
  },
);

it('prefetch passes over rows outside the array, and throws on what is no array', () => {
  expect(() => addon.prefetch(new Uint8Array(3), 2 ** 30, Int32Array.of(-1, 0, 2 ** 31 - 1))).not.toThrow();
  expect(() => Reflect.get(addon, 'prefetch' as string)([1, 2], 4, rows())).toThrow(TypeError);
});

it.each(['sparseDots', 'topColumns', 'columnSums'])('%s throws on a column outside the matrix', (name) => {
  const at = CALLS[name]().findIndex((argument) => argument instanceof Int32Array);
  for (const column of [-1, 5]) {
    const args = CALLS[name]().with(at, Int32Array.of(4, column));
    expect(() => Reflect.get(addon, name)(...args)).toThrow(/outside the matrix/);
  }
});

it('orders places by their scores, and equal ones by place', () => {
  const order = new Int32Array(6);
  addon.orderByScore(order, Float32Array.of(0.5, -1, 2, 0.5, -Infinity, 0));
  expect([...order]).toEqual([2, 0, 3, 5, 1, 4]);
});

it('always has the portable path, and refuses one that it lacks', () => {
  expect(addon.simdPaths().at(-1)).toBe('portable');
  expect(() => addon.useSimdPath('mmx')).toThrow(RangeError);
});
