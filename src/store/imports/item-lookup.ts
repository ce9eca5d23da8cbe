import type { Alias } from './entries.js';
import type { ImportSession } from './session.js';

/** SKUs and names match whatever their letter case, spacing and way of storing accents. */
const plain = (text: string): string => `lower(regexp_replace(normalize(btrim(${text})), '[\\s\\u00a0]+', ' ', 'g'))`;
const keyOf = (kind: string, text: string): string =>
  `${kind} || ':' || CASE ${kind} WHEN 'id' THEN ${text} ELSE ${plain(text)} END COLLATE "C"`;

const INDEX = `
  DROP TABLE IF EXISTS pg_temp.item_names;
  CREATE TEMP TABLE item_names AS
  SELECT ${keyOf('kind', 'alias')} AS key, external_id
  FROM (SELECT item_id, kind, alias FROM item_aliases UNION ALL SELECT id, 'name', title FROM items WHERE title IS NOT NULL) names
  JOIN items ON id = item_id AND NOT deleted;
  CREATE INDEX ON item_names USING hash (key);
  ANALYZE item_names`;

const FIND = `
  SELECT coalesce(
    (SELECT ARRAY[external_id] FROM items WHERE kind <> 'name' AND external_id = alias COLLATE "C"),
    ARRAY(SELECT DISTINCT external_id FROM item_names WHERE key = ${keyOf('kind', 'alias')})
  ) AS items
  FROM unnest($1::text[], $2::text[]) WITH ORDINALITY AS wanted (kind, alias, place)
  ORDER BY place`;

export async function hasAliases(session: ImportSession): Promise<boolean> {
  return (await session.query('SELECT FROM item_aliases LIMIT 1')).rowCount === 1;
}

/** Takes note of the catalogue as it now is, for `findItems`. */
export async function indexItemNames(session: ImportSession): Promise<void> {
  await session.query(INDEX);
}

/** For each alias, the ids of the items that it fits. An item's own id comes before any alias. */
export async function findItems(session: ImportSession, aliases: Alias[]): Promise<string[][]> {
  const values = [aliases.map(({ kind }) => kind), aliases.map(({ text }) => text)];
  const { rows } = await session.query<{ items: string[] }>(FIND, values);
  return rows.map(({ items }) => items);
}
