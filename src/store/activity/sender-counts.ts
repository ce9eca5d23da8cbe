import type { Database } from '../connection/database.js';

/** The events that public keys may store in a day (UTC). */
export interface DailyCaps {
  perAddress: number;
  inAll: number;
}

const TODAY = `(now() AT TIME ZONE 'UTC')::date`;
/** A statement that began before midnight may meet a count of the next day. A later one is from a clock that was wrong. */
const IS_CURRENT = 'counts.day BETWEEN excluded.day AND excluded.day + 1';

/** `given` has a row of `sender` and `events` for each count to raise. */
const addWithin = (given: string, cap: string): string => `
  INSERT INTO sender_counts AS counts
  SELECT sender, ${TODAY}, events FROM (${given}) given WHERE events <= ${cap} ORDER BY sender
  ON CONFLICT (sender) DO UPDATE
  SET events = excluded.events + CASE WHEN ${IS_CURRENT} THEN counts.events ELSE 0 END,
      day = CASE WHEN ${IS_CURRENT} THEN counts.day ELSE excluded.day END
  WHERE NOT ${IS_CURRENT} OR counts.events <= ${cap} - excluded.events
  RETURNING sender`;

// Every sender passes through the row of the sum. So this is a transaction of its own, and does not wait for the disk.
const COUNT = `
  WITH sent AS (
    SELECT sender, count(*)::int AS events FROM unnest($1::int[]) sender, set_config('synchronous_commit', 'off', true)
    GROUP BY sender),
  own AS (${addWithin('TABLE sent', '$2::int')}),
  total AS (${addWithin('SELECT 0 AS sender, sum(events)::int AS events FROM sent JOIN own USING (sender)', '$3::int')})
  SELECT ARRAY(TABLE own) AS fitting, EXISTS (TABLE total) AS "fitsInAll"`;

const NOTE_REFUSED = `
  INSERT INTO sender_counts AS counts SELECT DISTINCT sender, ${TODAY}, 0, ${TODAY} FROM unnest($1::int[]) sender ORDER BY sender
  ON CONFLICT (sender) DO UPDATE SET refused_on = excluded.refused_on WHERE counts.refused_on IS DISTINCT FROM excluded.refused_on`;

/** `senders` has the sender of each event. */
async function count(
  db: Database,
  senders: number[],
  { perAddress, inAll }: DailyCaps,
): Promise<{ fitting: number[]; fitsInAll: boolean }> {
  const { rows } = await db.pool.query<{ fitting: number[]; fitsInAll: boolean }>({
    name: 'count-senders',
    text: COUNT,
    values: [senders, perAddress, inAll],
  });
  const [{ fitting, fitsInAll }] = rows;
  const passed = new Set(fitting);
  const refused = fitting.length > 0 && !fitsInAll ? [0] : senders.filter((sender) => !passed.has(sender));
  if (refused.length > 0) await db.pool.query(NOTE_REFUSED, [refused]);
  return rows[0];
}

/** Counts events that are about to be stored. Gives the cap that they would pass, or null when there is room. */
export async function countTowardsCaps(
  db: Database,
  sender: number,
  events: number,
  caps: DailyCaps,
): Promise<keyof DailyCaps | null> {
  const { fitting, fitsInAll } = await count(db, Array<number>(events).fill(sender), caps);
  return fitting.length === 0 ? 'perAddress' : fitsInAll ? null : 'inAll';
}

/** The same for many senders at once, each named once for each event. Gives those for whom there is room. */
export async function countWithinCaps(db: Database, senders: number[], caps: DailyCaps): Promise<Set<number>> {
  const { fitting, fitsInAll } = await count(db, senders, caps);
  return new Set(fitsInAll ? fitting : []);
}

/** Today or yesterday: how many addresses met their cap, and whether the cap on all events was met. */
export async function readCapsMet(db: Database): Promise<{ addresses: number; inAll: boolean }> {
  const { rows } = await db.pool.query<{ addresses: number; inAll: boolean }>(
    `SELECT count(*) FILTER (WHERE sender > 0)::int AS addresses, count(*) FILTER (WHERE sender = 0) > 0 AS "inAll"
       FROM sender_counts WHERE refused_on BETWEEN ${TODAY} - 1 AND ${TODAY}`,
  );
  return rows[0];
}
