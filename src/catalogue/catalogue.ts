import { isDeepStrictEqual } from 'node:util';
import { deserialize, serialize } from 'node:v8';
import type { ItemKey, ItemRatings } from '../domain.js';
import { toShared } from '../pool/shared.js';
import { setAliases, type Aliases } from './aliases.js';
import { addAttributes, clearAttributes, emptyAttributes, type AttributeTable } from './attributes.js';
import { categorySetKey, foldedLevelsOf, foldName, levelsOf } from './category-names.js';
import { acquire, type Dictionary, emptyDictionary, release } from './dictionary.js';
import type { CatalogueItem } from './item-fields.js';
import {
  addTexts,
  emptyTexts,
  type ItemTexts,
  membersOf,
  type OwnTexts,
  prefetchTexts,
  removeTexts,
} from './item-texts.js';
import { addSlot, emptySlots, grownTo, keysMarkedIn, slotOf, type Slots } from './slots.js';

/** Bits. An item is `described` when it has a title, a price or a picture to show. */
const State = { present: 1, available: 2, hidden: 4, described: 8, onSale: 16 } as const;

/** Whether lists show items that are not described. `auto` holds them back once most items are. */
export const UNDESCRIBED_RULES = ['auto', 'serve', 'hold'] as const;
const MOST_DESCRIBED = 0.9;

export interface CatalogueSettings {
  /** An inferred category counts in filters from this up. */
  inferredConfidence: number;
  undescribedItems: (typeof UNDESCRIBED_RULES)[number];
}

/** One combination of categories, shared by all the items that have it. The first spelling stands for all. */
export interface CategorySet {
  paths: string[];
  /** The folded levels of each path. */
  foldedPaths: string[][];
  /** Its levels, each once: folded, and as spelled. */
  levels: Map<string, string>;
}

export interface CategoryCount {
  name: string;
  items: number;
}

/** By slot. A missing number is NaN. */
type Figure = 'price' | 'confidence' | 'createdAt';

/** The values that items share, each in a dictionary. */
interface Shared {
  /** As a card shows them, with their JSON. */
  brandSpelling: { name: string | null; json: string };
  categorySpelling: { paths: string[]; json: string };
  /** As filters see them. */
  brand: string;
  categorySet: CategorySet;
  group: string | null;
  inferredCategory: string | null;
}

interface Contents extends CatalogueSettings {
  described: number;
  slots: Slots;
  /** These are by slot. */
  ids: string[];
  states: Uint8Array;
  figures: Record<Figure, Float64Array>;
  /** The mean in hundredths of a star, and how many reviews it is of. They outlast a change of the item. */
  ratings: Record<'stars' | 'counts', Int32Array>;
  numbers: Record<keyof Shared, Int32Array>;
  shared: { [Name in keyof Shared]: Dictionary<Shared[Name]> };
  texts: ItemTexts;
  keyById: Map<string, ItemKey>;
  aliases: Aliases;
  attributes: AttributeTable;
  /** By folded level. */
  categories: Map<string, CategoryCount>;
}

/** A catalogue in shared memory, cheap to hand to a worker. Opening it is not: a worker does that once. */
export interface CatalogueFacts {
  bytes: Uint8Array;
}

const FIGURES: Figure[] = ['price', 'confidence', 'createdAt'];
const SHARED: (keyof Shared)[] = [
  'brandSpelling',
  'categorySpelling',
  'brand',
  'categorySet',
  'group',
  'inferredCategory',
];

const UNRATED = ',"rating":null,"ratingCount":0';
/** By hundredths. */
const STARS = Array.from({ length: 501 }, (_, hundredths) => String(hundredths / 100));

const brandSpelling = (name: string | null): Shared['brandSpelling'] => ({
  name,
  json: `,"brand":${JSON.stringify(name)}`,
});
const categorySpelling = (paths: string[]): Shared['categorySpelling'] => ({
  paths,
  json: `,"categories":${JSON.stringify(paths)}`,
});

function categorySet(paths: string[]): CategorySet {
  const levels = new Map(paths.flatMap(levelsOf).map((name) => [foldName(name), name]));
  return { paths, foldedPaths: paths.map(foldedLevelsOf), levels };
}

function emptyContents(): Omit<Contents, keyof CatalogueSettings> {
  const slots = emptySlots();
  const [floats, integers] = [() => new Float64Array(slots.count).fill(NaN), () => new Int32Array(slots.count)];
  return {
    described: 0,
    slots,
    ids: [],
    states: new Uint8Array(slots.count),
    figures: { price: floats(), confidence: floats(), createdAt: floats() },
    ratings: { stars: integers(), counts: integers() },
    numbers: {
      brandSpelling: integers(),
      categorySpelling: integers(),
      brand: integers(),
      categorySet: integers(),
      group: integers(),
      inferredCategory: integers(),
    },
    shared: {
      brandSpelling: emptyDictionary(brandSpelling(null)),
      categorySpelling: emptyDictionary(categorySpelling([])),
      brand: emptyDictionary(''),
      categorySet: emptyDictionary(categorySet([])),
      group: emptyDictionary(null),
      inferredCategory: emptyDictionary(null),
    },
    texts: emptyTexts(),
    keyById: new Map(),
    aliases: { keys: new Map(), ofItem: new Map() },
    attributes: emptyAttributes(),
    categories: new Map(),
  };
}

