/** Native dense algebra for serving and ranking. Matrices are row-major, and `matrix` is always rows × rank. */
import type { RankedItems } from '../domain.js';
import { addon } from './addon.js';
import { bitsOf, type Floats } from './floats.js';
import { ScratchBuffer } from './scratch-buffer.js';

/** `out` (count × q) gets the dot product of each of the first `count` listed rows with each query (q × rank). */
export function dotRows(
  matrix: Floats,
  rank: number,
  rows: Int32Array,
  count: number,
  queries: Float32Array,
  out: Float32Array,
): void {
  addon.dotRows(bitsOf(matrix), rank, rows, count, queries, out);
}

/** `out` (q × rank, which sets q) gets q weighted sums of the first `count` listed rows. `weights` is q × count. */
export function sumRows(
  matrix: Floats,
  rank: number,
  rows: Int32Array,
  count: number,
  weights: Float32Array,
  out: Float32Array,
): void {
  addon.sumRows(bitsOf(matrix), rank, rows, count, out, weights);
}

/** A copy of the listed rows, one after another, at the start of `out`. */
export function gatherRows(
  matrix: Floats,
  rank: number,
  rows: Int32Array,
  out: Float32Array = new Float32Array(rows.length * rank),
): Float32Array {
  addon.gatherRows(bitsOf(matrix), rank, rows, rows.length, rank, out);
  return out;
}

const gathered = new ScratchBuffer();

/** `out` (count × others) gets the dot product of each of the first `count` listed rows with each of some others. */
export function dotRowPairs(
  matrix: Floats,
  rank: number,
  rows: Int32Array,
  count: number,
  others: Int32Array,
  out: Float32Array,
): void {
  const size = others.length * rank;
  dotRows(matrix, rank, rows, count, gatherRows(matrix, rank, others, gathered.reserve(size)).subarray(0, size), out);
}

interface ScanOptions {
  /** A factor for each row's score, such as 1 / norm. */
  scale?: Float32Array;
  /** Scan only these. */
  rows?: Int32Array;
}

/**
 * For each query (q × rank), the k rows with the largest dot product, by an exact scan; ties go to the lower row. From
 * eight queries on, the scan is a blocked product: several times faster a query, and rounded differently in the last bit.
 */
export function topRows(
  matrix: Floats,
  rank: number,
  queries: Float32Array,
  k: number,
  { scale, rows }: ScanOptions = {},
): RankedItems[] {
  const count = Math.floor(queries.length / rank);
  const most = Math.min(k, rows?.length ?? Math.floor(matrix.length / rank));
  const memory = new ArrayBuffer(4 * count * (2 * most + 1));
  const best = new Int32Array(memory, 0, count * most);
  const scores = new Float32Array(memory, best.byteLength, count * most);
  const found = new Int32Array(memory, 2 * best.byteLength, count);
  if (rows) addon.topRows(bitsOf(matrix), rank, rows, rows.length, scale ?? null, queries, most, best, scores, found);
  else addon.topRows(bitsOf(matrix), rank, null, scale ?? null, queries, most, best, scores, found);

  const lists: RankedItems[] = [];
  for (let query = 0; query < count; query++) {
    const start = query * most;
    const end = start + found[query];
    lists.push({ items: best.subarray(start, end), scores: scores.subarray(start, end) });
  }
  return lists;
}

/** `out` (m × n) = a (m × k) · b (k × n). With `transposeA`, `a` is stored as k × m. */
export function multiply(
  a: Float32Array,
  b: Float32Array,
  out: Float32Array,
  m: number,
  k: number,
  n: number,
  options?: { transposeA?: boolean },
): void {
  addon.multiply(m, k, n, options?.transposeA ?? false, a, b, out);
}
