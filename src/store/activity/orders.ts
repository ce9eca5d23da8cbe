/** Orders as the API takes and gives them. */
import type { OrderStatus } from '../../domain.js';
import type { Queryable } from '../connection/database.js';
import { credibleTime, isoTime } from '../connection/times.js';
import { writeTransaction, type Writer } from '../connection/write-transaction.js';
import { HOLD_ERASURES_BACK } from '../identity-locks.js';
import { NO_LISTS, withProvenCredit, type ListReader } from './attribution.js';
import { beginWrite } from './begin-write.js';
import { findErased } from './erasures.js';
import { ensureItems, ensureUsers } from './row-keys.js';
import { ORDER_LINES, storeOrders, type Arrival } from './store-orders.js';
import { ownerOfOrder, userIdOfVisitor } from './visitors.js';

/** Times are Unix milliseconds, and a price is a decimal. */
export interface NewOrder {
  userId?: string | null;
  timestamp?: number | null;
  updatedAt?: number | null;
  status?: OrderStatus | null;
  currency?: string | null;
  /** A test order is no purchase. This and `renewal` stay as they are unless given. */
  test?: boolean | null;
  renewal?: boolean | null;
  lines: { itemId: string; quantity?: number | null; price?: string | null; recommendationId?: string | null }[];
}

export interface Order {
  orderId: string;
  userId: string | null;
  timestamp: string | null;
  updatedAt: string | null;
  status: OrderStatus;
  currency: string | null;
  /** Only where they are true. */
  test?: boolean;
  renewal?: boolean;
  lines: { itemId: string; quantity: number; price: number | null; recommendationId?: string }[];
  total: number | null;
}

/** An order or a line with the keys of its user and item. */
type KeyedHead = Omit<NewOrder, 'userId' | 'lines'> & { orderId: string; user?: number };
export type KeyedLine = Omit<NewOrder['lines'][number], 'itemId'> &
  Pick<KeyedHead, 'orderId' | 'user' | 'timestamp'> & {
    item?: number;
    eventId?: string | null;
  };

const heads = (lines: 'replace' | 'add'): string => `
  SELECT "orderId" COLLATE "C" AS id, "user" AS user_id, ${credibleTime('"timestamp"')} AS occurred_at,
         ${credibleTime('"updatedAt"')} AS updated_at, status, currency, test AS is_test, renewal AS is_renewal,
         NULL::numeric AS refunded, '${lines}' AS lines
  FROM json_to_recordset($1)
    AS given ("orderId" text, "user" int, "timestamp" float8, "updatedAt" float8, status text, currency text,
              test boolean, renewal boolean)`;

const LINES = `
  SELECT "orderId" COLLATE "C" AS order_id, ordinality::int AS place, "user" AS user_id, item AS item_id,
         ${credibleTime('"timestamp"')} AS occurred_at, quantity, price, "eventId" COLLATE "C" AS event_id,
         "recommendationId" COLLATE "C" AS recommendation_id
  FROM ROWS FROM (json_to_recordset($2) AS ("orderId" text, "user" int, item int, "timestamp" float8, quantity numeric,
                                            price numeric, "eventId" text, "recommendationId" text)) WITH ORDINALITY given`;

async function storeKeyed(client: Queryable, arrival: Arrival, orders: KeyedHead[], lines: KeyedLine[]): Promise<void> {
  await storeOrders(client, arrival, {
    heads: heads(arrival === 'whole' ? 'replace' : 'add'),
    lines: LINES,
    values: [JSON.stringify(orders), JSON.stringify(lines)],
  });
}

/** After `beginWrite`. Purchase events add lines to their orders, of which the first gives the user and the time. */
export async function addOrderLines(client: Queryable, lines: KeyedLine[]): Promise<void> {
  const orders = new Map<string, KeyedHead>();
  for (const { orderId, user, timestamp } of lines) {
    const first = orders.get(orderId);
    orders.set(orderId, { orderId, user: first?.user ?? user, timestamp: first?.timestamp ?? timestamp });
  }
  if (lines.length > 0) await storeKeyed(client, 'events', [...orders.values()], lines);
}

