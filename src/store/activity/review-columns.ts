/** What the statements about reviews share. */
import type { Queryable } from '../connection/database.js';
import { Lock, lockKey } from '../connection/locks.js';
import { LATEST_CREDIBLE } from '../connection/times.js';

/**
 * While an import writes reviews, live ones are deferred, since they might otherwise meet one of its rows and wait for
 * its commit. They count at once, and move to `reviews` when it has ended. One may be on its way there at any time, so
 * whoever changes both tables takes them in this order.
 */
const REVIEW_TABLES = ['deferred_reviews', 'reviews'] as const;

/** Within a transaction. Where it gives `reviews`, no import begins to write there before that has ended. */
export async function tableForReviews(client: Queryable): Promise<(typeof REVIEW_TABLES)[number]> {
  const { rowCount } = await client.query(
    `SELECT WHERE pg_try_advisory_xact_lock_shared(${lockKey(Lock.reviews)})`,
    [],
  );
  return rowCount === 1 ? 'reviews' : 'deferred_reviews';
}

export const REVIEW_VALUES = 'occurred_at, rating, helpful_votes, total_votes, verified, title, body';

export const reviewValuesOf = (row: string): string => REVIEW_VALUES.replace(/\w+/g, `${row}.$&`);

/**
 * The later timestamp wins, and on a tie the newcomer. An unknown time is before every known one, and so is a time in
 * the future, which release 1.0.0 stored as given.
 */
export const outdoes = (newcomer: string, stored: string): string =>
  `(${stored}.occurred_at IS NULL OR ${newcomer}.occurred_at >= ${stored}.occurred_at
    OR ${stored}.occurred_at > ${LATEST_CREDIBLE})`;

export const keepLaterReview = (table: string): string => `
  ON CONFLICT (user_id, item_id) DO UPDATE SET (${REVIEW_VALUES}) = (${reviewValuesOf('excluded')}), added_by = excluded.added_by
  WHERE ${outdoes('excluded', table)}`;

const SAME_PAIR = '(stored.user_id, stored.item_id) = (deferred.user_id, deferred.item_id)';

/** Both tables as one, with one review for each user and item. `stored` stands for the first, or for a part of it. */
export const currentReviews = (stored: string, columns: string): string => `(
  SELECT ${columns} FROM ${stored} stored
  WHERE NOT EXISTS (SELECT FROM deferred_reviews deferred WHERE ${SAME_PAIR} AND ${outdoes('deferred', 'stored')})
  UNION ALL
  SELECT ${columns} FROM deferred_reviews deferred
  WHERE NOT EXISTS (SELECT FROM reviews stored WHERE ${SAME_PAIR} AND ${outdoes('deferred', 'stored')} IS NOT TRUE))`;

export const CURRENT_REVIEWS = currentReviews('reviews', '*');

/** Deletes the reviews that meet an SQL condition, and gives their number. */
export async function deleteReviews(db: Queryable, condition: string, values: unknown[]): Promise<number> {
  let deleted = 0;
  for (const table of REVIEW_TABLES) {
    deleted += (await db.query(`DELETE FROM ${table} WHERE ${condition}`, values)).rowCount ?? 0;
  }
  return deleted;
}

/** Within a transaction, gives reviews another user or item, by key. Of two that then meet, the later stays. */
export async function moveReviews(
  db: Queryable,
  column: 'user_id' | 'item_id',
  moves: Map<number, number>,
): Promise<number> {
  const target = await tableForReviews(db);
  const pair = 'user_id, item_id'.replace(column, 'to_id');
  let moved = 0;
  for (const table of REVIEW_TABLES) {
    const { rowCount } = await db.query(
      `WITH moved AS (
         DELETE FROM ${table} USING unnest($1::int[], $2::int[]) AS moves (from_id, to_id) WHERE ${column} = from_id
         RETURNING ${pair}, ${REVIEW_VALUES}, added_by)
       INSERT INTO ${target} (user_id, item_id, ${REVIEW_VALUES}, added_by)
       SELECT DISTINCT ON (${pair}) * FROM moved ORDER BY ${pair}, occurred_at DESC NULLS LAST ${keepLaterReview(target)}`,
      [[...moves.keys()], [...moves.values()]],
    );
    moved += rowCount ?? 0;
  }
  return moved;
}
