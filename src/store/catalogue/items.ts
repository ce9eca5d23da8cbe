/** Creating, changing, merging and removing items. An alias stands for its item in each. */
import type pg from 'pg';
import { FIELD_LIST, type GivenFields, type NamedField } from '../../catalogue/item-fields.js';
import type { Database } from '../connection/database.js';
import { fromMilliseconds } from '../connection/times.js';
import { writeTransaction, type Writer } from '../connection/write-transaction.js';
import { lockIdentities } from '../identity-locks.js';
import { refuseClashes, replaceAliases } from './aliases.js';
import { eachField, FIELD_COLUMNS, orInitial, SQL_TYPES, STORED_FIELDS } from './columns.js';
import { readItem, type Item } from './find-items.js';
import { mergeItemsInto, type Moved } from './merge.js';
import { findNamed, holdItems, isListed, itemKeyOf, type HeldItem } from './names.js';

/** A field that is left out keeps its value; null clears it. */
export type ItemChange = GivenFields & {
  itemId: string;
  aliases?: string[] | null;
  /** With this, `attributes` replaces only those of these names. */
  touchedAttributes?: string[];
};

const CHANGES = `
  jsonb_array_elements($1) AS changes (change),
  jsonb_to_record(change) AS given (key integer, "itemId" text,
    ${eachField(({ name, kind }) => `"${name}" ${kind === 'time' ? 'float8' : SQL_TYPES[kind]}`)})`;

const given = ({ name, kind }: NamedField): string =>
  kind === 'time' ? fromMilliseconds(`given."${name}"`) : `given."${name}"`;

const CREATE = `
  INSERT INTO items (external_id, standing, ${FIELD_COLUMNS})
  SELECT "itemId", 'listed', ${eachField((field) => orInitial(field, given(field)))}
  FROM ${CHANGES} ORDER BY "itemId" COLLATE "C"
  ON CONFLICT DO NOTHING`;

const PATCHED_ATTRIBUTES = `
  WHEN change ? 'touchedAttributes'
  THEN (items.attributes - ARRAY(SELECT jsonb_array_elements_text(change -> 'touchedAttributes'))) || given.attributes`;

// An item always has a time, so null cannot clear it.
const givenOrKept = (field: NamedField): string =>
  field.kind === 'time'
    ? `coalesce(${given(field)}, items.${field.column})`
    : `CASE ${field.kind === 'attributes' ? PATCHED_ATTRIBUTES : ''}
       WHEN change ? '${field.name}' THEN ${orInitial(field, given(field))} ELSE items.${field.column} END`;

// What a request says of availability overrules the reasons that files gave.
const NEW_VALUES = `${eachField(givenOrKept)}, false,
  CASE WHEN standing = 'retired' AND NOT change ? 'available' THEN standing ELSE 'listed' END,
  off_sale AND NOT change ? 'available', sold_out AND NOT change ? 'available'`;

const STATE = 'deleted, standing, off_sale, sold_out';

// A shop may send its whole catalogue every night: rows that stay the same are not written, so no server rereads them.
const UPDATE = `
  UPDATE items SET (${FIELD_COLUMNS}, ${STATE}) = (${NEW_VALUES})
  FROM ${CHANGES}
  WHERE id = ANY ($2) AND id = key AND (${STORED_FIELDS}, ${STATE}) IS DISTINCT FROM (${NEW_VALUES})`;

/** Later changes of one item overrule earlier ones, field by field. */
function combined<Key>(changes: ItemChange[], keyOf: (change: ItemChange) => Key): Map<Key, ItemChange> {
  const byKey = new Map<Key, ItemChange>();
  for (const change of changes) byKey.set(keyOf(change), { ...byKey.get(keyOf(change)), ...change });
  return byKey;
}

/** `held` has the item of each change. */
async function applyChanges(client: pg.PoolClient, changes: ItemChange[], held: HeldItem[] | null): Promise<void> {
  if (!held) throw new Error('An alias stands for an item that has been merged away.');
  const keys = new Map(held.map(({ name, key }) => [name, key]));
  const byKey = combined(changes, ({ itemId }) => keys.get(itemId) ?? 0);
  const keyed = [...byKey].map(([key, change]) => ({ ...change, key }));
  await client.query(UPDATE, [JSON.stringify(keyed), [...byKey.keys()]]);
  await replaceAliases(client, byKey);
}

