/** What two items have in common, as features. The ranker for similar items weighs them. */
import { dotRowPairs } from '../../linalg/dense.js';
import { floatAt, type StoredSparse } from '../../linalg/floats.js';
import { ScratchBuffer } from '../../linalg/scratch-buffer.js';
import { sparseDots } from '../../linalg/sparse-sums.js';
import { Pair, PAIR_WIDTH } from '../cooccurrence/count.js';
import { priceLikeness } from '../attributes/descriptions.js';
import type { SignalArrays } from '../index.js';
import { Stat, STAT_WIDTH } from '../popularity.js';

/** By column. Each lies from 0 to 1. None is the other item's sales: a best seller is not thereby similar. */
export const PAIR_FEATURES = [
  'factors',
  'text',
  'shared users',
  'viewed after',
  'viewed before',
  'viewed beside',
  'same categories',
  'same brand',
  'price',
  'attributes',
] as const;
export type PairFeature = (typeof PAIR_FEATURES)[number];

const WIDTH = PAIR_FEATURES.length;
const [FACTORS, TEXT, USERS, AFTER, BEFORE, BESIDE, CATEGORIES, BRAND, PRICE, ATTRIBUTES] = PAIR_FEATURES.keys();
/** The factors of an item with this many buyers are half trusted: with one or two, they mostly describe those people. */
const HALF_TRUST = 4;
const ONE = Float32Array.of(1);

export class PairFeatureMaker {
  readonly #signals: SignalArrays;
  /** By row: one more than its place among the candidates, or 0. Zero between calls. */
  readonly #places: Int32Array;
  readonly #values = new ScratchBuffer();
  readonly #dots = new ScratchBuffer();

  constructor(signals: SignalArrays) {
    this.#signals = signals;
    this.#places = new Int32Array(signals.inverseNorms.length);
  }

  /** Distinct rows, but `row` itself: `nearest` (by factors), what the same people chose or viewed, and its text neighbours. */
  candidates(row: number, nearest: Int32Array): Int32Array {
    const { cooccurrence, textNeighbours, visits } = this.#signals;
    const lists = [cooccurrence, textNeighbours, ...(visits ? [visits.transitions] : [])].map(({ offsets, indices }) =>
      indices.subarray(offsets[row], offsets[row + 1]),
    );
    const chosen = this.#places;
    const rows = new Int32Array(lists.reduce((size, list) => size + list.length, nearest.length));
    let size = 0;
    for (const list of [nearest, ...lists]) {
      for (let at = 0; at < list.length; at++) {
        if (chosen[list[at]] || list[at] === row) continue;
        chosen[list[at]] = 1;
        rows[size++] = list[at];
      }
    }
    for (let at = 0; at < size; at++) chosen[rows[at]] = 0;
    return rows.subarray(0, size);
  }

  /** (`others` + 1) × `PAIR_FEATURES`, valid until the next call. The last row is zeros, for an unrelated item. */
  describe(row: number, others: Int32Array): Float32Array {
    const { factors, inverseNorms, textVectors, categorySets, brands, attributes } = this.#signals;
    const { itemFactors, rank } = factors;
    const size = (others.length + 1) * WIDTH;
    const values = this.#values.reserve(size).subarray(0, size).fill(0);
    const dots = this.#dots.reserve(others.length).subarray(0, others.length);
    dotRowPairs(itemFactors, rank, others, others.length, Int32Array.of(row), dots);
    const own = inverseNorms[row] * this.#trust(row);
    for (let at = 0, to = 0; at < others.length; at++, to += WIDTH) {
      const other = others[at];
      if (dots[at] > 0) values[to + FACTORS] = dots[at] * own * inverseNorms[other] * this.#trust(other);
      if (categorySets[row] > 0 && categorySets[row] === categorySets[other]) values[to + CATEGORIES] = 1;
      if (brands[row] > 0 && brands[row] === brands[other]) values[to + BRAND] = 1;
      if (attributes) values[to + PRICE] = priceLikeness(attributes.prices[row], attributes.prices[other]);
    }
    const writeCosines = (vectors: StoredSparse, column: number): void => {
      if (vectors.offsets[row] === vectors.offsets[row + 1]) return;
      sparseDots(vectors, { rows: Int32Array.of(row), count: 1, weights: ONE, sums: 1 }, others, dots);
      for (let at = 0; at < others.length; at++) values[at * WIDTH + column] = dots[at];
    };
    writeCosines(textVectors, TEXT);
    if (attributes) writeCosines(attributes.vectors, ATTRIBUTES);
    this.#writePairs(row, others, values);
    return values;
  }

  #writePairs(row: number, others: Int32Array, values: Float32Array): void {
    const { cooccurrence, visits } = this.#signals;
    const places = this.#places;
    const write = (matrix: StoredSparse, kind: number, column: number, scale: (strength: number) => number): void => {
      for (let pair = matrix.offsets[row]; pair < matrix.offsets[row + 1]; pair++) {
        const to = (places[matrix.indices[pair]] - 1) * WIDTH;
        if (to >= 0) values[to + column] = Math.min(1, scale(floatAt(matrix.values, pair * PAIR_WIDTH + kind)));
      }
    };
    for (let at = 0; at < others.length; at++) places[others[at]] = at + 1;
    write(cooccurrence, Pair.also, USERS, (strength) => 2 * strength);
    if (visits) {
      write(visits.transitions, Pair.after, AFTER, Math.sqrt);
      write(visits.transitions, Pair.before, BEFORE, Math.sqrt);
      write(visits.transitions, Pair.also, BESIDE, Math.sqrt);
    }
    for (let at = 0; at < others.length; at++) places[others[at]] = 0;
  }

  #trust(row: number): number {
    const buyers = Math.expm1(this.#signals.itemStats[row * STAT_WIDTH + Stat.popularity]);
    return Math.sqrt(buyers / (buyers + HALF_TRUST));
  }
}
