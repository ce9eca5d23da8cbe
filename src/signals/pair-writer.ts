import type { StoredSparse } from '../linalg/floats.js';
import { ScratchBuffer } from '../linalg/scratch-buffer.js';
import { COLUMN_FIGURES, columnSums } from '../linalg/sparse-sums.js';
import type { FeatureWriter } from './signal.js';
import { SPANS } from './spans.js';

/**
 * Writes the root of the mean strength between the history's items and each candidate, in an items × items matrix.
 * `byStrength` has the columns of the three spans, for each of an entry's values.
 */
export function pairWriter(matrix: StoredSparse, byStrength: number[][]): FeatureWriter {
  const kinds = byStrength.length;
  const columns = Int32Array.from(byStrength.flat());
  const scratch = new ScratchBuffer();
  return ({ count, rows: history, shares }, { rows, values, width }) => {
    const sums = scratch.reserve(rows.length * kinds * COLUMN_FIGURES);
    columnSums(matrix, kinds, { rows: history, count, weights: shares }, rows, sums);
    for (let to = 0, from = 0, end = rows.length * width; to < end; to += width) {
      for (let kind = 0; kind < kinds; kind++, from += COLUMN_FIGURES) {
        for (let span = 0; span < SPANS; span++)
          values[to + columns[kind * SPANS + span]] = Math.sqrt(sums[from + span]);
      }
    }
  };
}
