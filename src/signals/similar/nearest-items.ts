/** For every fitted item, the items whose factors have the largest cosine with its own. */
import { topRows } from '../../linalg/dense.js';
import { rowIn } from '../../linalg/floats.js';
import { buildHnsw } from '../../linalg/hnsw.js';
import { openHnsw } from '../../linalg/hnsw-search.js';
import { defineTask, type Pool, type RowRange } from '../../pool/pool.js';
import { sharedInt32, toShared } from '../../pool/shared.js';
import { fittedRows } from '../factors/user-index.js';
import type { FactorArrays } from '../factors/user-vectors.js';
import { type Cells, gatherFactors, groupIntoCells } from './cells.js';

/** An item is among its own nearest. */
export const NEAREST = 24;
const CELL_SIZE = 256;
/** Beyond this, cells grow larger instead of more, so that the time stays in proportion to the catalogue. */
const MOST_CELLS = 2048;

interface Job {
  space: FactorArrays;
  /** The fitted rows. */
  rows: Int32Array;
  /** Items × `NEAREST`, to be filled, best first. −1 is none. */
  table: Int32Array;
}

export function nearestOf(table: Int32Array, row: number): Int32Array {
  const list = table.subarray(row * NEAREST, (row + 1) * NEAREST);
  return list[NEAREST - 1] >= 0 ? list : list.subarray(0, list.indexOf(-1));
}

function compare({ space, table }: Job, asking: Int32Array, among: Int32Array): void {
  const { itemFactors, rank } = space.factors;
  const options = { scale: space.inverseNorms, rows: among };
  topRows(itemFactors, rank, gatherFactors(space, asking), NEAREST, options).forEach(({ items }, at) =>
    table.set(items, asking[at] * NEAREST),
  );
}

export function compareWithAll(job: Job & RowRange): void {
  compare(job, job.rows.subarray(job.start, job.end), job.rows);
}

/** Here the range is one of cells. */
export function compareWithSurroundings(job: Job & { cells: Cells; surroundings: number } & RowRange): void {
  const { space, cells, start, end } = job;
  const { itemFactors, rank } = space.factors;
  const centres = cells.centres.subarray(start * rank, end * rank);
  topRows(itemFactors, rank, centres, job.surroundings, { scale: space.inverseNorms, rows: job.rows }).forEach(
    ({ items }, at) =>
      compare(job, cells.members.subarray(cells.offsets[start + at], cells.offsets[start + at + 1]), items),
  );
}

export function askIndex({ space, rows, table, index, start, end }: Job & { index: Uint8Array } & RowRange): void {
  const { itemFactors, rank } = space.factors;
  const hnsw = openHnsw(index, rank, 'cosine');
  for (const row of rows.subarray(start, end)) {
    table.set(hnsw.search(rowIn(itemFactors, rank, row), NEAREST).items, row * NEAREST);
  }
}

/** With `cells`, an item is compared only with the `surroundings` rows that are nearest to the centre of its cell. */
export type NearestMethod =
  { kind: 'exact' } | { kind: 'hnsw'; seed: number } | { kind: 'cells'; surroundings: number };

/** A table for `nearestOf`. */
export async function findNearest(
  pool: Pool,
  { factors, inverseNorms }: FactorArrays,
  method: NearestMethod,
  onProgress: (fraction: number) => void = () => undefined,
): Promise<Int32Array> {
  const space = { factors, inverseNorms: toShared(inverseNorms) };
  const rows = toShared(fittedRows(space));
  const job = { space, rows, table: sharedInt32(space.inverseNorms.length * NEAREST).fill(-1) };
  const reporting = (from: number, total: number) => (done: number) => onProgress(from + ((1 - from) * done) / total);

  if (method.kind === 'exact') {
    await pool.overRows(defineTask(import.meta.url, compareWithAll), job, rows.length, {
      chunk: 4 * CELL_SIZE,
      onProgress: reporting(0, rows.length),
    });
  } else if (method.kind === 'hnsw') {
    const { itemFactors: vectors, rank } = space.factors;
    const index = await buildHnsw(pool, { vectors, rank, rows, space: 'cosine', seed: method.seed });
    // Each range opens the index for itself, so there are few.
    const options = { chunk: rows.length / (4 * pool.threads), onProgress: reporting(0.5, rows.length) };
    await pool.overRows(defineTask(import.meta.url, askIndex), { ...job, index }, rows.length, options);
  } else {
    const count = Math.min(MOST_CELLS, Math.ceil(rows.length / CELL_SIZE));
    const cells = await groupIntoCells(pool, space, rows, count);
    const input = { ...job, cells, surroundings: method.surroundings };
    await pool.overRows(defineTask(import.meta.url, compareWithSurroundings), input, count, {
      chunk: 32,
      onProgress: reporting(0.1, count),
    });
  }
  return job.table;
}
