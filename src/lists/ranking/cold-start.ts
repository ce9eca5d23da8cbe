import type { Catalogue } from '../../catalogue/catalogue.js';
import { searchText } from '../../content/neighbours.js';
import { vectorOf } from '../../content/vectors.js';
import type { ItemKey, RankedItems } from '../../domain.js';
import { listIn } from '../../linalg/floats.js';
import { Stat, STAT_WIDTH } from '../../signals/popularity.js';
import type { OpenModel } from './open-model.js';

/** So many of the newest items are put forward before the next training; the others wait in the last fallback. */
const MOST_PUT_FORWARD = 200;
/** An arrival that a training has seen is new until so many users have chosen it. */
const ESTABLISHED_USERS = 5;
/** One would not do: those who would most like a new item often own its closest. */
const STAND_INS = 3;

/** A row of the model whose text is close to a cold-start item's. */
export interface StandIn {
  item: ItemKey;
  row: number;
  similarity: number;
}

function standInsOfArrivals({ stored: { arrivals = new Int32Array(0), itemKeys }, signals }: OpenModel): StandIn[] {
  const usersOf = (row: number): number => Math.expm1(signals.itemStats[row * STAT_WIDTH + Stat.popularity]);
  const unproven = arrivals.filter((row) => usersOf(row) < ESTABLISHED_USERS - 0.01);
  const isUnproven = new Set(unproven);
  return [...unproven.subarray(0, MOST_PUT_FORWARD)].flatMap((arrival) => {
    const { items, scores } = listIn(signals.textNeighbours, arrival);
    return Array.from(items, (row, at) => ({ item: itemKeys[arrival], row, similarity: Math.min(1, scores[at]) }))
      .filter(({ row }) => !isUnproven.has(row) && usersOf(row) > 0)
      .slice(0, STAND_INS);
  });
}

/** New items: those that came after the training, or shortly before it. Each borrows the place of the known items that read most like it. */
export class ColdStartItems {
  readonly #catalogue: Catalogue;
  readonly #model: OpenModel;
  readonly #known = new Map<ItemKey, { text: string; standIns: StandIn[] }>();
  readonly #arrivals: StandIn[];
  #byRow = new Map<number, StandIn[]>();
  #revision = -1;

  constructor(catalogue: Catalogue, model: OpenModel) {
    this.#catalogue = catalogue;
    this.#model = model;
    this.#arrivals = standInsOfArrivals(model);
  }

  /** The model's rows that read most like an item as it is described now. */
  neighboursOf(item: ItemKey, count: number): RankedItems {
    const { vocabulary, textIndex, signals } = this.#model.stored;
    const { title = null, brand = null, categories = [] } = this.#catalogue.get(item) ?? {};
    const query = vectorOf(vocabulary, { title, brand, categories, description: null });
    return searchText(textIndex, signals.textVectors, query, count);
  }

  standInFor(item: ItemKey): StandIn | null {
    return this.#standInsFor(item).at(0) ?? null;
  }

  /** The closest first. */
  #standInsFor(item: ItemKey): StandIn[] {
    const described = this.#catalogue.get(item);
    if (!described) return [];
    const text = [described.title, described.brand, ...described.categories].join('\0');
    const known = this.#known.get(item);
    if (known?.text === text) return known.standIns;
    const { items, scores } = this.neighboursOf(item, STAND_INS);
    const standIns = Array.from(items, (row, at) => ({ item, row, similarity: Math.min(1, scores[at]) }));
    this.#known.set(item, { text, standIns });
    return standIns;
  }

  /** The newest cold-start items, by the row that stands in for them. */
  byRow(): ReadonlyMap<number, StandIn[]> {
    if (this.#revision === this.#catalogue.revision) return this.#byRow;
    this.#revision = this.#catalogue.revision;
    this.#byRow = new Map();
    const add = (standIn: StandIn): void =>
      void this.#byRow.set(standIn.row, [...(this.#byRow.get(standIn.row) ?? []), standIn]);
    this.#arrivals.forEach(add);
    const catalogue = this.#catalogue;
    const { keys } = catalogue;
    for (const item of this.#known.keys()) if (!catalogue.has(item)) this.#known.delete(item);
    // An item that is only an id in some event, or that is not on sale, takes no place.
    for (let at = keys.length - 1, left = MOST_PUT_FORWARD; at >= 0 && left > 0; at--) {
      const item = keys[at];
      if (this.#model.rowOf(item) >= 0 || !catalogue.isDescribed(item) || !catalogue.isAvailable(item)) continue;
      this.#standInsFor(item).forEach(add);
      left--;
    }
    return this.#byRow;
  }
}
