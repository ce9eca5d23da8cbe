/** A visitor is a browser that has not signed in. It is stored as a user whose id no real one has. */
import { hash } from 'node:crypto';
import type { Queryable } from '../connection/database.js';
import { writeTransaction, type Writer } from '../connection/write-transaction.js';
import { HOLD_ERASURES_BACK, HOLD_IMPORTS_BACK } from '../identity-locks.js';
import { moveExposures } from '../merchandising/exposures.js';
import { ensureUsers } from './row-keys.js';
import { mergeUsers } from './users.js';

/** The hash keeps any `visitorId` from naming a user, and an export from giving away what opens a visitor's lists. */
export const userIdOfVisitor = (visitorId: string): string => `visitor:${hash('sha256', visitorId, 'base64url')}`;

const keyOf = (parameter: string): string => `(SELECT id FROM users WHERE external_id = ${parameter})`;

/** What the visitor has done since their last order. */
const SINCE_ORDER = `
  events.user_id = ${keyOf('$1')} AND type <> 'purchase'
  AND events.occurred_at > (SELECT coalesce(max(occurred_at), '-infinity') FROM orders WHERE user_id = ${keyOf('$1')})`;

const STANDING = `
  SELECT ${keyOf('$1')} IS NOT NULL OR EXISTS (SELECT FROM exposures WHERE shopper = $1) AS "isKnown",
         EXISTS (SELECT FROM orders WHERE user_id = ${keyOf('$1')} AND id IS DISTINCT FROM $2) AS "hasOrdered",
         EXISTS (SELECT FROM events WHERE ${SINCE_ORDER})
           OR NOT EXISTS (SELECT FROM former_user_ids WHERE user_id = ${keyOf('$3')} AND former_id = $1) AS "hasNews"`;

const NOTE_BROWSER = `INSERT INTO former_user_ids (user_id, former_id) VALUES (${keyOf('$2')}, $1) ON CONFLICT DO NOTHING`;

/** Moves a part of a visitor's history. The user's erasure will reach the rest. */
function moveEvents(
  db: Writer,
  guest: string,
  userId: string,
  move: (client: Queryable) => Promise<unknown>,
): Promise<void> {
  return writeTransaction(db, async (client) => {
    await client.query(`${HOLD_ERASURES_BACK}; ${HOLD_IMPORTS_BACK}`);
    await client.query('SELECT FROM users WHERE external_id IN ($1, $2) ORDER BY external_id FOR UPDATE', [
      guest,
      userId,
    ]);
    await ensureUsers(client, [userId]);
    await client.query(NOTE_BROWSER, [guest, userId]);
    await move(client);
  });
}

/**
 * Whoever signs in at a browser may not be the guest who ordered there. So an order stays the guest's, with all that led
 * to it, unless it is `ownOrderId`. Every page of a signed-in shopper may ask for this, so it writes only where there is
 * something to move.
 */
export async function mergeVisitor(db: Writer, visitorId: string, userId: string, ownOrderId?: string): Promise<void> {
  const guest = userIdOfVisitor(visitorId);
  const asked = { name: 'visitor-standing', text: STANDING, values: [guest, ownOrderId, userId] };
  const [{ isKnown, hasOrdered, hasNews }] = (
    await db.pool.query<Record<'isKnown' | 'hasOrdered' | 'hasNews', boolean>>(asked)
  ).rows;
  if (isKnown && !hasOrdered) await mergeUsers(db, guest, userId);
  else if (hasOrdered && hasNews) {
    const move = `UPDATE events SET user_id = ${keyOf('$2')} WHERE ${SINCE_ORDER}`;
    await moveEvents(db, guest, userId, (client) => client.query(move, [guest, userId]));
  }
}

const HAND_OVER = `
  WITH moved AS (
    UPDATE events SET user_id = ${keyOf('$2')}
    WHERE user_id = ${keyOf('$1')} AND recommendation_id IS NOT NULL AND type <> 'purchase'
    RETURNING occurred_at, item_id, type, sender)
  INSERT INTO events (user_id, occurred_at, item_id, type, sender) SELECT ${keyOf('$1')}, * FROM moved`;

/**
 * For a buyer who has not signed in. They get the browser's clicks and variants, so that the order is credited.
 * The browser keeps its views, and learns nothing of the buyer.
 */
export function handOverClicks(db: Writer, visitorId: string, userId: string): Promise<void> {
  const guest = userIdOfVisitor(visitorId);
  return moveEvents(db, guest, userId, async (client) => {
    await moveExposures(client, guest, userId);
    await client.query(HAND_OVER, [guest, userId]);
  });
}

interface Buyer {
  userId?: string | null;
  /** Of the browser that placed the order. */
  visitorId?: string | null;
  /** With it, a later copy of a guest's order stays with the user whom the guest has since become. */
  orderId?: string;
}

/** The user id to store an order under, so that it is credited to the clicks of its browser. */
export async function ownerOfOrder(db: Writer, { userId, visitorId, orderId }: Buyer): Promise<string | null> {
  if (!visitorId) return userId ?? null;
  if (userId) {
    await mergeVisitor(db, visitorId, userId, orderId);
    return userId;
  }
  const { rows } = await db.pool.query<{ external_id: string }>(
    'SELECT external_id FROM orders JOIN users ON users.id = user_id WHERE orders.id = $1',
    [orderId],
  );
  return rows.at(0)?.external_id ?? userIdOfVisitor(visitorId);
}
