import type { RankedItems } from '../domain.js';
import { addon, type CodedRows } from './addon.js';
import { topRows } from './dense.js';
import { bitsOf, type Floats } from './floats.js';
import { widthFor } from './memory.js';

export type Scan = (query: Float32Array, k: number) => RankedItems;

/**
 * Gives just what `topRows` does for one query. It first goes through a copy of one byte a number, whose error is known,
 * and then reads only the rows that may be among the best.
 */
export function codedScan(matrix: Floats, rank: number): Scan {
  const count = matrix.length / rank;
  const coded: CodedRows = [
    rank,
    new Int8Array(count * widthFor(rank)),
    new Float32Array(count),
    new Float32Array(count),
  ];
  addon.encodeRows(bitsOf(matrix), ...coded);
  const shortlist = new Int32Array(count);
  return (query, k) => {
    const rows = shortlist.subarray(0, addon.shortlistRows(...coded, query, k, shortlist));
    return topRows(matrix, rank, query, k, { rows })[0];
  };
}
