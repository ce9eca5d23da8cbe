/** Any catalogue, product feeds included. */
import { categoriesOf } from '../cells/text.js';
import { aliasesOf } from './drafts.js';
import type { Layout } from './layout.js';
import {
  BRAND,
  CATEGORIES,
  HANDLE,
  ISBN,
  ITEM,
  ITEM_NAME,
  ITEM_OR_NAME,
  names,
  NOT_A_CATALOGUE,
  PRICE,
  SKU,
} from './names.js';

export const items: Layout = {
  name: 'items',
  kind: 'items',
  unless: NOT_A_CATALOGUE,
  columns: {
    item: [...ITEM.filter((name) => !ISBN.includes(name)), 'id', ...ISBN, ...HANDLE, ...SKU, ...ITEM_OR_NAME],
    isbn: ISBN,
    sku: SKU,
    handle: HANDLE,
    title: ['title', ...ITEM_NAME, ...names('name, prod_name, titel, bezeichnung'), ...ITEM_OR_NAME],
    subtitle: ['subtitle'],
    description: names(`
      description, product_description, item_description, long_description, body_html, desc, detail_desc, overview,
      short_description, synopsis, summary, beschreibung`),
    categories: CATEGORIES,
    brand: [...BRAND, ...names('authors, author, book_author, artist')],
    price: PRICE,
    image: names('image_url, image_link, image_src, image, img_url, im_url, thumbnail, image_url_m, picture, images'),
    url: names('url, product_url, link, permalink, product_link'),
    available: names(
      'available, is_available, availability, in_stock, is_in_stock, stock_status, active, is_active, published, status',
    ),
    stock: names('stock, stock_quantity, inventory, inventory_quantity, quantity_in_stock, lagerbestand'),
  },
  needs: [['item'], ['title', 'description', 'categories', 'brand', 'price', 'available', 'stock']],
  // In a file of reviews or sales the same few ids come again and again, with other titles.
  suits(rows) {
    const distinct = (fields: string[]): number =>
      new Set(rows.map((row) => fields.map((field) => row.text(field)).join())).size;
    return rows.length < 10 || distinct(['item', 'title']) < 2 * distinct(['item']);
  },
  read(row) {
    const itemId = row.id('item');
    if (itemId === null) return row.reject('the row has no item');
    const stock = row.count('stock');
    return {
      kind: 'item',
      role: 'product',
      itemId,
      title: [row.prose('title'), row.prose('subtitle')].filter(Boolean).join(': ') || null,
      description: row.prose('description'),
      categories: row.categories(),
      brand: categoriesOf(row.list('brand', /;/))?.join(', '),
      price: row.price(),
      imageUrl: row.text('image')?.split(/\n|,\s/)[0],
      url: row.text('url'),
      available: row.flag('available') ?? (stock === null ? null : true),
      inStock: stock === null ? null : stock > 0,
      aliases: aliasesOf(['sku', row.id('sku')], ['id', row.id('handle')], ['id', row.id('isbn')]),
    };
  },
};
