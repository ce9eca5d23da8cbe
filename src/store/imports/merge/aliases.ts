/** Writes the staged aliases, once their items are stored. */
import { giveAliases, releaseAliases, stampItems } from '../../catalogue/aliases.js';
import { isListed } from '../../catalogue/names.js';
import type { ImportSession } from '../session.js';

/**
 * An item that this command does not list, and whose id is a variant of one of its products, is that variant: an
 * earlier file, or release 1.0.0, stored each apart. But a SKU of digits may be another product's id by chance.
 */
const IS_OTHER_PRODUCT = `${isListed('holder')}
  AND (kind = 'sku' AND alias ~ '^[0-9]+$' OR EXISTS (SELECT FROM listed_items WHERE id = holder.id))`;

/** An alias is exclusive where just one of the file's products has it, and no other product has it for its id. */
const GIVEN = `
  CREATE TEMP TABLE given_aliases ON COMMIT DROP AS
  SELECT item_id, kind, alias, shared,
         kind <> 'name' AND NOT shared AND NOT gone AND kind = last_kind AND holder.id IS NULL AS exclusive
  FROM (
    SELECT *, kind <> 'name' AND min(item_id) OVER same <> max(item_id) OVER same AS shared, max(kind) OVER same AS last_kind
    FROM (SELECT DISTINCT id AS item_id, deleted AS gone, kind, alias FROM staged_aliases JOIN items USING (external_id)) pairs
    WINDOW same AS (PARTITION BY alias, kind = 'name')
  ) given LEFT JOIN items holder ON holder.external_id = alias AND (${IS_OTHER_PRODUCT} OR holder.id = item_id);
  ANALYZE given_aliases`;

const SAME = '(given.item_id, given.kind, given.alias) = (stored.item_id, stored.kind, stored.alias)';

// An item keeps its old aliases, which old orders still use, unless this file says otherwise of one.
const RELEASE = releaseAliases(`
  kind <> 'name' AND alias IN (SELECT alias FROM given_aliases WHERE kind <> 'name')
  AND NOT EXISTS (SELECT FROM given_aliases given WHERE given.exclusive AND stored.exclusive AND given.alias = stored.alias)
  AND NOT EXISTS (SELECT FROM given_aliases given WHERE ${SAME} AND given.exclusive = stored.exclusive)`);

const YIELD_TO_IDS = `
  WITH yielded AS (
    UPDATE item_aliases SET exclusive = false FROM folded WHERE exclusive AND alias = external_id RETURNING item_id)
  ${stampItems('SELECT item_id FROM yielded')}`;

/** These only help the rows of later files to find their product. */
const ADD_HINTS = `
  INSERT INTO item_aliases (item_id, kind, alias) SELECT item_id, kind, alias FROM given_aliases given
  WHERE NOT exclusive AND NOT EXISTS (SELECT FROM item_aliases stored WHERE ${SAME} AND NOT exclusive)`;

/** Gives the number of ids and SKUs that several of the file's products share. */
export async function mergeAliases(session: ImportSession): Promise<number> {
  await session.query([GIVEN, RELEASE, YIELD_TO_IDS, ADD_HINTS].join(';'));
  await giveAliases(session, 'take', 'SELECT * FROM given_aliases WHERE exclusive');
  return session.count('SELECT count(DISTINCT alias) FROM given_aliases WHERE shared');
}
