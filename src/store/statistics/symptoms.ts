/** What the health checks read. Each query takes only the newest rows, so its cost does not grow with the shop. */
import type { ItemKey } from '../../domain.js';
import { BROWSING, LASTING } from '../activity/browsing.js';
import { IN_STATE, ON_SHOW } from '../catalogue/states.js';
import type { Database } from '../connection/database.js';
import { LATEST_CREDIBLE } from '../connection/times.js';

const NEWEST = { events: 20_000, items: 100_000, orders: 2000 } as const;
const EXAMPLES = 6;

/** `count` of the `of` rows that were read. */
export interface Share {
  count: number;
  of: number;
  examples: ItemKey[];
}

export interface Symptoms {
  lastEventAt: Date | null;
  lastPurchaseAt: Date | null;
  lastReviewAt: Date | null;
  hasActivity: boolean;
  /** Nothing says that there is a storefront, so only a picture or a URL that is given can be wrong. */
  reviewsAlone: boolean;
  /** The active model was trained on products alone, and there is now more to learn from. */
  awaitsOrders: boolean;
  /** Events for items that the catalogue lacks, the most frequent items first. */
  unknown: Share;
  withoutPicture: Share;
  withoutUrl: Share;
  orders: number;
  /** The items in the most orders, the first in most. */
  ordered: { item: ItemKey; orders: number }[];
}

const newestEvents = (half: string, limit: number): string =>
  `(SELECT type, occurred_at, order_id FROM events WHERE ${half} AND occurred_at <= ${LATEST_CREDIBLE}
    ORDER BY occurred_at DESC LIMIT ${limit})`;

const lacking = (condition: string): string => `json_build_object(
  'count', (SELECT count(*) FROM shown WHERE ${condition}), 'of', (SELECT count(*) FROM shown),
  'examples', ARRAY(SELECT id FROM shown WHERE ${condition} ORDER BY id DESC LIMIT ${EXAMPLES}))`;

const REVIEWS_ALONE = '(EXISTS (SELECT FROM reviews) AND NOT EXISTS (SELECT FROM events))';

const AWAITS_ORDERS = `EXISTS (
  SELECT FROM models JOIN jobs USING (training_id)
  WHERE active AND result #>> '{report,data,interactions}' = '0'
    AND (EXISTS (SELECT FROM reviews) OR EXISTS (SELECT FROM events WHERE type = 'purchase' AND ${LASTING}
                                                  AND (user_id IS NOT NULL OR occurred_at > started_at))))`;

const SYMPTOMS = `
  WITH lasting AS MATERIALIZED ${newestEvents(LASTING, NEWEST.events)},
  named AS MATERIALIZED (
    SELECT item_id, count(*) AS events, (SELECT ${IN_STATE.unknown} AND NOT deleted FROM items WHERE id = item_id) AS unknown
    FROM (SELECT item_id FROM events ORDER BY id DESC LIMIT ${NEWEST.events}) newest GROUP BY item_id
  ), shown AS MATERIALIZED (
    SELECT id, ${IN_STATE['without-picture']} AND (image_url <> '' OR NOT ${REVIEWS_ALONE}) AS no_picture,
           ${IN_STATE['without-url']} AND (url <> '' OR NOT ${REVIEWS_ALONE}) AS no_url
    FROM (SELECT * FROM items ORDER BY id DESC LIMIT ${NEWEST.items}) items WHERE NOT deleted AND ${ON_SHOW}
  ), sampled AS (
    (SELECT order_id FROM lasting WHERE type = 'purchase' AND order_id IS NOT NULL
     GROUP BY order_id ORDER BY max(occurred_at) DESC LIMIT ${NEWEST.orders})
    UNION
    SELECT id FROM (SELECT id, occurred_at FROM orders ORDER BY id DESC LIMIT ${NEWEST.orders}) last WHERE occurred_at IS NULL
  ), lines AS MATERIALIZED (
    SELECT order_id, item_id FROM sampled,
      LATERAL (SELECT DISTINCT item_id FROM events WHERE order_id = sampled.order_id AND type = 'purchase') bought
  )
  SELECT greatest((SELECT max(occurred_at) FROM lasting), (SELECT occurred_at FROM ${newestEvents(BROWSING, 1)} last)) AS "lastEventAt",
         (SELECT max(occurred_at) FROM lasting WHERE type = 'purchase') AS "lastPurchaseAt",
         (SELECT max(occurred_at) FROM reviews WHERE occurred_at <= ${LATEST_CREDIBLE}) AS "lastReviewAt",
         EXISTS (SELECT FROM events) OR EXISTS (SELECT FROM reviews) AS "hasActivity",
         ${REVIEWS_ALONE} AS "reviewsAlone", ${AWAITS_ORDERS} AS "awaitsOrders",
         (SELECT json_build_object(
            'count', coalesce(sum(events) FILTER (WHERE unknown), 0), 'of', coalesce(sum(events), 0),
            'examples', ARRAY(SELECT item_id FROM named WHERE unknown ORDER BY events DESC, item_id LIMIT ${EXAMPLES}))
          FROM named) AS unknown,
         ${lacking('no_picture')} AS "withoutPicture", ${lacking('no_url')} AS "withoutUrl",
         (SELECT count(DISTINCT order_id)::int FROM lines) AS orders,
         to_json(ARRAY(SELECT json_build_object('item', item_id, 'orders', count(*)) FROM lines
                       GROUP BY item_id ORDER BY count(*) DESC, item_id LIMIT ${4 * EXAMPLES})) AS ordered`;

export async function readSymptoms(db: Database): Promise<Symptoms> {
  return (await db.pool.query<Symptoms>(SYMPTOMS)).rows[0];
}

/** Those of the oldest and the newest items, which may have come from different files. */
export async function readAttributeNames(db: Database): Promise<string[]> {
  const some = (order: string): string =>
    `(SELECT attributes FROM items WHERE NOT deleted AND attributes <> '{}' ORDER BY id ${order} LIMIT 5000)`;
  const { rows } = await db.pool.query<{ name: string }>(
    `SELECT DISTINCT jsonb_object_keys(attributes) AS name FROM (${some('ASC')} UNION ALL ${some('DESC')}) sampled ORDER BY 1`,
  );
  return rows.map(({ name }) => name);
}
