/** Makes items of what is known about products. */
import type { Attributes } from '../../domain.js';
import { itemKeyOf } from '../catalogue/names.js';
import { upsertItems, type ItemChange } from '../catalogue/items.js';
import type { OpenTransaction } from '../connection/write-transaction.js';
import type { Changes, Platform, ProductCopy } from './changes.js';
import { factsOf, isRemoved, readFacts, weighFacts, writeFacts, type Known, type Subject } from './facts.js';
import { claimNames, settleNames, type Claim } from './names.js';
import { offerOf } from './offers.js';

const copyOf = (known: Known): ProductCopy | undefined => factsOf(known, 'product').at(0);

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

/**
 * A draft goes on sale when it is published, however old it is. WooCommerce does not say when that was, so it is the time of
 * the first copy that is on sale. Later copies leave that date as it is.
 */
function onSaleSince(copy: ProductCopy, former: ProductCopy | undefined): number | null | undefined {
  const { createdAt } = copy.fields;
  if (!former || !createdAt || former.fields.createdAt !== createdAt) return createdAt;
  return copy.onSale && !former.onSale ? Math.max(createdAt, copy.version[0]) : undefined;
}

function itemOf(
  platform: Platform,
  { id, before, after }: Subject,
  stored: Stored,
  categories: Map<string, Known>,
): ItemChange[] {
  const copy = copyOf(after);
  if (!copy) return isRemoved(after) ? [{ itemId: id, available: false }] : [];
  const { fields, categoryIds = [] } = copy;
  const { price = null, listPrice, inStock } = offerOf(copy, after);
  const former = copyOf(before)?.fields.attributes ?? {};
  const merchantsOwn = Object.entries(stored.attributes).filter(([name]) => !Object.hasOwn(former, name));
  const pathAt = (at: number): string | undefined =>
    factsOf(categories.get(categoryIds[at]) ?? new Map<string, never>(), 'category').at(0)?.path;
  const onSale = copy.onSale && Boolean(price) && !isRemoved(after) && !after.has('giftCard');
  return [
    {
      ...fields,
      itemId: id,
      price,
      listPrice: price && listPrice && listPrice > price ? listPrice : null,
      createdAt: platform === 'woocommerce' ? onSaleSince(copy, copyOf(before)) : fields.createdAt,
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
    return item ? itemOf(platform, subject, item, categories) : [];
  });
  if (items.length > 0) await upsertItems(db, items);
  return true;
}
