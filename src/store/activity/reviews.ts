import type { ItemRatings } from '../../domain.js';
import { itemKeyOf } from '../catalogue/names.js';
import type { Database } from '../connection/database.js';
import { timeOrNow } from '../connection/times.js';
import { writeTransaction, type Writer } from '../connection/write-transaction.js';
import { lockIdentities } from '../identity-locks.js';
import { beginWrite } from './begin-write.js';
import { findErased } from './erasures.js';
import { deleteReviews, keepLaterReview, REVIEW_VALUES, tableForReviews } from './review-columns.js';
import { keyColumns } from './row-keys.js';

export interface NewReview {
  userId: string;
  itemId: string;
  rating: number;
  /** Unix milliseconds. Now, unless given. */
  timestamp?: number | null;
  title?: string | null;
  text?: string | null;
  helpfulVotes?: number | null;
  totalVotes?: number | null;
  verified?: boolean | null;
}

const insertInto = (table: string): string => `
  INSERT INTO ${table} (user_id, item_id, ${REVIEW_VALUES})
  SELECT DISTINCT ON (user_id, item_id) user_id, item_id, ${timeOrNow('at')} AS occurred_at,
         rating, helpful_votes, total_votes, verified, title, body
  FROM unnest($1::int[], $2::int[], $3::float8[], $4::real[], $5::int[], $6::int[], $7::bool[], $8::text[], $9::text[])
       WITH ORDINALITY AS batch (user_id, item_id, at, rating, helpful_votes, total_votes, verified, title, body, place)
  ORDER BY user_id, item_id, occurred_at DESC, place DESC
  ${keepLaterReview(table)}`;

const FIELDS = ['timestamp', 'rating', 'helpfulVotes', 'totalVotes', 'verified', 'title', 'text'] as const;

/** A review from before its user's erasure is passed over. */
export function writeReviews(db: Writer, given: NewReview[]): Promise<{ itemsAdded: boolean }> {
  return writeTransaction(db, async (client) => {
    const write = await beginWrite(client);
    const erased = await findErased(write, given);
    const reviews = given.filter((review) => !erased.has(review));
    const { users, items, itemsAdded } = await keyColumns(write, reviews);
    const columns = FIELDS.map((field) => reviews.map((review) => review[field]));
    await write.query(insertInto(await tableForReviews(write)), [users, items, ...columns]);
    return { itemsAdded };
  });
}

const OF_PAIR = `user_id = (SELECT id FROM users WHERE external_id = $1) AND item_id = ${itemKeyOf('$2::text')}`;

/** False when there is no such review. */
export async function deleteReview(db: Database, userId: string, itemId: string): Promise<boolean> {
  if (await deleteReviews(db.pool, OF_PAIR, [userId, itemId])) return true;
  // A merge of its item may have moved it meanwhile.
  return writeTransaction(db, async (client) => {
    await lockIdentities(client);
    return (await deleteReviews(client, OF_PAIR, [userId, itemId])) > 0;
  });
}

/** It reads every review. */
export async function readItemRatings(db: Database): Promise<ItemRatings> {
  const { rows } = await db.pool.query<Record<keyof ItemRatings, number[] | null>>(
    `SELECT json_agg(item_id) AS items, json_agg(stars) AS stars, json_agg(count) AS counts
     FROM (SELECT item_id, round(avg(rating)::numeric, 2) AS stars, count(*) FROM reviews GROUP BY item_id) rated`,
  );
  const [{ items, stars, counts }] = rows;
  return {
    items: new Int32Array(items ?? []),
    stars: new Float64Array(stars ?? []),
    counts: new Int32Array(counts ?? []),
  };
}
