/** Orders as the API takes and gives them. */
import type pg from 'pg';
import type { OrderStatus } from '../../domain.js';
import type { Database, Queryable } from '../connection/database.js';
import { credibleTime, isoTime } from '../connection/times.js';
import { writeTransaction, type Writer } from '../connection/write-transaction.js';
import { erasedAt } from './erasures.js';
import { ensureUsers, keyColumns } from './row-keys.js';
import { ORDER_LINES, storeOrders, type Arrival } from './store-orders.js';

/** Times are Unix milliseconds, and a price is a decimal. */
export interface NewOrder {
  userId?: string | null;
  timestamp?: number | null;
  updatedAt?: number | null;
  status?: OrderStatus | null;
  currency?: string | null;
  lines: { itemId: string; quantity?: number | null; price?: string | null }[];
}

export interface Order {
  orderId: string;
  userId: string | null;
  timestamp: string | null;
  updatedAt: string | null;
  status: OrderStatus;
  currency: string | null;
  lines: { itemId: string; quantity: number; price: number | null }[];
  total: number | null;
}

/** An order or a line with the keys of its user and item. */
type KeyedHead = Omit<NewOrder, 'userId' | 'lines'> & { orderId: string; user?: number };
export type KeyedLine = Omit<NewOrder['lines'][number], 'itemId'> &
  Pick<KeyedHead, 'orderId' | 'user' | 'timestamp'> & {
    item?: number;
    eventId?: string | null;
    recommendationId?: string | null;
  };

const heads = (lines: 'replace' | 'add'): string => `
  SELECT "orderId" COLLATE "C" AS id, "user" AS user_id, ${credibleTime('"timestamp"')} AS occurred_at,
         ${credibleTime('"updatedAt"')} AS updated_at, status, currency, '${lines}' AS lines
  FROM json_to_recordset($1)
    AS given ("orderId" text, "user" int, "timestamp" float8, "updatedAt" float8, status text, currency text)`;

const LINES = `
  SELECT "orderId" COLLATE "C" AS order_id, ordinality::int AS place, "user" AS user_id, item AS item_id,
         ${credibleTime('"timestamp"')} AS occurred_at, quantity, price, "eventId" COLLATE "C" AS event_id,
         "recommendationId" COLLATE "C" AS recommendation_id
  FROM ROWS FROM (json_to_recordset($2) AS ("orderId" text, "user" int, item int, "timestamp" float8, quantity numeric,
                                            price numeric, "eventId" text, "recommendationId" text)) WITH ORDINALITY given`;

async function storeKeyed(
  client: pg.PoolClient,
  arrival: Arrival,
  orders: KeyedHead[],
  lines: KeyedLine[],
): Promise<void> {
  // Postgres takes a JSON list for a hundred rows, and for as many would rather read a small table whole.
  await client.query('SET LOCAL enable_seqscan = off; SET LOCAL jit = off');
  await storeOrders(client, arrival, {
    heads: heads(arrival === 'whole' ? 'replace' : 'add'),
    lines: LINES,
    values: [JSON.stringify(orders), JSON.stringify(lines)],
  });
}

/** Within a transaction. Purchase events add lines to their orders, of which the first gives the user and the time. */
export async function addOrderLines(client: pg.PoolClient, lines: KeyedLine[]): Promise<void> {
  const orders = new Map<string, KeyedHead>();
  for (const { orderId, user, timestamp } of lines) {
    const first = orders.get(orderId);
    orders.set(orderId, { orderId, user: first?.user ?? user, timestamp: first?.timestamp ?? timestamp });
  }
  if (lines.length > 0) await storeKeyed(client, 'events', [...orders.values()], lines);
}

/** Within a transaction. Replaces the earlier copies that are not newer. Gives whether an item was unknown. */
export async function putOrders(client: pg.PoolClient, orders: Map<string, NewOrder>): Promise<boolean> {
  if (orders.size === 0) return false;
  const users = await ensureUsers(
    client,
    [...orders.values()].flatMap(({ userId }) => userId || []),
  );
  const all = [...orders].flatMap(([orderId, { lines }]) => lines.map((line) => ({ ...line, orderId })));
  const { items, itemsAdded } = await keyColumns(client, all);
  await storeKeyed(
    client,
    'whole',
    [...orders].map(([orderId, { userId, lines, ...head }]) => ({ ...head, orderId, user: users.get(userId ?? '') })),
    all.map(({ itemId, ...line }, at) => ({ ...line, item: items[at] })),
  );
  return itemsAdded;
}

/** Outdated: the stored copy is newer. Erased: the order is from before its user's erasure. */
const STANDING = `
  SELECT EXISTS (SELECT FROM orders WHERE id = $1 AND updated_at > ${credibleTime('$2::float8')}) AS outdated,
         (${erasedAt('$3::text')} >= ${credibleTime('$4::float8')}) IS TRUE AS erased`;

/**
 * Replaces an earlier copy, unless that is newer, and gives what is then stored. A late copy of an order from before its
 * user's erasure is stored as a guest's.
 */
export function putOrder(
  db: Database,
  orderId: string,
  order: NewOrder,
): Promise<{ stored?: Order; itemsAdded: boolean }> {
  return writeTransaction(db, async (client) => {
    const { rows } = await client.query<{ outdated: boolean; erased: boolean }>(STANDING, [
      orderId,
      order.updatedAt,
      order.userId,
      order.timestamp,
    ]);
    const [{ outdated, erased }] = rows;
    if (outdated) return { stored: await readOrder(client, orderId), itemsAdded: false };
    const itemsAdded = await putOrders(client, new Map([[orderId, erased ? { ...order, userId: null } : order]]));
    return { stored: await readOrder(client, orderId), itemsAdded };
  });
}

// The total goes as JSON, since a cast to float8 fails for a sum that is too near zero.
const ONE = `
  SELECT orders.id AS "orderId", users.external_id AS "userId", ${isoTime('occurred_at')} AS "timestamp",
         ${isoTime('updated_at')} AS "updatedAt", status, currency, coalesce(lines, '[]') AS lines, to_json(total) AS total
  FROM orders LEFT JOIN users ON users.id = user_id, (
    SELECT json_agg(json_build_object('itemId', external_id, 'quantity', coalesce(quantity, 1), 'price', lines.price)
                    ORDER BY line, lines.id) AS lines,
           sum(coalesce(quantity, 1) * lines.price) AS total
    FROM ${ORDER_LINES} lines JOIN items ON items.id = item_id WHERE order_id = $1
  ) summed
  WHERE orders.id = $1`;

export async function readOrder(db: Queryable, orderId: string): Promise<Order | undefined> {
  return (await db.query<Order>(ONE, [orderId])).rows.at(0);
}

/** False when there is no such order. */
export function deleteOrder(db: Writer, orderId: string): Promise<boolean> {
  return writeTransaction(db, async (client) => {
    const { rowCount } = await client.query('DELETE FROM orders WHERE id = $1', [orderId]);
    await client.query(`DELETE FROM events WHERE order_id = $1 AND type = 'purchase'`, [orderId]);
    await client.query('DELETE FROM unpaid_lines WHERE order_id = $1', [orderId]);
    return rowCount === 1;
  });
}
