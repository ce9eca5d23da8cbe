import { deserialize, serialize } from 'node:v8';
import { prefetch } from '../linalg/prefetch.js';
import type { ItemKey } from '../domain.js';
import { setAliases, type Aliases } from './aliases.js';
import { addAttributes, clearAttributes, emptyAttributes, type AttributeTable } from './attributes.js';
import { categorySetKey, foldName, levelsOf } from './category-names.js';
import type { CatalogueItem } from './item-fields.js';
import {
  addTexts,
  emptyTexts,
  idOf,
  type ItemTexts,
  keyOf,
  membersOf,
  type OwnTexts,
  prefetchTexts,
  removeTexts,
  SPAN,
} from './item-texts.js';

/** Bits. An item is `described` when it has a title, a price or a picture to show. */
const State = { present: 1, available: 2, hidden: 4, described: 8 } as const;

/** Whether lists show items that are not described. `auto` holds them back once most items are. */
export const UNDESCRIBED_RULES = ['auto', 'serve', 'hold'] as const;
const MOST_DESCRIBED = 0.9;

export interface CatalogueSettings {
  /** An inferred category counts in filters from this up. */
  inferredConfidence: number;
  undescribedItems: (typeof UNDESCRIBED_RULES)[number];
}

/** One combination of categories, shared by all the items that have it. */
export interface CategorySet {
  paths: string[];
  /** As the last member of a card. */
  json: string;
  /** The patterns of all its paths, joined. */
  pattern: string;
  /** Its levels, folded, each once. */
  levels: string[];
}

export interface CategoryCount {
  name: string;
  items: number;
}

/** By item key. Brand 0 and category set 0 mean none; a missing price or confidence is NaN. */
interface Columns {
  state: Uint8Array;
  price: Float64Array;
  confidence: Float64Array;
  /** Unix seconds. */
  createdAt: Float64Array;
  /** As spelled, and as filters compare it. */
  brandSpelling: Int32Array;
  brand: Int32Array;
  group: Int32Array;
  ownCategorySet: Int32Array;
  inferredCategorySet: Int32Array;
  /** The category set that filters see. */
  categorySet: Int32Array;
}

interface Contents extends CatalogueSettings {
  described: number;
  columns: Columns;
  categorySets: CategorySet[];
  categorySetByPaths: Map<string, number>;
  /** The first spelling of each set stands for all. */
  categorySetByKey: Map<string, number>;
  /** `json` is a member of a card. */
  spellings: { name: string; brand: number; json: string }[];
  spellingByName: Map<string, number>;
  brandByFolded: Map<string, number>;
  categories: Map<string, CategoryCount>;
  texts: ItemTexts;
  keyLimit: number;
  aliases: Aliases;
  attributes: AttributeTable;
  groups: (string | null)[];
  groupByName: Map<string | null, number>;
}

/** A catalogue in shared memory, cheap to hand to a worker. Opening it is not: a worker does that once. */
export interface CatalogueFacts {
  bytes: Uint8Array;
}

function grown<T extends Uint8Array | Int32Array | Uint32Array | Float64Array>(old: T, larger: T): T {
  larger.set(old);
  return larger;
}

/** The items as they are now. Kept in columns, so that a filter can pass over all of them in a millisecond. */
export class Catalogue {
  #contents: Contents;
  #revision = 0;
  /** The bits of `State` that an item needs to stand in a list. */
  #needed: number = State.available;

