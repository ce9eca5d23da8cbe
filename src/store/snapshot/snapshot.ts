/** Everything that a training learns from, read as of one instant. */
import type pg from 'pg';
import { EVENT_TYPES, type Interactions, type ItemText, Action } from '../../domain.js';
import { NOT_FREE } from '../activity/demand.js';
import { copyRows } from '../connection/binary-copy.js';
import { type Database, inTransaction } from '../connection/database.js';
import { readArrivals } from './arrivals.js';
import { Baskets, GrowingList } from './baskets.js';
import { readClaims } from './claims.js';
import { BASKET_BY_DAY, Entries } from './entries.js';

/** Characters. The start of a description says what an item is; the rest would only fill memory. */
const DESCRIPTION_LENGTH = 1500;

/** Eight times the server's own setting, which follows its memory, and 128 MB at most. */
const SORT_MEMORY = `
  SELECT set_config(name, least(8 * reset_val::bigint, ${128 * 1024})::text, true) FROM pg_settings WHERE name = 'work_mem'`;

interface StoredSnapshot {
  interactions: Interactions;
  /** Row → key, for every item that is not deleted. */
  itemKeys: Int32Array;
  /** The same for the users who have a name. */
  userKeys: Int32Array;
  texts: ItemText[];
  /** Orders × items. */
  baskets: ReturnType<Baskets['toOrders']>;
  /** Every review and event apart, and the baskets with their users and times. Null in a shop without events. */
  log: { entries: Interactions; orders: ReturnType<Baskets['toOrders']>; hasOrderIds: boolean } | null;
  /** The rows that have lately gone on sale, newest first. */
  arrivals: Int32Array;
}

/**
 * Users and items are numbered in the order of the shop's ids. Rows about deleted items are left out, and so are free lines. What a browser
 * claimed is never part of a user's history: each visitor follows the users, as a nameless one.
 */
export async function readSnapshot(db: Database, onProgress?: (fraction: number) => void): Promise<StoredSnapshot> {
  return inTransaction(db.pool, async (client) => {
    await client.query('SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY');
    await client.query(`SET LOCAL statement_timeout = 0; SET LOCAL idle_in_transaction_session_timeout = 0;
                        ${SORT_MEMORY}`);
    const { itemKeys, texts } = await readItems(client);
    const userKeys = await readUserKeys(client);
    const claims = await readClaims(client);
    onProgress?.(0.15);

    const itemRow = rowsByKey(itemKeys);
    const userRow = rowsByKey(userKeys);
    const entries = new Entries(userKeys.length + claims.visitors, itemKeys.length);
    claims.forEach((visitor, itemKey, actions, time) => {
      const item = itemRow(itemKey);
      if (item >= 0) entries.add(userKeys.length + visitor, item, NaN, actions, time);
    });
    const add: AddEntry = (userKey, itemKey, rating, actions, time) => {
      const user = userRow(userKey);
      const item = itemRow(itemKey);
      if (user >= 0 && item >= 0) entries.add(user, item, rating, actions, time);
    };
    const baskets = new Baskets(itemKeys.length);
    const { events, purchases, orderLines } = await readEvents(client, add);
    if (orderLines > 0) await readOrders(client, itemRow, userRow, baskets);
    onProgress?.(0.4);
    // A shop that has only reviews still knows of the purchases that they verify.
    await readReviews(client, add, purchases === 0 ? Action.verified | BASKET_BY_DAY : Action.verified);
    onProgress?.(0.8);

    const { interactions, unmerged } = entries.merge(baskets, events + claims.visitors > 0);
    const orders = baskets.toOrders();
    const log = unmerged && { entries: unmerged, orders, hasOrderIds: orderLines > 0 };
    const arrivals = (await readArrivals(client)).map(itemRow);
    return { interactions, itemKeys, userKeys, texts, baskets: orders, log, arrivals };
  });
}

type AddEntry = (userKey: number, itemKey: number, rating: number, actions: number, time: number) => void;

/** The row of a key, or -1. */
export function rowsByKey(keys: Int32Array): (key: number) => number {
  const rows = new Int32Array(keys.reduce((most, key) => Math.max(most, key), 0) + 1).fill(-1);
  // The negative keys of users who came as guests lie far apart.
  const guests = new Map<number, number>();
  keys.forEach((key, row) => (key < 0 ? guests.set(key, row) : (rows[key] = row)));
  return (key) => (key >= 0 && key < rows.length ? rows[key] : (guests.get(key) ?? -1));
}

