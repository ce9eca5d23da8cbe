/** Examples as a network is fitted to them. They are a training's largest arrays, so they are held in 16 bits. */
import { addon } from '../../linalg/addon.js';
import { gatherRows } from '../../linalg/dense.js';
import { ScratchBuffer } from '../../linalg/scratch-buffer.js';
import { sharedUint16 } from '../../pool/shared.js';

/** One case's candidates. */
export interface Group {
  shopper: number;
  /** How much it counts. */
  weight: number;
  /** So many of its first rows were wanted. */
  hits: number;
  /** Candidates × columns, as bfloat16. */
  halves: Uint16Array;
}

const widened = new ScratchBuffer();
/** 0, 1, 2 and so on. */
let everyRow = new Int32Array(0);

/** Valid until the next call. */
export function featuresIn({ halves }: Group, width: number): Float32Array {
  const { length } = halves;
  if (everyRow.length < length) everyRow = new Int32Array(length).map((_, row) => row);
  const rows = everyRow.subarray(0, length / width);
  return gatherRows({ length, halves }, width, rows, widened.reserve(length)).subarray(0, length);
}

export function setFeatures({ halves }: Group, features: Float32Array): void {
  addon.halve(features, halves);
}

export function groupOf(about: Omit<Group, 'halves'>, features: Float32Array): Group {
  const group = { ...about, halves: new Uint16Array(features.length) };
  setFeatures(group, features);
  return group;
}

/** The same in one block of shared memory, which threads pass on without a copy. */
export function shareGroups(groups: Group[]): Group[] {
  const block = sharedUint16(groups.reduce((size, { halves }) => size + halves.length, 0));
  let end = 0;
  return groups.map((group) => {
    block.set(group.halves, end);
    return { ...group, halves: block.subarray(end, (end += group.halves.length)) };
  });
}

/** Gives the memory back at once, where a collection might come late. Nothing may read the groups afterwards. */
export function releaseGroups(groups: Group[]): void {
  for (const block of new Set(groups.map(({ halves }) => halves.buffer))) addon.releaseMemory(new Uint8Array(block));
}
