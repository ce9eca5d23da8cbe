/** From the shop's ids to integer keys, for a write. What is not known yet is created. */
import { ShopError } from '../../domain.js';
import { holdItems, itemKeyOf } from '../catalogue/names.js';
import type { Queryable } from '../connection/database.js';
import { lockIdentities } from '../identity-locks.js';
import { isPendingUser, showPendingItems } from '../imports/pending.js';

/** A user who is neither found nor created has been made by another writer, and merged away again, in between. */
const ATTEMPTS = 10;

// Holding the row keeps a merge or an expiry from passing by uncommitted rows.
const FIND_USERS = `
  SELECT external_id AS id, id AS key, ${isPendingUser('users')} AS pending
  FROM users WHERE external_id = ANY ($1) ORDER BY external_id FOR KEY SHARE`;

/** Users whom only a browser has named take their keys from a sequence of their own. */
const createUsers = (claimed: boolean): string => `
  INSERT INTO users (external_id${claimed ? ', id' : ''}) SELECT id${claimed ? `, nextval('guest_keys')` : ''}
  FROM unnest($1::text[]) id ORDER BY id COLLATE "C" ON CONFLICT DO NOTHING RETURNING external_id AS id, id AS key`;

export async function ensureUsers(db: Queryable, userIds: string[], claimed = false): Promise<Map<string, number>> {
  const keys = new Map<string, number>();
  let missing = [...new Set(userIds)];
  // Looking first spares the key sequence.
  for (let step = 0; missing.length > 0; step++) {
    if (step === 2 * ATTEMPTS) {
      throw new ShopError('database_unavailable', 'Other requests keep changing this user. Try again.');
    }
    const sql = step % 2 === 0 ? FIND_USERS : createUsers(claimed);
    const { rows } = await db.query<{ id: string; key: number; pending?: boolean }>(sql, [missing]);
    for (const { id, key } of rows) keys.set(id, key);
    const pending = rows.filter((row) => row.pending).map(({ key }) => key);
    if (pending.length > 0) await db.query('UPDATE users SET made_by_import = NULL WHERE id = ANY ($1)', [pending]);
    missing = missing.filter((id) => !keys.has(id));
  }
  return keys;
}

const CREATE_ITEMS = `
  INSERT INTO items (external_id) SELECT name FROM unnest($1::text[]) name WHERE ${itemKeyOf('name')} IS NULL
  ORDER BY name COLLATE "C" ON CONFLICT DO NOTHING`;

// An item that is locked is about to be shown by its import.
const SHOW_ITEMS = showPendingItems('id IN (SELECT id FROM items WHERE id = ANY ($1) FOR NO KEY UPDATE SKIP LOCKED)');

/** An alias gives the key of its item. `itemsAdded` says whether some id was not known before. */
export async function ensureItems(
  db: Queryable,
  itemIds: string[],
): Promise<{ keys: Map<string, number>; itemsAdded: boolean }> {
  const names = [...new Set(itemIds)];
  const known = names.length === 0 ? [] : await holdItems(db, names, 'KEY SHARE');
  if (!known) {
    await lockIdentities(db);
    await db.query(CREATE_ITEMS, [names]);
  }
  const held = known ?? (await holdItems(db, names, 'KEY SHARE'));
  if (!held) throw new Error('An alias stands for an item that has been merged away.');
  const pending = held.filter(({ standing }) => standing === 'pending').map(({ key }) => key);
  if (pending.length > 0) await db.query(SHOW_ITEMS, [pending]);
  return { keys: new Map(held.map(({ name, key }) => [name, key])), itemsAdded: !known || pending.length > 0 };
}

type Keys = (number | undefined)[];

/** Each row's two keys, as columns. */
export async function keyColumns(
  db: Queryable,
  rows: { userId?: string | null; itemId: string }[],
  claimed = false,
): Promise<{ users: Keys; items: Keys; itemsAdded: boolean }> {
  const itemIds = rows.map(({ itemId }) => itemId);
  const userIds = rows.flatMap(({ userId }) => userId ?? []);
  const { keys, itemsAdded } = await ensureItems(db, itemIds);
  const users = await ensureUsers(db, userIds, claimed);
  return {
    users: rows.map(({ userId }) => users.get(userId ?? '')),
    items: itemIds.map((id) => keys.get(id)),
    itemsAdded,
  };
}
