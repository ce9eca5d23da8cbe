/** Reads a whole table in the shop's own ids, from one snapshot. */
import { FIELD_LIST } from '../../catalogue/item-fields.js';
import { CURRENT_REVIEWS } from '../activity/review-columns.js';
import { ORDER_LINES } from '../activity/store-orders.js';
import type { Database } from '../connection/database.js';
import { isoTime } from '../connection/times.js';

export type ExportKind = 'reviews' | 'events' | 'orders' | 'items';
type Cell = string | number | boolean | null | string[];

const PAGE = 5000;
const TIME = isoTime('occurred_at');

/** Release 1.0.0 wrote this many fields, and then the two columns that are none. */
const FIRST_FIELDS = 8;

const ITEM_CELLS = FIELD_LIST.map(({ column, kind }) => [
  column,
  kind === 'time' ? isoTime(column) : kind === 'attributes' ? `nullif(${column}, '{}')::text` : column,
]).toSpliced(
  FIRST_FIELDS,
  0,
  ['deleted', 'deleted'],
  ['aliases', `(SELECT array_agg(DISTINCT kind || ':' || alias) FROM item_aliases WHERE item_id = id)`],
);

/** The columns of an export of items. */
export const ITEM_EXPORT = ['item_id', ...ITEM_CELLS.map(([column]) => column)];

/** The columns are those of the layouts that read the files back. Money is written as its exact decimal. */
const QUERIES: Record<ExportKind, string> = {
  reviews: `
    SELECT users.external_id, items.external_id, rating, ${TIME}, reviews.title, body, helpful_votes, total_votes, verified
    FROM ${CURRENT_REVIEWS} reviews JOIN users ON users.id = user_id JOIN items ON items.id = item_id
    ORDER BY user_id, item_id`,
  events: `
    SELECT users.external_id, items.external_id, type, ${TIME}, order_id, event_id, recommendation_id,
           quantity::float8, events.price, sender
    FROM events LEFT JOIN users ON users.id = user_id JOIN items ON items.id = item_id
    ORDER BY events.id`,
  orders: `
    SELECT orders.id, users.external_id, ${isoTime('coalesce(lines.occurred_at, orders.occurred_at)')},
           ${isoTime('updated_at')}, status, currency, items.external_id, quantity::float8, lines.price,
           nullif(is_test, false), nullif(is_renewal, false), recommendation_id
    FROM orders LEFT JOIN ${ORDER_LINES} lines ON order_id = orders.id
    LEFT JOIN users ON users.id = coalesce(lines.user_id, orders.user_id) LEFT JOIN items ON items.id = item_id
    ORDER BY orders.id, line, lines.id`,
  items: `
    SELECT external_id, ${ITEM_CELLS.map(([, sql]) => sql).join(', ')}
    FROM items WHERE external_id IS NOT NULL AND standing <> 'pending' ORDER BY external_id`,
};

export async function* readForExport(db: Database, kind: ExportKind): AsyncGenerator<Cell[][]> {
  const client = await db.pool.connect();
  try {
    await client.query(`BEGIN READ ONLY; SET LOCAL cursor_tuple_fraction = 1; SET LOCAL work_mem = '64MB';
      DECLARE exported NO SCROLL CURSOR FOR ${QUERIES[kind]}`);
    for (;;) {
      const { rows } = await client.query<Cell[]>({ text: `FETCH ${PAGE} FROM exported`, rowMode: 'array' });
      if (rows.length === 0) return;
      yield rows;
    }
  } finally {
    client.release(true);
  }
}
