import type { RankedItems } from '../../domain.js';
import type { Database } from '../connection/database.js';
import { LATEST_CREDIBLE } from '../connection/times.js';
import { BROWSING, countedClaims, EVENT_WEIGHT, LASTING, withoutCrawls } from './browsing.js';
import { NOT_FREE } from './demand.js';

const HALF_LIFE_DAYS = 3;
const WINDOW = `interval '${30 * 24} hours'`;
/** The newest rows read of reviews, of browsing and of other events. It bounds the cost, however long the history. */
const NEWEST_ROWS = 50_000;
/** This many rows, if they are over a window newer than all others, are stray dates and do not move the window. */
const STRAY_ROWS = 10;
/** Claims move the window only as far as this many addresses agree. */
const QUORUM = 20;
const POPULAR_ITEMS = 20_000;

/** A review below this is no sign of interest. */
const LIKED = 'rating >= 3';
const NOT_IN_FUTURE = `occurred_at <= ${LATEST_CREDIBLE}`;

/** A line of an order without a customer stands for a shopper of its own. */
const SHOPPER = `coalesce(user_id, id + ${2 ** 32})`;

const decayedUntil = (end: string): string =>
  `weight * 0.5 ^ (greatest(date_part('epoch', ${end} - occurred_at), 0) / ${HALF_LIFE_DAYS * 86_400})`;

// A shopper counts once for an item, so that reloading a page moves nothing. Sums are exact, so that equal scores tie.
const TRENDING = `
  WITH browsing AS MATERIALIZED (
    SELECT id, user_id, item_id, type, occurred_at, sender FROM events
    WHERE ${BROWSING} AND ${NOT_IN_FUTURE} ORDER BY occurred_at DESC LIMIT ${NEWEST_ROWS}
  ), claims AS MATERIALIZED (
    SELECT * FROM (${countedClaims('browsing')}) counted WHERE occurred_at > now() - ${WINDOW}
  ), recent AS MATERIALIZED (
    (SELECT item_id, user_id::bigint AS who, occurred_at, 1::float8 AS weight FROM reviews
     WHERE ${NOT_IN_FUTURE} AND ${LIKED} ORDER BY occurred_at DESC LIMIT ${NEWEST_ROWS})
    UNION ALL
    (SELECT item_id, ${SHOPPER}, occurred_at, ${EVENT_WEIGHT} FROM events
     WHERE ${LASTING} AND ${EVENT_WEIGHT} > 0 AND ${NOT_IN_FUTURE} AND ${NOT_FREE}
     ORDER BY occurred_at DESC LIMIT ${NEWEST_ROWS})
    UNION ALL
    SELECT item_id, who, occurred_at, weight FROM (${withoutCrawls('browsing WHERE sender IS NULL', SHOPPER)}) views
  ), newest AS (
    SELECT occurred_at FROM recent ORDER BY occurred_at DESC
    LIMIT 1 + least(${STRAY_ROWS}, (SELECT count(*) / 10 FROM recent))
  ), window_end AS (
    SELECT greatest(
      max(occurred_at),
      (SELECT max(occurred_at) FROM claims GROUP BY who ORDER BY 1 DESC OFFSET ${QUORUM - 1} LIMIT 1)) AS at
    FROM newest WHERE occurred_at < (SELECT min(occurred_at) FROM newest) + ${WINDOW}
  ), votes AS (
    SELECT item_id, max(${decayedUntil('at')}) AS vote FROM recent, window_end
    WHERE occurred_at > at - ${WINDOW} GROUP BY item_id, who
    UNION ALL
    SELECT item_id, ${decayedUntil('now()')} FROM claims
  )
  SELECT item_id, sum((vote * 1e6)::bigint)::float8 / 1e6 AS score FROM votes GROUP BY item_id`;

const POPULAR = `
  WITH sales AS MATERIALIZED (
    SELECT item_id, count(*)::float8 AS score
    FROM (SELECT item_id, user_id::bigint FROM reviews WHERE ${LIKED}
          UNION
          SELECT item_id, ${SHOPPER} FROM events WHERE ${LASTING} AND type = 'purchase' AND ${NOT_FREE}) buyers
    GROUP BY item_id
  )
  SELECT * FROM sales
  UNION ALL
  SELECT item_id, round(sum(weight) * 10) / 10
  FROM (SELECT item_id, max(${EVENT_WEIGHT}) AS weight FROM events WHERE sender IS NULL GROUP BY item_id, ${SHOPPER}
        UNION ALL
        SELECT item_id, weight FROM (${countedClaims('events')}) claims) looks
  WHERE weight > 0 AND NOT EXISTS (SELECT FROM sales) GROUP BY item_id`;

async function readRanked(db: Database, scores: string, limit: number | null): Promise<RankedItems> {
  const { rows } = await db.pool.query<{ items: number[]; scores: number[] }>(
    `SELECT coalesce(json_agg(id), '[]') AS items, coalesce(json_agg(score), '[]') AS scores
     FROM (SELECT id, score FROM (${scores}) scores JOIN items ON id = item_id
           WHERE NOT deleted ORDER BY score DESC, external_id LIMIT $1) ranked`,
    [limit],
  );
  return { items: Int32Array.from(rows[0].items), scores: Float32Array.from(rows[0].scores) };
}

/** Items by decayed counts of recent activity. "Recent" ends at the newest activity, which may be years ago. */
export function readTrending(db: Database): Promise<RankedItems> {
  return readRanked(db, TRENDING, null);
}

/** Items by how many people ever bought them or, in a shop without sales, looked at them. It reads both tables whole, and is only needed while there is no model. */
export function readPopular(db: Database): Promise<RankedItems> {
  return readRanked(db, POPULAR, POPULAR_ITEMS);
}
