import { LINK_WIDTH, type Signals, Trait, TRAIT_WIDTH } from '../model/model.js';
import { Tally } from './tally.js';
import { type Taste, View, VIEWS } from './taste.js';

/** How many candidates each source puts forward. They overlap, so the ranker sees about 130. */
export const FROM_FACTORS = 60;
const FROM_LINKS = 50;
const FROM_TEXT = 50;
const FROM_RISING = 10;

/** Gathers the rows that the ranker will order: by factors, by co-occurrence, by text, and what is selling. */
export class CandidateFinder {
  readonly #signals: Signals;
  readonly #tally: Tally;
  readonly #chosen: Uint8Array;
  readonly #rows = new Int32Array(FROM_FACTORS + FROM_LINKS + FROM_TEXT + FROM_RISING);
  #count = 0;

  constructor(signals: Signals) {
    this.#signals = signals;
    this.#tally = new Tally(signals.inverseNorms.length);
    this.#chosen = new Uint8Array(signals.inverseNorms.length);
  }

  /** `nearest` are accepted rows, best first, by `taste.searchVector()`. The result is valid until the next call. */
  find(taste: Taste, nearest: Int32Array, accepts: (row: number) => boolean): Int32Array {
    this.#count = 0;
    this.#choose(nearest.subarray(0, FROM_FACTORS));
    this.#tallyLinks(taste);
    this.#choose(this.#tally.drainUnsorted(FROM_LINKS, accepts).items);
    this.#tallyText(taste);
    this.#choose(this.#tally.drainUnsorted(FROM_TEXT, accepts).items);
    const { rising } = this.#signals;
    for (let at = 0, found = 0; at < rising.length && found < FROM_RISING; at++) {
      if (!accepts(rising[at])) continue;
      this.#add(rising[at]);
      found++;
    }
    const rows = this.#rows.subarray(0, this.#count);
    for (let at = 0; at < rows.length; at++) this.#chosen[rows[at]] = 0;
    return rows;
  }

  #choose(rows: Int32Array): void {
    for (let at = 0; at < rows.length; at++) this.#add(rows[at]);
  }

  #add(row: number): void {
    if (this.#chosen[row]) return;
    this.#chosen[row] = 1;
    this.#rows[this.#count++] = row;
  }

  #tallyLinks(taste: Taste): void {
    const { offsets, indices, values } = this.#signals.links;
    for (let step = 0; step < taste.count; step++) {
      const share = shareOf(taste, step);
      for (let link = offsets[taste.rows[step]], end = offsets[taste.rows[step] + 1]; link < end; link++) {
        const at = link * LINK_WIDTH;
        this.#tally.add(indices[link], share * linkStrength(values[at], values[at + 1], values[at + 2]));
      }
    }
  }

  #tallyText(taste: Taste): void {
    const { textNeighbours, traits } = this.#signals;
    const { offsets, indices, values } = textNeighbours;
    for (let step = 0; step < taste.count; step++) {
      const share = shareOf(taste, step);
      for (let link = offsets[taste.rows[step]], end = offsets[taste.rows[step] + 1]; link < end; link++) {
        const row = indices[link];
        this.#tally.add(row, share * values[link] * (1 + traits[row * TRAIT_WIDTH + Trait.longTrend]));
      }
    }
  }
}

function shareOf({ shares }: Taste, step: number): number {
  return 0.3 * shares[step * VIEWS + View.all] + 0.7 * shares[step * VIEWS + View.recent];
}

/** One number for a link, by which links are kept and put forward. */
export function linkStrength(after: number, before: number, also: number): number {
  return after + 0.5 * before + also;
}
