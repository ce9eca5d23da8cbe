/** WooCommerce's products and variations. Its webhooks and its REST API give the same shapes. */
import { z } from 'zod';
import { categoriesOf } from '../../ingest/cells/text.js';
import type { Changes, ProductCopy } from '../../store/platforms/changes.js';
import { amount, attributesOf, id, listOf, maybe, namesOf, prose, readPayload, text, time } from '../payload.js';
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
  date_created_gmt: time,
  date_modified_gmt: time,
  categories: listOf(named),
  tags: listOf(named),
  brands: listOf(named),
  images: listOf(z.object({ src: text })),
  attributes: listOf(z.object({ name: prose, options: listOf(prose) })),
  variations: listOf(id),
  grouped_products: listOf(maybe(id)),
  /** Of the extension Product Bundles. */
  bundled_items: maybe(z.array(z.object({ product_id: id }))),
});

export const variation = product.pick({
  ...{ id: true, parent_id: true, sku: true, status: true },
  ...{ stock_status: true, price: true, date_modified_gmt: true },
});

/** A change of a variation changes its product's price and stock, but WooCommerce sends no webhook for the product. */
export function variationChanges({ payload, triggeredAt }: Delivery, parentId: string | null = null): Changes {
  const given = readPayload(variation, payload);
  const productId = parentId ?? given.parent_id;
  if (productId === null) return {};
  const enabled = (given.status ?? 'publish') === 'publish';
  const offer = { price: enabled ? given.price : null, inStock: enabled && given.stock_status !== 'outofstock' };
  const version = [given.date_modified_gmt ?? 0, triggeredAt ?? 0];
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
    version: [given.date_modified_gmt ?? 0, triggeredAt ?? 0],
    fields: {
      title: given.name,
      description: given.description ?? given.short_description,
      brand: given.brands.flatMap(({ name }) => name ?? []).join(', ') || null,
      categories: categories.map(({ name }) => name ?? ''),
      price: given.price,
      imageUrl: given.images.at(0)?.src ?? null,
      url: given.permalink,
      attributes: attributesOf([
        ...given.attributes.map(({ name, options }): [string | null, (string | null)[]] => [name, options]),
        ['tags', given.tags.map(({ name }) => name)],
      ]),
      createdAt: given.date_created_gmt,
    },
    categoryIds: categories.map(({ id }) => id ?? ''),
    names: [...namesOf('id', ...given.variations), ...namesOf('sku', given.sku)],
    onSale: (given.status ?? 'publish') === 'publish' && given.catalog_visibility !== 'hidden',
    variationIds: given.variations,
    variants: [{ id: given.id, inStock: given.stock_status !== 'outofstock' }],
  };
  const partIds = [...given.grouped_products, ...(given.bundled_items ?? []).map((part) => part.product_id)];
  return { facts: [copy], parts: partIds.flatMap((partId) => (partId ? { productId: given.id, partId } : [])) };
}
