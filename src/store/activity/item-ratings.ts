import type { ItemRatings } from '../../domain.js';
import type { Database } from '../connection/database.js';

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
