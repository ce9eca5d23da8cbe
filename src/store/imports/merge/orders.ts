/** Writes the orders that the staged purchases make up. */
import { ORDER_LINES, storeHeads, storeLines } from '../../activity/store-orders.js';
import type { ImportSession } from '../session.js';
import { IS_LINE, KEYED } from './events.js';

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

const OF_THE_HEAD = ['user_id', 'occurred_at', 'updated_at', 'status', 'currency', 'is_test', 'is_renewal', 'refunded'];

/** The file is taken for right: what earlier files have said against its paid orders is forgotten. */
const OVERRULE = `
  CREATE TEMP TABLE overruled ON COMMIT DROP AS
  SELECT id FROM orders WHERE added_by IS DISTINCT FROM 0
    AND id IN (SELECT order_id FROM staged_orders UNION ALL SELECT order_id FROM file_lines);
  UPDATE orders SET refunded = NULL, updated_at = NULL,
    status = CASE WHEN id IN (SELECT order_id FROM staged_orders WHERE status = 'paid') THEN 'unpaid' ELSE status END
  WHERE id IN (TABLE overruled);
  DELETE FROM taken_returns WHERE order_id IN (TABLE overruled);
  DELETE FROM refunded_items WHERE order_id IN (TABLE overruled)`;

/** A file with an item that an order has never had is a mended one. Its lines are written, and its returns taken anew. */
const REOPEN_RETURNS = `
  DELETE FROM taken_returns WHERE order_id IN (
    SELECT order_id FROM (
      SELECT order_id, item_id FROM file_lines WHERE order_id IN (SELECT order_id FROM taken_returns)
      EXCEPT SELECT order_id, item_id FROM ${ORDER_LINES} stored WHERE order_id IN (SELECT order_id FROM taken_returns)
      EXCEPT SELECT order_id, item_id FROM refunded_items) unseen)`;

/**
 * A file's lines replace the stored ones, but for these cases. An order that is cut between two files of a command has
 * the lines of both. Lines that returns have been taken off stay. And a copy that does not say how new it is leaves
 * alone the lines of one that did, and those of an order that has ended or from which the shop has taken more back.
 */
const HEADS = `
  CREATE TEMP TABLE file_heads ON COMMIT DROP AS
  SELECT order_id AS id, coalesce(head.user_id, line.user_id) AS user_id,
         coalesce(head.occurred_at, line.occurred_at) AS occurred_at, head.updated_at, head.status, head.currency,
         head.is_test, head.is_renewal, head.refunded::numeric,
         CASE WHEN line.order_id IS NULL OR has_ended OR is_before_refund THEN 'keep'
              WHEN taken.has_lines THEN 'add'
              WHEN taken.id IS NULL AND head.updated_at IS NULL AND refunded.id IS NOT NULL THEN 'keep'
              WHEN taken.id IS NULL AND head.updated_at IS NULL AND orders.updated_at IS NOT NULL
               AND EXISTS (SELECT FROM ${ORDER_LINES} stored WHERE stored.order_id = orders.id) THEN 'keep'
              ELSE 'replace' END AS lines,
         coalesce(head.updated_at >= orders.updated_at,
                  orders.updated_at IS NULL AND (head.updated_at IS NOT NULL OR refunded.id IS NULL)) AS is_current,
         orders.id IS NULL AS is_new, has_ended, is_before_refund, line.count AS line_count, has_ids
  FROM (
    SELECT order_id, ${OF_THE_HEAD.map((column) => known(column, 'place DESC')).join(', ')}
    FROM staged_orders LEFT JOIN user_keys USING (user_number) GROUP BY order_id
  ) head FULL JOIN (
    SELECT order_id, ${known('user_id', 'place')}, min(occurred_at) AS occurred_at, count(*),
           count(event_id) > 0 AS has_ids
    FROM file_lines GROUP BY order_id
  ) line USING (order_id)
  LEFT JOIN orders ON orders.id = order_id LEFT JOIN taken_orders taken ON taken.id = order_id
  LEFT JOIN (SELECT DISTINCT order_id AS id FROM refunded_items WHERE is_certain) refunded ON refunded.id = order_id
  LEFT JOIN (SELECT DISTINCT order_id AS id FROM taken_returns) returned ON returned.id = order_id,
  LATERAL (
    SELECT head.updated_at IS NULL AND head.status = 'paid' AND orders.status IN ('cancelled', 'refunded') AS has_ended,
           returned.id IS NOT NULL OR head.updated_at IS NULL AND coalesce(head.refunded, 0)::numeric < orders.refunded AS is_before_refund
  ) standing;
  ANALYZE file_lines, file_heads`;

