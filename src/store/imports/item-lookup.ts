import { findNamed, itemKeyOf } from '../catalogue/names.js';
import type { Queryable } from '../connection/database.js';
import type { Alias } from './entries.js';
import type { ImportSession } from './session.js';

/** A `name` is one that a shop's export gave. A `title` is such a name, or any item's title. `any` is an id, else a SKU, else a name. */
export interface Lookup {
  kind: Alias['kind'] | 'title' | 'any';
  text: string;
}

/** SKUs and names match whatever their letter case, spacing, dashes, quotes and way of storing accents. */
const plain = (text: string): string =>
  `lower(regexp_replace(translate(normalize(btrim(${text})), '–—‘’“”', '--''''""'), '[\\s\\u00a0]+', ' ', 'g'))`;
const keyOf = (kind: string): string =>
  `${kind} || ':' || CASE ${kind} WHEN 'id' THEN alias ELSE ${plain('alias')} END COLLATE "C"`;

const INDEX = `
  DROP TABLE IF EXISTS pg_temp.item_names;
  CREATE TEMP TABLE item_names AS
  SELECT ${keyOf('kind')} AS key, external_id
  FROM (
    SELECT item_id, kind, alias COLLATE "default" FROM item_aliases
    UNION SELECT item_id, 'title', alias COLLATE "default" FROM item_aliases WHERE kind = 'name'
    UNION SELECT id, 'title', title FROM items WHERE title IS NOT NULL
  ) names JOIN items ON id = item_id AND NOT deleted;
  CREATE INDEX ON item_names USING hash (key);
  ANALYZE item_names`;

const OWN_ID = `(SELECT ARRAY[external_id] FROM items WHERE id = ${itemKeyOf('wanted.alias')} AND standing <> 'pending')`;
const by = (kind: Lookup['kind']): string =>
  `(SELECT array_agg(DISTINCT external_id) FROM item_names WHERE key = ${keyOf(`'${kind}'`)})`;

// One product's SKU may be another's id.
const FIND = `
  SELECT CASE kind
    WHEN 'id' THEN coalesce(${OWN_ID}, ${by('id')})
    WHEN 'sku' THEN coalesce(${by('sku')}, ${OWN_ID})
    WHEN 'name' THEN ${by('name')}
    WHEN 'title' THEN ${by('title')}
    WHEN 'any' THEN coalesce(${OWN_ID}, ${by('id')}, ${by('sku')}, ${by('name')})
  END AS items
  FROM unnest($1::text[], $2::text[]) WITH ORDINALITY AS wanted (kind, alias, place)
  ORDER BY place`;

/** Items that are known by their name alone have no title in this sense. */
export async function describeCatalogue(session: ImportSession): Promise<{ hasAliases: boolean; hasTitles: boolean }> {
  const { rows } = await session.query<{ hasAliases: boolean; hasTitles: boolean }>(`
    SELECT EXISTS (SELECT FROM item_aliases) AS "hasAliases",
           EXISTS (SELECT FROM items WHERE title <> external_id) AS "hasTitles"`);
  return rows[0];
}

/** Takes note of the catalogue as it now is, for `findItems`. */
export async function indexItemNames(session: ImportSession): Promise<void> {
  await session.query(INDEX);
}

/** For each lookup, the ids of the items that it fits. */
export async function findItems(session: ImportSession, lookups: Lookup[]): Promise<string[][]> {
  const values = [lookups.map(({ kind }) => kind), lookups.map(({ text }) => text)];
  const { rows } = await session.query<{ items: string[] | null }>(FIND, values);
  return rows.map(({ items }) => items ?? []);
}

/** The share of the texts that are ids or aliases of listed items. */
export async function shareInCatalogue(db: Queryable, texts: string[]): Promise<number> {
  const named = await findNamed(
    db,
    texts.map((text) => text.replaceAll('\0', '')),
  );
  return [...named.values()].filter(({ listed }) => listed).length / (texts.length || 1);
}
