/** Makes up the money, the sales, the clicks and a finished experiment of the demo's generated shop. */
import { creditOf, type Credit } from '../activity/attribution.js';
import { inTransaction, type Database } from '../connection/database.js';

/** SQL for a number from 0 to 1 that the text decides. */
const draw = (text: string): string => `(('x' || left(md5(${text}), 6))::bit(24)::int / 16777216.0)`;

const PRICES = `
  UPDATE orders SET currency = 'USD';
  UPDATE items SET list_price = ceil(price * 1.25) - 0.01 WHERE ${draw('external_id')} < 0.15;
  UPDATE events SET price = items.price FROM items WHERE items.id = item_id AND type = 'purchase'`;

const CLICKS = `
  WITH credits AS (
    SELECT *, ordinality - 1 AS place
    FROM ROWS FROM (json_to_recordset($1) AS (start text, kind text, placement text)) WITH ORDINALITY
  ), clicked AS (
    UPDATE events SET recommendation_id = start || '.generated' FROM credits
    WHERE type = 'view' AND occurred_at > now() - interval '100 days'
      AND place = floor(3 * (SELECT count(*) FROM credits) * ${draw('id::text')})
    RETURNING (occurred_at AT TIME ZONE 'UTC')::date AS day, kind, placement
  )
  INSERT INTO lists_served (day, kind, model_version, placement, lists)
  SELECT day, kind, 0, placement, count(*) * (9 + 8 * ${draw('day || placement')}) FROM clicked GROUP BY day, kind, placement`;

const EXPERIMENT = `
  INSERT INTO experiments (name, placement, variants, started_at, stopped_at, adopted, generated)
  VALUES ('Does the personal row pay?', 'for-you', '[{"name": "No row", "show": false}, {"name": "With the row"}]',
          now() - interval '190 days', now() - interval '10 days', 'With the row', true)
  ON CONFLICT DO NOTHING RETURNING id`;

// More of the shop's customers get the row. Shoppers who bought nothing make the two groups equal.
const EXPOSURES = `
  WITH customers AS (SELECT external_id AS shopper, (${draw('external_id')} < 0.6)::int AS variant FROM users),
  others AS (
    SELECT 'generated-' || variant || '-' || generate_series(count(*) + 1, 15000 + 61 * variant), variant
    FROM customers GROUP BY variant)
  INSERT INTO exposures
  SELECT shopper, id, variant, started_at FROM (TABLE customers UNION ALL TABLE others) shoppers, experiments WHERE id = $1`;

/** A third of the late views become clicks, on each of `credits` alike. Doing it again changes nothing. */
export function makeUpTakings(db: Database, credits: Omit<Credit, 'modelVersion'>[]): Promise<void> {
  return inTransaction(db.pool, async (client) => {
    const { rows } = await client.query<{ id: number }>(EXPERIMENT);
    if (rows.length === 0) return;
    await client.query(EXPOSURES, [rows[0].id]);
    await client.query(PRICES);
    const starts = credits.map((credit) => ({ ...credit, start: creditOf({ ...credit, modelVersion: null }) }));
    await client.query(CLICKS, [JSON.stringify(starts)]);
  });
}