const IS_COUNTED = `orders.status = 'paid' AND NOT orders.is_test`;

/** Most lines of a large file belong to new orders, and need not be matched with stored ones. */
const IS_PLAIN = `is_new AND lines = 'replace' AND NOT has_ids`;

const ADD_PLAIN = `
  WITH plain AS (
    UPDATE file_heads SET lines = 'written' FROM orders
    WHERE orders.id = file_heads.id AND ${IS_PLAIN} AND ${IS_COUNTED} AND orders.added_by = current_setting('alsobought.file')::int
      AND NOT EXISTS (SELECT FROM events WHERE order_id = orders.id)
    RETURNING orders.id, orders.user_id, orders.occurred_at)
  INSERT INTO events (type, order_id, line, user_id, item_id, occurred_at, quantity, price, recommendation_id)
  SELECT 'purchase', order_id, row_number() OVER (PARTITION BY order_id ORDER BY place), coalesce(given.user_id, plain.user_id),
         item_id, coalesce(given.occurred_at, plain.occurred_at), quantity, price, recommendation_id
  FROM file_lines given JOIN plain ON plain.id = order_id`;

const digestOf = (lines: string): string => `
  SELECT order_id, sum(hash_record_extended(
    ROW(user_id, item_id, occurred_at, quantity, price, event_id, recommendation_id), 0)) AS digest
  FROM ${lines} GROUP BY order_id`;

/** Nor do those of an export that overlaps an earlier one, where an order's lines are all as they are stored. */
const PASS_OVER_SAME = `
  UPDATE file_heads SET lines = 'written'
  FROM orders, (${digestOf('file_lines')}) given
  JOIN (${digestOf(`events WHERE type = 'purchase' AND order_id IN (SELECT id FROM file_heads WHERE NOT is_new)`)}) stored
    USING (order_id, digest)
  WHERE file_heads.id = order_id AND orders.id = order_id AND lines = 'replace' AND ${IS_COUNTED}`;

const NOTE_TAKEN = `
  INSERT INTO taken_orders SELECT id, lines <> 'keep' FROM file_heads WHERE is_current OR lines <> 'keep' AND updated_at IS NULL
  ON CONFLICT (id) DO UPDATE SET has_lines = true WHERE excluded.has_lines;
  ANALYZE taken_orders`;

const COUNTS = `
  SELECT coalesce(sum(line_count) FILTER (WHERE has_ended), 0)::int AS "endedLines",
         count(*) FILTER (WHERE is_before_refund AND line_count > 0)::int AS "refundedOrders",
         count(*) FILTER (WHERE is_new)::int AS added, count(*) FILTER (WHERE NOT is_new)::int AS stored
  FROM file_heads`;

export interface MergedOrders {
  /** Those that were added or changed. */
  orders: number;
  lines: number;
  /** Lines that the file has as paid, of orders that stay cancelled or refunded. */
  endedLines: number;
  /** Orders whose stored lines stay, since more has been taken back than the file's lines show. */
  refundedOrders: number;
}

export async function mergeOrders(session: ImportSession, overrules: boolean): Promise<MergedOrders> {
  const any = `SELECT FROM staged_orders UNION ALL SELECT FROM staged_events WHERE ${IS_LINE} LIMIT 1`;
  if ((await session.query(any)).rowCount === 0) return { orders: 0, lines: 0, endedLines: 0, refundedOrders: 0 };
  await session.query([LINES, ...(overrules ? [OVERRULE] : []), REOPEN_RETURNS, HEADS].join(';'));
  type Counts = Record<'endedLines' | 'refundedOrders' | 'added' | 'stored', number>;
  const [{ added, stored, ...kept }] = (await session.query<Counts>(COUNTS)).rows;
  const orders = await storeHeads(session, 'file', { heads: 'TABLE file_heads', lines: 'TABLE file_lines' });
  await session.query(NOTE_TAKEN);
  if (stored > 0) await session.query(PASS_OVER_SAME);
  let lines = added > 0 ? await session.write(ADD_PLAIN) : 0;
  const rest = `CREATE TEMP TABLE other_heads ON COMMIT DROP AS SELECT * FROM file_heads WHERE lines <> 'written'`;
  if ((await session.write(rest)) > 0) {
    await session.query('ANALYZE other_heads');
    lines += await storeLines(session, 'file', { heads: 'TABLE other_heads', lines: 'TABLE file_lines' });
  }
  return { orders, lines, ...kept };
}