/** After `beginWrite`. Replaces the earlier copies that are not newer. Gives whether an item was unknown. */
export async function putOrders(client: Queryable, orders: Map<string, NewOrder>, lists: ListReader): Promise<boolean> {
  if (orders.size === 0) return false;
  const all = [...orders].flatMap(([orderId, { lines }]) => lines.map((line) => ({ ...line, orderId })));
  const { keys, itemsAdded } = await ensureItems(
    client,
    all.map(({ itemId }) => itemId),
  );
  const users = await ensureUsers(
    client,
    [...orders.values()].flatMap(({ userId }) => userId || []),
  );
  await storeKeyed(
    client,
    'whole',
    [...orders].map(([orderId, { userId, lines, ...head }]) => ({ ...head, orderId, user: users.get(userId ?? '') })),
    await withProvenCredit(
      client,
      all.map(({ itemId, ...line }) => ({ ...line, item: keys.get(itemId) })),
      lists,
    ),
  );
  return itemsAdded;
}

const IS_OUTDATED = `SELECT FROM orders WHERE id = $1 AND updated_at > ${credibleTime('$2::float8')}`;

/**
 * Replaces an earlier copy, unless that is newer, and gives what is then stored. A late copy of an erased order, or of
 * one from before its user's erasure, is stored as a guest's. `visitorId` is that of the browser that placed it.
 */
export function putOrder(
  db: Writer,
  orderId: string,
  { visitorId, ...order }: NewOrder & { visitorId?: string | null },
  lists: ListReader = NO_LISTS,
): Promise<{ stored?: Order; itemsAdded: boolean }> {
  return writeTransaction(db, async (client) => {
    const write = await beginWrite(client);
    const buyer = order.userId ?? (visitorId && userIdOfVisitor(visitorId));
    const isErased = (await findErased(write, [{ orderId, userId: buyer, timestamp: order.timestamp }])).size > 0;
    const isOutdated = (await write.query(IS_OUTDATED, [orderId, order.updatedAt])).rowCount === 1;
    const userId = isErased ? null : await ownerOfOrder({ pool: client, open: true }, { ...order, visitorId, orderId });
    const itemsAdded = !isOutdated && (await putOrders(write, new Map([[orderId, { ...order, userId }]]), lists));
    return { stored: await readOrder(write, orderId), itemsAdded };
  });
}

// The total goes as JSON, since a cast to float8 fails for a sum that is too near zero.
const ONE = `
  SELECT orders.id AS "orderId", users.external_id AS "userId", ${isoTime('occurred_at')} AS "timestamp",
         ${isoTime('updated_at')} AS "updatedAt", status, currency, is_test AS test, is_renewal AS renewal,
         coalesce(lines, '[]') AS lines, to_json(total) AS total
  FROM orders LEFT JOIN users ON users.id = user_id, (
    SELECT json_agg(jsonb_build_object('itemId', external_id, 'quantity', coalesce(quantity, 1), 'price', lines.price)
                    || jsonb_strip_nulls(jsonb_build_object('recommendationId', recommendation_id))
                    ORDER BY line, lines.id) AS lines,
           sum(coalesce(quantity, 1) * lines.price) AS total
    FROM ${ORDER_LINES} lines JOIN items ON items.id = item_id WHERE order_id = $1
  ) summed
  WHERE orders.id = $1`;

export async function readOrder(db: Queryable, orderId: string): Promise<Order | undefined> {
  const order = (await db.query<Order>(ONE, [orderId])).rows.at(0);
  return order && { ...order, test: order.test || undefined, renewal: order.renewal || undefined };
}

/** False when there is no such order. */
export function deleteOrder(db: Writer, orderId: string): Promise<boolean> {
  return writeTransaction(db, async (client) => {
    await client.query(HOLD_ERASURES_BACK);
    const { rowCount } = await client.query('DELETE FROM orders WHERE id = $1', [orderId]);
    // Lines that show from here on belong to an order that has just been created.
    if (rowCount === 0) return false;
    await client.query(`DELETE FROM events WHERE order_id = $1 AND type = 'purchase'`, [orderId]);
    await client.query('DELETE FROM unpaid_lines WHERE order_id = $1', [orderId]);
    return true;
  });
}
