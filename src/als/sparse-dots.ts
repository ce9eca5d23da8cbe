import type { SparseMatrix } from '../domain.js';
import { addon } from './addon.js';

/** Up to four weighted sums of the first `count` of some rows. `weights` is count × sums. */
interface WeightedRows {
  rows: Int32Array;
  count: number;
  weights: Float32Array;
  sums: number;
}

/** `out` (asked × sums) gets the dot product of each asked row with each sum. */
export function sparseDots(matrix: SparseMatrix, summed: WeightedRows, asked: Int32Array, out: Float32Array): void {
  const { offsets, indices, values, columns } = matrix;
  const { rows, count, weights, sums } = summed;
  addon.sparseDots(offsets, indices, values, columns, sums, rows, count, weights, asked, asked.length, out);
}
