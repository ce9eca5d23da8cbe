import { Field, type Records } from './review-records.js';

const DIGIT_BITS = 11;
const DIGIT_MASK = 2 ** DIGIT_BITS - 1;

/**
 * Gives the records' `starts` in the order of `Records.compare`. A radix sort by the two keys takes a fraction of the
 * time of comparing, which is left for the reviews of one user and item.
 */
export function sortRun(records: Records, starts: Int32Array): Int32Array {
  const sorted = sortBy(records, sortBy(records, starts, Field.itemKey), Field.userKey);
  const isPair = (a: number, b: number): boolean =>
    records.get(a, Field.itemKey) === records.get(b, Field.itemKey) &&
    records.get(a, Field.userKey) === records.get(b, Field.userKey);
  for (let from = 0, to = 1; from < sorted.length; from = to++) {
    while (to < sorted.length && isPair(sorted[from], sorted[to])) to++;
    if (to - from > 1) sorted.subarray(from, to).sort((a, b) => records.compare(a, records, b));
  }
  return sorted;
}

/** Stable. It overwrites `given`. */
function sortBy(records: Records, given: Int32Array, field: number): Int32Array {
  const count = given.length;
  let [starts, nextStarts]: Int32Array[] = [given, new Int32Array(count)];
  let [keys, nextKeys] = [new Int32Array(count), new Int32Array(count)];
  // With the sign's bit turned over, negative keys come first.
  for (let at = 0; at < count; at++) keys[at] = records.get(starts[at], field) ^ (1 << 31);
  for (let shift = 0; shift < 32; shift += DIGIT_BITS) {
    const places = new Int32Array(DIGIT_MASK + 2);
    for (let at = 0; at < count; at++) places[((keys[at] >>> shift) & DIGIT_MASK) + 1]++;
    if (places.includes(count)) continue;
    for (let digit = 0; digit < DIGIT_MASK; digit++) places[digit + 1] += places[digit];
    for (let at = 0; at < count; at++) {
      const to = places[(keys[at] >>> shift) & DIGIT_MASK]++;
      nextKeys[to] = keys[at];
      nextStarts[to] = starts[at];
    }
    [starts, nextStarts, keys, nextKeys] = [nextStarts, starts, nextKeys, keys];
  }
  return starts;
}
