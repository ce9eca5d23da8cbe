/** Makes one item of two. */
import type { ItemKey } from '../../domain.js';
import { moveReviews } from '../activity/review-columns.js';
import { KEEP_CERTAIN_REFUND } from '../activity/store-orders.js';
import type { Queryable } from '../connection/database.js';
import { HOLD_ERASURES_BACK } from '../identity-locks.js';

export interface Moved {
  reviews: number;
  events: number;
}

const MOVES = 'unnest($1::int[], $2::int[]) AS moves (from_id, to_id)';

const MOVE_REFUNDS = `
  WITH moved AS (DELETE FROM refunded_items USING ${MOVES} WHERE item_id = from_id RETURNING order_id, to_id, is_certain)
  INSERT INTO refunded_items SELECT order_id, to_id, bool_or(is_certain) FROM moved GROUP BY 1, 2 ${KEEP_CERTAIN_REFUND}`;

const moveRows = (table: string): string => `UPDATE ${table} SET item_id = to_id FROM ${MOVES} WHERE item_id = from_id`;

const KEEP_ID = `
  INSERT INTO item_aliases (item_id, kind, alias, exclusive)
  SELECT to_id, 'id', external_id, true FROM ${MOVES} JOIN items ON id = from_id
  WHERE external_id IS NOT NULL AND NOT EXISTS (SELECT FROM item_aliases WHERE exclusive AND alias = external_id)`;

// The row that is left stays, so that servers learn that it has gone.
const RELEASE_ID = `
  UPDATE items SET external_id = CASE WHEN id = ANY ($2) THEN external_id END, deleted = deleted OR id = ANY ($1),
                   standing = CASE WHEN id = ANY ($2) THEN standing ELSE 'mentioned' END
  WHERE id = ANY ($1::int[] || $2::int[])`;

/** Where A goes to B and B to C, both go to C. A move that would close a circle is dropped. */
function toFinalItems(given: Map<ItemKey, ItemKey>): Map<ItemKey, ItemKey> {
  const moves = new Map<ItemKey, ItemKey>();
  const finalOf = (key: ItemKey): ItemKey => {
    for (let next; (next = moves.get(key)) !== undefined;) key = next;
    return key;
  };
  for (const [from, to] of given) if (finalOf(to) !== from) moves.set(from, finalOf(to));
  return new Map([...moves.keys()].map((from) => [from, finalOf(from)]));
}

/**
 * After `lockIdentities`, moves the history and the aliases of each item to the one that it is mapped to, and keeps its
 * id as an alias there. No index finds history by item, so this reads all of it, once for any number of items.
 */
export async function mergeItemsInto(client: Queryable, given: Map<ItemKey, ItemKey>): Promise<Moved> {
  const moves = toFinalItems(given);
  if (moves.size === 0) return { reviews: 0, events: 0 };
  const keys = [[...moves.keys()], [...moves.values()]];
  const write = async (sql: string): Promise<number> => (await client.query(sql, keys)).rowCount ?? 0;
  await client.query(HOLD_ERASURES_BACK);
  // This waits for the writes in flight that name these items, so the next statements see them.
  await client.query('SELECT FROM items WHERE id = ANY ($1) ORDER BY external_id FOR UPDATE', [keys[0]]);
  const reviews = await moveReviews(client, 'item_id', moves);
  const events = await write(moveRows('events'));
  for (const sql of [moveRows('unpaid_lines'), MOVE_REFUNDS, moveRows('item_aliases'), KEEP_ID, RELEASE_ID]) {
    await write(sql);
  }
  return { reviews, events };
}

/** The same, where `moves` is a query for the keys `from` and `to`. */
export async function mergeFound(db: Queryable, moves: string, values?: unknown[]): Promise<void> {
  const { rows } = await db.query<{ from: ItemKey; to: ItemKey }>(moves, values);
  await mergeItemsInto(db, new Map(rows.map(({ from, to }) => [from, to])));
}
