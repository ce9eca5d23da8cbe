/** Shopify's orders and refunds, in the shape that its webhooks have. */
import { z } from 'zod';
import { idFault } from '../../ingest/fields.js';
import { statusMeant } from '../../ingest/words/statuses.js';
import type { Changes, Fact, OrderCopy, OrderLine } from '../../store/platforms/changes.js';
import {
  addressId,
  amount,
  currency,
  id,
  LIST_NOTE,
  listOf,
  maybe,
  namesOf,
  number,
  readPayload,
  recommendationIdOf,
  STAGE,
  text,
  time,
  unitPrice,
  visitorIdOf,
} from '../payload.js';
import type { Delivery } from '../webhook.js';
import { identified, idOf, tracking, variantGid } from './products.js';

/** The cart attribute that the theme's snippet sets. Two underscores hide it from the storefront. */
const VISITOR_ATTRIBUTE = '__alsobought_visitor';
const DAY_MS = 86_400_000;

const notes = listOf(z.object({ name: text, value: z.unknown().optional() }));

const line = z.object({
  id: maybe(id),
  product_id: maybe(id),
  variant_id: maybe(id),
  sku: text,
  quantity: amount,
  current_quantity: amount,
  price: amount,
  total_discount: amount,
  discount_allocations: listOf(z.object({ amount })),
  tax_lines: listOf(z.object({ price: amount })),
  properties: notes.catch([]),
  /** A sync adds the bundle that the line is a part of. */
  bundle_id: maybe(id),
  variant_inventory_management: text,
});

const refund = z.object({
  id,
  refund_line_items: listOf(z.object({ line_item_id: id, quantity: amount })),
  order_adjustments: listOf(z.object({ kind: text, amount: number, tax_amount: number })),
  refund_shipping_lines: listOf(z.unknown()),
  transactions: listOf(z.object({ kind: text, status: text, amount })),
});

export const customer = identified.extend({ email: addressId });

const order = z.object({
  id,
  name: z.string().refine((name) => !idFault(name), 'expected the name of an order'),
  email: addressId,
  customer: maybe(customer),
  created_at: time,
  processed_at: time,
  updated_at: time,
  cancelled_at: text,
  financial_status: text,
  currency,
  test: maybe(z.boolean()),
  source_name: text,
  taxes_included: maybe(z.boolean()),
  /** A sync adds the sum of the refunds' discrepancies. */
  refund_discrepancy: number,
  note_attributes: notes,
  line_items: z.array(line),
  refunds: listOf(refund),
});

const sum = (amounts: (number | null)[]): number => amounts.reduce<number>((total, each) => total + (each ?? 0), 0);

/** A custom line, and one of a deleted product, is no item. */
function lineOf(given: z.infer<typeof line>, at: number, taxesIncluded: boolean): OrderLine[] {
  if (given.product_id === null) return [];
  const quantity = given.quantity ?? 1;
  const allocated = sum(given.discount_allocations.map(({ amount }) => amount));
  const tax = taxesIncluded ? sum(given.tax_lines.map(({ price }) => price)) : 0;
  const discount = allocated || (given.total_discount ?? 0);
  return [
    {
      id: given.id ?? `at ${at}`,
      productId: given.product_id,
      names: [...namesOf('id', given.variant_id && variantGid(given.variant_id)), ...namesOf('sku', given.sku)],
      quantity,
      kept: given.current_quantity ?? undefined,
      price: unitPrice(given.price === null ? null : given.price * quantity - discount - tax, quantity),
      recommendationId: recommendationIdOf(given.properties.find(({ name }) => name === LIST_NOTE)?.value),
    },
  ];
}

/** Shopify books the money of a refund that is for no line and no shipping as a discrepancy, below 0. */
function amountOf(given: z.infer<typeof refund>): number | undefined {
  const { order_adjustments, refund_line_items, refund_shipping_lines, transactions } = given;
  const discrepancies = order_adjustments.filter(({ kind }) => kind === 'refund_discrepancy');
  if (discrepancies.length > 0) return Math.max(0, -sum(discrepancies.map(({ amount }) => amount)));
  if (order_adjustments.length + refund_line_items.length + refund_shipping_lines.length > 0) return undefined;
  const paidBack = transactions.filter(({ kind, status }) => kind !== 'void' && !/failure|error/.test(status ?? ''));
  return sum(paidBack.map(({ amount }) => amount));
}

function refundOf(orderId: string, given: z.infer<typeof refund>): Fact {
  const lines = given.refund_line_items.map((each) => ({ id: each.line_item_id, quantity: each.quantity ?? 0 }));
  return { kind: 'refund', id: orderId, refundId: given.id, lines, amount: amountOf(given), version: [0] };
}

export function refundChanges({ payload }: Delivery): Changes {
  const given = readPayload(refund.extend({ order_id: id }), payload);
  return { facts: [refundOf(given.order_id, given)] };
}

export function orderChanges({ payload, triggeredAt }: Delivery): Changes {
  const given = readPayload(order, payload);
  const { created_at: created, processed_at: processed } = given;
  const status = given.cancelled_at ? 'cancelled' : statusMeant(given.financial_status ?? 'paid');
  const copy: OrderCopy = {
    kind: 'order',
    id: given.id,
    version: [given.updated_at ?? triggeredAt ?? created ?? 0, STAGE[status], triggeredAt ?? 0],
    orderId: given.name,
    byGuest: given.customer === null,
    // An order that was brought over from another platform was created long after it was placed.
    placedAt: created === null || (processed !== null && processed < created - DAY_MS) ? processed : created,
    status,
    currency: given.currency,
    lines: given.line_items.flatMap((each, at) => lineOf(each, at, given.taxes_included === true)),
    refunded: Math.max(0, -(given.refund_discrepancy ?? 0)) || undefined,
    test: given.test === true,
    renewal: given.source_name?.startsWith('subscription_contract') === true,
  };
  const customerId = given.customer && idOf(given.customer);
  // A customer may type any address at the checkout. That of their account is their own.
  const address = given.customer?.email ?? given.email;
  const visitorId = visitorIdOf(given.note_attributes.find(({ name }) => name === VISITOR_ATTRIBUTE)?.value);
  const counted = given.line_items.flatMap(({ product_id, variant_id, variant_inventory_management }) =>
    product_id && variant_id && variant_inventory_management ? tracking(product_id, variant_id, true) : [],
  );
  return {
    facts: [copy, ...given.refunds.map((each) => refundOf(given.id, each)), ...counted],
    parts: given.line_items.flatMap(({ bundle_id: productId, product_id: partId }) =>
      productId && partId ? { productId, partId } : [],
    ),
    buyers: new Map([[copy, { customerId, addressId: address, visitorId }]]),
    customers: customerId && address ? [{ customerId, addressId: address }] : [],
  };
}
