/** Writes the staged items' fields. */
import { FIELD_LIST, type NamedField } from '../../../catalogue/item-fields.js';
import { eachField, FIELD_COLUMNS, orInitial, STORED_FIELDS } from '../../catalogue/columns.js';
import { VARIANT_TOTALS } from '../../catalogue/variants.js';
import { lockIdentities } from '../../identity-locks.js';
import { mergeAliases } from './aliases.js';
import { identifyProducts } from './identify-products.js';
import type { ImportSession } from '../session.js';

/** SQL for a JSON list as `text[]`, in its order. */
export const listOf = (json: string): string =>
  `CASE WHEN ${json} IS NOT NULL THEN ARRAY(SELECT json_array_elements_text(${json})) END`;

/** Where a product's rows differ in an attribute, such as its size, it has the list of all their values. */
const GATHERED_ATTRIBUTES = `
  SELECT external_id, jsonb_object_agg(key, value) AS attributes FROM (
    SELECT external_id, key,
           CASE WHEN count(*) = 1 AND NOT bool_or(listed) THEN (array_agg(value))[1]
                ELSE coalesce(jsonb_agg(value #>> '{}' ORDER BY place) FILTER (WHERE value IS NOT NULL), '[]') END AS value
    FROM (
      SELECT external_id, key, entry AS value, min(ARRAY[place, nth]) AS place, bool_or(jsonb_typeof(whole) = 'array') AS listed
      FROM (
        SELECT external_id, place, attributes FROM staged_items WHERE role = 'variant'
        UNION ALL SELECT external_id, place, attributes FROM own WHERE role <> 'variant'
      ) described CROSS JOIN jsonb_each(attributes::jsonb) AS attribute (key, whole)
      LEFT JOIN jsonb_array_elements(CASE jsonb_typeof(whole) WHEN 'array' THEN whole ELSE jsonb_build_array(whole) END)
        WITH ORDINALITY AS entries (entry, nth) ON true
      WHERE attributes IS NOT NULL GROUP BY 1, 2, 3
    ) distinct_values GROUP BY 1, 2
  ) gathered GROUP BY 1`;

const IS_VARIANTS_PRICE = '(own.price <= variants.price) IS NOT TRUE AND variants.price IS NOT NULL';

function folded({ name, column, kind }: NamedField): string {
  if (name === 'price') return 'least(own.price, variants.price) AS price';
  if (name === 'listPrice')
    return `CASE WHEN ${IS_VARIANTS_PRICE} THEN variants.list_price ELSE own.list_price END AS list_price`;
  if (name === 'attributes') return 'gathered.attributes';
  return kind === 'names' ? `${listOf(column)} AS ${column}` : column;
}

/** One row an item: its last product row, with the lowest price of its variants, and in stock while one of them is. */
const FOLD = `
  CREATE TEMP TABLE folded ON COMMIT DROP AS
  WITH own AS NOT MATERIALIZED (
    SELECT DISTINCT ON (external_id) * FROM staged_items ORDER BY external_id, role = 'product' DESC, place DESC
  )
  SELECT external_id, role = 'mention' AS mention, ${eachField(folded)}, coalesce(deleted, false) AS deleted,
         greatest(own.in_stock, variants.in_stock) AS in_stock
  FROM own LEFT JOIN (
    SELECT external_id, ${VARIANT_TOTALS}, (array_agg(list_price ORDER BY price))[1] AS list_price
    FROM staged_items WHERE role = 'variant' GROUP BY external_id
  ) variants USING (external_id) LEFT JOIN (${GATHERED_ATTRIBUTES}) gathered USING (external_id);
  ANALYZE folded (external_id, mention)`;

/** A row that says nothing of its item, as our own export has for some, does not make it part of the catalogue. */
const SAYS_NOTHING = `num_nonnulls(folded.title, folded.description, folded.price, folded.image_url, folded.url,
  nullif(folded.categories, '{}')) = 0`;

const WRITTEN = `${FIELD_COLUMNS}, deleted, standing, off_sale, sold_out`;

/** A list price of 0 says that no sale runs. */
const AT_FIRST: Partial<Record<NamedField['name'], string>> = {
  available: '(available AND in_stock) IS NOT FALSE',
  listPrice: 'nullif(list_price, 0)',
};

const CREATE = `
  INSERT INTO items (external_id, ${WRITTEN})
  SELECT external_id,
         ${eachField((field) => AT_FIRST[field.name] ?? orInitial(field, field.column))},
         deleted, CASE WHEN mention OR ${SAYS_NOTHING} THEN 'mentioned' ELSE 'listed' END, available IS FALSE, in_stock IS FALSE
  FROM folded WHERE NOT EXISTS (SELECT FROM items WHERE external_id = folded.external_id)
  ORDER BY external_id
  ON CONFLICT DO NOTHING`;

