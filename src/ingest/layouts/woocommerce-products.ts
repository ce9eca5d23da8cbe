/** WooCommerce's product export. A variation names its parent by SKU, or as `id:123`. */
import { categoriesOf, withoutHtml } from '../cells/text.js';
import type { Row } from '../row.js';
import { aliasesOf } from './drafts.js';
import type { Layout } from './layout.js';

const idOf = (row: Row): string | null => row.id('item') ?? row.id('sku');

export const woocommerceProducts: Layout = {
  name: 'woocommerce-products',
  kind: 'items',
  signs: [['Regular price'], ['Parent', 'Visibility in catalog', 'Visibility in catalogue', 'In stock?'], ['Type']],
  columns: {
    item: ['ID'],
    sku: ['SKU'],
    type: ['Type'],
    parent: ['Parent'],
    title: ['Name'],
    description: ['Description'],
    summary: ['Short description'],
    categories: ['Categories'],
    brand: ['Brands', 'Brand'],
    salePrice: ['Sale price'],
    price: ['Regular price'],
    image: ['Images'],
    url: ['External URL'],
    published: ['Published'],
    visibility: ['Visibility in catalog', 'Visibility in catalogue'],
    available: ['In stock?'],
  },
  needs: [['item', 'sku'], ['title']],
  note(row) {
    const [sku, id] = [row.id('sku'), idOf(row)];
    return sku === null || id === null ? null : [sku, id];
  },
  read(row, { notes }) {
    const id = idOf(row);
    const title = row.prose('title');
    const own = {
      kind: 'item',
      price: row.price('salePrice') ?? row.price(),
      inStock: row.flag('available'),
      aliases: aliasesOf(['id', id], ['sku', row.id('sku')], ['name', title]),
    } as const;
    if (/\bvariation\b/i.test(row.text('type') ?? '')) {
      const parent = row.id('parent') ?? '';
      const itemId = /^id:(\d+)$/.exec(parent)?.[1] ?? notes.get(parent)?.text;
      return itemId ? { ...own, role: 'variant', itemId } : row.reject("the variation's parent is not in the file");
    }
    if (id === null) return row.reject('the row has neither an ID nor a SKU');
    // The exporter writes a line break as \n, and a comma within a name as \,
    const description = (row.text('description') ?? row.text('summary'))?.replaceAll('\\n', '\n');
    const categories = row.text('categories')?.split(/(?<!\\),/) ?? [];
    return {
      ...own,
      role: 'product',
      itemId: id,
      title,
      description: description && withoutHtml(description),
      categories: categoriesOf(categories.map((name) => name.replaceAll('\\,', ','))),
      brand: row.text('brand'),
      imageUrl: row.text('image')?.split(/,\s/)[0],
      url: row.text('url'),
      available: !/^(-1|0|2|false)$/i.test(row.text('published') ?? '') && row.text('visibility') !== 'hidden',
    };
  },
};
