/** Numbers that a large model keeps in 16 bits (bfloat16): the upper half of each float, which holds three digits. */
import type { RankedItems, SparseMatrix } from '../domain.js';

/** Not an array, so that nothing takes the bits for numbers. */
export interface HalvedFloats {
  length: number;
  halves: Uint16Array;
}

export type Floats = Float32Array | HalvedFloats;

/** A sparse matrix of a model. */
export type StoredSparse = Omit<SparseMatrix, 'values'> & { values: Floats };

/** As the kernel takes them. */
export const bitsOf = (floats: Floats): Float32Array | Uint16Array =>
  floats instanceof Float32Array ? floats : floats.halves;

const bits = new Uint32Array(1);
const widened = new Float32Array(bits.buffer);

export function floatAt(floats: Floats, at: number): number {
  if (floats instanceof Float32Array) return floats[at];
  bits[0] = floats.halves[at] << 16;
  return widened[0];
}

/** For reading only: it is a window or a copy. */
function floatsBetween(floats: Floats, start: number, end: number): Float32Array {
  if (floats instanceof Float32Array) return floats.subarray(start, end);
  const copy = new Float32Array(end - start);
  for (let at = start; at < end; at++) copy[at - start] = floatAt(floats, at);
  return copy;
}

/** One row of a matrix that is rows × rank. For reading only. */
export const rowIn = (matrix: Floats, rank: number, row: number): Float32Array =>
  floatsBetween(matrix, row * rank, (row + 1) * rank);

/** The first `most` entries of a row that has one value an entry. For reading only. */
export function listIn({ offsets, indices, values }: StoredSparse, row: number, most = Infinity): RankedItems {
  const [start, end] = [offsets[row], Math.min(offsets[row + 1], offsets[row] + most)];
  return { items: indices.subarray(start, end), scores: floatsBetween(values, start, end) };
}
