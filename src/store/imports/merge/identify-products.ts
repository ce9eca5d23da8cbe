/** Finds the stored items that a catalogue's rows mean, where the file has another id for them. */
import { mergeFound } from '../../catalogue/merge.js';
import { isListed } from '../../catalogue/names.js';
import type { ImportSession } from '../session.js';

const inFile = (id: string): string => `EXISTS (SELECT FROM staged_items own WHERE own.external_id = ${id})`;

/** A subquery under OR is run for each row, and without an index would read the whole file each time. */
const INDEX = `
  CREATE INDEX IF NOT EXISTS staged_items_id ON staged_items (external_id);
  CREATE INDEX IF NOT EXISTS staged_aliases_id ON staged_aliases (external_id)`;

/**
 * A row whose id is an alias describes that alias's item. But one product's SKU may be another's id: so it is not,
 * where the file has both, or the row has SKUs of its own.
 */
const BY_ALIAS = `
  CREATE TEMP TABLE aliased ON COMMIT DROP AS
  SELECT alias, owner.external_id, ${inFile('owner.external_id')} AS outdone
  FROM item_aliases stored JOIN items owner ON owner.id = item_id
  WHERE exclusive AND ${inFile('stored.alias')}
    AND (kind = 'id' OR NOT ${inFile('owner.external_id')} AND NOT EXISTS (
      SELECT FROM staged_aliases own WHERE own.external_id = stored.alias AND own.kind <> 'name' AND own.alias <> stored.alias));
  DELETE FROM staged_items USING aliased WHERE staged_items.external_id = aliased.alias AND outdone;
  UPDATE staged_items SET external_id = aliased.external_id FROM aliased WHERE staged_items.external_id = aliased.alias;
  UPDATE staged_aliases SET external_id = aliased.external_id FROM aliased WHERE staged_aliases.external_id = aliased.alias`;

/** A new id with the SKUs of just one stored item, which this command does not list and no other row claims. */
const RENAMES = `
  CREATE TEMP TABLE renames ON COMMIT DROP AS
  SELECT id, new_id FROM (
    SELECT *, count(*) OVER (PARTITION BY id) AS claimants, count(*) OVER (PARTITION BY new_id) AS owners
    FROM (
      SELECT DISTINCT owner.id, staged.external_id AS new_id
      FROM staged_aliases staged JOIN item_aliases stored ON stored.exclusive AND stored.alias = staged.alias
      JOIN items owner ON owner.id = stored.item_id
      WHERE staged.kind <> 'name' AND NOT ${inFile('owner.external_id')}
        AND NOT EXISTS (SELECT FROM listed_items WHERE id = owner.id)
    ) claims
  ) counted
  WHERE claimants = 1 AND owners = 1
    AND NOT EXISTS (SELECT FROM items WHERE external_id = new_id AND ${isListed('items')})
    AND NOT EXISTS (SELECT FROM item_aliases WHERE exclusive AND alias = new_id)`;

const HOLDERS_OF_NEW_IDS = 'SELECT items.id AS from, renames.id AS to FROM renames JOIN items ON external_id = new_id';

// The item keeps its key, and with it its history and its place in the model.
const RENAME = `
  DELETE FROM item_aliases USING renames WHERE exclusive AND alias = new_id;
  INSERT INTO item_aliases (item_id, kind, alias, exclusive, lasting)
  SELECT id, 'id', external_id, true, true FROM items JOIN renames USING (id) ON CONFLICT DO NOTHING;
  UPDATE items SET external_id = new_id FROM renames WHERE items.id = renames.id`;

/** Afterwards each staged id is its item's own, or new. Gives the number of items that took a new id. */
export async function identifyProducts(session: ImportSession): Promise<number> {
  if ((await session.query('SELECT FROM item_aliases WHERE exclusive LIMIT 1')).rowCount === 0) return 0;
  await session.query(`${INDEX}; ${BY_ALIAS}`);
  const renamed = await session.write(RENAMES);
  if (renamed === 0) return 0;
  await mergeFound(session, HOLDERS_OF_NEW_IDS);
  await session.query(RENAME);
  return renamed;
}
