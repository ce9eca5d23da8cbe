/** Small shops, written as rows and fitted in memory. An item's key is its row plus one. */
import { Catalogue } from '../../src/catalogue/catalogue.js';
import { BLANK_ITEM, type CatalogueItem } from '../../src/catalogue/item-fields.js';
import { Action, type HistoryEntry, type Interactions } from '../../src/domain.js';
import { seededRandom } from '../../src/evaluation/random.js';
import type { Pool } from '../../src/pool/pool.js';
import { toShared } from '../../src/pool/shared.js';
import { fillRows } from '../../src/lists/fill-rows.js';
import type { ListName } from '../../src/lists/kinds/index.js';
import type { ListOptions } from '../../src/lists/options.js';
import type { Row } from '../../src/lists/placements/placement.js';
import { Recommender } from '../../src/lists/recommender.js';
import type { Context } from '../../src/lists/request.js';
import type { Model } from '../../src/model/model.js';
import { DEFAULT_INTEREST } from '../../src/signals/interest.js';
import { mergeLog } from '../../src/signals/log.js';
import { fitModel } from '../../src/training/fit/fit-model.js';
import type { FitSettings, Snapshot, Tuned } from '../../src/training/fit/types.js';

export interface Shop {
  items: CatalogueItem[];
  /** By user, oldest first. */
  histories: HistoryEntry[][];
  orders?: number[][];
  /** Whether the histories are also the shop's log, from which tasks are learned. */
  logged?: boolean;
}

export const QUICK = { rank: 8, regularization: 3, alpha: 10, iterations: 5 };
export const DAY = 86_400;

export function item(key: number, fields: Partial<CatalogueItem> = {}): CatalogueItem {
  return { ...BLANK_ITEM, key, itemId: `item-${key}`, ...fields };
}

export const plainItems = (count: number) => Array.from({ length: count }, (_, row) => item(row + 1));

export function bought(key: number, time: number | null = null): HistoryEntry {
  return { item: key, rating: null, actions: Action.purchase, time };
}

export function rated(key: number, rating: number, time: number | null = null): HistoryEntry {
  return { item: key, rating, actions: 0, time };
}

export function catalogueWith(items: CatalogueItem[]): Catalogue {
  const catalogue = new Catalogue({ inferredConfidence: 0.5 });
  for (const each of items) catalogue.upsert(each);
  return catalogue;
}

function offsetsOf(lists: unknown[][]): Uint32Array {
  let size = 0;
  return toShared(Uint32Array.from([0, ...lists.map((list) => (size += list.length))]));
}

export function interactionsOf({ items, histories }: Shop): Interactions {
  const entries = histories.flat();
  return {
    users: histories.length,
    items: items.length,
    offsets: offsetsOf(histories),
    item: toShared(Int32Array.from(entries, ({ item }) => item - 1)),
    rating: toShared(Float32Array.from(entries, ({ rating }) => rating ?? NaN)),
    actions: toShared(Uint8Array.from(entries, ({ actions }) => actions)),
    time: toShared(Float64Array.from(entries, ({ time }) => time ?? NaN)),
  };
}

function snapshotOf(shop: Shop): Snapshot {
  const { items, orders = [] } = shop;
  const indices = toShared(Int32Array.from(orders.flat(), (key) => key - 1));
  const snapshot = {
    interactions: interactionsOf(shop),
    itemKeys: Int32Array.from(items, ({ key }) => key),
    texts: items.map((each) => ({ ...each, description: null })),
    baskets: {
      rows: orders.length,
      columns: items.length,
      offsets: offsetsOf(orders),
      indices,
      values: new Float32Array(indices.length),
      users: new Int32Array(orders.length).fill(-1),
      times: new Float64Array(orders.length).fill(NaN),
    },
  };
  if (!shop.logged) return snapshot;
  const log = { entries: snapshot.interactions, orders: snapshot.baskets, hasOrderIds: false };
  return { ...snapshot, interactions: mergeLog(log), log };
}

export async function fitShop(pool: Pool, shop: Shop, settings: Partial<FitSettings> = QUICK, tuned?: Tuned) {
  const all = { interest: DEFAULT_INTEREST, seed: 1, index: 'auto' as const, ...settings };
  const { model, report } = await fitModel(snapshotOf(shop), all, { pool, tuned: tuned ?? null });
  const catalogue = catalogueWith(shop.items);
  return { model, report, catalogue, recommender: listsFrom(model, catalogue) };
}

export type Asking = ListOptions & Pick<Row, 'limit' | 'served' | 'only'> & Omit<Partial<Context>, 'options'>;

/** A short way to ask for one list. Its subject is a history, an item, or nothing. */
export function listsFrom(model: Model | null, catalogue: Catalogue) {
  const recommender = new Recommender(model, catalogue);
  return {
    shop: { recommender },
    predict: recommender.predict.bind(recommender),
    setActivity: recommender.setActivity.bind(recommender),
    list(list: ListName, subject: HistoryEntry[] | number | null, asking: Asking) {
      const { limit, served, only, time = Date.now() / 1000, cart, excluded, ...options } = asking;
      const about = typeof subject === 'number' ? { item: subject } : { history: subject ?? [] };
      return fillRows({ recommender }, [{ list, limit, served, only }], { time, cart, excluded, options, ...about })[0];
    },
  };
}

export const DEPARTMENTS = ['Garden', 'Kitchen', 'Music', 'Sport'];
const PER_DEPARTMENT = 60;
export const departmentOf = (key: number) => Math.floor((key - 1) / PER_DEPARTMENT);

/**
 * Each user keeps to one department, and walks up its items in small steps, a day apart. Even users like the even
 * items and odd users the odd ones. The last item of each department is never chosen.
 */
export function departmentShop(users = 600): Shop {
  const random = seededRandom(7);
  const items = Array.from({ length: DEPARTMENTS.length * PER_DEPARTMENT }, (_, row) => {
    const department = DEPARTMENTS[departmentOf(row + 1)];
    return item(row + 1, {
      title: `${department} ${['set', 'case', 'stand'][row % 3]} series${Math.floor(row / 6)}`,
      brand: `Brand ${row % 7}`,
      categories: [`${department} > Aisle ${row % 2}`],
      price: row % 11 === 0 ? null : 5 + (row % 40),
    });
  });
  const histories = Array.from({ length: users }, (_, user) => {
    const first = Math.floor(random() * DEPARTMENTS.length) * PER_DEPARTMENT + 1;
    let [place, time] = [Math.floor(random() * PER_DEPARTMENT), Math.floor(random() * 300) * DAY];
    return Array.from({ length: 5 + Math.floor(random() * 6) }, () => {
      place = (place + 1 + Math.floor(random() * 3)) % (PER_DEPARTMENT - 1);
      return rated(first + place, (first + place + user) % 2 === 0 ? 5 : 3, (time += DAY));
    });
  });
  return { items, histories, orders: histories.map((history) => history.slice(0, 2).map(({ item }) => item)) };
}
