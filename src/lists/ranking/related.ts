import { type Eligibility, LARGE_CATALOGUE } from '../../catalogue/eligibility.js';
import type { ItemKey, RankedItems } from '../../domain.js';
import { listIn } from '../../linalg/floats.js';
import { prefetch } from '../../linalg/prefetch.js';
import { Tally } from '../../linalg/tally.js';
import { Similarity } from '../../ranker/similar/similarity.js';
import type { ColdStartItems } from './cold-start.js';
import type { Candidate } from '../list.js';
import { ALIKE_TEXT, type Grounds, groundsOf } from './grounds.js';
import type { OpenModel } from './open-model.js';
import { RANKED_DEPTH, rankedTier, type Tier } from '../tiers.js';

/** The first tier for an item that arrived after the training. */
const COLD_START_DEPTH = 50;

/** How many of the items last reached each step of a walk goes on from. */
const WALK_WIDTHS = [4, 16, 64, 256];

function summed(lists: RankedItems[]): RankedItems {
  const sums = new Map<number, number>();
  for (const { items, scores } of lists)
    items.forEach((item, at) => sums.set(item, (sums.get(item) ?? 0) + scores[at]));
  const best = [...sums].sort(([a, first], [b, second]) => second - first || a - b);
  return { items: Int32Array.from(best, ([item]) => item), scores: Float32Array.from(best, ([, sum]) => sum) };
}

/** The tiers of lists that are about one item. The first are read from the model; the deep ones are searched for. */
export class RelatedItems {
  readonly #model: OpenModel;
  readonly #coldStart: ColdStartItems;
  readonly #similarity: Similarity;
  readonly #tally: Tally;

  constructor(model: OpenModel, coldStart: ColdStartItems) {
    this.#model = model;
    this.#coldStart = coldStart;
    this.#similarity = new Similarity(model.signals, model.stored.similarity);
    this.#tally = new Tally(model.stored.itemKeys.length);
  }

  /** What shared orders with some items, by the sum of its scores with each. */
  togetherTiers(items: ItemKey[], eligibility: Eligibility): Tier[] {
    const { together, itemKeys } = this.#model.stored;
    const lists = together ? this.#rowsOf(items).map((row) => listIn(together, row)) : [];
    return lists.length === 0
      ? []
      : [rankedTier(lists.length === 1 ? lists[0] : summed(lists), 'together', eligibility, itemKeys)];
  }

  groundsOf(items: ItemKey[]): Grounds {
    return groundsOf(this.#model, this.#rowsOf(items));
  }

  /** Whether the second is among the first's nearest by text, and close to it. */
  readAlike(item: ItemKey, other: ItemKey): boolean {
    const [row, otherRow] = [this.#model.rowOf(item), this.#model.rowOf(other)];
    if (row < 0) return false;
    const { items, scores } = listIn(this.#model.signals.textNeighbours, row);
    return scores[items.indexOf(otherRow)] >= ALIKE_TEXT;
  }

  /** By the cosine of the factors alone. An item that has none has no such tier. */
  factorTiers(item: ItemKey, eligibility: Eligibility): Tier[] {
    const model = this.#model;
    const { inverseNorms } = model.signals;
    const row = model.rowOf(item);
    if (!(inverseNorms[row] > 0)) return [];
    const direction = model.factorsOf(row).map((factor) => factor * inverseNorms[row]);
    return [
      (wanted) => this.#candidates(model.scan(direction, wanted, eligibility, inverseNorms), true, eligibility, wanted),
    ];
  }

  #rowsOf(items: ItemKey[]): number[] {
    return items.map((item) => this.#model.rowOf(item)).filter((row) => row >= 0);
  }

  /** `steered` says that rules may leave little of the stored list, as a filter may. */
  similarTiers(item: ItemKey, eligibility: Eligibility, steered: boolean): Tier[] {
    const model = this.#model;
    const row = model.rowOf(item);
    const byText = (depth: number): Tier => {
      return () => this.#candidates(this.#coldStart.neighboursOf(item, depth), false, eligibility, Infinity);
    };
    if (row < 0) return [byText(COLD_START_DEPTH), byText(RANKED_DEPTH)];
    const fitted = model.signals.inverseNorms[row] > 0;
    const stored: Tier = (wanted) => this.#candidates(listIn(model.stored.similar, row), fitted, eligibility, wanted);
    const ranked = (rows: Int32Array, wanted: number): Candidate[] => {
      const accepts = (other: number): boolean => eligibility.accepts(model.stored.itemKeys[other]);
      return this.#candidates(this.#similarity.rank(row, rows, RANKED_DEPTH, accepts), fitted, eligibility, wanted);
    };
    const searched: Tier = (wanted) =>
      ranked(model.scan(model.factorsOf(row), RANKED_DEPTH, eligibility, model.signals.inverseNorms).items, wanted);
    // In a large catalogue, a scan costs a narrowed list far more than a walk along the stored lists.
    const isWalked = (eligibility.filtered || steered) && model.stored.itemKeys.length >= LARGE_CATALOGUE;
    const walked = isWalked ? this.#walkTiers(row, fitted, eligibility) : [];
    const searches = [...walked, ...(fitted ? [searched] : []), byText(RANKED_DEPTH)];
    if (!isWalked || !eligibility.filtered) return [stored, ...searches];
    // Where few items are left, none need be searched for.
    const amongFew: Tier = (wanted) => {
      const few = eligibility.few();
      return few ? ranked(Int32Array.from(this.#rowsOf(few)), wanted) : [];
    };
    return [
      stored,
      amongFew,
      ...searches.map(
        (tier): Tier =>
          (wanted) =>
            eligibility.few() ? [] : tier(wanted),
      ),
    ];
  }

  /** The items that are like the like ones, a tier for each step outwards. A row scores by all the ways that lead to it. */
  #walkTiers(row: number, fitted: boolean, eligibility: Eligibility): Tier[] {
    const { similar } = this.#model.stored;
    const reached = [listIn(similar, row)];
    const left = new Set([row]);
    const stepOut = ({ items, scores }: RankedItems, width: number): RankedItems => {
      const from = Math.min(width, items.length);
      for (let at = 0; at < from; at++) {
        left.add(items[at]);
        const share = scores[at] / from;
        const next = listIn(similar, items[at]);
        for (let place = 0; place < next.items.length; place++)
          this.#tally.add(next.items[place], share * next.scores[place]);
      }
      return this.#tally.drain(RANKED_DEPTH, (other) => !left.has(other));
    };
    return WALK_WIDTHS.map((_, step) => (wanted) => {
      while (reached.length <= step + 1)
        reached.push(stepOut(reached[reached.length - 1], WALK_WIDTHS[reached.length - 1]));
      return this.#candidates(reached[step + 1], fitted, eligibility, wanted);
    });
  }

  #candidates({ items, scores }: RankedItems, fitted: boolean, eligibility: Eligibility, wanted: number): Candidate[] {
    const { itemKeys, signals } = this.#model.stored;
    const first = items.subarray(0, wanted);
    prefetch(signals.inverseNorms, first);
    const found: Candidate[] = [];
    for (let at = 0; at < items.length && found.length < wanted; at++) {
      const item = itemKeys[items[at]];
      const source = fitted && signals.inverseNorms[items[at]] > 0 ? 'similar' : 'content';
      if (eligibility.accepts(item)) found.push({ item, score: Math.min(1, scores[at]), source });
    }
    return found;
  }
}
