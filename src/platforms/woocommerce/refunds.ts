/** WooCommerce's copy of an order does not say what its refunds were for, so a sync asks. */
import { z } from 'zod';
import { id, listOf, number, readPayload } from '../payload.js';
import type { RestApi } from './rest-api.js';

const size = number.transform((value) => Math.abs(value ?? 0));
const charge = z.object({ total: size, total_tax: size });

const refund = z.object({
  amount: size,
  line_items: listOf(
    charge.extend({ quantity: size, meta_data: listOf(z.object({ key: z.string(), value: z.unknown() })) }),
  ),
  shipping_lines: listOf(charge),
  fee_lines: listOf(charge),
});

const refundable = z.looseObject({
  id,
  status: z.string(),
  refunds: listOf(z.unknown()),
  line_items: z.array(z.looseObject({ id: z.number() })),
});

/** Adds to a partly refunded order what the plug-in would, unless that has. */
export async function withRefunds(api: RestApi, payload: unknown): Promise<unknown> {
  const given = readPayload(refundable, payload);
  if (given.refunds.length === 0 || given.status === 'refunded' || 'alsobought_refunded_amount' in given)
    return payload;
  const refunded = new Map<number, { quantity: number; total: number }>();
  let ofNoLine = 0;
  for (const { amount, line_items, shipping_lines, fee_lines } of await api.all(refund, `orders/${given.id}/refunds`)) {
    const named = [...line_items, ...shipping_lines, ...fee_lines];
    ofNoLine += Math.max(0, amount - named.reduce((sum, { total, total_tax }) => sum + total + total_tax, 0));
    for (const { quantity, total, meta_data } of line_items) {
      const lineId = Number(meta_data.find(({ key }) => key === '_refunded_item_id')?.value);
      const before = refunded.get(lineId) ?? { quantity: 0, total: 0 };
      refunded.set(lineId, { quantity: before.quantity + quantity, total: before.total + total });
    }
  }
  return {
    ...given,
    alsobought_refunded_amount: Number(ofNoLine.toFixed(6)),
    line_items: given.line_items.map((line) => ({
      ...line,
      alsobought_refunded: refunded.get(line.id)?.quantity,
      alsobought_refunded_total: refunded.get(line.id)?.total || undefined,
    })),
  };
}
