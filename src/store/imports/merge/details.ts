/** Joins a catalogue without ids to items by title, whichever of the two comes first. */
import { listOf } from './items.js';
import type { ImportSession } from '../session.js';

const COLUMNS = 'description, categories, brand, image_url, url';
const columnsOf = (table: string): string => COLUMNS.replace(/\w+/g, `${table}.$&`);

const LATEST = `
  CREATE TEMP TABLE latest_details ON COMMIT DROP AS
  SELECT DISTINCT ON (title) title, description, ${listOf('categories')} AS categories, brand, image_url, url
  FROM staged_details ORDER BY title, place DESC;
  ANALYZE latest_details (title);
  DELETE FROM item_details USING latest_details
  WHERE item_details.title = latest_details.title
    AND (${columnsOf('item_details')}) IS DISTINCT FROM (${columnsOf('latest_details')})`;

const KEEP = `
  INSERT INTO item_details (title, ${COLUMNS})
  SELECT title, ${COLUMNS} FROM latest_details
  WHERE NOT EXISTS (SELECT FROM item_details WHERE title = latest_details.title)`;

const describeItems = (details: string, values: string, condition: string): string => `
  UPDATE items SET (${COLUMNS}) = (${values}) FROM ${details} details
  WHERE items.title = details.title AND ${condition} AND (${columnsOf('items')}) IS DISTINCT FROM (${values})`;

const GIVEN_OR_KEPT = COLUMNS.replace(/\w+/g, 'coalesce(details.$&, items.$&)');
const KEPT_OR_GIVEN = `coalesce(items.description, details.description),
  coalesce(nullif(items.categories, '{}'), details.categories, '{}'), coalesce(items.brand, details.brand),
  coalesce(items.image_url, details.image_url), coalesce(items.url, details.url)`;

const WAITING = `
  SELECT count(*)::integer FROM latest_details WHERE NOT EXISTS (SELECT FROM items WHERE title = latest_details.title)`;

/** Keeps the staged rows, and describes the items that are there. */
export async function mergeDetails(session: ImportSession): Promise<{ imported: number; waiting: number }> {
  await session.query(LATEST);
  const imported = await session.write(KEEP);
  await session.query(describeItems('latest_details', GIVEN_OR_KEPT, 'true'));
  const { rows } = await session.query<{ count: number }>(WAITING);
  return { imported, waiting: rows[0].count };
}

/** Fills the blanks of the items just merged from the rows that were waiting for them. */
export async function applyDetails(session: ImportSession): Promise<void> {
  await session.query(describeItems('item_details', KEPT_OR_GIVEN, 'external_id IN (SELECT external_id FROM folded)'));
}
