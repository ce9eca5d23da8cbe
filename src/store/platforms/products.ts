/** Makes items of what is known about products. */
import type { Attributes } from '../../domain.js';
import { itemKeyOf } from '../catalogue/names.js';
import { upsertItems, type ItemChange } from '../catalogue/items.js';
import { foldVariants, type Offer } from '../catalogue/variants.js';
import type { OpenTransaction } from '../connection/write-transaction.js';
import type { Changes, Platform, ProductCopy } from './changes.js';
import { factsOf, isRemoved, readFacts, weighFacts, writeFacts, type Known, type Subject } from './facts.js';
import { claimNames, settleNames, type Claim } from './names.js';

const copyOf = (known: Known): ProductCopy | undefined => factsOf(known, 'product').at(0);

/** Null where nothing says whether the stock of a variant without any is counted. */
function isInStock({ variants, version }: ProductCopy, known: Known): boolean | null {
  const each = variants.map(({ id, inStock }) => {
    const [stock, tracking] = [known.get(`stock:${id}`), known.get(`tracking:${id}`)];
    if (stock?.kind === 'stock' && stock.version[0] >= Math.max(...version)) return stock;
    return { inStock: inStock ?? (tracking?.kind === 'tracking' ? !tracking.tracked : null) };
  });
  return foldVariants(each).inStock;
}

/** Variations that changed after their product's copy overrule it. While some have not been seen, the copy's own price and stock stand in for them. */
function offerOf(copy: ProductCopy, known: Known): Offer {
  const { variationIds = [], version } = copy;
  const summed = { price: copy.fields.price ?? null, inStock: isInStock(copy, known) };
  const variations = factsOf(known, 'variation');
  const newer = variations.filter((each) => each.version[0] >= version[0]);
  if (newer.length === 0) return summed;
  const offers = variationIds.every((id) => known.has(`variation:${id}`))
    ? [...newer, ...variations.filter(({ variantId }) => variationIds.includes(variantId))]
    : [...newer, summed];
  return foldVariants(offers);
}

/** Outdated copies claim names too: old files and old orders still use them. */
function claimsOf({ facts = [], names = [] }: Changes): Claim[] {
  return names.concat(
    facts.flatMap((fact) => {
      if (fact.kind === 'product') return { productId: fact.id, names: fact.names };
      return fact.kind === 'order' ? fact.lines : [];
    }),
  );
}

/** The id of a variation names its product's item too, and its removal must leave that alone. */
const STORED = `
  SELECT asked, attributes, sold_out AS "soldOut" FROM unnest($1::text[]) asked JOIN items ON id = ${itemKeyOf('asked')}
  WHERE external_id = asked AND NOT deleted OR EXISTS (SELECT FROM platform_names WHERE name = asked AND kind = 'product')`;

interface Stored {
  asked: string;
  attributes: Attributes;
  soldOut: boolean;
}

function itemOf({ id, before, after }: Subject, stored: Stored, categories: Map<string, Known>): ItemChange[] {
  const copy = copyOf(after);
  if (!copy) return isRemoved(after) ? [{ itemId: id, available: false }] : [];
  const { fields, categoryIds = [] } = copy;
  const { price, inStock } = offerOf(copy, after);
  const former = copyOf(before)?.fields.attributes ?? {};
  const merchantsOwn = Object.entries(stored.attributes).filter(([name]) => !Object.hasOwn(former, name));
  const pathAt = (at: number): string | undefined =>
    factsOf(categories.get(categoryIds[at]) ?? new Map<string, never>(), 'category').at(0)?.path;
  const onSale = copy.onSale && !isRemoved(after);
  return [
    {
      ...fields,
      itemId: id,
      price,
      categories: fields.categories?.map((name, at) => pathAt(at) ?? name),
      attributes: { ...Object.fromEntries(merchantsOwn), ...fields.attributes },
      // Where the platform leaves the stock open, what a file said of it stands.
      available: onSale && inStock === null && stored.soldOut ? undefined : onSale && inStock !== false,
    },
  ];
}

/** Afterwards the id of every product in `changes`, also of those in order lines, names its item. */
export async function applyProducts(db: OpenTransaction, platform: Platform, changes: Changes): Promise<boolean> {
  const claiming = await claimNames(db.pool, claimsOf(changes));
  const subjects = await weighFacts(db.pool, platform, 'product', changes, [...claiming]);
  const news = subjects.flatMap((subject) => subject.news);
  await writeFacts(db.pool, platform, news);

  // Every order repeats that its variants' stock is counted.
  const isNews = ({ news, before }: Subject): boolean =>
    news.some((fact) => fact.kind !== 'tracking' || fact.version[0] > 0 || !before.has(`tracking:${fact.variantId}`));
  const changed = subjects.filter((subject) => claiming.has(subject.id) || isNews(subject));
  if (changed.length === 0) return false;
  await settleNames(
    db.pool,
    changed
      .filter(({ id, after }) => claiming.has(id) || copyOf(after))
      .map(({ id, after }) => ({ productId: id, names: isRemoved(after) ? [] : (copyOf(after)?.names ?? []) })),
  );

  const categoryIds = changed.flatMap(({ after }) => copyOf(after)?.categoryIds ?? []);
  const categories = await readFacts(db.pool, platform, 'category', categoryIds);
  const { rows } = await db.pool.query<Stored>(STORED, [changed.map(({ id }) => id)]);
  const stored = new Map(rows.map((row) => [row.asked, row]));
  const items = changed.flatMap((subject) => {
    const item = stored.get(subject.id);
    return item ? itemOf(subject, item, categories) : [];
  });
  if (items.length > 0) await upsertItems(db, items);
  return true;
}
