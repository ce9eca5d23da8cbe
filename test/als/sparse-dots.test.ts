import fc from 'fast-check';
import { expect, it } from 'vitest';
import { sparseDots } from '../../src/als/sparse-dots.js';
import { products, sparseOf, transposed } from './algebra.js';

const whole = fc.integer({ min: 0, max: 3 });
const table = fc.array(fc.array(whole, { minLength: 40, maxLength: 40 }), { minLength: 8, maxLength: 8 });
const someRows = fc.array(fc.nat(7), { minLength: 1 });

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
