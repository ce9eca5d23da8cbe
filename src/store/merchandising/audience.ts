/** Who is likeliest to buy an item. It is worked out from the rows as they stand, so an erased user is in no audience. */
import { type ItemKey, LIKED_RATING } from '../../domain.js';
import { inTransaction, type Database } from '../connection/database.js';
import { LATEST_CREDIBLE } from '../connection/times.js';
import { VISIBLE_USERS } from '../imports/pending.js';
import { BROWSING, EVENT_WEIGHT, LASTING } from '../activity/browsing.js';
import { currentReviews } from '../activity/review-columns.js';

export const [DEFAULT_AUDIENCE, LARGEST_AUDIENCE] = [100, 100_000];

const HALF_LIFE_DAYS = 150;
/** Whoever buys much has bought something near every item. A user's sum is divided by this power of all that they did. */
const ACTIVITY_POWER = 0.25;
/** After those who have chosen anything near the item come the most active others. */
const ANY_ITEM = 1e-6;

const REVIEWS = currentReviews('reviews', 'user_id, item_id, rating, occurred_at');

const NEWEST = `
  SELECT date_part('epoch', coalesce(greatest(
    (SELECT max(occurred_at) FROM reviews WHERE occurred_at <= ${LATEST_CREDIBLE}),
    (SELECT max(occurred_at) FROM events WHERE ${LASTING} AND occurred_at <= ${LATEST_CREDIBLE}),
    (SELECT max(occurred_at) FROM events WHERE ${BROWSING} AND occurred_at <= ${LATEST_CREDIBLE})), now())) AS newest`;

// An unknown time counts as one half-life ago. Postgres takes a power that is too small for a float as an error.
const HALF_LIVES = `least(50, greatest(0, coalesce(($4 - date_part('epoch', occurred_at)) / ${HALF_LIFE_DAYS * 86_400}, 1)))`;

// What a browser has only claimed counts for nothing here.
const CHOICES = `(
  SELECT user_id, item_id, weight * 0.5 ^ ${HALF_LIVES} AS weight FROM (
    SELECT user_id, item_id, occurred_at, ${EVENT_WEIGHT} AS weight FROM events
    WHERE sender IS NULL AND user_id IS NOT NULL AND type <> 'dismiss'
    UNION ALL
    SELECT user_id, item_id, occurred_at, 1 FROM ${REVIEWS} reviews WHERE rating >= ${LIKED_RATING}) given)`;

const AUDIENCE = `
  WITH same AS MATERIALIZED (
    SELECT id AS item_id FROM items WHERE id = $1 OR group_id = (SELECT group_id FROM items WHERE id = $1)
  ), settled AS MATERIALIZED (
    SELECT user_id FROM events WHERE type IN ('purchase', 'dismiss') AND item_id = ANY (ARRAY(TABLE same))
    UNION SELECT user_id FROM unpaid_lines JOIN same USING (item_id)
          WHERE order_id IN (SELECT id FROM orders WHERE status = 'unpaid')
    UNION SELECT user_id FROM ${REVIEWS} reviews WHERE item_id = ANY (ARRAY(TABLE same))
  ), near AS (
    SELECT user_id, sum(weight) AS affinity
    FROM (SELECT user_id, max(choices.weight * given.weight) AS weight
          FROM ${CHOICES} choices JOIN unnest($2::int[], $3::float8[]) AS given (item_id, weight) USING (item_id)
          GROUP BY user_id, item_id) once
    GROUP BY user_id
  ), active AS (
    SELECT user_id, sum(weight) AS activity FROM ${CHOICES} choices GROUP BY user_id
  )
  SELECT external_id AS "userId", ((coalesce(affinity, 0) + ${ANY_ITEM} * activity) / activity ^ ${ACTIVITY_POWER})::real AS score
  FROM active LEFT JOIN near USING (user_id) JOIN ${VISIBLE_USERS} ON users.id = user_id
  WHERE external_id NOT LIKE 'visitor:%' AND NOT EXISTS (SELECT FROM settled WHERE user_id = users.id)
  ORDER BY score DESC, external_id LIMIT $5`;

/**
 * The users who have not bought, reviewed or dismissed the item or one of its group, by the `weights` of what they chose
 * and how lately. Visitors are left out, since nobody can write to them. It reads all events and reviews.
 */
export function readAudience(
  db: Database,
  item: ItemKey,
  weights: Map<ItemKey, number>,
  limit: number,
): Promise<{ userId: string; score: number }[]> {
  return inTransaction(db.pool, async (client) => {
    await client.query(`SET LOCAL jit = off; SET LOCAL work_mem = '32MB'`);
    const [{ newest }] = (await client.query<{ newest: number }>(NEWEST)).rows;
    const values = [item, [...weights.keys()], [...weights.values()], newest, limit];
    return (await client.query<{ userId: string; score: number }>(AUDIENCE, values)).rows;
  });
}
