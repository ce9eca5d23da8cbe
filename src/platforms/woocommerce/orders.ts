/** WooCommerce's orders. Its webhooks and its REST API give the same shapes. */
import { z } from 'zod';
import type { OrderStatus } from '../../domain.js';
import { statusMeant } from '../../ingest/words/statuses.js';
import { FOR_GOOD, type Changes, type OrderCopy, type OrderLine } from '../../store/platforms/changes.js';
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

/** Where the plug-in puts the id of the browser that placed the order. */
const VISITOR_META = '_alsobought_visitor';

const meta = listOf(z.object({ key: text, value: z.unknown().optional() }));
const valueOf = (entries: z.infer<typeof meta>, name: string): unknown =>
  entries.find(({ key }) => key === name)?.value;

const line = z.object({
  id: maybe(id),
  product_id: maybe(id),
  variation_id: maybe(id),
  sku: text,
  quantity: amount,
  /** After discounts, without tax. */
  total: amount,
  price: amount,
  /** WooCommerce's own copy does not say which lines were refunded. The plug-in and a sync add these. */
  alsobought_refunded: amount,
  alsobought_refunded_total: amount,
  meta_data: meta,
});

export const order = z.object({
  id,
  status: z.string(),
  currency,
  customer_id: maybe(id),
  billing: maybe(z.object({ email: addressId })),
  date_created_gmt: time,
  date_modified_gmt: time,
  date_paid_gmt: time,
  parent_id: maybe(id),
  created_via: text,
  payment_method: text,
  meta_data: meta,
  line_items: z.array(line),
  refunds: listOf(maybe(z.object({ total: number, total_tax: number }))),
  /** What was refunded apart from lines, shipping, fees and tax. The plug-in and a sync add it. */
  alsobought_refunded_amount: amount,
  /** The plug-in adds whether the shop counts the status as paid. */
  alsobought_paid: maybe(z.boolean()),
});

/** A line of a deleted product is no item. */
function lineOf(given: z.infer<typeof line>, at: number): OrderLine[] {
  if (given.product_id === null) return [];
  const quantity = given.quantity ?? 1;
  return [
    {
      id: given.id ?? `at ${at}`,
      productId: given.product_id,
      names: [...namesOf('id', given.variation_id), ...namesOf('sku', given.sku)],
      quantity,
      kept: quantity - (given.alsobought_refunded ?? 0),
      price: unitPrice(given.total, quantity) ?? unitPrice(given.price, 1),
      refunded: given.alsobought_refunded_total ?? undefined,
      recommendationId: recommendationIdOf(valueOf(given.meta_data, LIST_NOTE)),
    },
  ];
}

type Order = z.infer<typeof order>;

/** Plug-ins add statuses, paid and unpaid, whose names do not tell. Cash on delivery has no date of payment. */
function statusOf({ status, date_paid_gmt, payment_method, alsobought_paid }: Order): OrderStatus {
  if (alsobought_paid || ['processing', 'completed'].includes(status)) return 'paid';
  const meant = statusMeant(status);
  return meant === 'paid' && date_paid_gmt === null && payment_method !== 'cod' ? 'unpaid' : meant;
}

/** Without the plug-in, a webhook gives only each refund's total. The next sync learns its lines. */
function refundedOf({ alsobought_refunded_amount, line_items, refunds }: Order): number | undefined {
  if (alsobought_refunded_amount !== null) return alsobought_refunded_amount;
  const linesAreTold = line_items.some(({ alsobought_refunded }) => alsobought_refunded);
  const net = refunds.map((refund) => Math.abs(refund?.total ?? 0) - Math.abs(refund?.total_tax ?? 0));
  return linesAreTold || net.length === 0 ? undefined : net.reduce((sum, each) => sum + each);
}

export function orderChanges({ payload, triggeredAt }: Delivery): Changes {
  const given = readPayload(order, payload);
  // The checkout makes a draft as soon as it opens, and deletes it without a word.
  if (given.status.endsWith('draft')) return {};
  const renewal =
    given.created_via === 'subscription' || valueOf(given.meta_data, '_subscription_renewal') !== undefined;
  // A marketplace's sub-order repeats lines of its parent. Release 1.1.0 may have stored it.
  if (given.parent_id !== null && !renewal) {
    const { id } = given;
    return { facts: [{ kind: 'presence', of: 'order', id, orderId: id, removed: true, version: [FOR_GOOD] }] };
  }
  const status = statusOf(given);
  const changedAt = given.date_modified_gmt ?? given.date_created_gmt ?? 0;
  const copy: OrderCopy = {
    kind: 'order',
    id: given.id,
    version: [changedAt, STAGE[status], given.refunds.length, triggeredAt ?? 0],
    orderId: given.id,
    byGuest: given.customer_id === null,
    placedAt: given.date_created_gmt,
    status,
    currency: given.currency,
    lines: given.line_items.flatMap(lineOf),
    refunded: refundedOf(given),
    test: valueOf(given.meta_data, '_wcpay_mode') === 'test',
    renewal,
  };
  const [customerId, address] = [given.customer_id, given.billing?.email ?? null];
  const visitorId = visitorIdOf(valueOf(given.meta_data, VISITOR_META));
  // Anyone can type any address at the checkout, so only an order that went through joins the two.
  const wentThrough = status === 'paid' || status === 'refunded';
  return {
    facts: [copy],
    buyers: new Map([[copy, { customerId, addressId: address, visitorId }]]),
    customers: customerId && address && wentThrough ? [{ customerId, addressId: address }] : [],
  };
}
