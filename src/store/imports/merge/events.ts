/** Writes the staged events, and the orders that their purchases make up. */
import { ORDER_LINES, storeOrders } from '../../activity/store-orders.js';
import type { ImportSession } from '../session.js';

const COLUMNS = 'user_id, item_id, type, occurred_at, order_id, event_id, recommendation_id, sender';
const VALUES = `${COLUMNS}, quantity::numeric, price::numeric`;
const KEYED = 'staged_events LEFT JOIN user_keys USING (user_number) JOIN item_keys USING (item_number)';
const IS_LINE = `(type = 'purchase' AND order_id IS NOT NULL)`;

const WITH_AN_ID = `
  INSERT INTO events (${COLUMNS}, quantity, price)
  SELECT DISTINCT ON (event_id) ${VALUES} FROM ${KEYED}
  WHERE event_id IS NOT NULL AND NOT ${IS_LINE}
    AND NOT EXISTS (SELECT FROM events WHERE event_id = staged_events.event_id)
  ORDER BY event_id, place
  ON CONFLICT (event_id) WHERE event_id IS NOT NULL DO NOTHING`;

/** Written with equalities, which Postgres can hash or look up, as it cannot IS NOT DISTINCT FROM. */
const withoutAnId = (whose: string, sameUser: string): string => `
  INSERT INTO events (${COLUMNS}, quantity, price)
  SELECT DISTINCT ON (user_id, item_id, type, occurred_at, order_id) ${VALUES} FROM ${KEYED}
  WHERE event_id IS NULL AND NOT ${IS_LINE} AND ${whose} AND NOT EXISTS (
    SELECT FROM events
    WHERE ${sameUser} AND item_id = item_keys.item_id AND type = staged_events.type
      AND coalesce(occurred_at, '-infinity') = coalesce(staged_events.occurred_at, '-infinity')
      AND coalesce(order_id, '') = coalesce(staged_events.order_id, ''))
  ORDER BY user_id, item_id, type, occurred_at, order_id, place`;

/**
 * Two variants of one product may be alike in every column, and both were paid for. So rows that are alike are one line
 * only where the file gives neither quantity nor price.
 */
const LINES = `
  CREATE TEMP TABLE file_lines ON COMMIT DROP AS
  SELECT order_id, place, user_id, item_id, occurred_at, quantity::numeric, price::numeric, event_id, recommendation_id
  FROM (
    SELECT *, row_number() OVER (PARTITION BY event_id ORDER BY place) AS nth
    FROM ${KEYED} WHERE ${IS_LINE} AND event_id IS NOT NULL
    UNION ALL
    SELECT *, row_number() OVER (PARTITION BY order_id, item_id, user_id, occurred_at ORDER BY place)
    FROM ${KEYED} WHERE ${IS_LINE} AND event_id IS NULL AND quantity IS NULL AND price IS NULL
    UNION ALL
    SELECT *, 1 FROM ${KEYED} WHERE ${IS_LINE} AND event_id IS NULL AND (quantity IS NOT NULL OR price IS NOT NULL)
  ) numbered WHERE nth = 1`;

const known = (column: string, order: string): string =>
  `(array_agg(${column} ORDER BY ${order}) FILTER (WHERE ${column} IS NOT NULL))[1] AS ${column}`;

/**
 * A file's lines replace the stored ones, but for two cases. An order that is cut between two files of a command has
 * the lines of both. And a copy that does not say how new it is leaves alone the lines of one that did, and those of
 * an order from which the shop has taken something back.
 */
const HEADS = `
  CREATE TEMP TABLE file_heads ON COMMIT DROP AS
  SELECT order_id AS id, coalesce(head.user_id, line.user_id) AS user_id,
         coalesce(head.occurred_at, line.occurred_at) AS occurred_at, head.updated_at, head.status, head.currency,
         head.is_test, head.is_renewal, head.refunded::numeric,
         CASE WHEN line.order_id IS NULL THEN 'keep'
              WHEN taken.has_lines THEN 'add'
              WHEN taken.id IS NULL AND head.updated_at IS NULL AND refunded.id IS NOT NULL THEN 'keep'
              WHEN taken.id IS NULL AND head.updated_at IS NULL AND orders.updated_at IS NOT NULL
               AND EXISTS (SELECT FROM ${ORDER_LINES} stored WHERE stored.order_id = orders.id) THEN 'keep'
              ELSE 'replace' END AS lines,
         coalesce(head.updated_at >= orders.updated_at,
                  orders.updated_at IS NULL AND (head.updated_at IS NOT NULL OR refunded.id IS NULL)) AS is_current
  FROM (
    SELECT order_id, ${['user_id', 'occurred_at', 'updated_at', 'status', 'currency', 'is_test', 'is_renewal', 'refunded'].map((column) => known(column, 'place DESC')).join(', ')}
    FROM staged_orders LEFT JOIN user_keys USING (user_number) GROUP BY order_id
  ) head FULL JOIN (
    SELECT order_id, ${known('user_id', 'place')}, min(occurred_at) AS occurred_at FROM file_lines GROUP BY order_id
  ) line USING (order_id)
  LEFT JOIN orders ON orders.id = order_id LEFT JOIN taken_orders taken ON taken.id = order_id
  LEFT JOIN (SELECT DISTINCT order_id AS id FROM refunded_items WHERE is_certain) refunded ON refunded.id = order_id;
  ANALYZE file_lines, file_heads`;

const NOTE_TAKEN = `
  INSERT INTO taken_orders SELECT id, lines <> 'keep' FROM file_heads WHERE is_current OR lines <> 'keep' AND updated_at IS NULL
  ON CONFLICT (id) DO UPDATE SET has_lines = true WHERE excluded.has_lines;
  ANALYZE taken_orders`;

async function mergeOrders(session: ImportSession): Promise<{ orders: number; lines: number }> {
  const any = `SELECT FROM staged_orders UNION ALL SELECT FROM staged_events WHERE ${IS_LINE} LIMIT 1`;
  if ((await session.query(any)).rowCount === 0) return { orders: 0, lines: 0 };
  await session.query(`${LINES}; ${HEADS}`);
  const written = await storeOrders(session, 'file', { heads: 'TABLE file_heads', lines: 'TABLE file_lines' });
  await session.query(NOTE_TAKEN);
  return written;
}

/**
 * Returns how many events and orders were added or changed. Outside an order, an event is the same as another with its
 * `eventId`, or, without one, with its user, item, type, order and time.
 */
export async function mergeEvents(session: ImportSession): Promise<{ events: number; orders: number }> {
  const events =
    (await session.write(withoutAnId('user_number IS NOT NULL', 'user_id = user_keys.user_id'))) +
    (await session.write(withoutAnId('user_number IS NULL', 'user_id IS NULL'))) +
    (await session.write(WITH_AN_ID));
  // Orders come last: theirs are the rows that a storefront may be waiting for.
  const { orders, lines } = await mergeOrders(session);
  return { events: events + lines, orders };
}
