import type { RankedItems, SparseMatrix } from '../domain.js';
import type { SparseRows } from '../linalg/stack-rows.js';
import { sharedUint32 } from '../pool/shared.js';

/** The model's lists of neighbours together grow no faster than this many entries each, until they reach `shortest`. */
const ENTRY_BUDGET = 4_000_000;

/** How many neighbours an item keeps: long lists in a small catalogue, shorter ones in a huge one. */
export function listLength(items: number, shortest: number, longest: number): number {
  return Math.max(shortest, Math.min(longest, Math.floor(ENTRY_BUDGET / Math.max(1, items))));
}

/** Items × items, without an entry. */
export function emptyLists(items: number): SparseMatrix {
  const offsets = sharedUint32(items + 1);
  return { rows: items, columns: items, offsets, indices: new Int32Array(0), values: new Float32Array(0) };
}

/** Packs one list for each row of a range. A list holds at most `most` items, with `width` scores each. */
export function packLists(
  { start, end }: { start: number; end: number },
  most: number,
  listOf: (row: number) => RankedItems,
  width = 1,
): SparseRows {
  const offsets = new Uint32Array(end - start + 1);
  const indices = new Int32Array((end - start) * most);
  const values = new Float32Array(indices.length * width);
  let size = 0;
  for (let row = start; row < end; row++) {
    const { items, scores } = listOf(row);
    indices.set(items, size);
    values.set(scores, size * width);
    size += items.length;
    offsets[row - start + 1] = size;
  }
  return { offsets, indices: indices.slice(0, size), values: values.slice(0, size * width) };
}