async function readItems(client: pg.ClientBase): Promise<{ itemKeys: Int32Array; texts: ItemText[] }> {
  const keys = new GrowingList();
  const texts: ItemText[] = [];
  // Many items have the same categories: one list serves them all.
  const categoryLists = new Map<string | null, string[]>();
  await copyRows(
    client,
    `SELECT id, title, brand, to_json(categories)::text, left(description, ${DESCRIPTION_LENGTH}),
            (CASE WHEN price > 1e-30 THEN least(price, 1e30) ELSE 0 END)::real, nullif(attributes::text, '{}')
       FROM items WHERE NOT deleted ORDER BY external_id`,
    (row) => {
      keys.push(row.integer());
      const title = row.text();
      const brand = row.text();
      const json = row.text();
      const categories = categoryLists.get(json) ?? parseNames(json);
      categoryLists.set(json, categories);
      const text: ItemText = { title, brand, categories, description: row.text() };
      const [price, attributes] = [row.real(), row.text()];
      if (price > 0) text.price = price;
      if (attributes) text.attributes = JSON.parse(attributes);
      texts.push(text);
    },
  );
  return { itemKeys: keys.toShared(), texts };
}

function parseNames(json: string | null): string[] {
  const names: unknown = JSON.parse(json ?? '[]');
  return Array.isArray(names) ? names.filter((name) => typeof name === 'string') : [];
}

/** Without those whom only browsers have named. */
const USER_KEYS = `
  WITH only_claimed AS MATERIALIZED (
    SELECT user_id FROM (SELECT DISTINCT user_id FROM events WHERE sender IS NOT NULL) claimed
    WHERE NOT EXISTS (SELECT FROM reviews WHERE user_id = claimed.user_id)
      AND NOT EXISTS (SELECT FROM events WHERE user_id = claimed.user_id AND sender IS NULL))
  SELECT id FROM users WHERE NOT EXISTS (SELECT FROM only_claimed WHERE user_id = users.id) ORDER BY external_id`;

async function readUserKeys(client: pg.ClientBase): Promise<Int32Array> {
  const keys = new GrowingList();
  await copyRows(client, USER_KEYS, (row) => {
    keys.push(row.integer());
  });
  return keys.values.subarray(0, keys.length);
}

async function readEvents(
  client: pg.ClientBase,
  add: AddEntry,
): Promise<Record<'events' | 'purchases' | 'orderLines', number>> {
  let events = 0;
  let purchases = 0;
  let orderLines = 0;
  await copyRows(
    client,
    `SELECT user_id, item_id,
            CASE type ${EVENT_TYPES.map((type) => `WHEN '${type}' THEN ${Action[type]}`).join(' ')} END,
            order_id IS NOT NULL, occurred_at
       FROM events WHERE sender IS NULL AND ${NOT_FREE}`,
    (row) => {
      const user = row.integer();
      const item = row.integer();
      let actions = row.integer();
      const hasOrder = row.boolean();
      events++;
      if (actions === Action.purchase) {
        purchases++;
        if (hasOrder) orderLines++;
        else actions |= BASKET_BY_DAY;
      }
      add(user, item, NaN, actions, row.time());
    },
  );
  return { events, purchases, orderLines };
}

async function readOrders(
  client: pg.ClientBase,
  itemRow: (key: number) => number,
  userRow: (key: number) => number,
  baskets: Baskets,
): Promise<void> {
  let current: string | null = null;
  await copyRows(
    client,
    `SELECT order_id, item_id, user_id, occurred_at FROM events
      WHERE type = 'purchase' AND order_id IS NOT NULL AND ${NOT_FREE} ORDER BY order_id`,
    (row) => {
      const order = row.text();
      const item = itemRow(row.integer());
      if (order !== current) baskets.close();
      current = order;
      if (item >= 0) baskets.add(item, userRow(row.integer()), row.time());
    },
  );
  baskets.close();
}

async function readReviews(client: pg.ClientBase, add: AddEntry, verifiedActions: number): Promise<void> {
  await copyRows(client, 'SELECT user_id, item_id, rating, verified, occurred_at FROM reviews', (row) => {
    add(row.integer(), row.integer(), row.real(), row.boolean() ? verifiedActions : 0, row.time());
  });
}
