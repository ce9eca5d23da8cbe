/** The classic baseline of Deshpande and Karypis 2004: an item scores the sum of its cosines with the user's items. */
import type { Interactions, SparseMatrix } from '../../domain.js';
import { topColumns } from '../../linalg/sparse-sums.js';
import { type SparseRows, stackRows } from '../../linalg/stack-rows.js';
import { Tally } from '../../linalg/tally.js';
import { defineTask, type Pool, type RowRange } from '../../pool/pool.js';
import { sharedFloat32 } from '../../pool/shared.js';
import type { InterestWeights } from '../../signals/interest.js';
import { listLength, packLists } from '../../signals/item-lists.js';
import { type ColumnIndex, indexColumns, interestMatrix } from '../../signals/matrices.js';

/** Only so many of a user's newest items are paired, so that the cost stays linear. */
const MOST_PAIRED = 500;

export interface ItemToItem {
  /** Users × items, oldest first. Every entry counts as 1. */
  liked: SparseMatrix;
  /** Items × items: shared users / √(users of one · users of the other), for each item's nearest. */
  cosines: SparseMatrix;
}

interface CosineJob extends RowRange {
  liked: SparseMatrix;
  byItem: ColumnIndex;
  /** By item: 1 / √users. */
  scales: Float32Array;
}

export function cosineRows({ liked: { offsets, indices, columns }, byItem, scales, ...range }: CosineJob): SparseRows {
  const tally = new Tally(columns);
  const most = listLength(columns, 20, 100);
  return packLists(range, most, (item) => {
    for (let at = byItem.offsets[item]; at < byItem.offsets[item + 1]; at++) {
      const end = offsets[byItem.rows[at] + 1];
      const start = Math.max(offsets[byItem.rows[at]], end - MOST_PAIRED);
      if (byItem.entries[at] < start) continue;
      for (let other = start; other < end; other++) tally.add(indices[other], scales[item] * scales[indices[other]]);
    }
    return tally.drain(most, (other) => other !== item);
  });
}

const cosineTask = defineTask(import.meta.url, cosineRows);

export async function fitItemToItem(pool: Pool, train: Interactions, interest: InterestWeights): Promise<ItemToItem> {
  const liked = interestMatrix(train, interest);
  const byItem = indexColumns(liked);
  const scales = sharedFloat32(train.items);
  for (let item = 0; item < train.items; item++)
    scales[item] = 1 / Math.sqrt(byItem.offsets[item + 1] - byItem.offsets[item]);
  const parts = await pool.overRows(cosineTask, { liked, byItem, scales }, train.items);
  return { liked, cosines: stackRows(parts, train.items) };
}

/** A user's best rows, which may include their own. */
export function bestRowsFor({ liked, cosines }: ItemToItem, user: number, most: number): Int32Array {
  const rows = liked.indices.subarray(liked.offsets[user], liked.offsets[user + 1]);
  const summed = { rows, count: rows.length, weights: new Float32Array(rows.length).fill(1) };
  return topColumns({ matrix: cosines, mix: Float32Array.of(1) }, summed, new Int32Array(most));
}
