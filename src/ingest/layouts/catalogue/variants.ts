/** Which product a row belongs to. */
import { detached } from '../../cells/text.js';
import type { Row } from '../../row.js';
import { skuOf } from '../drafts.js';
import type { Survey } from '../layout.js';
import type { Notes } from '../notes.js';
import { isDisabledVariant, isInStock } from './availability.js';
import { OPTIONS, type Platform } from './platform.js';
import { termsOf } from './price.js';

export interface Kin {
  itemId: string | null;
  /** The row says that it is a variant. Another is one where its product has an earlier row. */
  isChild: boolean;
}

const CHILD = /(?:^|[|,])sku=([^|,]+)/g;

export function kinOf(row: Row, platform: Platform, notes: Notes): Kin {
  if (platform.variants === 'names-parent' && /\bvariation\b/i.test(row.text('type') ?? '')) {
    const parent = row.id('parent') ?? '';
    return { itemId: /^id: ?(\d+)$/.exec(parent)?.[1] ?? notes.products.get(parent) ?? null, isChild: true };
  }
  if (platform.variants === 'below' && standsBelow(row, platform)) {
    return { itemId: notes.previous, isChild: true };
  }
  const named = platform.variants === 'has-parent' ? row.id('parent') : null;
  if (named !== null && named !== '0' && named !== row.id('item') && named !== skuOf(row)) {
    return { itemId: notes.products.get(named) ?? named, isChild: true };
  }
  const itemId = (notes.previous = ownId(row, platform, notes));
  const parent = platform.variants === 'listed-by-parent' ? notes.products.get(itemId ?? '') : undefined;
  return { itemId: parent ?? itemId, isChild: parent !== undefined };
}

function standsBelow(row: Row, { ids = ['item'] }: Platform): boolean {
  if (row.hasColumn('rowKind')) return !/^product$/i.test(row.text('rowKind') ?? '');
  return row.cell('title') === null && row.cell(ids[0]) === null;
}

function ownId(row: Row, { ids = ['item'], variants }: Platform, notes: Notes): string | null {
  for (const field of ids) {
    const id =
      field === 'title'
        ? slugOf(row.prose(field), variants === 'same-id' ? new Map<string, number>() : notes.titles)
        : row.id(field);
    if (id !== null) return id;
  }
  return null;
}

/** Products that share a title are numbered from the second on. */
function slugOf(title: string | null, titles: Notes['titles']): string | null {
  const words = (title ?? '').slice(0, 200).normalize('NFC').toLowerCase();
  const slug = words.match(/[\p{L}\p{M}\p{N}]+/gu)?.join('-');
  if (slug === undefined) return null;
  const count = (titles.get(slug) ?? 0) + 1;
  titles.set(slug, count);
  return count === 1 ? slug : `${slug}~${count}`;
}

/** A row that only adds a picture says nothing of price and stock. */
export function isBare(row: Row): boolean {
  return ['option1', 'price', 'salePrice', 'surcharge', 'sku', 'stock', 'inStock', 'available'].every(
    (field) => row.cell(field) === null,
  );
}

export function surveysOf(platform: Platform): Survey[] {
  const { variants } = platform;
  if (variants === undefined) return [];
  const families: Survey = (row, notes) => noteFamily(row, platform, notes);
  if (variants === 'same-id' || variants === 'below') return [families];
  return [(row, notes) => noteLinks(row, platform, notes), families];
}

function noteLinks(row: Row, platform: Platform, notes: Notes): void {
  const id = ownId(row, platform, notes);
  if (id === null) return;
  const children = [...(row.text('children') ?? '').matchAll(CHILD)].map(([, sku]) => sku.trim());
  for (const key of platform.variants === 'listed-by-parent' ? children.filter((sku) => sku !== id) : [skuOf(row)]) {
    if (key !== null && !notes.products.has(key)) notes.products.set(detached(key), detached(id));
  }
}

function noteFamily(row: Row, platform: Platform, notes: Notes): void {
  const { itemId, isChild } = kinOf(row, platform, notes);
  if (itemId === null) return;
  const family = notes.family(itemId);
  const title = row.prose('title');
  // A row for one store's view counts only for a product that has no other.
  const outranks = family.head === undefined || (family.head.ofOneView && row.cell('view') === null);
  if (!isChild && title !== null && outranks) {
    const optionNames = OPTIONS.map(({ name }) => row.text(name)).map((name) => name && detached(name));
    const ofOneView = row.cell('view') !== null;
    family.head = { line: row.line, title: detached(title), optionNames, terms: termsOf(row), ofOneView };
  } else if (!isBare(row) && row.cell('view') === null) {
    const disabled = isDisabledVariant(row, platform);
    family.priced ||=
      !disabled && (row.hasColumn('surcharge') || (row.cell('price') ?? row.cell('salePrice')) !== null);
    family.stocked ||= disabled || isInStock(row, platform) !== null;
  }
  const image = family.image === undefined ? row.text('image') : null;
  if (image !== null) family.image = detached(image);
}
