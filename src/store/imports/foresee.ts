/** What a staged file would do to the shop. It writes to temporary tables alone. */
import { z } from 'zod';
import { ORDER_LINES } from '../activity/store-orders.js';
import { isListed, itemKeyOf } from '../catalogue/names.js';
import type { ImportSession } from './session.js';

export const effectsSchema = z.object({
  newItems: z.int(),
  replacedItems: z.int().describe('Stored items that the file describes anew'),
  newOrders: z.int(),
  replacedOrders: z.int().describe('Stored orders that the file has too'),
  lostLines: z.int().describe('Stored lines of those orders that would go, since the file lacks them'),
});
export type Effects = z.infer<typeof effectsSchema>;

/** A product with a new id is the stored item that has its SKUs. */
const EFFECTS = `
  WITH products AS MATERIALIZED (
    SELECT external_id, coalesce(
      (SELECT id FROM items WHERE id = ${itemKeyOf('staged.external_id')} AND ${isListed('items')}), renamed) AS key
    FROM (SELECT DISTINCT external_id FROM staged_items WHERE role <> 'mention') staged LEFT JOIN (
      SELECT external_id, min(item_id) AS renamed FROM staged_aliases given JOIN item_aliases stored USING (alias)
      WHERE exclusive AND given.kind <> 'name' GROUP BY 1
    ) by_alias USING (external_id)
  ), listed AS (
    INSERT INTO listed_items SELECT DISTINCT key FROM products WHERE key IS NOT NULL ON CONFLICT DO NOTHING
  ), lines AS MATERIALIZED (
    SELECT order_id, item_id FROM staged_events JOIN (
      SELECT number AS item_number, ${itemKeyOf('staged.external_id')} AS item_id FROM staged_item_ids staged OFFSET 0
    ) keyed USING (item_number) WHERE type = 'purchase' AND order_id IS NOT NULL
  ), heads AS MATERIALIZED (
    SELECT order_id, orders.id IS NULL AS is_new, orders.updated_at IS NULL OR given.updated_at >= orders.updated_at AS is_current
    FROM (SELECT order_id, max(updated_at) AS updated_at
          FROM (SELECT order_id, updated_at FROM staged_orders UNION ALL SELECT order_id, NULL FROM lines) named GROUP BY 1) given
    LEFT JOIN orders ON orders.id = order_id
  )
  SELECT count(*) FILTER (WHERE key IS NULL)::int AS "newItems", count(key)::int AS "replacedItems",
         (SELECT count(*)::int FROM heads WHERE is_new AND order_id IN (SELECT order_id FROM lines)) AS "newOrders",
         (SELECT count(*)::int FROM heads WHERE NOT is_new) AS "replacedOrders",
         (SELECT count(*)::int FROM (
            SELECT order_id, item_id FROM ${ORDER_LINES} stored
            WHERE order_id IN (SELECT order_id FROM heads WHERE is_current INTERSECT SELECT order_id FROM lines)
            EXCEPT ALL TABLE lines) lost) AS "lostLines"
  FROM products`;

/** Also notes the items that the file lists, for `countAbsentItems`. */
export async function foresee(session: ImportSession): Promise<Effects> {
  return (await session.query<Effects>(EFFECTS)).rows[0];
}
