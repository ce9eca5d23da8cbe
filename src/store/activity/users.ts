/** Erasing and merging users. */
import type { Moved } from '../catalogue/merge.js';
import type { Queryable } from '../connection/database.js';
import { writeTransaction, type Writer } from '../connection/write-transaction.js';
import { HOLD_ERASURES_BACK, HOLD_IMPORTS_BACK, HOLD_WRITES_BACK, lockIdentities } from '../identity-locks.js';
import { eraseFromImports } from '../imports/erase.js';
import { moveExposures } from '../merchandising/exposures.js';
import { erasureHash } from './erasures.js';
import { CURRENT_REVIEWS, deleteReviews, moveReviews } from './review-columns.js';
import { ensureUsers } from './row-keys.js';
import { ORDER_LINES } from './store-orders.js';

const WITH_FORMER_IDS = `
  SELECT unnest($1::text[]) COLLATE "C" AS id
  UNION SELECT former_id FROM former_user_ids JOIN users ON id = user_id WHERE external_id = ANY ($1)`;

/** Waits for an import that holds rows of these users, so that no write has to wait for it behind their erasure. */
async function waitForRows(db: Queryable, userIds: string[]): Promise<void> {
  await db.query('SAVEPOINT unlocked');
  for (const table of ['orders', 'reviews']) {
    await db.query(
      `SELECT FROM ${table} WHERE user_id = ANY (ARRAY(SELECT id FROM users WHERE external_id = ANY ($1))) FOR SHARE`,
      [userIds],
    );
    await db.query('ROLLBACK TO unlocked');
  }
  await db.query('RELEASE unlocked');
}

// An order id that other users' purchases have too stays theirs.
const DELETE_ORDERS = `
  DELETE FROM orders WHERE user_id = ANY ($1) AND NOT EXISTS (SELECT FROM ${ORDER_LINES} lines WHERE order_id = orders.id)
  RETURNING id`;

const deleteEvents = (table: string): string => `
  WITH deleted AS (DELETE FROM ${table} WHERE user_id = ANY ($1) RETURNING event_id AS id)
  SELECT id FROM deleted WHERE id IS NOT NULL`;

/**
 * Within a transaction, removes users with all that is theirs, also what has since been stored under an id that was
 * merged into them. Gives the ids that went.
 */
export async function removeUsers(
  db: Queryable,
  given: string[],
): Promise<Record<'user' | 'order' | 'event', string[]>> {
  const idsOf = async <Id>(sql: string, of: unknown[]): Promise<Id[]> =>
    (await db.query<{ id: Id }>(sql, [of])).rows.map(({ id }) => id);
  await waitForRows(db, given);
  await db.query(`${HOLD_IMPORTS_BACK}; ${HOLD_WRITES_BACK}`);
  const user = await idsOf<string>(WITH_FORMER_IDS, given);
  const keys = await idsOf<number>('DELETE FROM users WHERE external_id = ANY ($1) RETURNING id', user);
  await deleteReviews(db, 'user_id = ANY ($1)', [keys]);
  const event = [
    ...(await idsOf<string>(deleteEvents('events'), keys)),
    ...(await idsOf<string>(deleteEvents('unpaid_lines'), keys)),
  ];
  const order = await idsOf<string>(DELETE_ORDERS, keys);
  await db.query('UPDATE orders SET user_id = NULL, user_confirmed = false WHERE user_id = ANY ($1)', [keys]);
  await db.query('DELETE FROM former_user_ids WHERE former_id = ANY ($1)', [user]);
  await db.query('DELETE FROM user_addresses WHERE address_id = ANY ($1)', [user]);
  await db.query('DELETE FROM exposures WHERE shopper = ANY ($1)', [user]);
  return { user, order, event };
}

const REMEMBER = `
  INSERT INTO erasures SELECT hash, clock_timestamp() FROM (
    SELECT ${erasureHash('user', 'id')} AS hash FROM unnest($1::text[]) id
    UNION SELECT ${erasureHash('order', 'id')} FROM unnest($2::text[]) id
    UNION SELECT ${erasureHash('event', 'id')} FROM unnest($3::text[]) id) erased
  ON CONFLICT (hash) DO UPDATE SET erased_at = excluded.erased_at`;

/**
 * Removes a user from everything stored, and keeps late copies from bringing them back. Models hold no users.
 * `otherIds` are further ids of the same person.
 */
export async function eraseUser(db: Writer, userId: string, otherIds: string[] = []): Promise<void> {
  const erased = await writeTransaction(db, async (client) => {
    const { user, order, event } = await removeUsers(client, [userId, ...otherIds]);
    await client.query(REMEMBER, [user, order, event]);
    return user;
  });
  await eraseFromImports(db.pool, erased);
}

const KEEP_FORMER_IDS = `
  INSERT INTO former_user_ids (user_id, former_id)
  SELECT $2::int, former_id FROM former_user_ids WHERE user_id = $1 UNION SELECT $2, external_id FROM users WHERE id = $1
  ON CONFLICT DO NOTHING`;

const KEEP_ADDRESSES = `
  INSERT INTO user_addresses SELECT $2, address_id FROM user_addresses WHERE user_id = $1 ON CONFLICT DO NOTHING`;

/** Moves a guest's history to a user, and the guest is then unknown. Where both reviewed an item, the later review stays. */
export async function mergeUsers(db: Writer, guestId: string, userId: string): Promise<Moved> {
  const nothing = { reviews: 0, events: 0 };
  if (guestId === userId) return nothing;
  return writeTransaction(db, async (client) => {
    await client.query(`${HOLD_ERASURES_BACK}; ${HOLD_IMPORTS_BACK}`);
    const { rows } = await client.query<{ id: number; external_id: string }>(
      'SELECT id, external_id FROM users WHERE external_id IN ($1, $2) ORDER BY external_id FOR UPDATE',
      [guestId, userId],
    );
    await moveExposures(client, guestId, userId);
    const guest = rows.find((row) => row.external_id === guestId)?.id;
    if (guest === undefined) return nothing;
    const [user] = (await ensureUsers(client, [userId])).values();
    const move = async (sql: string): Promise<number> => (await client.query(sql, [guest, user])).rowCount ?? 0;
    let reviews = 0;
    if ((await client.query(`SELECT FROM ${CURRENT_REVIEWS} reviews WHERE user_id = $1`, [guest])).rowCount) {
      // A review moves by being written anew, and a merge of its item would miss the new row.
      await lockIdentities(client);
      reviews = await moveReviews(client, 'user_id', new Map([[guest, user]]));
    }
    await move('UPDATE orders SET user_id = $2, user_confirmed = true WHERE user_id = $1');
    await move('UPDATE unpaid_lines SET user_id = $2 WHERE user_id = $1');
    const events = await move('UPDATE events SET user_id = $2 WHERE user_id = $1');
    await move(KEEP_FORMER_IDS);
    await move(KEEP_ADDRESSES);
    await client.query('DELETE FROM users WHERE id = $1', [guest]);
    return { reviews, events };
  });
}
