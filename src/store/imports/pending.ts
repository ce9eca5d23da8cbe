/**
 * What an import beside a storefront leaves unfinished for a while: users and items that it has made ahead of its
 * commit, and live reviews that were set aside so as not to wait for it.
 */
import { keepLaterReview, REVIEW_VALUES } from '../activity/review-columns.js';
import type { Queryable } from '../connection/database.js';
import { Lock, lockKey } from '../connection/locks.js';

export const HISTORY_TABLES = ['deferred_reviews', 'reviews', 'events', 'unpaid_lines'];

/** An SQL condition on a user: only an unfinished import knows of them. */
export const isPendingUser = (user: string): string =>
  `EXISTS (SELECT FROM pending_imports WHERE pending_imports.id = ${user}.made_by_import)`;

/** SQL for all other users. */
export const VISIBLE_USERS = `(SELECT * FROM users WHERE NOT ${isPendingUser('users')}) users`;

/** SQL that brings the pending items, or those among them that meet a condition, into sight. */
export const showPendingItems = (condition = 'true'): string =>
  `UPDATE items SET deleted = false, standing = 'mentioned' WHERE standing = 'pending' AND ${condition}`;

/** SQL that puts those of some items out of sight that are known by nothing but a history which has gone. */
export const hideUnnamedItems = (keys: string): string => `
  UPDATE items SET deleted = true, standing = 'pending' WHERE standing = 'mentioned' AND NOT deleted AND id IN (${keys})
    AND ${HISTORY_TABLES.map((table) => `NOT EXISTS (SELECT FROM ${table} WHERE item_id = items.id)`).join(' AND ')}`;

/** Each statement asks anew, since an import may begin between two. The importing session itself always passes. */
const NO_IMPORT_RUNS = `(SELECT pg_try_advisory_xact_lock(${lockKey(Lock.imports)}))`;
const BATCH = 10_000;

const UNSETTLED = `
  SELECT EXISTS (SELECT FROM deferred_reviews) AS deferred, ARRAY(SELECT id FROM pending_imports) AS abandoned
  WHERE (EXISTS (SELECT FROM deferred_reviews) OR EXISTS (SELECT FROM pending_imports))`;

const TAKE_IN_REVIEWS = `
  WITH taken AS (DELETE FROM deferred_reviews WHERE ${NO_IMPORT_RUNS} RETURNING user_id, item_id, ${REVIEW_VALUES})
  INSERT INTO reviews (user_id, item_id, ${REVIEW_VALUES}) SELECT * FROM taken ORDER BY user_id, item_id
  ${keepLaterReview('reviews')}`;

const DROP_USERS = `
  WITH dropped AS (
    DELETE FROM users WHERE made_by_import = ANY ($1) AND id IN (
      SELECT id FROM users WHERE ${NO_IMPORT_RUNS} AND made_by_import = ANY ($1) AND id > $2 ORDER BY id LIMIT ${BATCH})
    RETURNING id)
  SELECT max(id) AS last FROM dropped`;

// A live write leaves an item pending where it finds the import about to show it.
const SHOW_NAMED_ITEMS = showPendingItems(`${NO_IMPORT_RUNS} AND id IN (
  ${HISTORY_TABLES.map((table) => `SELECT item_id FROM ${table}`).join(' UNION ALL ')})`);

const FORGET = `
  DELETE FROM pending_imports
  WHERE id = ANY ($1) AND ${NO_IMPORT_RUNS} AND NOT EXISTS (SELECT FROM users WHERE made_by_import = pending_imports.id)`;

/**
 * Finishes what imports have left, however they ended. It does nothing while one is running. The items of a failed
 * import stay pending, so that the next attempt uses the same keys.
 */
export async function settleImports(db: Queryable): Promise<void> {
  const left = (await db.query<{ deferred: boolean; abandoned: number[] }>(UNSETTLED)).rows.at(0);
  if (!left) return;
  if (left.deferred) await db.query(TAKE_IN_REVIEWS);
  if (left.abandoned.length === 0) return;
  for (let last: number | null = 0; last !== null;) {
    last = (await db.query<{ last: number | null }>(DROP_USERS, [left.abandoned, last])).rows[0].last;
  }
  await db.query(SHOW_NAMED_ITEMS);
  await db.query(FORGET, [left.abandoned]);
}
