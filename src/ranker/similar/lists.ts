/** Each item's ready list of similar items. */
import type { SparseMatrix } from '../../domain.js';
import { type SparseRows, stackRows } from '../../linalg/stack-rows.js';
import { defineTask, type Pool, type RowRange } from '../../pool/pool.js';
import type { IndexSettings } from '../../signals/factors/user-index.js';
import type { SignalArrays } from '../../signals/index.js';
import { listLength, packLists } from '../../signals/item-lists.js';
import { findNearest, type NearestMethod, nearestOf } from '../../signals/similar/nearest-items.js';
import type { Mlp } from '../network/mlp.js';
import { nearestToEach, Similarity } from './similarity.js';

/** How many items each is compared with in a large catalogue. Up to twice as many, comparing all pairs is as quick. */
const SURROUNDINGS = 25_000;
const SHORTEST_LIST = 24;

export function similarRows(
  job: { signals: SignalArrays; network?: Mlp; nearest: Int32Array; most: number } & RowRange,
): SparseRows {
  const { signals, network, nearest, most } = job;
  const similarity = new Similarity(signals, network);
  return packLists(job, most, (row) => similarity.rank(row, nearestOf(nearest, row), most, () => true));
}

/** The same lists for a few rows alone. Those of the others are empty. */
export function similarListsOf(signals: SignalArrays, network: Mlp, subjects: number[]): SparseMatrix {
  const items = signals.inverseNorms.length;
  const rows = Int32Array.from(new Set(subjects));
  const nearest = new Map(nearestToEach(signals, rows).map((found, at) => [rows[at], found]));
  const similarity = new Similarity(signals, network);
  const none = { items: new Int32Array(0), scores: new Float32Array(0) };
  const lists = packLists({ start: 0, end: items }, SHORTEST_LIST, (row) => {
    const found = nearest.get(row);
    return found ? similarity.rank(row, found, SHORTEST_LIST, () => true) : none;
  });
  return stackRows([lists], items);
}

const similarTask = defineTask(import.meta.url, similarRows);

interface Building {
  pool: Pool;
  signals: SignalArrays;
  network?: Mlp;
  settings: IndexSettings;
  onProgress: (fraction: number) => void;
}

/** Every item is asked about just once, so blocked products are several times quicker than building an index to ask. */
export function nearestMethod(items: number, { index, seed }: IndexSettings): NearestMethod {
  if (index === 'hnsw') return { kind: 'hnsw', seed };
  return index === 'auto' && items > 2 * SURROUNDINGS
    ? { kind: 'cells', surroundings: SURROUNDINGS }
    : { kind: 'exact' };
}

export async function similarLists({ pool, signals, network, settings, onProgress }: Building): Promise<SparseMatrix> {
  const items = signals.inverseNorms.length;
  const nearest = await findNearest(pool, signals, nearestMethod(items, settings), (done) => onProgress(0.8 * done));
  const parts = await pool.overRows(
    similarTask,
    { signals, network, nearest, most: listLength(items, SHORTEST_LIST, 60) },
    items,
    {
      onProgress: (done) => onProgress(0.8 + (0.2 * done) / items),
    },
  );
  return stackRows(parts, items);
}
