import fc from 'fast-check';
import { expect, it } from 'vitest';
import { columnSums, sparseDots, topColumns } from '../../src/linalg/sparse-sums.js';
import { products, sparseOf, transposed } from './algebra.js';

const whole = fc.integer({ min: 0, max: 3 });
const table = fc.array(fc.array(whole, { minLength: 40, maxLength: 40 }), { minLength: 8, maxLength: 8 });
const someRows = fc.array(fc.nat(7), { minLength: 1 });
/** The kernel hashes the columns of a wide matrix, and looks up those of a narrow one. */
const widths = fc.constantFrom(40, 70_000);

it('gives what dense arithmetic gives, whatever was asked before', () => {
  fc.assert(
    fc.property(table, someRows, someRows, fc.integer({ min: 1, max: 4 }), (dense, summed, asked, sums) => {
      const weights = summed.map((_, at) => Array.from({ length: sums }, (_, sum) => (at + 2 * sum) % 5));
      const totals = products(transposed(weights), transposed(summed.map((row) => dense[row])));
      const out = new Float32Array(asked.length * sums);
      const rows = Int32Array.from(summed);
      const weighted = { rows, count: rows.length, weights: Float32Array.from(weights.flat()), sums };
      sparseDots(sparseOf(dense), weighted, Int32Array.from(asked), out);
      const chosen = asked.map((row) => dense[row]);
      expect([...out]).toEqual(products(chosen, totals).flat());
    }),
    { seed: 1, numRuns: 50 },
  );
});

it('gives three sums and the largest value of the asked columns', () => {
  fc.assert(
    fc.property(table, someRows, fc.uniqueArray(fc.nat(39)), widths, (dense, summed, asked, width) => {
      const weights = summed.map((_, at) => [1, at % 3, 2 - (at % 2)]);
      const out = new Float32Array(4 * asked.length).fill(9);
      const weighted = {
        rows: Int32Array.from(summed),
        count: summed.length,
        weights: Float32Array.from(weights.flat()),
      };
      columnSums({ ...sparseOf(dense), columns: width }, 1, weighted, Int32Array.from(asked), out);
      const columns = asked.map((column) => summed.map((row) => dense[row][column]));
      expect([...out]).toEqual(
        columns.flatMap((values) => [...products([values], transposed(weights))[0], Math.max(...values)]),
      );
    }),
    { seed: 1, numRuns: 50 },
  );
});

it('finds the columns in which a boosted sum of rows is largest, the lower first of two that tie', () => {
  const boosting = fc.option(fc.array(whole, { minLength: 80, maxLength: 80 }));
  fc.assert(
    fc.property(table, someRows, boosting, fc.nat(45), widths, (dense, summed, boosts, room, columns) => {
      const weights = summed.map((_, at) => at % 3);
      const [sums] = products([weights], transposed(summed.map((row) => dense[row])));
      const wanted = sums
        .map((sum, column) => ({ column, score: sum * (1 + (boosts?.[2 * column] ?? 0)) }))
        .filter(({ score }) => score > 0)
        .sort((a, b) => b.score - a.score);
      // Each value in two parts, which the mix puts together again.
      const plain = sparseOf(dense);
      const matrix = {
        ...plain,
        columns,
        values: Float32Array.from([...plain.values].flatMap((value) => [value - 1, 2])),
      };
      const found = topColumns(
        {
          matrix,
          mix: Float32Array.of(1, 0.5),
          ...(boosts && {
            boosts: { values: Float32Array.from({ length: 2 * columns }, (_, at) => boosts[at]), stride: 2 },
          }),
        },
        { rows: Int32Array.from(summed), count: summed.length, weights: Float32Array.from(weights) },
        new Int32Array(room),
      );
      expect([...found]).toEqual(wanted.slice(0, room).map(({ column }) => column));
    }),
    { seed: 1, numRuns: 100 },
  );
});
