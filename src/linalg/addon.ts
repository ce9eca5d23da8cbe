import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { builtFile } from '../built.js';
import { ShopError } from '../domain.js';
import type { NumericArray } from '../pool/shared.js';

/** `scale · value + shift` for an entry's weight, then the same for its target: see `RowProblems` in native/path.h. */
export type EntryTerms = [weightScale: number, weightShift: number, targetScale: number, targetShift: number];

type Selection = [rows: Int32Array, count: number];
/** Floats, whole or halved. */
type Bits = Float32Array | Uint16Array;
type Sparse = [offsets: Uint32Array, indices: Int32Array, values: Bits, columns: number];
/** See `Graph` in native/graph_search.h. */
export type Graph = [
  file: Uint8Array,
  layout: Uint32Array,
  uppers: Uint32Array,
  codes: Int8Array,
  scales: Float32Array,
];

/** See `CodedRows` in native/codes.h. */
export type CodedRows = [rank: number, codes: Int8Array, scales: Float32Array, errors: Float32Array];

/** The functions of native/addon.cc. A wrong type throws a TypeError, and a wrong size or index a RangeError. */
interface Addon {
  /** The instruction sets that this processor can run. The first is the fastest, and the default. */
  simdPaths(): string[];
  /** Switches every thread of the process, for tests and benchmarks. */
  useSimdPath(path: string): void;
  /** Asks for large pages, and gives the index of the first element that starts a cache line. */
  prepareMemory(array: Float32Array): number;
  /** Gives the array's pages back to the system. Its numbers are then undefined. */
  releaseMemory(array: NumericArray): void;
  /** Gives back the pages that glibc keeps for later once their buffers are collected. */
  trimHeap(): void;
  /** The pages are shared with every process that maps the file. `offset` is a whole number of them. */
  mapFile(descriptor: number, offset: number, bytes: number): ArrayBuffer;
  /** Locks a file until it is closed, or its process ends. False where another holds it. */
  tryLock(descriptor: number): boolean;
  halve(floats: Float32Array, out: Uint16Array): void;
  rotateRows(factors: Float32Array, width: number, rotation: Float32Array): void;
  addGramian(factors: Float32Array, width: number, gramian: Float32Array): void;
  sumGramians(gramians: Float32Array, width: number, total: Float32Array): boolean;
  diagonalise(
    gramian: Float32Array,
    width: number,
    rank: number,
    rotation: Float32Array,
    eigenvalues: Float32Array,
  ): boolean;
  sweepRows(
    ...args: [
      solved: Float32Array,
      width: number,
      fixed: Float32Array,
      offsets: Uint32Array,
      indices: Int32Array,
      values: Float32Array,
      diagonal: Float32Array,
      ...terms: EntryTerms,
      frozen: number | null,
      steps: number,
      rotation: Float32Array | null,
      coupling: Float32Array | null,
      gramian: Float32Array | null,
    ]
  ): void;
  foldIn(
    ...args: [
      matrix: Bits,
      rank: number,
      ...selection: Selection,
      values: Float32Array,
      diagonal: Float32Array,
      ridge: number,
      ...terms: EntryTerms,
      out: Float32Array,
    ]
  ): void;
  dotRows(matrix: Bits, rank: number, ...rest: [...Selection, queries: Float32Array, out: Float32Array]): void;
  sumRows(matrix: Bits, rank: number, ...rest: [...Selection, out: Float32Array, weights: Float32Array]): void;
  gatherRows(matrix: Bits, rank: number, ...rest: [...Selection, stride: number, out: Float32Array]): void;
  /** Fills `order` with the places of as many scores, the highest first, and of equal ones the earlier. */
  orderByScore(order: Int32Array, scores: Float32Array): void;
  /** See `sumUnits` in native/path.h. */
  runNetwork(
    ...args: [
      weights: Float32Array,
      width: number,
      units: Float32Array,
      count: number,
      features: Float32Array,
      out: Float32Array,
    ]
  ): void;
  /** See native/path.h for these two. */
  sumUnits(sums: Float32Array, width: number, units: Float32Array, out: Float32Array): void;
  unitSlopes(sums: Float32Array, width: number, units: Float32Array, errors: Float32Array, slopes: Float32Array): void;
  encodeVectors(...graph: Graph): void;
  encodeRows(matrix: Bits, ...coded: CodedRows): void;
  shortlistRows(...args: [...coded: CodedRows, query: Float32Array, k: number, rows: Int32Array]): number;
  /** Gives how many it found. */
  searchGraph(
    ...args: [...Graph, query: Float32Array, ef: number, k: number, labels: Int32Array, scores: Float32Array]
  ): number;
  columnSums(
    ...args: [
      width: number,
      ...matrix: Sparse,
      ...summed: Selection,
      weights: Float32Array,
      asked: Int32Array,
      out: Float32Array,
    ]
  ): void;
  prefetch(array: NumericArray, rowBytes: number, rows: Int32Array): void;
  /** Gives how many of `best` it filled. */
  topColumns(
    ...args: [
      mix: Float32Array,
      ...matrix: Sparse,
      ...summed: Selection,
      weights: Float32Array,
      ...boosts: [stride: number, boosts: Float32Array] | [none: null],
      best: Int32Array,
    ]
  ): number;
  sparseDots(
    ...args: [
      ...matrix: Sparse,
      sums: number,
      ...summed: Selection,
      weights: Float32Array,
      ...asked: Selection,
      out: Float32Array,
    ]
  ): void;
  topRows(
    ...args: [
      matrix: Bits,
      rank: number,
      ...selection: Selection | [everyRow: null],
      scale: Float32Array | null,
      queries: Float32Array,
      k: number,
      best: Int32Array,
      scores: Float32Array,
      found: Int32Array,
    ]
  ): void;
  multiply(
    m: number,
    k: number,
    n: number,
    transposeA: boolean,
    a: Float32Array,
    b: Float32Array,
    out: Float32Array,
  ): void;
}

function loadAddon(): Addon {
  try {
    return createRequire(import.meta.url)('../../build/Release/kernel.node') as Addon;
  } catch (cause) {
    throw new ShopError(
      'kernel_missing',
      `The native kernel was not built for this machine. Delete the folder ${fileURLToPath(builtFile('../build'))}, and ` +
        'the next command compiles it again.',
      { cause },
    );
  }
}

export const addon: Addon = loadAddon();
