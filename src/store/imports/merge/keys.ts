/**
 * Gives each staged number the key of its user or item, creating those that are new. Only ids that are really new
 * reach an INSERT, since one that conflicts would use up a key.
 */
import { itemKeyOf } from '../../catalogue/names.js';
import { LOCK_IDENTITIES } from '../../identity-locks.js';
import type { ImportSession } from '../session.js';

/** Few enough that a live write which names one of them hardly notices its wait. */
const MADE_AT_ONCE = 10_000;

export const STAGED_ITEM_IDS =
  '(SELECT external_id FROM staged_item_ids UNION ALL SELECT external_id FROM staged_items)';

const NEW_USERS = `
  SELECT DISTINCT external_id FROM staged_user_ids staged
  WHERE NOT EXISTS (SELECT FROM users WHERE external_id = staged.external_id)`;

const newItems = (staged: string): string => `
  SELECT DISTINCT external_id FROM ${staged} staged
  WHERE NOT EXISTS (SELECT FROM items WHERE external_id = staged.external_id)
    AND NOT EXISTS (SELECT FROM item_aliases WHERE exclusive AND alias = staged.external_id)`;

/** `insert` gives the statement for a query of ids. */
async function createInBatches(session: ImportSession, ids: string, insert: (ids: string) => string): Promise<void> {
  await session.query('DROP TABLE IF EXISTS pg_temp.new_ids');
  const batches = await session.write(`
    CREATE TEMP TABLE new_ids AS SELECT batch, array_agg(external_id ORDER BY external_id) AS ids
    FROM (SELECT external_id, (row_number() OVER (ORDER BY external_id) - 1) / ${MADE_AT_ONCE} AS batch FROM (${ids}) ids) cut
    GROUP BY batch`);
  for (let batch = 0; batch < batches; batch++) {
    await session.query(insert(`(SELECT unnest(ids) AS id FROM new_ids WHERE batch = ${batch}) batch`));
  }
}

/**
 * Commits the new users and items before the merge, out of sight. A live write that names one then finds its key,
 * where otherwise it would wait for the whole merge to learn whether the id is taken.
 */
export async function reserveKeys(session: ImportSession, pending: number): Promise<void> {
  const users = (ids: string): string =>
    `INSERT INTO users (external_id, made_by_import) SELECT id, ${pending} FROM ${ids} ON CONFLICT DO NOTHING`;
  const items = (ids: string): string => `${LOCK_IDENTITIES};
    INSERT INTO items (external_id, deleted, standing) SELECT id, true, 'pending' FROM ${ids}
    WHERE ${itemKeyOf('batch.id')} IS NULL ON CONFLICT DO NOTHING`;
  await createInBatches(session, NEW_USERS, users);
  await createInBatches(session, newItems(STAGED_ITEM_IDS), items);
}

/** Fills `user_keys`. No live write has named a user who `is_new`, so none has written rows for them. */
export async function keyUsers(session: ImportSession, pending: number | null): Promise<void> {
  const create = `INSERT INTO users (external_id) ${NEW_USERS} ORDER BY external_id ON CONFLICT DO NOTHING`;
  if (pending === null) await session.query(create);
  await session.query(`
    CREATE TEMP TABLE user_keys ON COMMIT DROP AS
    SELECT number AS user_number, id AS user_id,
           ${pending === null ? 'users.xmin = pg_current_xact_id()::xid' : `(made_by_import = ${pending}) IS TRUE`} AS is_new
    FROM staged_user_ids JOIN users USING (external_id);
    ANALYZE user_keys`);
}

/** Fills `item_keys`. */
export async function keyItems(session: ImportSession): Promise<void> {
  await session.query(`
    INSERT INTO items (external_id) ${newItems('staged_item_ids')} ORDER BY external_id ON CONFLICT DO NOTHING;
    CREATE TEMP TABLE item_keys ON COMMIT DROP AS
    SELECT number AS item_number, coalesce(item_id, id) AS item_id
    FROM staged_item_ids LEFT JOIN items USING (external_id) LEFT JOIN item_aliases ON exclusive AND alias = external_id;
    ANALYZE item_keys`);
}

/** Whether a user or an item of the file has been erased or merged since it was given its key, or a new id made an alias. */
export async function keysHaveMoved(session: ImportSession): Promise<boolean> {
  const { rows } = await session.query<{ moved: boolean }>(`
    SELECT (SELECT count(*) FROM user_keys JOIN users ON id = user_id) < (SELECT count(*) FROM staged_user_ids)
        OR EXISTS (SELECT FROM item_keys JOIN items ON id = item_id WHERE external_id IS NULL)
        OR EXISTS (SELECT FROM staged_item_ids JOIN items USING (external_id) JOIN item_aliases ON exclusive AND alias = external_id
                   WHERE items.xmin = pg_current_xact_id()::xid) AS moved`);
  return rows[0].moved;
}

/** Replaces the staged ids by the real ones of an id map. Returns how many the map lacks, or null without a map. */
export async function restoreIds(session: ImportSession, of: 'users' | 'items'): Promise<number | null> {
  if ((await session.query('SELECT FROM real_ids WHERE of = $1 LIMIT 1', [of])).rowCount === 0) return null;
  const staged = of === 'users' ? 'staged_user_ids' : 'staged_item_ids';
  const restored = await session.write(`
    UPDATE ${staged} SET external_id = real_ids.id FROM real_ids WHERE of = '${of}' AND real_ids.number = external_id`);
  return (await session.count(`SELECT count(*) FROM ${staged}`)) - restored;
}
