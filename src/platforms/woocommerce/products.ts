/** WooCommerce's products and variations. Its webhooks and its REST API give the same shapes. */
import { z } from 'zod';
import { categoriesOf } from '../../ingest/cells/text.js';
import type { Changes, Priced, ProductCopy, Version } from '../../store/platforms/changes.js';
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

const named = z.object({ id: maybe(id), name: prose });

export const product = z.object({
  id,
  parent_id: maybe(id),
  type: text,
  sku: text,
  name: prose,
  description: prose,
  short_description: prose,
  permalink: text,
  status: text,
  catalog_visibility: text,
  stock_status: text,
  /** With any sale that runs now; of a variable product, the lowest. */
  price: amount,
  regular_price: amount,
  post_password: text,
  /** Polylang's. */
  lang: text,
  /** From the plug-in. Its prices are those that the catalogue shows, with or without tax. */
  alsobought: maybe(
    z.object({ price: amount, regular_price: amount, protected: maybe(z.boolean()), language: text, read_at: number }),
  ),
  date_created_gmt: time,
  date_modified_gmt: time,
  categories: listOf(named),
  tags: listOf(named),
  brands: listOf(named),
  images: listOf(z.object({ src: text, thumbnail: text })),
  attributes: listOf(z.object({ name: prose, options: listOf(prose) })),
  variations: listOf(id),
  grouped_products: listOf(maybe(id)),
  /** Of the extension Product Bundles. */
  bundled_items: maybe(z.array(z.object({ product_id: id }))),
});

export const variation = product.pick({
  ...{ id: true, parent_id: true, sku: true, status: true },
  ...{ stock_status: true, price: true, regular_price: true, alsobought: true, date_modified_gmt: true },
});

function pricesOf({ alsobought, ...entered }: z.infer<typeof variation>): Priced {
  const { price, regular_price: listPrice } = alsobought ?? entered;
  return { price, listPrice };
}

const versionOf = (given: z.infer<typeof variation>, triggeredAt: Delivery['triggeredAt']): Version => [
  given.date_modified_gmt ?? 0,
  given.alsobought?.read_at ?? triggeredAt ?? 0,
];

/** One that needs a password, or that only a search finds, is not for everyone. */
function isListed({ status, catalog_visibility: visibility, type, ...given }: z.infer<typeof product>): boolean {
  const isProtected = given.post_password !== null || given.alsobought?.protected === true;
  const isInCatalogue = visibility !== 'hidden' && visibility !== 'search';
  return (status ?? 'publish') === 'publish' && isInCatalogue && !isProtected && !type?.includes('gift');
}

/** A change of a variation changes its product's price and stock, but WooCommerce sends no webhook for the product. */
export function variationChanges({ payload, triggeredAt }: Delivery, parentId: string | null = null): Changes {
  const given = readPayload(variation, payload);
  const productId = parentId ?? given.parent_id;
  if (productId === null) return {};
  const enabled = (given.status ?? 'publish') === 'publish';
  const offer = {
    ...(enabled ? pricesOf(given) : { price: null }),
    inStock: enabled && given.stock_status !== 'outofstock',
  };
  const version = versionOf(given, triggeredAt);
  return {
    facts: [{ kind: 'variation', id: productId, variantId: given.id, version, ...offer }],
    names: [{ productId, names: [...namesOf('id', given.id), ...namesOf('sku', given.sku)] }],
  };
}

export function productChanges({ payload, triggeredAt }: Delivery): Changes {
  const given = readPayload(product, payload);
  const isVariation = given.type === null ? given.parent_id !== null : given.type.endsWith('variation');
  if (isVariation) return variationChanges({ payload, triggeredAt });
  const categories = given.categories.filter(({ name }) => categoriesOf([name]));
  const copy: ProductCopy = {
    kind: 'product',
    id: given.id,
    version: versionOf(given, triggeredAt),
    fields: {
      title: given.name,
      description: given.description ?? given.short_description,
      brand: given.brands.flatMap(({ name }) => name ?? []).join(', ') || null,
      categories: categories.map(({ name }) => name ?? ''),
      ...pricesOf(given),
      imageUrl: given.images.at(0)?.thumbnail ?? given.images.at(0)?.src ?? null,
      url: given.permalink,
      attributes: attributesOf([
        ...given.attributes.map(({ name, options }): [string | null, (string | null)[]] => [name, options]),
        ['tags', given.tags.map(({ name }) => name)],
        ['language', [given.alsobought?.language ?? given.lang]],
      ]),
      createdAt: given.date_created_gmt,
    },
    categoryIds: categories.map(({ id }) => id ?? ''),
    names: [...namesOf('id', ...given.variations), ...namesOf('sku', given.sku)],
    onSale: isListed(given),
    variationIds: given.variations,
    variants: [{ id: given.id, inStock: given.stock_status !== 'outofstock' }],
  };
  const partIds = [...given.grouped_products, ...(given.bundled_items ?? []).map((part) => part.product_id)];
  return { facts: [copy], parts: partIds.flatMap((partId) => (partId ? { productId: given.id, partId } : [])) };
}
