/** Reading whole items: one, or a page of them. */
import { FIELD_LIST, type CatalogueItem, type ItemFields } from '../../catalogue/item-fields.js';
import type { ItemKey } from '../../domain.js';
import type { Database, Queryable } from '../connection/database.js';
import { eachField, READ_ALIASES, READ_INFERRED_CATEGORY, readField } from './columns.js';
import { itemKeyOf } from './names.js';
import { IN_STATE, type ItemState } from './states.js';

export type Item = ItemFields & Pick<CatalogueItem, 'itemId' | 'aliases' | 'inferredCategory'>;

/** Of a search with more words, the longest count. */
export const MAX_SEARCH_WORDS = 32;

const COLUMNS = `external_id AS "itemId", ${eachField(readField)}, ${READ_ALIASES}, ${READ_INFERRED_CATEGORY}`;

/** By key, id or alias. */
export async function readItem(db: Queryable, item: ItemKey | string): Promise<Item | undefined> {
  const key = typeof item === 'number' ? '$1' : itemKeyOf('$1::text');
  return (await db.query<Item>(`SELECT ${COLUMNS} FROM items WHERE id = ${key} AND NOT deleted`, [item])).rows.at(0);
}

const BYTES = [
  ...FIELD_LIST.map(({ column }) => `coalesce(octet_length(${column}::text), 0)`),
  '(SELECT coalesce(sum(octet_length(alias)), 0) FROM item_aliases WHERE item_id = id AND exclusive)',
].join(' + ');

/** In lower case, and without accents. Most texts are plain ASCII, for which that is quick. */
const plain = (text: string): string =>
  `lower(CASE WHEN octet_length(${text}) = length(${text}) THEN ${text}
         ELSE regexp_replace(normalize(${text}, NFD), '[\\u0300-\\u036f]', '', 'g') END)`;

const PATTERNS = `ARRAY(SELECT ${plain('word')} FROM unnest($2::text[]) word)`;

const MATCHES = `${plain(`concat_ws(' ', title, brand, external_id COLLATE "default")`)} LIKE ALL (${PATTERNS})
  OR id = ${itemKeyOf('$3::text')}
  OR id IN (SELECT item_id FROM item_aliases WHERE exclusive AND ${plain('alias COLLATE "default"')} LIKE ALL (${PATTERNS}))`;

const pageOf = (condition: string): string => `
  WITH matching AS (
    SELECT * FROM items
    WHERE NOT deleted AND (${condition} OR id = ANY ($7::int[])) AND ($6::int[] IS NULL OR id = ANY ($6)) AND external_id > $1
      -- Without the first term, a page with no search is planned as a scan of all items.
      AND (cardinality($2::text[]) = 0 OR ${MATCHES})
    ORDER BY external_id LIMIT $4 + 1
  ), measured AS (
    SELECT *, count(*) OVER () AS matches, row_number() OVER (ORDER BY external_id) AS place,
           sum(${BYTES}) OVER (ORDER BY external_id ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING) AS before
    FROM matching
  )
  SELECT ${COLUMNS}, place < matches AS more FROM measured items
  WHERE place <= $4 AND coalesce(before, 0) < $5 ORDER BY place`;

export interface ItemQuery {
  /** A whole id or alias, or words that must all be part of the title, the brand and the id, or of one alias. */
  search?: string;
  state?: ItemState;
  /** These count as in the state too. */
  alsoInState?: ItemKey[];
  /** Only these. */
  keys?: ItemKey[];
  after?: string;
  limit: number;
  /** The page ends with the item that takes its text past this. */
  bytes: number;
}

/** Items in the order of their ids. */
export async function listItems(
  db: Database,
  { search = '', state, alsoInState = [], keys, after = '', limit, bytes }: ItemQuery,
): Promise<{ items: Item[]; more: boolean }> {
  const words = [...new Set(search.split(/\s+/))].filter((word) => word !== '').sort((a, b) => b.length - a.length);
  const patterns = words.slice(0, MAX_SEARCH_WORDS).map((word) => `%${word.replace(/[\\%_]/g, '\\$&')}%`);
  const sql = pageOf(state ? IN_STATE[state] : 'true');
  const { rows } = await db.pool.query<Item & { more: boolean }>(sql, [
    after,
    patterns,
    search,
    limit,
    bytes,
    keys,
    alsoInState,
  ]);
  return { items: rows.map(({ more, ...item }) => item), more: rows.at(-1)?.more ?? false };
}
