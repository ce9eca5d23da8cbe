/** Removes the orders, events and reviews that the last import added, whole or not at all. */
import { z } from 'zod';
import { ShopError } from '../../domain.js';
import { HAS_NO_HISTORY } from '../activity/expiry.js';
import { ORDER_LINES } from '../activity/store-orders.js';
import type { Database, Queryable } from '../connection/database.js';
import { Lock, lockKey } from '../connection/locks.js';
import { isoTime } from '../connection/times.js';
import { writeTransaction } from '../connection/write-transaction.js';
import { HOLD_ERASURES_BACK } from '../identity-locks.js';
import { hideUnnamedItems, HISTORY_TABLES } from './pending.js';

export const lastImportSchema = z.object({
  id: z.int().describe('Names it in a request to undo it'),
  uploadId: z.int().nullable().describe('Null for one by the command'),
  files: z.array(z.string()),
  importedAt: z.iso.datetime(),
  undone: z.boolean(),
});
type LastImport = z.infer<typeof lastImportSchema>;

export const undoneSchema = z.object({
  files: z.array(z.string()),
  orders: z.int(),
  events: z.int().describe('With the lines of orders'),
  reviews: z.int(),
  warnings: z.array(z.string()).describe('What could not be brought back'),
});
export type Undone = z.infer<typeof undoneSchema>;

const FILES =
  'SELECT * FROM imported_files WHERE import = (SELECT import FROM imported_files ORDER BY id DESC LIMIT 1)';

const LAST = `
  SELECT min(id) AS id, min(upload_id) AS "uploadId", array_agg(name ORDER BY id) AS files,
         ${isoTime('max(imported_at)')} AS "importedAt", bool_and(undone) AS undone
  FROM (${FILES}) files HAVING count(*) > 0`;

export async function readLastImport(db: Queryable): Promise<LastImport | undefined> {
  return (await db.query<LastImport>(LAST)).rows.at(0);
}

const BEGIN = `
  SET LOCAL statement_timeout = 0; SET LOCAL jit = off;
  CREATE TEMP TABLE undone_files ON COMMIT DROP AS ${FILES};
  CREATE TEMP TABLE bereft (user_id integer, item_id integer) ON COMMIT DROP;
  ANALYZE undone_files;
  ${HOLD_ERASURES_BACK}`;

const IS_ADDED = 'added_by IN (SELECT id FROM undone_files)';

/** An order that the shop itself has sent since is no longer the file's. */
const removeRows = (table: string): string => `
  WITH removed AS (
    DELETE FROM ${table} WHERE ${IS_ADDED}
    ${table.endsWith('reviews') ? '' : `AND NOT EXISTS (SELECT FROM orders WHERE orders.id = order_id AND orders.added_by = 0)`}
    RETURNING user_id, item_id)
  INSERT INTO bereft TABLE removed`;

const REMOVE_ORDERS = `
  WITH removed AS (
    DELETE FROM orders WHERE ${IS_ADDED} AND NOT EXISTS (SELECT FROM ${ORDER_LINES} lines WHERE order_id = orders.id)
    RETURNING user_id)
  INSERT INTO bereft TABLE removed`;

/** A user or an item whose row is held is being written to, and stays. Each check comes after its lock, to see all. */
const TIDY = `
  DELETE FROM user_addresses WHERE ${IS_ADDED};
  ANALYZE bereft;
  CREATE TEMP TABLE held_users ON COMMIT DROP AS
  SELECT id FROM users WHERE id IN (SELECT user_id FROM bereft) AND ${HAS_NO_HISTORY} FOR UPDATE SKIP LOCKED;
  CREATE TEMP TABLE held_items ON COMMIT DROP AS
  SELECT id FROM items WHERE id IN (SELECT item_id FROM bereft) AND standing = 'mentioned' FOR UPDATE SKIP LOCKED;
  ANALYZE held_users, held_items;
  DELETE FROM users WHERE id IN (TABLE held_users) AND ${HAS_NO_HISTORY};
  ${hideUnnamedItems('TABLE held_items')};
  UPDATE imported_files SET undone = true WHERE id IN (SELECT id FROM undone_files)`;

const WRITTEN = `
  SELECT coalesce(sum(written_rows) FILTER (WHERE kind = 'items'), 0)::int AS items,
         coalesce(sum(written_rows) FILTER (WHERE kind IN ('events', 'reviews')), 0)::int AS rows,
         sum(written_orders)::int AS orders
  FROM undone_files`;

/** With `id`, it refuses where another import has come since. */
export function undoLastImport(db: Database, id?: number): Promise<Undone> {
  return writeTransaction(db, async (client) => {
    const turn = await client.query(`SELECT WHERE pg_try_advisory_xact_lock(${lockKey(Lock.imports)})`);
    if (turn.rowCount === 0)
      throw new ShopError('import_in_progress', 'An import is being stored. Wait for it to end.');
    const last = await readLastImport(client);
    if (!last)
      throw new ShopError('nothing_to_undo', 'No import is on record. Those of release 1.1.0 cannot be undone.');
    const names = last.files.join(', ');
    if (last.undone) throw new ShopError('nothing_to_undo', `The last import (${names}) has already been undone.`);
    if (id !== undefined && id !== last.id) {
      throw new ShopError('nothing_to_undo', `Only the last import can be undone, and that is now ${names}.`);
    }
    await client.query(BEGIN);
    // Writers of orders lock the order before its lines.
    await client.query(`SELECT count(*) FROM (SELECT FROM orders WHERE ${IS_ADDED} ORDER BY id FOR UPDATE) locked`);
    const removed = { events: 0, reviews: 0 };
    for (const table of HISTORY_TABLES) {
      removed[table.endsWith('reviews') ? 'reviews' : 'events'] +=
        (await client.query(removeRows(table))).rowCount ?? 0;
    }
    const orders = (await client.query(REMOVE_ORDERS)).rowCount ?? 0;
    await client.query(TIDY);
    const [written] = (await client.query<Record<'items' | 'rows' | 'orders', number>>(WRITTEN)).rows;
    const stay: [count: number, what: string][] = [
      [written.rows - removed.events - removed.reviews, 'Rows that overwrote earlier ones, or have changed since'],
      [written.orders - orders, 'Orders that were there before it changed them, or that the shop has sent since'],
      [written.items, 'Products that it added or changed'],
    ];
    const warnings = stay.flatMap(([count, what]) =>
      count > 0 ? `${what} stay as they are (${count}). To change them, import the right file.` : [],
    );
    return { files: last.files, orders, ...removed, warnings };
  });
}
