import { type MixedMatrix, topColumns } from '../linalg/sparse-sums.js';

/** Without a filter, a source's best rows nearly always hold enough if so many more are read, and one for each entry of the history. */
const SPARE_ROWS = 16;
/** Where they do not, so many times as many are read. */
const WIDENING = 8;

export interface RowFilter {
  accepts: (row: number) => boolean;
}

/** The distinct rows that the signals have put forward for one request. */
export class CandidateSet {
  /** Accepted rows, best first, by the profile's search vector. How to search for them is the caller's choice. */
  nearest: Int32Array = new Int32Array(0);
  #filter: RowFilter = { accepts: () => true };
  /** Scratch space for a source's best rows. */
  readonly #best: Int32Array;
  /** A bit for each row. */
  readonly #chosen: Int32Array;
  readonly #rows: Int32Array;
  #count = 0;

  constructor(items: number) {
    this.#best = new Int32Array(items);
    this.#chosen = new Int32Array(Math.ceil(items / 32));
    this.#rows = new Int32Array(items);
  }

  begin(nearest: Int32Array, filter: RowFilter): void {
    this.nearest = nearest;
    this.#filter = filter;
    this.#count = 0;
  }

  /** The result is valid until the next `begin`. */
  end(): Int32Array {
    const rows = this.#rows.subarray(0, this.#count);
    for (let at = 0; at < rows.length; at++) this.#chosen[rows[at] >> 5] = 0;
    return rows;
  }

  /** For a row that is known to be accepted. */
  add(row: number): void {
    const bit = 1 << (row & 31);
    if (this.#chosen[row >> 5] & bit) return;
    this.#chosen[row >> 5] |= bit;
    this.#rows[this.#count++] = row;
  }

  /** Adds the first `most` accepted rows, and gives how many there were. */
  addFirst(rows: ArrayLike<number>, most: number): number {
    const { accepts } = this.#filter;
    let found = 0;
    for (let at = 0; at < rows.length && found < most; at++) {
      if (!accepts(rows[at])) continue;
      this.add(rows[at]);
      found++;
    }
    return found;
  }

  /** Adds the `most` accepted rows that are the strongest neighbours of the history in an items × items matrix. */
  addNeighbours(
    source: MixedMatrix,
    { rows, count, searchWeights: weights }: { rows: Int32Array; count: number; searchWeights: Float32Array },
    most: number,
  ): void {
    let [seen, lacking] = [0, most];
    for (let depth = most + count + SPARE_ROWS; ; depth *= WIDENING) {
      const best = topColumns(source, { rows, count, weights }, this.#best.subarray(0, depth)).subarray(seen);
      lacking -= this.addFirst(best, lacking);
      seen += best.length;
      if (lacking === 0 || seen < depth) return;
    }
  }
}
