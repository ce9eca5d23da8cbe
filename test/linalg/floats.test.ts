import fc from 'fast-check';
import { expect, it } from 'vitest';
import { addon } from '../../src/linalg/addon.js';
import { dotRows, gatherRows, sumRows, topRows } from '../../src/linalg/dense.js';
import { floatAt, type Floats, rowIn } from '../../src/linalg/floats.js';
import { sparseDots } from '../../src/linalg/sparse-sums.js';
import { randomFloats, randomStars, sparseOf } from './algebra.js';
import { onEverySimdPath } from './paths.js';

function halved(floats: Float32Array): Floats {
  const halves = new Uint16Array(floats.length);
  addon.halve(floats, halves);
  return { length: floats.length, halves };
}

/** Halving leaves these as they are, and floats add them exactly in any order. */
const wholes = (length: number, seed: number) => randomFloats(length, seed).map((value) => Math.round(4 * value));

it('halves a float to within a 256th of it', () => {
  const size = fc.float({ min: Math.fround(1e-30), max: Math.fround(1e30), noNaN: true });
  fc.assert(
    fc.property(size, fc.constantFrom(1, -1), (value, sign) => {
      const floats = halved(Float32Array.of(0, sign * value));
      expect(Math.abs(floatAt(floats, 1) - sign * value)).toBeLessThanOrEqual(value / 256);
      expect([...rowIn(floats, 2, 0)]).toEqual([0, floatAt(floats, 1)]);
    }),
    { seed: 1 },
  );
});

it('sums halved sparse rows as it sums whole ones', () => {
  const matrix = sparseOf(randomStars(12, 30));
  const rows = Int32Array.of(11, 4, 9);
  const dotsOf = (values: Floats) => {
    const out = new Float32Array(3);
    sparseDots({ ...matrix, values }, { rows, count: 3, weights: Float32Array.of(1, 2, 3), sums: 1 }, rows, out);
    return out;
  };
  expect(dotsOf(halved(matrix.values))).toEqual(dotsOf(matrix.values));
});

onEverySimdPath(() => {
  it('reads a halved matrix as it reads a whole one', () => {
    const someRows = fc.uniqueArray(fc.nat(99), { size: 'large' }).map((rows) => Int32Array.from(rows));
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 130 }), someRows, fc.constantFrom(1, 3, 9), (rank, rows, count) => {
        const [matrix, queries, weights] = [100 * rank, count * rank, count * rows.length].map(wholes);
        const resultsOf = (floats: Floats) => {
          const [dots, sums] = [new Float32Array(rows.length * count), new Float32Array(count * rank)];
          dotRows(floats, rank, rows, rows.length, queries, dots);
          sumRows(floats, rank, rows, rows.length, weights, sums);
          const best = [{}, { rows }].flatMap((options) => topRows(floats, rank, queries, 5, options));
          const arrays = [dots, sums, gatherRows(floats, rank, rows), ...best.flatMap(Object.values)];
          return arrays.map((array) => Array.from<number, number>(array, (value) => value + 0));
        };
        expect(resultsOf(halved(matrix))).toEqual(resultsOf(matrix));
      }),
      { seed: 1, numRuns: 30 },
    );
  });
});
