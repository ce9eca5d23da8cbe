import { inTransaction, type Database } from '../connection/database.js';
import { Lock, lockKey } from '../connection/locks.js';
import { HOLD_ERASURES_BACK, HOLD_IMPORTS_BACK } from '../identity-locks.js';
import { BROWSING } from './browsing.js';
import { CURRENT_REVIEWS } from './review-columns.js';

/** Few enough that nobody waits long for the rows in hand. */
const BATCH = 2000;

const OLD_VIEWS = `
  DELETE FROM events WHERE id = ANY (ARRAY(
    SELECT id FROM events WHERE ${BROWSING} AND occurred_at < now() - make_interval(days => $1)
    ORDER BY occurred_at LIMIT ${BATCH} FOR UPDATE SKIP LOCKED))
  RETURNING user_id`;

/** A user whose row is held is being written to, and stays. */
const UNHELD_USERS = 'SELECT id FROM users WHERE id = ANY ($1) FOR UPDATE SKIP LOCKED';

/** An SQL condition on `users`. */
export const HAS_NO_HISTORY = `
  NOT EXISTS (SELECT FROM events WHERE user_id = users.id)
  AND NOT EXISTS (SELECT FROM orders WHERE user_id = users.id)
  AND NOT EXISTS (SELECT FROM unpaid_lines WHERE user_id = users.id)
  AND NOT EXISTS (SELECT FROM ${CURRENT_REVIEWS} reviews WHERE user_id = users.id)`;

const EMPTY_USERS = `DELETE FROM users WHERE id = ANY ($1) AND ${HAS_NO_HISTORY} RETURNING external_id`;

/**
 * Deletes one batch of the views and claims that are over `days` old, and the users of whom nothing else is known, with
 * their part in experiments.
 * Deletes nothing while another server is at it.
 */
export function expireViews(db: Database, days: number): Promise<{ views: number; guests: number }> {
  return inTransaction(db.pool, async (client) => {
    // Two that shared a guest's views would each leave the guest to the other.
    const turn = await client.query(`SELECT WHERE pg_try_advisory_xact_lock(${lockKey(Lock.expiry)})`);
    if (turn.rowCount === 0) return { views: 0, guests: 0 };
    await client.query(`${HOLD_ERASURES_BACK}; ${HOLD_IMPORTS_BACK}`);
    const views = await client.query<{ user_id: number | null }>(OLD_VIEWS, [days]);
    const held = await client.query<{ id: number }>(UNHELD_USERS, [views.rows.map((row) => row.user_id)]);
    const guests = await client.query<{ external_id: string }>(EMPTY_USERS, [held.rows.map((row) => row.id)]);
    await client.query('DELETE FROM exposures WHERE shopper = ANY ($1)', [guests.rows.map((row) => row.external_id)]);
    return { views: views.rows.length, guests: guests.rowCount ?? 0 };
  });
}
