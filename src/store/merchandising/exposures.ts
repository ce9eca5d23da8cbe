/** Who saw which variant of an experiment, and what they bought afterwards. */
import { LASTING } from '../activity/browsing.js';
import { erasedAt } from '../activity/erasures.js';
import { type Database, inTransaction, type Queryable } from '../connection/database.js';
import { fromMilliseconds, latestTimeOf } from '../connection/times.js';
import { HOLD_ERASURES_BACK } from '../identity-locks.js';
import { amountOf, orderOf } from './revenue.js';

export interface Exposure {
  /** A user's id. */
  shopper: string;
  experiment: number;
  variant: number;
  /** Unix milliseconds. */
  time: number;
  /** Of a shopper whom only a browser has named: their number, by `Senders.numberOf`. */
  sender?: number;
}

const ADD = `
  INSERT INTO exposures
  SELECT shopper, experiment, variant, seen_at, CASE WHEN sender > 0 THEN sender END
  FROM (SELECT *, ${fromMilliseconds('time')} AS seen_at
        FROM json_to_recordset($1) AS given (shopper text, experiment int, variant smallint, time float8, sender int)) given
  WHERE experiment IN (SELECT id FROM experiments FOR KEY SHARE) AND (${erasedAt('shopper')} >= seen_at) IS NOT TRUE
  ORDER BY shopper COLLATE "C", experiment
  ON CONFLICT (shopper, experiment_id) DO UPDATE SET seen_at = excluded.seen_at
  WHERE excluded.seen_at < exposures.seen_at AND excluded.variant = exposures.variant`;

/** Each shopper and experiment at most once. The first sight counts. */
export async function addExposures(db: Database, exposures: Exposure[]): Promise<void> {
  await inTransaction(db.pool, async (client) => {
    await client.query(HOLD_ERASURES_BACK);
    await client.query(ADD, [JSON.stringify(exposures)]);
  });
}

/** The shopper's variants, by experiment. */
export async function readVariants(db: Database, shopper: string): Promise<Map<number, number>> {
  const { rows } = await db.pool.query<[number, number]>({
    name: 'variants',
    text: 'SELECT experiment_id, variant FROM exposures WHERE shopper = $1',
    values: [shopper],
    rowMode: 'array',
  });
  return new Map(rows);
}

/** The user goes on in the guest's variants, unless they have their own. Then they may have seen two. */
export async function moveExposures(client: Queryable, guestId: string, userId: string): Promise<void> {
  await client.query(
    `WITH moved AS (DELETE FROM exposures WHERE shopper = $1 RETURNING experiment_id, variant, seen_at, saw_another)
     INSERT INTO exposures (shopper, experiment_id, variant, seen_at, saw_another) SELECT $2, * FROM moved
     ON CONFLICT (shopper, experiment_id) DO UPDATE SET saw_another = true
     WHERE excluded.variant <> exposures.variant OR excluded.saw_another`,
    [guestId, userId],
  );
}

/** What some shoppers did. */
export interface Conduct {
  shoppers: number;
  /** How many ordered, in any currency, and how many put something in the cart. */
  buyers: number;
  carts: number;
  /** The sum of each shopper who bought. */
  spends: number[];
}

export interface Outcomes {
  /** That of most orders. Orders that name none are taken to be in it. */
  currency: string | null;
  /** In other currencies, and so left out. */
  otherOrders: number;
  /** Visitors beyond what their addresses count for, who are left out of all the figures. */
  surplusShoppers: number;
  /** Those who saw another variant too, as on a second device. They count for the one that they have now. */
  mixedShoppers: number;
  /** Only those that somebody saw. */
  variants: (Conduct & { variant: number; orders: number; revenue: number })[];
}

/**
 * Anyone can make up visitors, and send only those that fall into one variant. So an address counts for its first few,
 * and for more as its visitors buy, which a stranger cannot do for free. The rule does not look at the variants.
 */
const SHOPPERS_OF_AN_ADDRESS = 25;
const SHOPPERS_FOR_A_BUYER = 200;

// A browser may speak for its own visitor. What it claims for a named user counts for nothing here.
const isVisitor = (shopper: string): string => `${shopper} LIKE 'visitor:%'`;

