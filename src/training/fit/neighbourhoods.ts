/** The indexes over the item factors, and each item's ready list of similar items. */
import { topRows } from '../../als/dense.js';
import { stackRows } from '../../content/stack-rows.js';
import type { SparseRows } from '../../content/weighting.js';
import type { SparseMatrix } from '../../domain.js';
import { buildHnsw, openHnsw } from '../../model/hnsw.js';
import type { Model, Signals } from '../../model/model.js';
import { defineTask, type Pool, type RowRange } from '../../pool/pool.js';
import { toShared } from '../../pool/shared.js';
import { Similarity } from '../../recommend/similarity.js';
import { listLength, packLists } from './item-lists.js';
import type { FitSettings } from './types.js';

/** Up to so many numbers in the factors, scanning them all answers a request as quickly as an index does. */
const SCANNED_FOR_USERS = 2_000_000;
/** Up to so many items, a blocked product of all pairs takes less time than building an index and asking it. */
const SCANNED_FOR_ITEMS = 100_000;
const NEAREST_BY_FACTORS = 24;
const BATCH = 256;

interface SimilarJob {
  signals: Signals;
  /** A cosine index, or null to scan. */
  index: Uint8Array | null;
  most: number;
}

export async function similarRows(job: SimilarJob & RowRange): Promise<SparseRows> {
  const { signals, most, start, end } = job;
  const { itemFactors, rank } = signals.factors;
  const index = job.index && (await openHnsw(job.index, rank, 'cosine'));
  const similarity = new Similarity(signals);
  const factorsOf = (first: number, last: number): Float32Array => itemFactors.subarray(first * rank, last * rank);
  let batch: Int32Array[] = [];
  const nearestTo = (row: number): Int32Array => {
    if (index)
      return signals.inverseNorms[row] > 0
        ? index.search(factorsOf(row, row + 1), NEAREST_BY_FACTORS).items
        : new Int32Array(0);
    if ((row - start) % BATCH === 0) {
      const queries = factorsOf(row, Math.min(end, row + BATCH));
      batch = topRows(itemFactors, rank, queries, NEAREST_BY_FACTORS, { scale: signals.inverseNorms }).map(
        ({ items }) => items,
      );
    }
    return batch[(row - start) % BATCH];
  };
  try {
    return packLists(job, most, (row) => similarity.rank(row, nearestTo(row), most, () => true));
  } finally {
    index?.close();
  }
}

const similarTask = defineTask(new URL('../../../dist/training/fit/neighbourhoods.js', import.meta.url), similarRows);

interface Building {
  pool: Pool;
  signals: Signals;
  settings: Pick<FitSettings, 'index' | 'seed'>;
  onProgress: (fraction: number) => void;
}

/** Of the fitted items. Null where a scan serves instead. */
async function indexIfNeeded(
  { pool, signals, settings }: Building,
  space: 'ip' | 'cosine',
): Promise<Uint8Array | null> {
  const { itemFactors: vectors, rank } = signals.factors;
  const rows = toShared(Int32Array.from(signals.inverseNorms.keys()).filter((row) => signals.inverseNorms[row] > 0));
  const large = space === 'ip' ? vectors.length > SCANNED_FOR_USERS : signals.inverseNorms.length > SCANNED_FOR_ITEMS;
  const needed = settings.index === 'auto' ? large : settings.index === 'hnsw';
  return needed && rows.length > 0 ? buildHnsw(pool, { vectors, rank, rows, space, seed: settings.seed }) : null;
}

/** The cosine index is asked once for each item and then dropped, so no server has to hold it. */
async function similarLists(building: Building): Promise<SparseMatrix> {
  const { pool, signals, onProgress } = building;
  const items = signals.inverseNorms.length;
  const index = await indexIfNeeded(building, 'cosine');
  const before = index ? 0.7 : 0;
  const parts = await pool.overRows(similarTask, { signals, index, most: listLength(items, 24, 60) }, items, {
    // Each task opens the index for itself, so with one there are few tasks.
    chunk: Math.max(BATCH, items / (index ? 4 * pool.threads : 32)),
    onProgress: (done) => onProgress(before + ((1 - before) * done) / items),
  });
  return stackRows(parts, items);
}

export async function buildNeighbourhoods(building: Building): Promise<Pick<Model, 'index' | 'similar'>> {
  const [index, similar] = await Promise.all([indexIfNeeded(building, 'ip'), similarLists(building)]);
  return { index, similar };
}