/** The items as they are now. Kept in columns, so that a filter can pass over all of them quickly. */
export class Catalogue {
  #contents: Contents;
  #revision = 0;
  #keys: Int32Array | undefined;
  /** The bits of `State` that an item needs to stand in a list. */
  #needed: number = State.available;

  constructor({ inferredConfidence = 1, undescribedItems = 'serve' }: Partial<CatalogueSettings> = {}) {
    this.#contents = { inferredConfidence, undescribedItems, ...emptyContents() };
  }

  static fromFacts(facts: CatalogueFacts): Catalogue {
    const catalogue = new Catalogue();
    catalogue.#contents = deserialize(facts.bytes);
    catalogue.#judgeUndescribed();
    return catalogue;
  }

  /** Copies the whole catalogue: read it once. */
  get facts(): CatalogueFacts {
    const copy = serialize(this.#contents);
    return { bytes: toShared(new Uint8Array(copy.buffer, copy.byteOffset, copy.length)) };
  }

  /** How many items there are, available or not. */
  get size(): number {
    return this.keys.length;
  }

  /** Those of all items, rising. */
  get keys(): Int32Array {
    return (this.#keys ??= keysMarkedIn(this.#contents.slots, this.#contents.states));
  }

  /** The length of a table with a place for each item. */
  get slotCount(): number {
    return this.#contents.slots.count;
  }

  slotOf(key: ItemKey): number {
    return slotOf(this.#contents.slots, key);
  }

  /** Rises with every change. The numbers of brands, groups and category sets hold only until then. */
  get revision(): number {
    return this.#revision;
  }

  /** True where the new settings take effect only once every item has been given again. */
  configure({ inferredConfidence, undescribedItems }: CatalogueSettings): boolean {
    const stale = inferredConfidence !== this.#contents.inferredConfidence;
    if (undescribedItems !== this.#contents.undescribedItems) this.#revision++;
    Object.assign(this.#contents, { inferredConfidence, undescribedItems });
    this.#judgeUndescribed();
    return stale;
  }

  upsert(item: CatalogueItem): void {
    this.#revision++;
    if (this.has(item.key) === item.deleted) this.#keys = undefined;
    if (this.has(item.key)) this.#remove(item.key);
    if (!item.deleted) this.#add(item);
    this.#judgeUndescribed();
  }

  /** Takes the place of all earlier ratings. */
  setRatings({ items, stars, counts }: ItemRatings): void {
    const slots = items.map((key) => this.#makeSlot(key));
    const before = this.#contents.ratings;
    const after = { stars: new Int32Array(before.stars.length), counts: new Int32Array(before.stars.length) };
    slots.forEach((slot, at) => {
      after.stars[slot] = Math.round(100 * stars[at]);
      after.counts[slot] = counts[at];
    });
    if (isDeepStrictEqual(before, after)) return;
    this.#contents.ratings = after;
    this.#revision++;
  }

  /** By its id or an alias. */
  keyOf(itemId: string): ItemKey | undefined {
    const { keyById, aliases } = this.#contents;
    return aliases.keys.get(itemId) ?? keyById.get(itemId);
  }

  /** An id that the catalogue does not know is passed over. */
  keysOf(itemIds: readonly string[] = []): ItemKey[] {
    return itemIds.flatMap((itemId) => this.keyOf(itemId) ?? []);
  }

  has(key: ItemKey): boolean {
    return this.#stateOf(key) > 0;
  }

  idOf(key: ItemKey): string | undefined {
    return this.has(key) ? this.#contents.ids[this.slotOf(key)] : undefined;
  }

  /** The fields of a list's item that are the same in every list, as JSON without braces. Null for an item that is gone. */
  cardsOf(keys: ItemKey[]): (string | null)[] {
    const { texts, states, shared, numbers, ratings } = this.#contents;
    const slots = keys.map((key) => this.slotOf(key));
    // These are looked up for all before any text is made, so that the waits for memory overlap.
    prefetchTexts(texts, slots);
    const brands = slots.map((slot) => shared.brandSpelling.values[numbers.brandSpelling[slot]].json);
    const categories = slots.map((slot) => shared.categorySpelling.values[numbers.categorySpelling[slot]].json);
    return slots.map((slot, at) => {
      if (states[slot] === 0) return null;
      const count = ratings.counts[slot];
      const rating = count === 0 ? UNRATED : `,"rating":${STARS[ratings.stars[slot]]},"ratingCount":${count}`;
      return membersOf(texts, slot) + brands[at] + categories[at] + rating;
    });
  }

  /** Its attributes are read apart. */
  get(key: ItemKey): Omit<CatalogueItem, 'attributes' | 'createdAt'> | undefined {
    if (!this.has(key)) return undefined;
    const { texts, figures, aliases } = this.#contents;
    const slot = this.slotOf(key);
    const own: OwnTexts = JSON.parse(`{${membersOf(texts, slot)}}`);
    const inferred = this.#valueOf('inferredCategory', key);
    return {
      key,
      ...own,
      brand: this.#valueOf('brandSpelling', key).name,
      categories: this.#valueOf('categorySpelling', key).paths,
      inferredCategory: inferred ? { name: inferred, confidence: figures.confidence[slot] } : null,
      available: (this.#stateOf(key) & State.available) !== 0,
      hidden: this.isHidden(key),
      group: this.groupOf(key),
      aliases: aliases.ofItem.get(key) ?? [],
      deleted: false,
    };
  }

  /** Each level of each path, the largest first. */
  categories(): CategoryCount[] {
    return [...this.#contents.categories.values()]
      .map((category) => ({ ...category }))
      .sort((a, b) => b.items - a.items || (a.name < b.name ? -1 : 1));
  }

  /** In each of their spellings. */
  brands(): string[] {
    return this.#contents.shared.brandSpelling.values.flatMap(({ name }) => name ?? []);
  }

  category(foldedName: string): Readonly<CategoryCount> | undefined {
    return this.#contents.categories.get(foldedName);
  }

  /** Whether it may stand in a list: available, not hidden, and not held back for lack of a description. */
  isAvailable(key: ItemKey): boolean {
    return (this.#stateOf(key) & (this.#needed | State.hidden)) === this.#needed;
  }

  isHidden(key: ItemKey): boolean {
    return (this.#stateOf(key) & State.hidden) !== 0;
  }

  isDescribed(key: ItemKey): boolean {
    return (this.#stateOf(key) & State.described) !== 0;
  }

  get attributes(): Readonly<AttributeTable> {
    return this.#contents.attributes;
  }

  /** Unix seconds. */
  createdAtOf(key: ItemKey): number {
    return this.#contents.figures.createdAt[this.slotOf(key)];
  }

  /** NaN when there is none. */
  priceOf(key: ItemKey): number {
    return this.#contents.figures.price[this.slotOf(key)];
  }

  /** Whether its price is below its `listPrice`. */
  isOnSale(key: ItemKey): boolean {
    return (this.#stateOf(key) & State.onSale) !== 0;
  }

  /** The mean of its reviews, to two decimals. NaN when it has none. */
  ratingOf(key: ItemKey): number {
    return this.#contents.ratings.stars[this.slotOf(key)] / 100 || NaN;
  }

  ratingCountOf(key: ItemKey): number {
    return this.#contents.ratings.counts[this.slotOf(key)];
  }

  /** Folded. Empty when there is none. */
  brandOf(key: ItemKey): string {
    return this.#valueOf('brand', key);
  }

  /** 0 when there is none. Spellings that fold to one name share a number. */
  brandNumberOf(key: ItemKey): number {
    return this.#contents.numbers.brand[this.slotOf(key)];
  }

  brandNumberFor(name: string): number | undefined {
    return this.#contents.shared.brand.numbers.get(foldName(name));
  }

  groupOf(key: ItemKey): string | null {
    return this.#valueOf('group', key);
  }

  /** 0 when there is none. */
  groupNumberOf(key: ItemKey): number {
    return this.#hasGroups ? this.#contents.numbers.group[this.slotOf(key)] : 0;
  }

  /** The numbers of the groups that any of these items is in. */
  groupsOf(keys: ItemKey[]): Set<number> {
    const groups = new Set<number>();
    if (this.#hasGroups) for (const key of keys) groups.add(this.groupNumberOf(key));
    groups.delete(0);
    return groups;
  }

  /** 0 when it has no category. An inferred one counts where it is confident, and the item has none of its own. */
  categorySetNumberOf(key: ItemKey): number {
    return this.#contents.numbers.categorySet[this.slotOf(key)];
  }

  get categorySets(): readonly CategorySet[] {
    return this.#contents.shared.categorySet.values;
  }

  /** The available items that pass. Where the test reads only one shared value, it is asked once for each value. */
  availableWhere(passes: (key: ItemKey) => boolean, by?: 'brand' | 'categorySet'): ItemKey[] {
    const { keys } = this;
    const { slots, numbers, shared } = this.#contents;
    const [column, verdicts] = [by && numbers[by], new Int8Array(by ? shared[by].values.length : 0)];
    const found: ItemKey[] = [];
    for (let at = 0; at < keys.length; at++) {
      const key = keys[at];
      const isIn = column ? (verdicts[column[slotOf(slots, key)]] ||= passes(key) ? 1 : -1) > 0 : passes(key);
      if (isIn && this.isAvailable(key)) found.push(key);
    }
    return found;
  }

  get #hasGroups(): boolean {
    return this.#contents.shared.group.numbers.size > 1;
  }

  #stateOf(key: ItemKey): number {
    return this.#contents.states[this.slotOf(key)];
  }

  #valueOf<Name extends keyof Shared>(name: Name, key: ItemKey): Shared[Name] {
    return this.#contents.shared[name].values[this.#contents.numbers[name][this.slotOf(key)]];
  }

  #remove(key: ItemKey): void {
    const { ids, keyById, texts, aliases, attributes, states, numbers, shared } = this.#contents;
    const slot = this.slotOf(key);
    // Where an id has moved, the two items may come in either order.
    if (keyById.get(ids[slot]) === key) keyById.delete(ids[slot]);
    removeTexts(texts, slot);
    setAliases(aliases, key, []);
    clearAttributes(attributes, key);
    if (states[slot] & State.described) this.#contents.described--;
    this.#countCategories(key, -1);
    for (const name of SHARED) {
      release<unknown>(shared[name], numbers[name][slot]);
      numbers[name][slot] = 0;
    }
    [states[slot], ids[slot]] = [0, ''];
  }

  #add(item: CatalogueItem): void {
    const { key, brand, categories, group, inferredCategory: inferred } = item;
    const slot = this.#makeSlot(key);
    const { ids, keyById, texts, aliases, attributes, states, figures, numbers, shared } = this.#contents;
    keyById.set((ids[slot] = item.itemId), key);
    addTexts(texts, slot, item);
    setAliases(aliases, key, item.aliases);
    addAttributes(attributes, key, item.attributes);
    const described = Boolean(item.title || item.imageUrl) || item.price !== null;
    if (described) this.#contents.described++;
    states[slot] =
      State.present |
      (item.available ? State.available : 0) |
      (item.hidden ? State.hidden : 0) |
      (described ? State.described : 0) |
      ((item.price ?? Infinity) < (item.listPrice ?? 0) ? State.onSale : 0);
    figures.createdAt[slot] = Date.parse(item.createdAt) / 1000;
    figures.price[slot] = item.price ?? NaN;
    figures.confidence[slot] = inferred?.confidence ?? NaN;

    const share = <Name extends keyof Shared>(
      name: Name,
      text: string | null | undefined,
      make: () => Shared[Name],
    ): void => void (numbers[name][slot] = acquire(shared[name], text ?? '', make));
    const isTrusted = inferred && categories.length === 0 && inferred.confidence >= this.#contents.inferredConfidence;
    const [paths, foldedBrand] = [isTrusted ? [inferred.name] : categories, foldName(brand ?? '')];
    share('brandSpelling', brand, () => brandSpelling(brand));
    // Postgres stores no NUL, so none is part of a name.
    share('categorySpelling', categories.join('\0'), () => categorySpelling(categories));
    share('brand', foldedBrand, () => foldedBrand);
    share('categorySet', categorySetKey(paths), () => categorySet(paths));
    share('group', group, () => group);
    share('inferredCategory', inferred?.name, () => inferred?.name ?? null);
    this.#countCategories(key, 1);
  }

  #judgeUndescribed(): void {
    const { undescribedItems, described, keyById } = this.#contents;
    const held = undescribedItems === 'auto' ? described >= MOST_DESCRIBED * keyById.size : undescribedItems === 'hold';
    this.#needed = State.available | (held ? State.described : 0);
  }

  #countCategories(key: ItemKey, change: number): void {
    const { categories } = this.#contents;
    for (const [level, name] of this.#valueOf('categorySet', key).levels) {
      const category = categories.get(level) ?? { name, items: 0 };
      category.items += change;
      if (category.items > 0) categories.set(level, category);
      else categories.delete(level);
    }
  }

  #makeSlot(key: ItemKey): number {
    const { slots, ids, states, figures, ratings, numbers } = this.#contents;
    const slot = addSlot(slots, key);
    // An array with holes would become a slow one.
    while (ids.length < slots.count) ids.push('');
    if (slots.count <= states.length) return slot;
    this.#contents.states = grownTo(states, slots.count);
    for (const name of FIGURES) figures[name] = grownTo(figures[name], slots.count);
    for (const name of ['stars', 'counts'] as const) ratings[name] = grownTo(ratings[name], slots.count);
    for (const name of SHARED) numbers[name] = grownTo(numbers[name], slots.count);
    return slot;
  }
}
