/** Takes a file's return lines off the orders that they are for. */
import { storeOrders } from '../../activity/store-orders.js';
import { itemKeyOf } from '../../catalogue/names.js';
import { latestTimeOf } from '../../connection/times.js';
import type { ImportSession } from '../session.js';

const digestWith = (item: string): string =>
  `md5(json_build_array(line.order_id, buyer, ${item}, extract(epoch FROM occurred_at))::text)::uuid`;

/** Its item may have had another id then, which a merge has since made an alias. */
const WAS_TAKEN = `EXISTS (
  SELECT FROM (SELECT item UNION ALL SELECT alias FROM item_aliases WHERE exclusive AND item_id = ${itemKeyOf('item')}) names (name)
  WHERE (SELECT true FROM taken_returns taken WHERE taken.digest = ${digestWith('name')}))`;

/** A return is for its own order where that has the item, and else for its customer's latest order of the item. */
const RETURNS = `
  CREATE TEMP TABLE file_returns ON COMMIT DROP AS
  SELECT digest, item_id, quantity, rows, was_taken, coalesce(
    (SELECT min(order_id) FROM events WHERE (order_id, item_id, type) = (given.order_id, given.item_id, 'purchase')),
    (SELECT order_id FROM events
     WHERE (user_id, item_id, type) = (given.user_id, given.item_id, 'purchase') AND order_id IS NOT NULL
       AND (occurred_at > ${latestTimeOf('given.occurred_at')}) IS NOT TRUE
     ORDER BY coalesce(events.quantity, 1) >= given.quantity DESC, occurred_at DESC NULLS LAST, id DESC LIMIT 1)) AS order_id
  FROM (
    SELECT ${digestWith('item')} AS digest, ${WAS_TAKEN} AS was_taken, order_id,
           (SELECT id FROM users WHERE external_id = buyer) AS user_id, ${itemKeyOf('item')} AS item_id, occurred_at,
           sum(quantity::numeric) AS quantity, count(*) AS rows
    FROM staged_returns line GROUP BY order_id, buyer, item, occurred_at
  ) given;
  ANALYZE file_returns`;

const IS_NEW = 'NOT was_taken AND order_id IS NOT NULL';

/** Of an item's lines, the first ones go first. */
const LEFT = `
  SELECT FROM orders WHERE id IN (SELECT order_id FROM file_returns WHERE ${IS_NEW}) ORDER BY id FOR UPDATE;
  CREATE TEMP TABLE left_lines ON COMMIT DROP AS
  SELECT * FROM (
    SELECT order_id, line AS place, user_id, item_id, occurred_at, price, event_id, recommendation_id,
           least(coalesce(quantity, 1), sum(coalesce(quantity, 1)) OVER (PARTITION BY order_id, item_id ORDER BY line, id)
                                        - coalesce(returned, 0)) AS quantity
    FROM events LEFT JOIN (
      SELECT order_id, item_id, sum(quantity) AS returned FROM file_returns WHERE ${IS_NEW} GROUP BY 1, 2
    ) returns USING (order_id, item_id)
    WHERE type = 'purchase' AND order_id IN (SELECT order_id FROM file_returns WHERE ${IS_NEW})
  ) lines WHERE quantity > 0;
  CREATE TEMP TABLE left_heads ON COMMIT DROP AS
  SELECT id, NULL::int AS user_id, NULL::timestamptz AS occurred_at, NULL::timestamptz AS updated_at, currency, is_test,
         is_renewal, refunded, CASE WHEN order_id IS NULL THEN 'refunded' END AS status,
         CASE WHEN order_id IS NULL THEN 'keep' ELSE 'replace' END AS lines
  FROM orders LEFT JOIN (SELECT DISTINCT order_id FROM left_lines) kept ON order_id = id
  WHERE id IN (SELECT order_id FROM file_returns WHERE ${IS_NEW});
  ANALYZE left_lines, left_heads;
  INSERT INTO taken_returns SELECT digest, order_id FROM file_returns WHERE ${IS_NEW}`;

const COUNTS = `
  SELECT coalesce(sum(rows) FILTER (WHERE ${IS_NEW}), 0)::int AS taken,
         coalesce(sum(rows) FILTER (WHERE NOT was_taken AND order_id IS NULL), 0)::int AS stray
  FROM file_returns`;

/** Gives how many return lines were taken off an order, and how many are for no stored purchase. */
export async function mergeReturns(session: ImportSession): Promise<{ taken: number; stray: number }> {
  await session.query(RETURNS);
  const [counts] = (await session.query<{ taken: number; stray: number }>(COUNTS)).rows;
  if (counts.taken === 0) return counts;
  await session.query(LEFT);
  await storeOrders(session, 'file', { heads: 'TABLE left_heads', lines: 'TABLE left_lines' });
  return counts;
}
