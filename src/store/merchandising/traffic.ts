/** What a shop's shoppers have done of late, from which the length of an experiment is foreseen. */
import { BROWSING, LASTING } from '../activity/browsing.js';
import type { Database } from '../connection/database.js';
import type { Conduct } from './exposures.js';
import { amountOf } from './revenue.js';

const TRAFFIC_DAYS = 28;

const RECENT = `occurred_at BETWEEN now() - interval '${TRAFFIC_DAYS} days' AND now() AND user_id IS NOT NULL`;

// Only someone who browses can join an experiment. Orders of others, such as those of a file, are left out.
const TRAFFIC = `
  WITH recent AS MATERIALIZED (
    SELECT user_id, type, occurred_at, 0 AS amount, NULL AS currency FROM events WHERE ${BROWSING} AND ${RECENT}
    UNION ALL
    SELECT user_id, type, occurred_at, ${amountOf('events')}, (SELECT currency FROM orders WHERE id = order_id)
    FROM events WHERE ${LASTING} AND ${RECENT}
  ), usual AS (
    SELECT mode() WITHIN GROUP (ORDER BY currency) AS currency FROM recent WHERE type = 'purchase'
  ), shoppers AS (
    SELECT bool_or(type = 'purchase') AS bought, bool_or(type = 'cart') AS carted,
           min(occurred_at) FILTER (WHERE type <> 'purchase') AS first_seen,
           sum(amount) FILTER (WHERE type = 'purchase' AND (currency IS NULL OR currency = (TABLE usual))) AS spend
    FROM recent GROUP BY user_id HAVING bool_or(type <> 'purchase')
  )
  SELECT count(*)::int AS shoppers, count(*) FILTER (WHERE bought)::int AS buyers, count(*) FILTER (WHERE carted)::int AS carts,
         coalesce(json_agg(spend) FILTER (WHERE spend > 0), '[]') AS spends,
         greatest(1, date_part('epoch', now() - min(first_seen)) / 86400) AS days
  FROM shoppers`;

/** `days` is how long the figures took to gather: less than `TRAFFIC_DAYS` where browsing began to arrive later. */
export async function readTraffic(db: Database): Promise<Conduct & { days: number }> {
  return (await db.pool.query<Conduct & { days: number }>(TRAFFIC)).rows[0];
}
