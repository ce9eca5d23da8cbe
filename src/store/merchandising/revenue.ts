/** What the lists earned. It is worked out from the events as they now stand, so a merge or a refund counts at once. */
import { CREDITABLE, familiesLedToBy, familyOf, placementTag } from '../activity/attribution.js';
import { LASTING } from '../activity/browsing.js';
import type { Database } from '../connection/database.js';
import { fromMilliseconds, latestTimeOf } from '../connection/times.js';

/** How long after a click a purchase is credited to it. */
export const CREDIT_DAYS = 7;

/** `lists` and `clicks` have no currency, so each of a placement's currencies repeats them. */
interface PlacementRevenue {
  placement: string;
  currency: string | null;
  lists: number;
  clicks: number;
  orders: number;
  revenue: number;
}

export interface Revenue {
  placements: PlacementRevenue[];
  days: (PlacementRevenue & { day: string })[];
  totals: { currency: string | null; orders: number; revenue: number; shopOrders: number; shopRevenue: number }[];
}

/** SQL for a purchase's money, and for its order. Purchases without one are an order where they came together. */
export const amountOf = (purchase: string): string =>
  `coalesce(${purchase}.quantity, 1) * coalesce(${purchase}.price, 0)`;
export const orderOf = (purchase: string): string =>
  `coalesce('#' || ${purchase}.order_id, concat(${purchase}.user_id, ' ', ${purchase}.occurred_at))`;

const [FROM, UNTIL] = ['$1::float8', '$2::float8'].map(fromMilliseconds);
const WINDOW = `interval '${CREDIT_DAYS * 24} hours'`;
/** Unit prices have six decimals, so three thirds of 10 would come to 9.999999. */
const rounded = (sum: string): string => `round(coalesce(${sum}, 0), 4)`;
const dayOf = (time: string): string => `(${time} AT TIME ZONE 'UTC')::date`;

const LATEST_CURRENCIES = `
  SELECT currency
  FROM (SELECT order_id FROM events WHERE ${LASTING} AND occurred_at IS NOT NULL ORDER BY occurred_at DESC LIMIT 1000) latest
  JOIN orders ON orders.id = order_id`;