/** Gives false, and changes nothing, where an item does not exist and may not be created. */
async function writeItems(client: pg.PoolClient, changes: ItemChange[], mayCreate: boolean): Promise<boolean> {
  const byId = combined(changes, ({ itemId }) => itemId);
  const itemIds = [...byId.keys()];
  // A new price or stock changes no item's identity, and so does not wait for those who do.
  const keepsAliases = changes.every(({ aliases }) => aliases === undefined);
  let held = keepsAliases ? await holdItems(client, itemIds, 'NO KEY UPDATE', isListed('items')) : null;
  if (!held) {
    await lockIdentities(client);
    const aliases = changes.flatMap((change) => change.aliases ?? []);
    const named = await findNamed(client, [...itemIds, ...aliases]);
    if (!mayCreate && itemIds.some((itemId) => named.get(itemId)?.deleted ?? true)) return false;
    refuseClashes(
      combined(changes, ({ itemId }) => named.get(itemId)?.key ?? itemId),
      named,
    );
    const unknown = [...byId.values()].filter(({ itemId }) => !named.has(itemId));
    const created = unknown.length > 0 ? (await client.query(CREATE, [JSON.stringify(unknown)])).rowCount : 0;
    if (created === byId.size && aliases.length === 0) return true;
    held = await holdItems(client, itemIds, 'NO KEY UPDATE');
  }
  await applyChanges(client, changes, held);
  return true;
}

/** Creates or changes items, in the order given. A removed item comes back. */
export async function upsertItems(db: Writer, changes: ItemChange[]): Promise<void> {
  await writeTransaction(db, (client) => writeItems(client, changes, true));
}

/** The item as it now is, or undefined when there is none to change. Where `check` throws, nothing changes. */
export function changeItem(db: Database, change: ItemChange, check?: (item: Item) => void): Promise<Item | undefined> {
  return writeTransaction(db, async (client) => {
    // The change may take away the alias by which it names its item.
    const key = (await findNamed(client, [change.itemId])).get(change.itemId)?.key;
    if (key === undefined || !(await writeItems(client, [change], false))) return undefined;
    const item = (await readItem(client, change.itemId)) ?? (await readItem(client, key));
    if (item) check?.(item);
    return item;
  });
}

const ALL_IDS = `
  SELECT external_id AS id FROM items WHERE id = $1 UNION ALL SELECT alias FROM item_aliases WHERE item_id = $1 AND exclusive`;

/** Moves the history and aliases of `fromId`, which may have been removed. Gives the id that names no item, if one does. */
export function mergeItem(db: Database, itemId: string, fromId: string): Promise<Moved | { unknown: string }> {
  return writeTransaction(db, async (client) => {
    await lockIdentities(client);
    const found = await findNamed(client, [itemId, fromId]);
    const [item, from] = [found.get(itemId), found.get(fromId)];
    if (!item || item.deleted) return { unknown: itemId };
    if (!from) return { unknown: fromId };
    if (from.key === item.key) return { reviews: 0, events: 0 };
    await holdItems(client, [itemId, fromId], 'NO KEY UPDATE');
    const { rows } = await client.query<{ id: string }>(ALL_IDS, [from.key]);
    const moved = await mergeItemsInto(client, new Map([[from.key, item.key]]));
    await client.query('UPDATE item_aliases SET lasting = true WHERE exclusive AND alias = ANY ($1)', [
      rows.map(({ id }) => id),
    ]);
    return moved;
  });
}

const CLEARED = FIELD_LIST.filter(({ lasting }) => !lasting);

const REMOVE = `
  WITH removed AS (
    UPDATE items SET ${eachField(({ column }) => `${column} = DEFAULT`, CLEARED)},
                     inferred_category = NULL, inferred_confidence = NULL, deleted = true
    WHERE id = ${itemKeyOf('$1::text')} AND NOT deleted RETURNING id
  ), released AS (UPDATE item_aliases SET exclusive = false WHERE item_id IN (SELECT id FROM removed))
  SELECT FROM removed`;

/** Clears the item, frees its aliases and marks it removed. Its history stays. False when there is no such item. */
export function deleteItem(db: Database, itemId: string): Promise<boolean> {
  return writeTransaction(db, async (client) => {
    await lockIdentities(client);
    return (await client.query(REMOVE, [itemId])).rowCount === 1;
  });
}
