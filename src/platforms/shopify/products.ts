/** Shopify's products, in the shape that its webhooks have. */
import { z } from 'zod';
import { categoriesOf } from '../../ingest/cells/text.js';
import { foldVariants } from '../../store/catalogue/variants.js';
import type { Changes, Fact } from '../../store/platforms/changes.js';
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

export function productChanges({ payload, triggeredAt, shopUrl }: Delivery): Changes {
  const given = readPayload(product, payload);
  const { handle, variants } = given;
  const productId = idOf(given);
  const version = [given.updated_at ?? triggeredAt ?? 0, triggeredAt ?? 0];
  const stock = new Map<string, boolean | null>(given.variant_gids.map((each) => [each.admin_graphql_api_id, null]));
  for (const each of variants) {
    stock.set(idOf(each), each.inventory_policy === 'continue' || (each.inventory_quantity ?? 1) > 0 || null);
  }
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
      price: foldVariants(variants).price,
      imageUrl: given.image?.src ?? given.images.at(0)?.src ?? null,
      url: shopUrl && handle ? `${shopUrl}/products/${encodeURIComponent(handle)}` : undefined,
      attributes: attributesOf([
        ...options.map(({ name, values }): [string | null, (string | null)[]] => [name, values]),
        ['tags', given.tags],
      ]),
      createdAt: given.created_at,
    },
    names: [
      ...namesOf('id', `gid://shopify/Product/${productId}`, ...[...stock.keys()].map(variantGid)),
      ...namesOf('handle', handle),
      ...namesOf('sku', ...variants.map(({ sku }) => sku)),
    ],
    onSale: (given.status ?? 'active').toLowerCase() === 'active' && given.published_at !== null,
    variants: [...stock].map(([id, inStock]) => ({ id, inStock })),
  };
  return { facts: [copy, ...variants.flatMap((each) => trackingOf(productId, each, Math.max(...version)))] };
}

export function stockChanges({ payload, triggeredAt }: Delivery, inStock: boolean): Changes {
  const given = readPayload(variant.extend({ product_id: id, updated_at: time }), payload);
  const [variantId, at] = [idOf(given), triggeredAt ?? given.updated_at ?? 0];
  const sellable = inStock || given.inventory_policy === 'continue';
  const stock: Fact = { kind: 'stock', id: given.product_id, variantId, inStock: sellable, version: [at] };
  return { facts: inStock ? [stock] : [stock, tracking(given.product_id, variantId, true, at)] };
}
