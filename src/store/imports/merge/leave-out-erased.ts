/** Keeps an old export from bringing an erased user back. What they did after the erasure is taken. */
import { erasureHash } from '../../activity/erasures.js';
import type { ImportSession } from '../session.js';
import type { Staging } from '../staging.js';

const FIND = `
  DROP TABLE IF EXISTS pg_temp.erased_users, pg_temp.erased_orders;
  CREATE TEMP TABLE erased_users AS
  SELECT number AS user_number, erased_at FROM staged_user_ids JOIN erasures ON hash = ${erasureHash('user', 'external_id')};
  ANALYZE erased_users;
  CREATE TEMP TABLE erased_orders AS
  WITH ordered AS (
    SELECT order_id, max(erased_at) AS erased_at, max(occurred_at) AS occurred_at,
           count(DISTINCT user_number) <= 1 AS has_one_user
    FROM (SELECT order_id, user_number, occurred_at FROM staged_orders
          UNION ALL SELECT order_id, user_number, occurred_at FROM staged_events WHERE order_id IS NOT NULL) named
    LEFT JOIN erased_users USING (user_number) GROUP BY order_id
  )
  SELECT order_id, greatest(ordered.erased_at, erasures.erased_at) AS erased_at,
         (occurred_at > greatest(ordered.erased_at, erasures.erased_at)) IS TRUE AS is_later
  FROM ordered LEFT JOIN erasures ON hash = ${erasureHash('order', 'order_id')}
  WHERE has_one_user AND greatest(ordered.erased_at, erasures.erased_at) IS NOT NULL;
  ANALYZE erased_orders`;

/** The lines of such an order may come in another file, which does not name the user. */
const REMEMBER_ORDERS = `
  INSERT INTO erasures SELECT ${erasureHash('order', 'order_id')}, erased_at FROM erased_orders WHERE NOT is_later
  ON CONFLICT DO NOTHING`;

const OF_ERASED_ORDER = 'order_id IN (SELECT order_id FROM erased_orders WHERE NOT is_later)';

/** An event without a time is taken for an old one, unless its order has a time. */
const OF_ERASED_USERS = `
  DELETE FROM staged_events staged USING erased_users
  WHERE staged.user_number = erased_users.user_number AND (occurred_at > erased_at) IS NOT TRUE
    AND NOT EXISTS (SELECT FROM erased_orders WHERE order_id = staged.order_id AND is_later)`;

/** An address has no time, so one of an erased user is taken for an old one. */
const FORGET_ADDRESSES = `
  DELETE FROM staged_addresses WHERE user_number IN (SELECT user_number FROM erased_users);
  DELETE FROM staged_addresses USING erasures WHERE hash = ${erasureHash('user', 'address_id')}`;

/** The users who may lose rows, with the time of their own erasure. */
const AFFECTED = `
  SELECT user_number AS number, coalesce(1000 * extract(epoch FROM erased_at)::float8, 'NaN') AS until
  FROM (
    SELECT user_number FROM erased_users
    UNION SELECT user_number FROM staged_orders WHERE ${OF_ERASED_ORDER}
    UNION SELECT user_number FROM staged_events WHERE ${OF_ERASED_ORDER}
  ) affected LEFT JOIN erased_users USING (user_number) WHERE user_number IS NOT NULL`;

const FORGET_IDS = `
  DELETE FROM staged_user_ids WHERE number = ANY ($1) AND ${['staged_events', 'staged_orders']
    .map((table) => `NOT EXISTS (SELECT FROM ${table} WHERE user_number = number)`)
    .join(' AND ')}`;

/** Changes with every erasure. */
export async function readErasureMark(session: ImportSession): Promise<string | null> {
  const { rows } = await session.query<{ mark: string | null }>(
    `SELECT sum(extract(epoch FROM erased_at))::text AS mark FROM erasures`,
  );
  return rows[0].mark;
}

/** Removes the staged rows of erased users, and counts them. A rollback brings back all but the reviews. */
export async function leaveOutErased({
  session,
  reviews,
}: Staging): Promise<Record<'reviews' | 'events' | 'orders', number>> {
  await session.query(`${FIND}; ${REMEMBER_ORDERS}; ${FORGET_ADDRESSES}`);
  const affected = await session.query<{ number: number; until: number }>(AFFECTED);
  const orders = await session.write(`DELETE FROM staged_orders WHERE ${OF_ERASED_ORDER}`);
  const events =
    (await session.write(`DELETE FROM staged_events WHERE ${OF_ERASED_ORDER}`)) +
    (await session.write(OF_ERASED_USERS));
  const before = reviews.erased;
  const withoutReviews = await reviews.leaveOut(new Map(affected.rows.map(({ number, until }) => [number, until])));
  if (withoutReviews.length > 0) await session.query(FORGET_IDS, [withoutReviews]);
  return { reviews: reviews.erased - before, events, orders };
}
