/** Any catalogue. */
import { readFlag } from '../../cells/numbers.js';
import { OF_PRODUCTS } from '../../evidence/clues.js';
import type { Values } from '../../evidence/values.js';
import { names } from '../../words/words.js';
import type { Layout } from '../layout.js';
import {
  BRAND,
  CATEGORIES,
  HANDLE,
  ISBN,
  ITEM,
  ITEM_NAME,
  ITEM_OR_NAME,
  NOT_A_CATALOGUE,
  PRICE,
  SKU,
} from '../names.js';
import { catalogue } from './catalogue.js';
import type { Platform } from './platform.js';

const ATTRIBUTES = names('color, colour, size, material, pattern, gender, age_group, condition');
const areFlags = (cells: string[]): boolean => cells.length === 0 || cells.some((cell) => readFlag(cell) !== undefined);

const ORDINALS = ['one', 'two', 'three'];

const ANY_CATALOGUE: Platform = {
  name: 'items',
  clues: OF_PRODUCTS,
  unless: NOT_A_CATALOGUE,
  columns: {
    item: [...ITEM.filter((name) => !ISBN.includes(name)), 'id', ...ISBN, ...HANDLE, ...SKU, ...ITEM_OR_NAME],
    isbn: ISBN,
    sku: SKU,
    variant: names('variant_id, variation_id'),
    handle: HANDLE,
    aliases: ['aliases'],
    group: names('group, group_id, item_group_id, parent_sku'),
    title: [
      'title',
      ...ITEM_NAME,
      ...names('name, prod_name, titel, bezeichnung, nom, titre, désignation, nombre, título'),
      ...ITEM_OR_NAME,
    ],
    subtitle: ['subtitle'],
    description: names(`
      description, product_description, item_description, long_description, body_html, desc, detail_desc, overview,
      short_description, synopsis, summary, beschreibung, descripción`),
    categories: CATEGORIES,
    brand: [...BRAND, ...names('authors, author, book_author, artist')],
    price: PRICE,
    salePrice: names('sale_price, special_price, discount_price, discounted_price, angebotspreis'),
    onSale: ['on_sale'],
    saleFrom: names('special_price_from, special_price_from_date, special_from_date, sale_start_date, sale_starts'),
    saleUntil: names('special_price_to, special_price_to_date, special_to_date, sale_end_date, sale_ends'),
    image: names('image_url, image_link, image_src, image, img_url, im_url, thumbnail, image_url_m, picture, images'),
    url: names('url, product_url, link, permalink, product_link'),
    available: names('available, is_available, availability'),
    inStock: names('in_stock, is_in_stock, stock_status'),
    published: names('active, is_active, published, is_published, enabled, visible, is_visible'),
    status: ['status'],
    discontinued: ['discontinued'],
    stock: names(`
      stock, stock_quantity, stock_qty, inventory, inventory_quantity, quantity_in_stock, units_in_stock,
      quantity_available, quantity_on_hand, lagerbestand, bestand, existencias`),
    hidden: ['hidden'],
    createdAt: names('created_at, date_created, created, date_added, creation_date, created_date'),
    tags: ['tags'],
    attributes: ['attributes'],
    ...Object.fromEntries(ATTRIBUTES.map((name) => [name, [name]])),
    ...Object.fromEntries(
      ORDINALS.flatMap((word, at) => [
        [`optionName${at + 1}`, [`Option ${at + 1} name`, `Option name ${at + 1}`, `variant_option_${word}_name`]],
        [`option${at + 1}`, [`Option ${at + 1} value`, `Option value ${at + 1}`, `variant_option_${word}_value`]],
      ]),
    ),
    variantName: names('variation_name, variant_name, variant_title'),
    ...{ parent: [], rowKind: [], tracked: [] },
  },
  fits: { status: areFlags },
  needs: [
    ['item', 'handle', 'sku', 'title'],
    names(`
      title, description, categories, brand, price, salePrice, available, inStock, published, status, stock, hidden,
      aliases, attributes, url, image`),
  ],
  // In a file of reviews or sales the same few ids come again and again, with other titles.
  suits(rows) {
    const distinct = (fields: string[]): number =>
      new Set(rows.map((row) => fields.map((field) => row.text(field)).join())).size;
    const [first] = rows;
    // Without ids, only prices show that the names are those of products.
    if (rows.length > 0 && !['item', 'handle', 'sku'].some((field) => first.hasColumn(field)))
      return first.hasColumn('price');
    return rows.length < 10 || !first.hasColumn('item') || distinct(['item', 'title']) < 2 * distinct(['item']);
  },
  separators: { brand: /;/, tags: /[,;|]/ },
  attributes: ATTRIBUTES,
};

/** How the file tells a product's variants from other products, and what gives a product its id. */
function shapeOf(read: Map<string, Values>): Partial<Platform> {
  const [item, handle, sku, title, parent] = ['item', 'handle', 'sku', 'title', 'parent'].map((field) =>
    read.get(field),
  );
  const hasIds = [item, handle, sku].some((values) => values?.cells.length);
  // A row without any id is a fault, unless the file leaves many so.
  const mostHaveIds = [item, handle, sku].some((values) => (values?.filled ?? 0) > 0.5);
  const ids = ['item', 'handle', 'sku', ...(mostHaveIds || !read.has('price') ? [] : ['title'])];
  const foundByName = !hasIds || undefined;
  if (parent) {
    const isOwnVariant = parent.all.some((cell, row) => cell !== '' && [item?.all[row], sku?.all[row]].includes(cell));
    return { ids, variants: 'has-parent', separateHead: !isOwnVariant };
  }
  if (read.has('rowKind')) return { ids: ['item', 'sku', 'title'], variants: 'below', separateHead: true };
  const owner = handle ? 'handle' : 'item';
  const isBelow = (cell: string, row: number): boolean => cell !== '' && !read.get(owner)?.all[row] && !title?.all[row];
  const variant = sku ?? (handle && item);
  if (title && read.has(owner) && variant?.all.some(isBelow)) return { ids: [owner, 'item', 'sku'], variants: 'below' };
  const hasOptions = read.has('option1') || read.has('variantName');
  if (handle && (hasOptions || (sku && handle.repeatsWithOther(sku))))
    return { ids: ['handle', 'item', 'sku'], variants: 'same-id' };
  if (item && sku && item.repeatsWithOther(sku)) return { ids, variants: 'same-id' };
  if (title && read.has('variantName') && (!item || item.distinct === 1) && title.distinct < 1) {
    return { ids: ['title'], variants: 'same-id', foundByName: true };
  }
  return { ids, foundByName, variants: hasOptions ? 'same-id' : undefined };
}

export const items: Layout = {
  ...catalogue(ANY_CATALOGUE),
  adapt: (read) => catalogue({ ...ANY_CATALOGUE, ...shapeOf(read) }),
};
