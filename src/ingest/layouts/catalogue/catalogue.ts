/** Makes a layout of a platform's declaration. */
import type { Alias, ItemEntry } from '../../../store/imports/entries.js';
import { categoriesOf, withoutHtml } from '../../cells/text.js';
import { idFault } from '../../fields.js';
import type { Row } from '../../row.js';
import { names } from '../../words/words.js';
import { aliasesOf, skuOf } from '../drafts.js';
import type { Context, Layout } from '../layout.js';
import type { Family } from '../notes.js';
import { attributesOf, entriesOf } from './attributes.js';
import { isDisabledVariant, isInStock, isOnSale } from './availability.js';
import { OPTIONS, type Platform } from './platform.js';
import { pricesOf } from './price.js';
import { isBare, kinOf, surveysOf } from './variants.js';

const PLACEHOLDER = /\{(\w+)\}/g;

/** A merchant may add these to any platform's export, and `--map` them without its being taken for another. */
const ANYWHERE: Layout['columns'] = {
  url: ['URL', 'Product URL', 'Permalink', 'Link'],
  ...Object.fromEntries(
    names(`
      title, description, categories, brand, price, salePrice, listPrice, image, sku, aliases, group, tags, attributes,
      createdAt, hidden, published, discontinued, inStock, stock, available`).map((field) => [field, []]),
  ),
};

export function catalogue(platform: Platform): Layout {
  const { name, signs, unless, clues, fits, needs, suits, dateOrder, endsAfter, path } = platform;
  const added = Object.entries(ANYWHERE).map(([field, more]): [string, string[]] => [
    field,
    [...(platform.columns[field] ?? []), ...more],
  ]);
  const columns = { ...platform.columns, ...Object.fromEntries(added) };
  const fieldsOfPath = [...(path ?? '').matchAll(PLACEHOLDER)].map(([, field]) => field);
  return {
    ...{ name, signs, unless, columns, clues, fits, needs, suits, dateOrder, endsAfter },
    kind: 'items',
    surveys: surveysOf(platform),
    remark: (row, { shopUrl }) =>
      path && !shopUrl && !row.hasColumn('url') && fieldsOfPath.every((field) => row.hasColumn(field))
        ? "It has no addresses of the products' pages. To have them made, set ALSOBOUGHT_SHOP_URL and import it again."
        : undefined,
    read: (row, context) => readProduct(row, platform, context),
  };
}

function readProduct(row: Row, platform: Platform, { notes, shopUrl }: Context): ItemEntry | null {
  const { itemId, isChild } = kinOf(row, platform, notes);
  if (itemId === null) return row.reject(isChild ? "the variant's product is not in the file" : 'the row has no item');
  const family = notes.families.get(itemId);
  const head = family?.head;
  const isHead = head ? head.line === row.line : !isChild;
  if (/^(?:rule|image|video)$/i.test(row.text('rowKind') ?? ''))
    return row.leaveOut('the row is no product and no variant');
  if (!isHead && row.cell('view') !== null) return row.leaveOut("the row is of one store's view");
  // Without a titled row, a file can still give the prices and stock of a product's variants.
  const foldsUntitled = family !== undefined && head === undefined && !platform.separateHead;
  const entry: ItemEntry = {
    kind: 'item',
    role: isHead && !foldsUntitled ? 'product' : 'variant',
    itemId,
    ...offerOf(row, platform, head || !isHead ? family : undefined, isHead),
    aliases: namesOf(row, platform, itemId, head?.title),
    attributes: attributesOf(row, platform, head?.optionNames),
  };
  if (!isHead) return entry;

  const { separators = {}, spellings = {} } = platform;
  const description = row.text('description') ?? row.text('summary');
  const categories = (field: string): unknown[] =>
    spellings.categories
      ? entriesOf(row, field, separators.categories ?? null, spellings.categories)
      : row.list(field, separators.categories);
  return Object.assign(entry, {
    title: [row.prose('title'), row.prose('subtitle')].filter(Boolean).join(': ') || null,
    description: (description && withoutHtml(spellings.description?.(description) ?? description)) || null,
    categories: categoriesOf([...categories('categories'), ...categories('mainCategory')]),
    brand: separators.brand ? categoriesOf(row.list('brand', separators.brand))?.join(', ') : row.text('brand'),
    imageUrl: imageOf(row.text('image') ?? family?.image, platform, shopUrl),
    url: row.text('url') ?? pageOf(row, platform, shopUrl),
    available: isOnSale(row, platform),
    hidden: row.flag('hidden'),
    group: row.id('group'),
    createdAt: row.pastTime('createdAt'),
  });
}

function offerOf(
  row: Row,
  platform: Platform,
  family: Family | undefined,
  isHead: boolean,
): Pick<ItemEntry, 'price' | 'listPrice' | 'inStock'> {
  if (isBare(row)) return {};
  if (!platform.separateHead) return { ...pricesOf(row), inStock: isInStock(row, platform) };
  if (isHead) {
    return { ...(family?.priced ? {} : pricesOf(row)), inStock: family?.stocked ? null : isInStock(row, platform) };
  }
  if (isDisabledVariant(row, platform)) return { inStock: false };
  return { ...pricesOf(row, family?.head?.terms), inStock: isInStock(row, platform) };
}

function namesOf(row: Row, platform: Platform, itemId: string, productTitle?: string): Alias[] {
  const { separators, prefixes = {}, foundByName } = platform;
  const listed = (field: string, separator?: RegExp): string[] =>
    entriesOf(row, field, separator ?? /[,;|]/).filter((id) => idFault(id) === undefined);
  const aliases: Alias[] = [];
  for (const field of ['item', 'id', 'variant', 'handle', 'isbn']) {
    const id = row.id(field);
    if (id === null) continue;
    if (id !== itemId) aliases.push({ kind: 'id', text: id });
    if (field in prefixes && /^\d+$/.test(id)) aliases.push({ kind: 'id', text: prefixes[field] + id });
  }
  for (const text of listed('aliases')) aliases.push({ kind: 'id', text });
  for (const text of separators?.sku ? listed('sku', separators.sku) : [skuOf(row)]) {
    if (text !== null) aliases.push({ kind: 'sku', text });
  }
  if (!foundByName) return aliases;
  const title = row.prose('title');
  const options = OPTIONS.flatMap(({ value }) => row.text(value) ?? []).join(' / ');
  const isOneVariant = platform.variants !== undefined && !(platform.separateHead && title !== null);
  const variantName = isOneVariant && productTitle && options && options !== 'Default Title';
  return [...aliases, ...aliasesOf(['name', title], ['name', variantName ? `${productTitle} - ${options}` : null])];
}

function imageOf(cell: string | undefined, { separators, imageBase }: Platform, shopUrl?: string): string | null {
  const image = cell?.split(separators?.image ?? /\n|,\s/, 1)[0].trim();
  if (!image || image === 'no_selection') return null;
  if (imageBase === undefined || /^(?:https?:)?\/\//i.test(image)) return image;
  const base = imageBase.startsWith('/') ? shopUrl && shopUrl + imageBase : imageBase;
  return base ? base + image.replace(/^\//, '') : null;
}

function pageOf(row: Row, { path }: Platform, shopUrl?: string): string | null {
  if (!path || !shopUrl) return null;
  let whole = true;
  const filled = path.replace(PLACEHOLDER, (_, field: string) => {
    const text = row.text(field);
    whole &&= text !== null;
    return (text ?? '').split('/').filter(Boolean).map(encodeURIComponent).join('/');
  });
  return whole ? shopUrl + filled : null;
}
