import type pg from 'pg';

const NEW_FOR_DAYS = 30;
const MOST_ARRIVALS = 5000;

// An item without a date of its own has that of its import, so a shop's first load makes nothing new. That load is
// what came before the first model, and within a day of the catalogue's middle date.
const ARRIVALS = `
  SELECT id FROM items,
         (SELECT percentile_disc(0.5) WITHIN GROUP (ORDER BY created_at) AS middle FROM items WHERE NOT deleted) dates
   WHERE NOT deleted AND created_at > now() - interval '${NEW_FOR_DAYS} days'
     AND (created_at NOT BETWEEN middle - interval '1 day' AND middle + interval '1 day'
          OR created_at > (SELECT min(started_at) FROM jobs WHERE kind = 'training' AND status = 'succeeded'))
   ORDER BY created_at DESC, id DESC LIMIT ${MOST_ARRIVALS}`;

/** The keys of the items that have lately gone on sale, newest first. */
export async function readArrivals(client: pg.ClientBase): Promise<Int32Array> {
  const { rows } = await client.query<{ id: number }>(ARRIVALS);
  return Int32Array.from(rows, ({ id }) => id);
}
