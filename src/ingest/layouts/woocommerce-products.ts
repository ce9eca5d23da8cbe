/** WooCommerce's product export. A variation names its parent by SKU, or as `id:123`. */
import { categoriesOf, withoutHtml } from '../cells/text.js';
import type { Row } from '../row.js';
import { aliasesOf } from './drafts.js';
import type { Layout } from './layout.js';
import { names } from './names.js';

/** The header is in the shop's language: here English, German, French or Spanish. */
const COLUMNS = {
  item: ['ID'],
  sku: names('SKU, Artikelnummer, UGS'),
  type: names('Type, Typ, Tipo'),
  parent: names('Parent, Übergeordnetes Produkt, Superior'),
  title: names('Name, Nom, Nombre'),
  description: names('Description, Beschreibung, Descripción'),
  summary: names('Short description, Kurzbeschreibung, Description courte, Descripción corta'),
  categories: names('Categories, Kategorien, Catégories, Categorías'),
  brand: names('Brands, Brand, Marken, Marques, Marcas, Marca'),
  salePrice: names('Sale price, Angebotspreis, Tarif promo, Precio rebajado'),
  price: names('Regular price, Regulärer Preis, Tarif régulier, Precio normal'),
  image: names('Images, Bilder, Imágenes'),
  url: names('External URL, Externe URL, URL externe, URL externa'),
  published: names('Published, Veröffentlicht, Publié, Publicado'),
  visibility: names(`
    Visibility in catalog, Visibility in catalogue, Sichtbarkeit im Katalog, Visibilité dans le catalogue,
    Visibilidad en el catálogo`),
  available: names('In stock?, Vorrätig?, En stock ?, ¿En inventario?, ¿Existencias?'),
};

const idOf = (row: Row): string | null => row.id('item') ?? row.id('sku');

export const woocommerceProducts: Layout = {
  name: 'woocommerce-products',
  kind: 'items',
  signs: [
    COLUMNS.price,
    [...COLUMNS.parent, ...COLUMNS.visibility, ...COLUMNS.available, ...COLUMNS.salePrice],
    COLUMNS.type,
  ],
  columns: COLUMNS,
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
