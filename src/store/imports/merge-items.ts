import type { ImportSession } from './session.js';

/** SQL for a JSON list as `text[]`, in its order. */
export const listOf = (json: string): string =>
  `CASE WHEN ${json} IS NOT NULL THEN ARRAY(SELECT json_array_elements_text(${json})) END`;

/** One row an item: its last product row, with the lowest price of its variants, and available while one is in stock. */
const FOLD = `
  CREATE TEMP TABLE folded ON COMMIT DROP AS
  SELECT external_id, role = 'mention' AS mention, title, description, ${listOf('categories')} AS categories, brand,
         least(own.price, variants.price) AS price, image_url, url, coalesce(deleted, false) AS deleted,
         CASE WHEN greatest(own.in_stock, variants.in_stock) IS FALSE THEN false ELSE available END AS available
  FROM (
    SELECT DISTINCT ON (external_id) * FROM staged_items ORDER BY external_id, role = 'product' DESC, place DESC
  ) own LEFT JOIN (
    SELECT external_id, min(price) AS price, bool_or(in_stock) AS in_stock
    FROM staged_items WHERE role = 'variant' GROUP BY external_id
  ) variants USING (external_id);
  ANALYZE folded (external_id, mention)`;

const COLUMNS = 'title, description, categories, brand, price, image_url, url, available, deleted';

const CREATE = `
  INSERT INTO items (external_id, ${COLUMNS})
  SELECT external_id, title, description, coalesce(categories, '{}'), brand, price, image_url, url,
         coalesce(available, true), deleted
  FROM folded WHERE NOT EXISTS (SELECT FROM items WHERE external_id = folded.external_id)
  ORDER BY external_id
  ON CONFLICT DO NOTHING`;

const GIVEN_OR_KEPT = COLUMNS.replace(/\w+/g, 'coalesce(folded.$&, items.$&)');

// Rows that stay the same are not written, so that no server reads them again.
const UPDATE = `
  UPDATE items SET (${COLUMNS}) = (${GIVEN_OR_KEPT}) FROM folded
  WHERE items.external_id = folded.external_id AND NOT mention
    AND (${COLUMNS.replace(/\w+/g, 'items.$&')}) IS DISTINCT FROM (${GIVEN_OR_KEPT})`;

const KEPT_OR_MENTIONED = `coalesce(items.title, folded.title), coalesce(items.price, folded.price),
  coalesce(items.brand, folded.brand),   coalesce(nullif(items.categories, '{}'), folded.categories, '{}')`;

const FILL_BLANKS = `
  UPDATE items SET (title, price, brand, categories) = (${KEPT_OR_MENTIONED}) FROM folded
  WHERE items.external_id = folded.external_id AND mention AND NOT items.deleted
    AND (items.title, items.price, items.brand, items.categories) IS DISTINCT FROM (${KEPT_OR_MENTIONED})`;

// An item keeps its old aliases, which old orders still use, unless this file gives one to another item.
const ALIASES = `
  DELETE FROM item_aliases USING items
  WHERE items.id = item_id AND kind <> 'name' AND (kind, alias) IN (SELECT kind, alias FROM staged_aliases)
    AND NOT EXISTS (
      SELECT FROM staged_aliases staged
      WHERE (staged.external_id, staged.kind, staged.alias) = (items.external_id, item_aliases.kind, item_aliases.alias));
  INSERT INTO item_aliases (item_id, kind, alias)
  SELECT DISTINCT id, kind, alias FROM staged_aliases staged JOIN items USING (external_id)
  WHERE NOT EXISTS (SELECT FROM item_aliases WHERE (item_id, kind, alias) = (items.id, staged.kind, staged.alias))`;

/** Returns the number of items that were added or changed. Mentions are not counted: their rows are reviews. */
export async function mergeItems(session: ImportSession): Promise<number> {
  await session.query(FOLD);
  const created = await session.write(CREATE);
  const { rows } = await session.query<{ mention: boolean }>('SELECT mention FROM folded LIMIT 1');
  if (rows[0].mention) {
    await session.query(FILL_BLANKS);
    return 0;
  }
  const changed = await session.write(UPDATE);
  await session.query(ALIASES);
  return created + changed;
}
