import { ScratchBuffer } from '../linalg/scratch-buffer.js';
import { type SignalArrays, signalsOf } from './index.js';
import type { UserProfile } from './user-profile.js';

/**
 * Describes candidates to the ranker. A row of features depends on the history and on its own item alone, never on the
 * other candidates, so an item has the same score in every list and on every page.
 */
export class FeatureMaker {
  /** By column. The last is spare: it takes what the signals make beside the features that were asked for. */
  readonly names: string[];
  readonly #writers;
  /** Zero between calls. */
  readonly #places: Int32Array;
  readonly #values = new ScratchBuffer();

  constructor(arrays: SignalArrays, features: readonly string[]) {
    this.names = [...features, ''];
    this.#places = new Int32Array(arrays.inverseNorms.length);
    const columnOf = (name: string): number => (features.includes(name) ? features.indexOf(name) : features.length);
    this.#writers = signalsOf(features).map((signal) => signal.writer(arrays, columnOf));
  }

  /** Gives the `values` of a `FeatureTable` for distinct rows, valid until the next call. */
  describe(profile: UserProfile, rows: Int32Array): Float32Array {
    const width = this.names.length;
    const size = (rows.length + 1) * width;
    const places = this.#places;
    const table = { rows, places, values: this.#values.reserve(size).subarray(0, size).fill(0), width };
    for (let at = 0; at < rows.length; at++) places[rows[at]] = at + 1;
    for (const write of this.#writers) write(profile, table);
    for (let at = 0; at < rows.length; at++) places[rows[at]] = 0;
    return table.values;
  }
}