const OUTCOMES = `
  WITH purchases AS MATERIALIZED (
    SELECT shopper, address, variant, events.user_id, currency, ${amountOf('events')} AS amount, ${orderOf('events')} AS bought_in
    FROM (SELECT shopper, experiment_id, variant, seen_at, sender AS address FROM exposures) exposures
    JOIN experiments ON experiments.id = experiment_id JOIN users ON external_id = shopper
    JOIN events ON events.user_id = users.id LEFT JOIN orders ON orders.id = order_id
    WHERE experiment_id = $1 AND type = 'purchase' AND ${LASTING}
      AND is_renewal IS NOT TRUE AND ${latestTimeOf('events.occurred_at')} >= date_trunc('second', seen_at)
      AND events.occurred_at <= coalesce(stopped_at, 'infinity')
  ), surplus AS MATERIALIZED (
    SELECT shopper
    FROM (SELECT shopper, sender AS address, row_number() OVER (PARTITION BY sender ORDER BY seen_at, shopper) AS place
          FROM exposures WHERE experiment_id = $1 AND sender IS NOT NULL) numbered
    LEFT JOIN (SELECT address, count(DISTINCT shopper) AS buyers FROM purchases GROUP BY address) paying USING (address)
    WHERE place > ${SHOPPERS_OF_AN_ADDRESS} + ${SHOPPERS_FOR_A_BUYER} * coalesce(buyers, 0)
  ), bought AS MATERIALIZED (
    SELECT * FROM purchases WHERE NOT EXISTS (SELECT FROM surplus WHERE shopper = purchases.shopper)
  ), usual AS (
    SELECT mode() WITHIN GROUP (ORDER BY currency) AS currency FROM (SELECT DISTINCT bought_in, currency FROM bought) once
  ), buyers AS (
    SELECT variant, count(DISTINCT bought_in) AS orders, sum(amount) AS spend FROM bought
    WHERE currency IS NULL OR currency = (TABLE usual) GROUP BY variant, user_id
  ), carted AS (
    SELECT variant, count(DISTINCT shopper) AS carts
    FROM exposures JOIN experiments ON experiments.id = experiment_id JOIN users ON external_id = shopper
    JOIN events ON user_id = users.id
    WHERE experiment_id = $1 AND type = 'cart' AND (events.sender IS NULL OR ${isVisitor('shopper')})
      AND occurred_at BETWEEN date_trunc('second', seen_at) AND coalesce(stopped_at, 'infinity')
      AND NOT EXISTS (SELECT FROM surplus WHERE shopper = exposures.shopper) GROUP BY variant
  ), variants AS (
    SELECT variant, shoppers, coalesce(orders, 0) AS orders, coalesce(revenue, 0) AS revenue, coalesce(spends, '{}') AS spends,
           coalesce(buyers, 0) AS buyers, coalesce(carts, 0) AS carts
    FROM (SELECT variant, count(*) AS shoppers FROM exposures
          WHERE experiment_id = $1 AND NOT EXISTS (SELECT FROM surplus WHERE shopper = exposures.shopper) GROUP BY variant) seen
    LEFT JOIN (SELECT variant, sum(orders) AS orders, sum(spend) AS revenue, array_agg(spend) AS spends
               FROM buyers GROUP BY variant) sold USING (variant)
    LEFT JOIN (SELECT variant, count(DISTINCT user_id) AS buyers FROM bought GROUP BY variant) ordered USING (variant)
    LEFT JOIN carted USING (variant)
  )
  SELECT (TABLE usual) AS currency, (SELECT coalesce(json_agg(variants), '[]') FROM variants) AS variants,
         (SELECT count(DISTINCT bought_in)::int FROM bought WHERE currency <> (TABLE usual)) AS "otherOrders",
         (SELECT count(*)::int FROM surplus) AS "surplusShoppers",
         (SELECT count(*)::int FROM exposures WHERE experiment_id = $1 AND saw_another) AS "mixedShoppers"`;

export async function readOutcomes(db: Database, experiment: number): Promise<Outcomes> {
  return (await db.pool.query<Outcomes>(OUTCOMES, [experiment])).rows[0];
}
