import { type Eligibility, shareOf } from '../../catalogue/eligibility.js';
import { placesOf } from '../../catalogue/slots.js';
import type { ItemKey, RankedItems } from '../../domain.js';
import { codedScan, type Scan } from '../../linalg/coded-scan.js';
import { topRows } from '../../linalg/dense.js';
import { rowIn } from '../../linalg/floats.js';
import { type Hnsw, openHnsw } from '../../linalg/hnsw-search.js';
import type { Model } from '../../model/model.js';
import type { RowFilter } from '../../signals/candidate-set.js';
import type { SignalArrays } from '../../signals/index.js';

/** Finding one more row in the index costs as much as scanning this many. */
const SEARCH_COST = 64;
/** Few of a long history's items are among the nearest, so a search does not make room for them all. */
const MOST_BLOCKED = 300;

/** Made at the first search, and shared by the rankers that a training tries on the same factors. */
const scans = new WeakMap<SignalArrays['factors'], Scan>();

/** A stored version with its index opened: finds rows by key, and the eligible rows nearest to a vector. */
export class OpenModel {
  readonly signals: SignalArrays;
  /** −1 for an item that arrived after the training. */
  readonly rowOf: (item: ItemKey) => number;
  readonly #index: Hnsw | null;
  readonly #members: Int32Array;

  constructor(readonly stored: Model) {
    const { itemKeys } = stored;
    this.signals = stored.signals;
    this.#index = stored.index && openHnsw(stored.index, stored.signals.factors.rank, 'ip');
    this.#members = new Int32Array(itemKeys.length);
    this.rowOf = placesOf(itemKeys);
  }

  rowFilter({ accepts }: Eligibility): RowFilter {
    const { itemKeys } = this.stored;
    return { accepts: (row) => accepts(itemKeys[row]) };
  }

  factorsOf(row: number): Float32Array {
    const { itemFactors, rank } = this.signals.factors;
    return rowIn(itemFactors, rank, row);
  }

  /** Up to `count` eligible rows with a positive dot product, best first. */
  nearest(query: Float32Array, count: number, eligibility: Eligibility): RankedItems {
    const { itemKeys } = this.stored;
    const share = eligibility.filtered ? shareOf(itemKeys.length, (row) => eligibility.accepts(itemKeys[row])) : 1;
    const scanCost = share * itemKeys.length;
    const narrow = eligibility.filtered && (!this.#index || scanCost < (SEARCH_COST * count) / share);
    if (!narrow) {
      let asked = Math.ceil((count + Math.min(eligibility.blocked, MOST_BLOCKED)) / share) + 4;
      // A filter may shut out most of one taste. The search then widens for as long as that is cheaper than a scan.
      for (let attempt = 0; attempt < 2 || (this.#index && SEARCH_COST * asked < scanCost); attempt++, asked *= 4) {
        const found = this.#index?.search(query, asked) ?? this.#scanOfAll()(query, asked);
        const kept = this.#eligibleAmong(found, count, eligibility);
        const exhausted = !this.#index && (found.items.length < asked || !(found.scores[asked - 1] > 0));
        if (kept.items.length === count || exhausted) return kept;
      }
    }
    return this.scan(query, count, eligibility);
  }

  /** The same by an exact scan of the eligible rows, with each row's dot product multiplied by its `scale`. */
  scan(query: Float32Array, count: number, eligibility: Eligibility, scale?: Float32Array): RankedItems {
    const { itemFactors, rank } = this.signals.factors;
    const members = this.#members;
    const shortlist = eligibility.shortlist();
    let size = 0;
    for (let at = 0; at < shortlist.length; at++) {
      const row = eligibility.accepts(shortlist[at]) ? this.rowOf(shortlist[at]) : -1;
      if (row >= 0) members[size++] = row;
    }
    const [found] = topRows(itemFactors, rank, query, count, { rows: members.subarray(0, size), scale });
    return this.#eligibleAmong(found, count, eligibility);
  }

  #scanOfAll(): Scan {
    const { factors } = this.signals;
    const scan = scans.get(factors) ?? codedScan(factors.itemFactors, factors.rank);
    scans.set(factors, scan);
    return scan;
  }

  #eligibleAmong({ items, scores }: RankedItems, count: number, eligibility: Eligibility): RankedItems {
    const { accepts } = this.rowFilter(eligibility);
    let size = 0;
    for (let at = 0; at < items.length && size < count && scores[at] > 0; at++) {
      if (!accepts(items[at])) continue;
      items[size] = items[at];
      scores[size++] = scores[at];
    }
    return { items: items.subarray(0, size), scores: scores.subarray(0, size) };
  }
}
