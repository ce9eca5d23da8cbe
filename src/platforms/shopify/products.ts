/** Shopify's products, in the shape that its webhooks have. */
import { z } from 'zod';
import { categoriesOf } from '../../ingest/cells/text.js';
import type { Changes, Fact, ProductCopy } from '../../store/platforms/changes.js';
import {
  amount,
  attributesOf,
  id,
  listOf,
  maybe,
  namesOf,
  number,
  prose,
  readPayload,
  text,
  time,
} from '../payload.js';
import type { Delivery } from '../webhook.js';

export const variantGid = (variantId: string): string => `gid://shopify/ProductVariant/${variantId}`;

/** The gid is text, so it is exact even where a relay has rounded the number. */
export const identified = z.object({ id, admin_graphql_api_id: maybe(id) });
export const idOf = (thing: z.infer<typeof identified>): string => thing.admin_graphql_api_id ?? thing.id;

const variant = identified.extend({
  sku: text,
  price: amount,
  compare_at_price: amount,
  inventory_policy: text,
  inventory_quantity: number,
  old_inventory_quantity: number,
  /** Null where the stock is not counted. Only the Admin API and old versions of the webhooks tell. */
  inventory_management: z.string().nullish().catch(undefined),
});

const image = z.object({ src: text });

const product = identified.extend({
  title: text,
  handle: text,
  body_html: prose,
  vendor: text,
  product_type: text,
  category: maybe(z.object({ full_name: text })),
  tags: z.union([z.array(text), text.transform((tags) => tags?.split(',').map((tag) => tag.trim()) ?? [])]),
  status: text,
  /** Only the Admin API tells. */
  gift_card: maybe(z.boolean()),
  published_at: z.string().nullish().catch(undefined),
  created_at: time,
  updated_at: time,
  image: maybe(image),
  images: listOf(image),
  options: listOf(z.object({ name: text, values: listOf(text) })),
  variants: listOf(variant),
  /** Of all variants. Only the first hundred are described. */
  variant_gids: listOf(z.object({ admin_graphql_api_id: id })),
});

/** What is said outright outranks what follows from a stock above zero. */
export function tracking(productId: string, variantId: string, tracked: boolean, saidAt?: number): Fact {
  return { kind: 'tracking', id: productId, variantId, tracked, version: saidAt === undefined ? [0, 0] : [1, saidAt] };
}

function trackingOf(productId: string, given: z.infer<typeof variant>, at: number): Fact[] {
  const { inventory_management: tracker, inventory_quantity: now, old_inventory_quantity: before } = given;
  if (tracker !== undefined) return [tracking(productId, idOf(given), Boolean(tracker), at)];
  return Math.max(now ?? 0, before ?? 0) > 0 ? [tracking(productId, idOf(given), true)] : [];
}

/** A webhook describes no more than this. */
const DESCRIBED_VARIANTS = 100;
/** Twice a card's width, for sharp screens. */
const PICTURE_WIDTH = '480';

function fitted(src: string | null | undefined): string | null {
  const url = URL.parse(src ?? '');
  if (url?.host !== 'cdn.shopify.com') return src ?? null;
  url.searchParams.set('width', PICTURE_WIDTH);
  return url.href;
}

function offerOf(given: z.infer<typeof variant>): ProductCopy['variants'][number] {
  const inStock = given.inventory_policy === 'continue' || (given.inventory_quantity ?? 1) > 0 || null;
  return { id: idOf(given), price: given.price, listPrice: given.compare_at_price, inStock };
}

/** What a sync has read of a large product's variants must outlast the webhooks that leave some out. */
function lastingFacts(productId: string, variants: z.infer<typeof variant>[], at: number): Fact[] {
  if (variants.length <= DESCRIBED_VARIANTS) return [];
  return variants.map((each) => {
    const { id: variantId, inStock, ...prices } = offerOf(each);
    const sellable = inStock ?? !each.inventory_management;
    return { ...prices, kind: 'variation', id: productId, variantId, inStock: sellable, version: [at] };
  });
}

export function productChanges({ payload, triggeredAt, shopUrl }: Delivery): Changes {
  const given = readPayload(product, payload);
  const { handle, variants } = given;
  const productId = idOf(given);
  const version = [given.updated_at ?? triggeredAt ?? 0, triggeredAt ?? 0];
  const offers = new Map<string, ProductCopy['variants'][number]>(
    given.variant_gids.map(({ admin_graphql_api_id: id }) => [id, { id, inStock: null, isUndescribed: true }]),
  );
  for (const each of variants) offers.set(idOf(each), offerOf(each));
  // Until a sync has said so, only its type or its category shows it.
  const isGiftCard = [given.product_type, given.category?.full_name].some((name) => /^gift ?cards?$/i.test(name ?? ''));
  // Shopify gives a product without options the option Title.
  const options = given.options.filter(({ values }) => values[0] !== 'Default Title');
  const copy: Fact = {
    kind: 'product',
    id: productId,
    version,
    fields: {
      title: given.title,
      description: given.body_html,
      brand: given.vendor,
      categories: categoriesOf([given.product_type, given.category?.full_name]) ?? [],
      imageUrl: fitted(given.image?.src ?? given.images.at(0)?.src),
      url: shopUrl && handle ? `${shopUrl}/products/${encodeURIComponent(handle)}` : undefined,
      attributes: attributesOf([
        ...options.map(({ name, values }): [string | null, (string | null)[]] => [name, values]),
        ['tags', given.tags],
      ]),
      createdAt: time.catch(null).parse(given.published_at) ?? given.created_at,
    },
    names: [
      ...namesOf('id', `gid://shopify/Product/${productId}`, ...[...offers.keys()].map(variantGid)),
      ...namesOf('handle', handle),
      ...namesOf('sku', ...variants.map(({ sku }) => sku)),
    ],
    onSale: (given.status ?? 'active').toLowerCase() === 'active' && given.published_at !== null && !isGiftCard,
    variants: [...offers.values()],
  };
  const at = Math.max(...version);
  const facts = [copy, ...variants.flatMap((each) => trackingOf(productId, each, at))];
  if (given.gift_card) facts.push({ kind: 'giftCard', id: productId, version: [0] });
  return { facts: [...facts, ...lastingFacts(productId, variants, at)] };
}

export function stockChanges({ payload, triggeredAt }: Delivery, inStock: boolean): Changes {
  const given = readPayload(variant.extend({ product_id: id, updated_at: time }), payload);
  const [variantId, at] = [idOf(given), triggeredAt ?? given.updated_at ?? 0];
  const sellable = inStock || given.inventory_policy === 'continue';
  const stock: Fact = { kind: 'stock', id: given.product_id, variantId, inStock: sellable, version: [at] };
  return { facts: inStock ? [stock] : [stock, tracking(given.product_id, variantId, true, at)] };
}
