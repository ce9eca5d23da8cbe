import type { ItemKey } from '../../domain.js';
import type { Candidate, List } from '../list.js';
import type { Tier } from '../tiers.js';

/** A tier that walks a ready ranking gives no more than it is asked for, and most of that may prove to be owned. */
const LEAST_WANTED = 200;

/**
 * A request's lists, made from the newest part of a history before it is known which candidates the shopper owns. They
 * are made again, in the same order, once that is known. The draft keeps the candidates, so none is found or scored twice.
 */
export class Draft {
  /** By list and tier. */
  readonly #found: { candidates: Candidate[]; asked: number }[][] = [];
  readonly #settled = new Set<ItemKey>();
  #lists: List[] = [];
  /** The first round's lists are never shown. */
  isRough = true;

  /** Whether it is known of every item of the latest lists that the shopper does not own it. */
  get isSettled(): boolean {
    return !this.isRough && this.#lists.every(({ items }) => items.every(({ item }) => this.#settled.has(item)));
  }

  /** Stands in for the tiers of the next list. */
  recall(tiers: Tier[], accepts: (item: ItemKey) => boolean): Tier[] {
    const found = (this.#found[this.#lists.length] ??= []);
    return tiers.map((tier, at) => (wanted) => {
      const { candidates = [], asked = 0 } = found[at] ?? {};
      const kept = candidates.filter(({ item }) => accepts(item));
      if (kept.length >= wanted || candidates.length < asked) return kept;
      const more = Math.max(wanted, LEAST_WANTED, 4 * asked);
      return (found[at] = { candidates: tier(more), asked: more }).candidates;
    });
  }

  add(list: List): void {
    this.#lists.push(list);
  }

  /** Ends a round, and gives the items to ask about. They count as settled from now on. */
  doubts(): ItemKey[] {
    const seen = [...this.#found.flat().map(({ candidates }) => candidates), ...this.#lists.map(({ items }) => items)];
    const doubts: ItemKey[] = [];
    for (const candidates of seen) {
      for (const { item } of candidates) if (this.#settled.size < this.#settled.add(item).size) doubts.push(item);
    }
    this.#lists = [];
    this.isRough = false;
    return doubts;
  }
}