// A shop gives an order's time in whole seconds, so a click in the same second comes before it.
const REVENUE = `
  WITH named AS (
    SELECT placement, ${placementTag('placement')} AS tag
    FROM (SELECT placement FROM lists_served UNION SELECT name FROM placements) names WHERE placement <> ''
  ), clicks AS MATERIALIZED (
    SELECT id, user_id, item_id, occurred_at, placement, type,
           bool_or(type = 'view') OVER (PARTITION BY user_id, item_id, recommendation_id) AS was_viewed
    FROM events JOIN named ON tag = split_part(recommendation_id, '.', 3)
    WHERE recommendation_id ~ $3 AND type IN ('view', 'cart')
      AND occurred_at >= ${FROM} - ${WINDOW} AND occurred_at < ${UNTIL} + interval '24 hours'
  ), leads AS MATERIALIZED (
    SELECT clicks.*, family FROM clicks JOIN items ON items.id = item_id, LATERAL ${familiesLedToBy('items')} led
  ), purchases AS MATERIALIZED (
    SELECT events.id, events.user_id, item_id, events.occurred_at, currency, is_renewal, recommendation_id,
           ${amountOf('events')} AS amount, ${orderOf('events')} AS bought_in
    FROM events LEFT JOIN orders ON orders.id = order_id
    WHERE type = 'purchase' AND ${LASTING} AND events.occurred_at >= ${FROM} AND events.occurred_at < ${UNTIL}
  ), only_currency AS (
    SELECT min(currency) FROM (SELECT currency FROM purchases UNION ${LATEST_CURRENCIES}) used HAVING count(currency) = 1
  ), bought AS (
    SELECT *, coalesce(currency, (TABLE only_currency)) AS counted_in FROM purchases
  ), claims AS (
    SELECT bought.id, placement, true AS is_on_line, true AS is_same_item, NULL AS clicked_at, NULL AS click
    FROM bought JOIN named ON tag = split_part(recommendation_id, '.', 3) WHERE recommendation_id ~ $3
    UNION ALL
    SELECT bought.id, placement, false, leads.item_id = bought.item_id, leads.occurred_at, leads.id
    FROM bought JOIN items ON items.id = item_id JOIN leads ON (leads.user_id, family) = (bought.user_id, ${familyOf('items')})
    WHERE ${latestTimeOf('bought.occurred_at')} >= date_trunc('second', leads.occurred_at)
      AND bought.occurred_at <= leads.occurred_at + ${WINDOW}
  ), credited AS MATERIALIZED (
    SELECT DISTINCT ON (id) ${dayOf('occurred_at')} AS day, placement, counted_in AS currency, amount, bought_in
    FROM bought JOIN claims USING (id) WHERE is_renewal IS NOT TRUE
    ORDER BY id, is_on_line DESC, is_same_item DESC, clicked_at DESC, click DESC
  ), traffic AS (
    SELECT coalesce(day, 'infinity') AS day, placement, sum(lists) AS lists, sum(clicks) AS clicks
    FROM (SELECT day, placement, lists, 0 AS clicks FROM lists_served
          WHERE placement <> '' AND day >= ${dayOf(FROM)} AND day::timestamp AT TIME ZONE 'UTC' < ${UNTIL}
          UNION ALL
          SELECT ${dayOf('occurred_at')}, placement, 0, 1 FROM clicks
          WHERE occurred_at >= ${FROM} AND occurred_at < ${UNTIL} AND (type = 'view' OR NOT was_viewed)) counts
    GROUP BY GROUPING SETS ((day, placement), (placement))
  ), earned AS (
    SELECT coalesce(day, 'infinity') AS day, placement, currency, count(DISTINCT bought_in) AS orders, ${rounded('sum(amount)')} AS revenue
    FROM credited GROUP BY GROUPING SETS ((day, placement, currency), (placement, currency))
  ), figures AS (
    SELECT day, placement, currency, coalesce(lists, 0) AS lists, coalesce(clicks, 0) AS clicks,
           coalesce(orders, 0) AS orders, coalesce(revenue, 0) AS revenue
    FROM traffic FULL JOIN earned USING (day, placement)
  ), totals AS (
    SELECT currency, count(DISTINCT bought_in) FILTER (WHERE ours) AS orders, ${rounded('sum(amount) FILTER (WHERE ours)')} AS revenue,
           count(DISTINCT bought_in) AS "shopOrders", ${rounded('sum(amount) FILTER (WHERE NOT ours)')} AS "shopRevenue"
    FROM (SELECT currency, amount, bought_in, true AS ours FROM credited
          UNION ALL SELECT counted_in, amount, bought_in, false FROM bought) lines
    GROUP BY currency
  )
  SELECT (SELECT coalesce(json_agg(to_jsonb(figures) - 'day' ORDER BY placement, currency), '[]')
          FROM figures WHERE day = 'infinity') AS placements,
         (SELECT coalesce(json_agg(figures ORDER BY day, placement, currency), '[]') FROM figures WHERE day < 'infinity') AS days,
         (SELECT coalesce(json_agg(totals ORDER BY "shopOrders" DESC, currency), '[]') FROM totals) AS totals`;

/** The times are Unix milliseconds. Lists are counted by the day (UTC), so all of a day that the period touches count. */
export async function readRevenue(db: Database, from: number, until: number): Promise<Revenue> {
  return (await db.pool.query<Revenue>(REVENUE, [from, until, CREDITABLE.source])).rows[0];
}

const USUAL_CURRENCY = `SELECT mode() WITHIN GROUP (ORDER BY currency) AS currency FROM (${LATEST_CURRENCIES}) latest`;

/** That of most of the latest orders. */
export async function readUsualCurrency(db: Database): Promise<string | null> {
  return (await db.pool.query<{ currency: string | null }>(USUAL_CURRENCY)).rows[0].currency;
}
