/**
 * Gives each staged number the key of its user or item, creating those that are new. Only ids that are really new
 * reach an INSERT, since one that conflicts would use up a key.
 */
import type { ImportSession } from './session.js';

const createMissing = (table: string, staged: string): string => `
  INSERT INTO ${table} (external_id)
  SELECT DISTINCT external_id FROM ${staged} staged
  WHERE NOT EXISTS (SELECT FROM ${table} WHERE external_id = staged.external_id)
  ORDER BY external_id
  ON CONFLICT DO NOTHING`;

/** Fills `user_keys`. No other transaction can see a user who `is_new`, so none can have written rows for them. */
export async function keyUsers(session: ImportSession): Promise<void> {
  // The lock makes an erasure wait, which would otherwise miss the rows that are about to be added.
  await session.query(`
    SELECT count(*) FROM (
      SELECT FROM users WHERE external_id IN (SELECT external_id FROM staged_user_ids) FOR KEY SHARE
    ) locked`);
  await session.query(createMissing('users', 'staged_user_ids'));
  await session.query(`
    CREATE TEMP TABLE user_keys ON COMMIT DROP AS
    SELECT number AS user_number, id AS user_id, users.xmin = pg_current_xact_id()::xid AS is_new
    FROM staged_user_ids JOIN users USING (external_id);
    ANALYZE user_keys`);
}

/** Fills `item_keys`. */
export async function keyItems(session: ImportSession): Promise<void> {
  await session.query(createMissing('items', 'staged_item_ids'));
  await session.query(`
    CREATE TEMP TABLE item_keys ON COMMIT DROP AS
    SELECT number AS item_number, id AS item_id FROM staged_item_ids JOIN items USING (external_id);
    ANALYZE item_keys`);
}

/** Replaces the staged ids by the real ones of an id map. Returns how many the map lacks, or null without a map. */
export async function restoreIds(session: ImportSession, of: 'users' | 'items'): Promise<number | null> {
  if ((await session.query('SELECT FROM real_ids WHERE of = $1 LIMIT 1', [of])).rowCount === 0) return null;
  const staged = of === 'users' ? 'staged_user_ids' : 'staged_item_ids';
  const restored = await session.write(`
    UPDATE ${staged} SET external_id = real_ids.id FROM real_ids WHERE of = '${of}' AND real_ids.number = external_id`);
  const { rows } = await session.query<{ count: number }>(`SELECT count(*)::integer FROM ${staged}`);
  return rows[0].count - restored;
}
