/** The bulk queries, and their rows in the shape of webhooks, so that both are read by the same code. */
import { z } from 'zod';
import { listOf, maybe, readPayload } from '../payload.js';
import type { Family } from './bulk.js';

/** Where it can, a query gives each field its name in a webhook. */
export const PRODUCTS = `{ products { edges { node {
  id title handle vendor tags status gift_card: isGiftCard body_html: descriptionHtml product_type: productType
  created_at: createdAt updated_at: updatedAt published_at: publishedAt
  category { full_name: fullName } options { name values } featuredMedia { preview { image { src: url } } }
  variants { edges { node { id sku price compare_at_price: compareAtPrice inventory_quantity: inventoryQuantity inventoryPolicy inventoryItem { tracked } } } }
} } } }`;

const product = z.looseObject({ featuredMedia: maybe(z.object({ preview: z.object({ image: z.unknown() }) })) });
const variant = z.looseObject({ inventoryPolicy: z.string(), inventoryItem: z.object({ tracked: z.boolean() }) });

export function productPayload({ parent, children }: Family): object {
  const given = readPayload(product, parent);
  return {
    ...given,
    image: given.featuredMedia?.preview.image,
    variants: readPayload(z.array(variant), children).map((each) => ({
      ...each,
      inventory_policy: each.inventoryPolicy.toLowerCase(),
      inventory_management: each.inventoryItem.tracked ? 'shopify' : null,
    })),
  };
}

const CUSTOMER = 'id defaultEmailAddress { emailAddress }';
export const CUSTOMERS = `{ customers { edges { node { ${CUSTOMER} } } } }`;

const customer = z
  .object({ id: z.string(), defaultEmailAddress: maybe(z.object({ emailAddress: z.string() })) })
  .transform(({ id, defaultEmailAddress }) => ({ id, email: defaultEmailAddress?.emailAddress }));

export const customerPayload = ({ parent }: Family): object => readPayload(customer, parent);

/** What an order may say of its buyer, from the most to the least. Shopify protects these, and refuses them to some apps. */
export const BUYERS = [
  { fields: `email customer { ${CUSTOMER} }` },
  {
    fields: 'customer { id }',
    lost: 'Shopify refuses e-mail addresses to the app, so customers are not matched with imported files or mailings. To change that, request protected customer data for the app.',
  },
  {
    fields: '',
    lost: 'Shopify refuses customers to the app, so past orders have no buyer. They still show what sells together, but give nobody personal rows. To change that, request protected customer data for the app.',
  },
];

export function ordersQuery(since: number | null, buyer: string): string {
  const filter = since === null ? '' : `(query: "updated_at:>='${new Date(since).toISOString().slice(0, 19)}Z'")`;
  return `{ orders${filter} { edges { node {
    id name ${buyer} currency: currencyCode financial_status: displayFinancialStatus
    created_at: createdAt processed_at: processedAt updated_at: updatedAt cancelled_at: cancelledAt
    note_attributes: customAttributes { name: key value }
    test source_name: sourceName taxes_included: taxesIncluded refundDiscrepancySet { shopMoney { amount } }
    lineItems { edges { node {
      id sku quantity current_quantity: currentQuantity product { id } variant { id }
      originalUnitPriceSet { shopMoney { amount } } discountAllocations { allocatedAmountSet { shopMoney { amount } } }
      taxLines { priceSet { shopMoney { amount } } } properties: customAttributes { name: key value } lineItemGroup { productId }
    } } }
  } } } }`;
}

const money = z.object({ shopMoney: z.object({ amount: z.unknown() }) }).transform(({ shopMoney }) => shopMoney);
const reference = maybe(z.object({ id: z.string() }));
const order = z.looseObject({ customer: customer.nullish(), refundDiscrepancySet: maybe(money) });
const line = z.looseObject({
  product: reference,
  variant: reference,
  originalUnitPriceSet: money,
  discountAllocations: listOf(z.object({ allocatedAmountSet: money })),
  taxLines: listOf(z.object({ priceSet: money })),
  lineItemGroup: maybe(z.object({ productId: z.string() })),
});

export function orderPayload({ parent, children }: Family): object {
  const given = readPayload(order, parent);
  return {
    ...given,
    refund_discrepancy: given.refundDiscrepancySet?.amount,
    line_items: readPayload(z.array(line), children).map((each) => ({
      ...each,
      product_id: each.product?.id,
      variant_id: each.variant?.id,
      price: each.originalUnitPriceSet.amount,
      discount_allocations: each.discountAllocations.map(({ allocatedAmountSet }) => allocatedAmountSet),
      tax_lines: each.taxLines.map(({ priceSet }) => ({ price: priceSet.amount })),
      bundle_id: each.lineItemGroup?.productId,
    })),
  };
}
