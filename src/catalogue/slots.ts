/**
 * Where an item stands in a table. A shop's keys may have wide gaps, so tables are indexed by slot, and their size follows
 * the number of items. Plain data, so that it can be copied to a worker.
 */
import type { ItemKey } from '../domain.js';

/** Keys get their slots in blocks of 2⁶, which keeps the list of blocks small enough for the processor's cache. */
const BLOCK_BITS = 6;
const BLOCK = 1 << BLOCK_BITS;

export interface Slots {
  /** The first slot of each block of keys. The keys that have none share the first block, which is never written. */
  blocks: Int32Array;
  count: number;
}

export const emptySlots = (): Slots => ({ blocks: new Int32Array(0), count: BLOCK });

export function slotOf({ blocks }: Slots, key: ItemKey): number {
  const block = key >>> BLOCK_BITS;
  return block < blocks.length ? blocks[block] + (key & (BLOCK - 1)) : 0;
}

/** Gives the key's slot, and makes one if it has none. */
export function addSlot(slots: Slots, key: ItemKey): number {
  const block = key >>> BLOCK_BITS;
  slots.blocks = grownTo(slots.blocks, block + 1);
  if (slots.blocks[block] === 0) slots.blocks[block] = (slots.count += BLOCK) - BLOCK;
  return slotOf(slots, key);
}

/** In rising order: the keys whose slots hold anything but 0. */
export function keysMarkedIn({ blocks }: Slots, marks: Uint8Array): Int32Array {
  const keys: ItemKey[] = [];
  blocks.forEach((first, block) => {
    for (let at = 0; first > 0 && at < BLOCK; at++) if (marks[first + at] > 0) keys.push(block * BLOCK + at);
  });
  return Int32Array.from(keys);
}

/** Gives each key's place among `keys`, or −1. */
export function placesOf(keys: Int32Array): (key: ItemKey) => number {
  const slots = emptySlots();
  for (const key of keys) addSlot(slots, key);
  const places = new Int32Array(slots.count).fill(-1);
  keys.forEach((key, place) => (places[slotOf(slots, key)] = place));
  return (key) => places[slotOf(slots, key)];
}

/** The array itself if it is long enough, or else a copy with room to spare. */
export function grownTo<Table extends Uint8Array | Int32Array | Uint32Array | Float64Array>(
  table: Table,
  length: number,
): Table {
  if (length <= table.length) return table;
  const larger: Table = Reflect.construct(table.constructor, [Math.ceil(length * 1.5)]);
  larger.set(table);
  return larger;
}