  constructor({ inferredConfidence = 1, undescribedItems = 'serve' }: Partial<CatalogueSettings> = {}) {
    this.#contents = {
      inferredConfidence,
      undescribedItems,
      described: 0,
      columns: {
        state: new Uint8Array(0),
        price: new Float64Array(0),
        confidence: new Float64Array(0),
        createdAt: new Float64Array(0),
        brandSpelling: new Int32Array(0),
        brand: new Int32Array(0),
        group: new Int32Array(0),
        ownCategorySet: new Int32Array(0),
        inferredCategorySet: new Int32Array(0),
        categorySet: new Int32Array(0),
      },
      categorySets: [{ paths: [], json: ',"categories":[]', pattern: '', levels: [] }],
      categorySetByPaths: new Map([['', 0]]),
      categorySetByKey: new Map([['', 0]]),
      spellings: [{ name: '', brand: 0, json: ',"brand":null' }],
      spellingByName: new Map([['', 0]]),
      brandByFolded: new Map([['', 0]]),
      categories: new Map(),
      texts: emptyTexts(),
      keyLimit: 0,
      aliases: { keys: new Map(), ofItem: new Map() },
      attributes: emptyAttributes(),
      groups: [null],
      groupByName: new Map([[null, 0]]),
    };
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
    return { bytes: grown<Uint8Array>(copy, new Uint8Array(new SharedArrayBuffer(copy.length))) };
  }

  /** How many items there are, available or not. */
  get size(): number {
    return this.#contents.texts.count;
  }

  /** Every key is below this. */
  get keyLimit(): number {
    return this.#contents.keyLimit;
  }

  /** Rises with every change. */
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
    this.#makeRoom(item.key);
    this.#remove(item.key);
    if (!item.deleted) this.#add(item);
    this.#judgeUndescribed();
  }

  /** By its id or an alias. */
  keyOf(itemId: string): ItemKey | undefined {
    const { texts, aliases } = this.#contents;
    return aliases.keys.get(itemId) ?? keyOf(texts, itemId);
  }

  has(key: ItemKey): boolean {
    return this.#contents.columns.state[key] > 0;
  }

  idOf(key: ItemKey): string | undefined {
    return this.has(key) ? idOf(this.#contents.texts, key) : undefined;
  }

  /** The fields of a list's item that are the same in every list, as JSON without braces. Null for an item that is gone. */
  cardsOf(keys: ItemKey[]): (string | null)[] {
    const { columns, texts, spellings, categorySets } = this.#contents;
    // These are looked up for all before any text is made, so that the waits for memory overlap.
    prefetchTexts(texts, keys);
    const brands = keys.map((key) => spellings[columns.brandSpelling[key]]?.json);
    const categories = keys.map((key) => categorySets[columns.ownCategorySet[key]]?.json);
    return keys.map((key, at) => (this.has(key) ? membersOf(texts, key) + brands[at] + categories[at] : null));
  }

  /** Its attributes are held only as filters compare them. */
  get(key: ItemKey): Omit<CatalogueItem, 'attributes' | 'createdAt'> | undefined {
    const { columns, texts, categorySets, spellings } = this.#contents;
    if (!this.has(key)) return undefined;
    const { itemId, title, price, imageUrl, url }: OwnTexts = JSON.parse(`{${membersOf(texts, key)}}`);
    const [inferred] = categorySets[columns.inferredCategorySet[key]].paths;
    return {
      key,
      itemId,
      title,
      brand: spellings[columns.brandSpelling[key]].name || null,
      categories: categorySets[columns.ownCategorySet[key]].paths,
      inferredCategory: inferred ? { name: inferred, confidence: columns.confidence[key] } : null,
      price,
      imageUrl,
      url,
      available: (columns.state[key] & State.available) !== 0,
      hidden: (columns.state[key] & State.hidden) !== 0,
      group: this.#contents.groups[columns.group[key]],
      aliases: this.#contents.aliases.ofItem.get(key) ?? [],
      deleted: false,
    };
  }

  /** Each level of each path, the largest first. */
  categories(): CategoryCount[] {
    return [...this.#contents.categories.values()]
      .filter(({ items }) => items > 0)
      .map((category) => ({ ...category }))
      .sort((a, b) => b.items - a.items || (a.name < b.name ? -1 : 1));
  }

  category(foldedName: string): Readonly<CategoryCount> | undefined {
    return this.#contents.categories.get(foldedName);
  }

  /** Whether it may stand in a list: on sale, not hidden, and not held back for lack of a description. */
  isAvailable(key: ItemKey): boolean {
    return (this.#contents.columns.state[key] & (this.#needed | State.hidden)) === this.#needed;
  }

  prefetchAvailability(keys: Int32Array): void {
    prefetch(this.#contents.columns.state, keys);
  }

  get attributes(): Readonly<AttributeTable> {
    return this.#contents.attributes;
  }

  /** Unix seconds. */
  createdAtOf(key: ItemKey): number {
    return this.#contents.columns.createdAt[key];
  }

  /** NaN when there is none. */
  priceOf(key: ItemKey): number {
    return this.#contents.columns.price[key];
  }

  /** 0 when there is none. Spellings that fold to one name share a number. */
  brandNumberOf(key: ItemKey): number {
    return this.#contents.columns.brand[key] ?? 0;
  }

  /** 0 when there is none. */
  groupNumberOf(key: ItemKey): number {
    const { groups, columns } = this.#contents;
    return groups.length > 1 ? (columns.group[key] ?? 0) : 0;
  }

  /** The numbers of the groups that any of these items is in. */
  groupsOf(keys: ItemKey[]): Set<number> {
    const groups = new Set<number>();
    if (this.#contents.groups.length > 1) for (const key of keys) groups.add(this.groupNumberOf(key));
    groups.delete(0);
    return groups;
  }

  /** These items, and all others of their groups. */
  withGroupMates(keys: ItemKey[]): ItemKey[] {
    const groups = this.groupsOf(keys);
    if (groups.size === 0) return keys;
    const marks = new Uint8Array(this.#contents.groups.length);
    for (const group of groups) marks[group] = 1;
    return keys.filter((key) => this.groupNumberOf(key) === 0).concat(this.keysWith('group', marks));
  }

  brandNumberFor(name: string): number | undefined {
    return this.#contents.brandByFolded.get(foldName(name));
  }

  categorySetNumberOf(key: ItemKey): number {
    return this.#contents.columns.categorySet[key] ?? 0;
  }

  /** The keys whose brand, group or category set is marked 1 in a table by its number. */
  keysWith(column: 'brand' | 'group' | 'categorySet', marks: Uint8Array): ItemKey[] {
    const numbers = this.#contents.columns[column];
    const keys: ItemKey[] = [];
    for (let key = 0, limit = this.keyLimit; key < limit; key++) if (marks[numbers[key]] === 1) keys.push(key);
    return keys;
  }

  keysPriced(lowest: number, highest: number): ItemKey[] {
    const { price } = this.#contents.columns;
    const keys: ItemKey[] = [];
    for (let key = 0, limit = this.keyLimit; key < limit; key++)
      if (price[key] >= lowest && price[key] <= highest) keys.push(key);
    return keys;
  }

  get brandCount(): number {
    return this.#contents.brandByFolded.size;
  }

  get categorySets(): readonly CategorySet[] {
    return this.#contents.categorySets;
  }

  #remove(key: ItemKey): void {
    const { columns, texts, aliases } = this.#contents;
    if (!this.has(key)) return;
    removeTexts(texts, key);
    setAliases(aliases, key, []);
    clearAttributes(this.#contents.attributes, key);
    if (columns.state[key] & State.described) this.#contents.described--;
    this.#count(columns.categorySet[key], -1);
    columns.state[key] = columns.categorySet[key] = columns.group[key] = 0;
  }

  #add(item: CatalogueItem): void {
    const { key, inferredCategory: inferred } = item;
    const { columns, texts, aliases, groups, groupByName, spellings, inferredConfidence } = this.#contents;
    addTexts(texts, key, item);
    setAliases(aliases, key, item.aliases);
    addAttributes(this.#contents.attributes, key, item.attributes);
    columns.createdAt[key] = Date.parse(item.createdAt) / 1000;
    const described = Boolean(item.title || item.imageUrl) || item.price !== null;
    if (described) this.#contents.described++;
    columns.state[key] =
      State.present |
      (item.available ? State.available : 0) |
      (item.hidden ? State.hidden : 0) |
      (described ? State.described : 0);
    if (!groupByName.has(item.group)) groupByName.set(item.group, groups.push(item.group) - 1);
    columns.group[key] = groupByName.get(item.group) ?? 0;
    columns.price[key] = item.price ?? NaN;
    columns.confidence[key] = inferred?.confidence ?? NaN;
    columns.brandSpelling[key] = this.#spellingNumber(item.brand ?? '');
    columns.brand[key] = spellings[columns.brandSpelling[key]].brand;
    columns.ownCategorySet[key] = this.#categorySetNumber(item.categories);
    columns.inferredCategorySet[key] = this.#categorySetNumber(inferred ? [inferred.name] : []);
    const trusted = columns.confidence[key] >= inferredConfidence;
    const spelled = columns.ownCategorySet[key] || (trusted ? columns.inferredCategorySet[key] : 0);
    const { categorySets, categorySetByKey } = this.#contents;
    columns.categorySet[key] = categorySetByKey.get(categorySets[spelled].pattern) ?? spelled;
    this.#count(columns.categorySet[key], 1);
  }

  #judgeUndescribed(): void {
    const { undescribedItems, described } = this.#contents;
    const held = undescribedItems === 'auto' ? described >= MOST_DESCRIBED * this.size : undescribedItems === 'hold';
    this.#needed = State.available | (held ? State.described : 0);
  }

  #count(categorySet: number, change: number): void {
    for (const level of this.#contents.categorySets[categorySet].levels) {
      const category = this.#contents.categories.get(level);
      if (category) category.items += change;
    }
  }

  #spellingNumber(name: string): number {
    const { spellings, spellingByName, brandByFolded } = this.#contents;
    const known = spellingByName.get(name);
    if (known !== undefined) return known;
    const brand = this.brandNumberFor(name) ?? brandByFolded.size;
    brandByFolded.set(foldName(name), brand);
    spellingByName.set(name, spellings.length);
    return spellings.push({ name, brand, json: `,"brand":${JSON.stringify(name)}` }) - 1;
  }

  #categorySetNumber(paths: string[]): number {
    const { categorySets, categorySetByPaths, categorySetByKey, categories } = this.#contents;
    // Postgres stores no NUL, so none is part of a name.
    const joined = paths.join('\0');
    const known = categorySetByPaths.get(joined);
    if (known !== undefined) return known;
    const levels = new Set<string>();
    for (const name of paths.flatMap(levelsOf)) {
      const folded = foldName(name);
      levels.add(folded);
      if (!categories.has(folded)) categories.set(folded, { name, items: 0 });
    }
    categorySetByPaths.set(joined, categorySets.length);
    const pattern = categorySetKey(paths);
    if (!categorySetByKey.has(pattern)) categorySetByKey.set(pattern, categorySets.length);
    return (
      categorySets.push({ paths, json: `,"categories":${JSON.stringify(paths)}`, pattern, levels: [...levels] }) - 1
    );
  }

  #makeRoom(key: ItemKey): void {
    const { columns, texts, keyLimit } = this.#contents;
    this.#contents.keyLimit = Math.max(keyLimit, key + 1);
    if (key < columns.state.length) return;
    const length = Math.ceil((key + 1) * 1.5);
    texts.spans = grown(texts.spans, new Uint32Array(length * SPAN));
    columns.state = grown(columns.state, new Uint8Array(length));
    columns.price = grown(columns.price, new Float64Array(length));
    columns.createdAt = grown(columns.createdAt, new Float64Array(length));
    columns.confidence = grown(columns.confidence, new Float64Array(length));
    columns.brandSpelling = grown(columns.brandSpelling, new Int32Array(length));
    columns.brand = grown(columns.brand, new Int32Array(length));
    columns.group = grown(columns.group, new Int32Array(length));
    columns.ownCategorySet = grown(columns.ownCategorySet, new Int32Array(length));
    columns.inferredCategorySet = grown(columns.inferredCategorySet, new Int32Array(length));
    columns.categorySet = grown(columns.categorySet, new Int32Array(length));
  }
}
