/** Shopify's product export, under its old and its new column names. A product's handle is its id. */
import { categoriesOf } from '../cells/text.js';
import type { Row } from '../row.js';
import { aliasesOf, skuOf } from './drafts.js';
import type { Layout } from './layout.js';
import { NOT_A_CATALOGUE } from './names.js';

export const shopifyProducts: Layout = {
  name: 'shopify-products',
  kind: 'items',
  signs: [['Option1 Value', 'Body (HTML)', 'Variant SKU', 'Variant Price', 'URL handle']],
  unless: NOT_A_CATALOGUE,
  columns: {
    item: ['Handle', 'URL handle'],
    title: ['Title'],
    description: ['Body (HTML)', 'Description'],
    brand: ['Vendor'],
    categories: ['Type', 'Custom Product Type', 'Product Type'],
    mainCategory: ['Product Category', 'Standardized Product Type', 'Category'],
    published: ['Published', 'Published on online store'],
    status: ['Status'],
    image: ['Image Src', 'Product image URL'],
    id: ['ID', 'Product ID'],
    variant: ['Variant ID'],
    sku: ['Variant SKU', 'SKU'],
    price: ['Variant Price', 'Price'],
    option1: ['Option1 Value'],
    option2: ['Option2 Value'],
    option3: ['Option3 Value'],
    tracker: ['Variant Inventory Tracker', 'Inventory tracker'],
    stock: ['Variant Inventory Qty', 'Inventory quantity'],
    policy: ['Variant Inventory Policy', 'Continue selling when out of stock'],
  },
  needs: [['item'], ['title']],
  note(row) {
    const [handle, title] = [row.id('item'), row.text('title')];
    return handle === null || title === null ? null : [handle, title];
  },
  read(row, { notes }) {
    const itemId = row.id('item');
    if (itemId === null) return row.reject('the row has no handle');
    const product = notes.get(itemId);
    const title = product?.text ?? null;
    const options = ['option1', 'option2', 'option3'].flatMap((field) => row.text(field) ?? []).join(' / ');
    const variant = {
      kind: 'item',
      itemId,
      price: row.price(),
      inStock: options === '' && row.cell('price') === null ? null : inStock(row),
      // An order's line is called "Trail Cap - Small / Red".
      aliases: aliasesOf(
        ['id', row.id('id')],
        ['id', row.id('variant')],
        ['sku', skuOf(row)],
        ['name', title],
        ['name', title && options && options !== 'Default Title' ? `${title} - ${options}` : null],
      ),
    } as const;
    if (product?.line !== row.line) return { ...variant, role: 'variant' };
    return {
      ...variant,
      role: 'product',
      title,
      description: row.prose('description'),
      brand: row.text('brand'),
      categories: categoriesOf([row.text('categories'), row.text('mainCategory')]),
      imageUrl: row.text('image'),
      available: isOnSale(row),
    };
  },
};

/** Null where the file does not say, as the inventory export does not. */
function isOnSale(row: Row): boolean | null {
  const flags = [row.flag('published'), row.flag('status')];
  return flags.includes(false) ? false : flags.includes(true) || row.hasColumn('tracker') || null;
}

function inStock(row: Row): boolean {
  const sellsWithoutStock = row.text('tracker') === null || /^(continue|true)$/i.test(row.text('policy') ?? '');
  return sellsWithoutStock || (row.count('stock') ?? 1) > 0;
}
