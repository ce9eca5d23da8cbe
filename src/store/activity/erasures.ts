/** Who has been erased, and when. Only a keyed hash of an id is kept: it can be compared, and not read. */
import type { Queryable } from '../connection/database.js';
import { Lock, lockKey } from '../connection/locks.js';
import { credibleTime } from '../connection/times.js';

type Erasable = 'user' | 'order' | 'event';

/** SQL for the hash of an id. */
export const erasureHash = (of: Erasable, id: string): string =>
  `sha256((SELECT value FROM secrets WHERE name = 'erasures') || convert_to('${of}:' || ${id}, 'UTF8'))`;

/** SQL for the time of an id's last erasure, or null. */
export const erasedAt = (id: string, of: Erasable = 'user'): string =>
  `(SELECT erased_at FROM erasures WHERE hash = ${erasureHash(of, id)})`;

/** A review, an event or an order, as it has arrived. */
interface Arrived {
  userId?: string | null;
  /** Another id of the same person. */
  otherUserId?: string | null;
  orderId?: string | null;
  eventId?: string | null;
  /** Unix milliseconds. */
  timestamp?: number | null;
}

const TIME = credibleTime('at');

// Without a time it is taken as new, unless its id shows that it is not.
const ERASED = `
  SELECT place::int - 1 AS place, is_erased AS "isErased", order_id IS NOT NULL AND user_erased_at IS NOT NULL AS "isContested"
  FROM unnest($1::text[], $2::text[], $3::text[], $4::text[], $5::float8[])
       WITH ORDINALITY AS arrived (user_id, other_id, order_id, event_id, at, place),
  LATERAL (SELECT greatest(${erasedAt('user_id')}, ${erasedAt('other_id')}) AS user_erased_at OFFSET 0) buyer,
  LATERAL (SELECT user_erased_at >= coalesce(${TIME}, (
      SELECT coalesce(occurred_at, '-infinity') FROM orders WHERE id = order_id COLLATE "C" AND orders.user_id IS NULL))
    OR ${erasedAt('order_id', 'order')} >= coalesce(${TIME}, '-infinity')
    OR ${erasedAt('event_id', 'event')} IS NOT NULL AS is_erased OFFSET 0) verdict
  WHERE EXISTS (SELECT FROM erasures) AND (is_erased OR user_erased_at IS NOT NULL)`;

const FIELDS = ['userId', 'otherUserId', 'orderId', 'eventId', 'timestamp'] as const;

/** Those that are late copies of what has been erased, or from before their user's erasure. Call it after `beginWrite`. */
export async function findErased<Row extends Arrived>(db: Queryable, arrived: Row[]): Promise<Set<Row>> {
  const asked = arrived.filter(({ timestamp, orderId, eventId }) => (timestamp ?? orderId ?? eventId ?? null) !== null);
  if (asked.length === 0) return new Set();
  const columns = FIELDS.map((field) => asked.map((row) => row[field]));
  const find = async () =>
    (await db.query<{ place: number; isErased: boolean; isContested: boolean }>(ERASED, columns)).rows;
  let rows = await find();
  if (rows.some(({ isContested }) => isContested)) {
    // One copy of such an order may show that another is a late one, so they take turns.
    await db.query(`SELECT pg_advisory_xact_lock(${lockKey(Lock.erasedBuyers)})`);
    rows = await find();
  }
  return new Set(rows.flatMap(({ place, isErased }) => (isErased ? [asked[place]] : [])));
}