// What the file is silent on stays as it was. An item that is unavailable for no known reason is taken for sold out.
const OFF_SALE = 'coalesce(NOT folded.available, items.off_sale AND NOT items.available)';
const SOLD_OUT = `coalesce(NOT folded.in_stock,
  NOT items.available AND (items.sold_out OR NOT items.off_sale AND items.standing <> 'retired'))`;

function givenOrKept({ name, column }: NamedField): string {
  if (name === 'available') return `NOT (${OFF_SALE} OR ${SOLD_OUT})`;
  if (name === 'listPrice')
    return 'CASE WHEN folded.list_price = 0 THEN NULL ELSE coalesce(folded.list_price, items.list_price) END';
  if (name === 'attributes') return `items.attributes || coalesce(folded.attributes, '{}')`;
  return `coalesce(folded.${column}, items.${column})`;
}

const STANDING = `CASE WHEN ${SAYS_NOTHING} AND standing IN ('mentioned', 'pending') THEN 'mentioned' ELSE 'listed' END`;

const updateWhere = (condition: string): string => `
  UPDATE items SET (${WRITTEN}) = (${eachField(givenOrKept)}, folded.deleted, ${STANDING}, ${OFF_SALE}, ${SOLD_OUT})
  FROM folded WHERE items.external_id = folded.external_id AND (${condition})`;

// Rows that stay the same are not written, so that no server reads them again.
const UPDATE = updateWhere(
  `(${STORED_FIELDS}, items.deleted) IS DISTINCT FROM (${eachField(givenOrKept)}, folded.deleted)`,
);
const UPDATE_UNSEEN = updateWhere(
  `standing <> ${STANDING} OR folded.available = items.off_sale OR folded.in_stock = items.sold_out`,
);

/** Only text that is missing can be filled: a mention says nothing of stock, and no flag is ever blank. */
const FILLED = FIELD_LIST.filter(({ kind }) => ['name', 'line', 'names', 'amount'].includes(kind));
const KEPT_OR_MENTIONED = eachField(
  (field) =>
    orInitial(field, `coalesce(nullif(items.${field.column}, ${field.initial ?? 'NULL'}), folded.${field.column})`),
  FILLED,
);

const FILL_BLANKS = `
  UPDATE items SET (${eachField(({ column }) => column, FILLED)}) = (${KEPT_OR_MENTIONED}) FROM folded
  WHERE items.external_id = folded.external_id AND (NOT items.deleted OR standing = 'pending')
    AND (${eachField(({ column }) => `items.${column}`, FILLED)}) IS DISTINCT FROM (${KEPT_OR_MENTIONED})`;

const NOTE_LISTED = `
  INSERT INTO listed_items SELECT id FROM folded JOIN items USING (external_id) ON CONFLICT DO NOTHING`;

const UNTITLED = `
  SELECT CASE WHEN 3 * count(items.title) < 2 * count(*) THEN count(*) - count(items.title) ELSE 0 END AS count
  FROM folded JOIN items USING (external_id) WHERE standing = 'listed' AND NOT items.deleted`;

export interface MergedItems {
  /** Items that were added or changed. */
  imported: number;
  /** SKUs that several of the file's products have, and that are therefore nobody's alias. */
  sharedAliases: number;
  /** Products that the shop had under another id. */
  renamed: number;
  /** The file's products that have no title even now, where that is over a third of them. */
  untitled: number;
}

export async function mergeCatalogue(session: ImportSession): Promise<MergedItems> {
  await lockIdentities(session);
  const renamed = await identifyProducts(session);
  await session.query(FOLD);
  const imported = (await session.write(UPDATE)) + (await session.write(CREATE));
  await session.query(`${UPDATE_UNSEEN}; ${NOTE_LISTED}`);
  return { imported, renamed, untitled: await session.count(UNTITLED), sharedAliases: await mergeAliases(session) };
}

/** Beside a catalogue with titles, an id and a price make no product: it would be a card with no name or link. */
const UNPRICE_STRANGERS = `
  WITH strangers AS (
    UPDATE staged_items SET price = NULL
    WHERE title IS NULL AND price IS NOT NULL AND EXISTS (SELECT FROM items WHERE standing = 'listed' AND title IS NOT NULL)
      AND NOT EXISTS (SELECT FROM items WHERE external_id = staged_items.external_id AND (standing = 'listed' OR title IS NOT NULL))
    RETURNING external_id)
  SELECT DISTINCT external_id AS id FROM strangers ORDER BY 1`;

/** Writes what a file of reviews or events tells of its items. Gives the ids that the shop's catalogue lacks. */
export async function mergeMentions(session: ImportSession): Promise<string[]> {
  await session.query(`
    UPDATE staged_items SET external_id = items.external_id FROM item_aliases JOIN items ON id = item_id
    WHERE exclusive AND alias = staged_items.external_id`);
  const { rows } = await session.query<{ id: string }>(UNPRICE_STRANGERS);
  await session.query([FOLD, FILL_BLANKS, CREATE].join(';'));
  return rows.map(({ id }) => id);
}
