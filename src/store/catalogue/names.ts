/** Which item a name stands for. A name is an item's own id or one of its aliases, and never both. */
import type { ItemKey } from '../../domain.js';
import type { Queryable } from '../connection/database.js';

/** SQL for the key of the item that an id or an alias names, be it removed or not. Null where there is none. */
export const itemKeyOf = (id: string): string => `coalesce(
  (SELECT item_id FROM item_aliases WHERE exclusive AND alias = ${id} COLLATE "C"),
  (SELECT named.id FROM items named WHERE named.external_id = ${id} COLLATE "C"))`;

/** An SQL condition on an item. Any other is known only by its history, and gives way to an alias of the same text. */
export const isListed = (item: string): string => `(${item}.standing IN ('listed', 'retired') AND NOT ${item}.deleted)`;

export interface NamedItem {
  name: string;
  key: ItemKey;
  itemId: string;
  listed: boolean;
  deleted: boolean;
  /** The name is an alias that a merge gave. */
  lasting: boolean;
}

const FIND = `
  SELECT name, id AS key, external_id AS "itemId", ${isListed('items')} AS listed, deleted,
         (SELECT lasting FROM item_aliases WHERE exclusive AND alias = name COLLATE "C") IS TRUE AS lasting
  FROM unnest($1::text[]) name JOIN items ON id = ${itemKeyOf('name')}`;

/** By name. One that stands for no item is left out. It stays true while `lockIdentities` is held. */
export async function findNamed(db: Queryable, names: string[]): Promise<Map<string, NamedItem>> {
  const { rows } = await db.query<NamedItem>(FIND, [names]);
  return new Map(rows.map((row) => [row.name, row]));
}

export interface HeldItem {
  name: string;
  key: ItemKey;
  standing: string;
}

/**
 * Locks the rows of the named items, so that no merge passes by. Gives null unless each name stands for an item that
 * meets the SQL `condition`. It has then locked nothing as a rule, and the caller can wait for `lockIdentities`.
 */
export async function holdItems(
  db: Queryable,
  names: string[],
  strength: 'KEY SHARE' | 'NO KEY UPDATE',
  condition = 'external_id IS NOT NULL',
): Promise<HeldItem[] | null> {
  const { rows } = await db.query<HeldItem>(
    `WITH asked AS MATERIALIZED (
       SELECT name, (SELECT id FROM items WHERE id = ${itemKeyOf('name')} AND ${condition}) AS key FROM unnest($1::text[]) name)
     SELECT name, key, standing FROM asked JOIN items ON id = key
     WHERE ${condition} AND NOT EXISTS (SELECT FROM asked WHERE key IS NULL) ORDER BY external_id FOR ${strength} OF items`,
    [names],
  );
  return rows.length === names.length ? rows : null;
}
