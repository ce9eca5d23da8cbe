/** What a shop's events say that merged interactions do not: repeats, the order of a visit, and whole orders. */
import type { HistoryEntry, Interactions, SparseMatrix } from '../domain.js';
import { partition } from '../evaluation/splits.js';
import { sharedFloat32, sharedFloat64, sharedInt32, sharedUint32, sharedUint8, toShared } from '../pool/shared.js';
import { mergeHistory } from './history.js';

export const DAY = 86_400;
/** Seconds. After a longer pause, a view belongs to another visit. */
export const VISIT_GAP = 2 * 3600;

/** Orders × items. An item stands once in an order; the values are not read. */
export interface Orders extends SparseMatrix {
  /** By order; −1 for a guest. */
  users: Int32Array;
  /** By order, in Unix seconds; NaN when unknown. */
  times: Float64Array;
}

export interface ShopLog {
  /** One entry for each review and event, so an item may stand several times in a user's row. */
  entries: Interactions;
  orders: Orders;
  /** Whether the shop names its orders. Otherwise an order is a user's purchases of one day. */
  hasOrderIds: boolean;
}

/** The entries from `start` up to `end`, in the form in which a server reads them, with rows for keys. */
export function historyIn(data: Interactions, start: number, end: number): HistoryEntry[] {
  const history: HistoryEntry[] = [];
  for (let at = start; at < end; at++) {
    history.push({
      item: data.item[at],
      rating: Number.isNaN(data.rating[at]) ? null : data.rating[at],
      actions: data.actions[at],
      time: Number.isNaN(data.time[at]) ? null : data.time[at],
    });
  }
  return history;
}

/** Some of the orders, in the given sequence. */
export function selectOrders(orders: Orders, kept: Int32Array): Orders {
  const offsets = sharedUint32(kept.length + 1);
  const indices = sharedInt32(orders.indices.length);
  let size = 0;
  kept.forEach((order, at) => {
    for (let line = orders.offsets[order]; line < orders.offsets[order + 1]; line++)
      indices[size++] = orders.indices[line];
    offsets[at + 1] = size;
  });
  return {
    rows: kept.length,
    columns: orders.columns,
    offsets,
    indices: indices.subarray(0, size),
    values: orders.values.subarray(0, size),
    users: toShared(kept.map((order) => orders.users[order])),
    times: toShared(Float64Array.from(kept, (order) => orders.times[order])),
  };
}

export const withoutOrders = (orders: Orders): Orders => selectOrders(orders, new Int32Array(0));

/** The log as it stood at `cut`. What has no time stays. */
export function logUntil({ entries, orders, hasOrderIds }: ShopLog, cut: number): ShopLog {
  const later = new Uint8Array(entries.item.length).map((_, at) => Number(entries.time[at] > cut));
  const kept = Int32Array.from(orders.times.keys()).filter((order) => !(orders.times[order] > cut));
  return { entries: partition(entries, later).train, orders: selectOrders(orders, kept), hasOrderIds };
}

/** One entry for each user and item, as a snapshot has them. */
export function mergeLog({ entries }: ShopLog): Interactions {
  const { users, items, item: all } = entries;
  const offsets = sharedUint32(users + 1);
  const [item, rating, actions, time] = [
    sharedInt32(all.length),
    sharedFloat32(all.length),
    sharedUint8(all.length),
    sharedFloat64(all.length),
  ];
  let size = 0;
  for (let user = 0; user < users; user++) {
    const merged = mergeHistory(historyIn(entries, entries.offsets[user], entries.offsets[user + 1]));
    for (const each of merged.sort((a, b) => a.time - b.time || a.item - b.item)) {
      item[size] = each.item;
      rating[size] = each.rating;
      actions[size] = each.actions;
      time[size++] = each.time === -Infinity ? NaN : each.time;
    }
    offsets[user + 1] = size;
  }
  return {
    users,
    items,
    offsets,
    item: item.subarray(0, size),
    rating: rating.subarray(0, size),
    actions: actions.subarray(0, size),
    time: time.subarray(0, size),
  };
}
