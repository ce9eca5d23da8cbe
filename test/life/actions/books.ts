/** Orders that the shop's books count only in part, or not at all. Each comes by webhook or by file. */
import { deliver, woo } from '../../platforms/payloads.js';
import type { Action, Actions } from '../action.js';
import { anyOf, longAgo, type Cast } from '../cast.js';
import { storeCopy, type Model, type Order } from '../model.js';

type Booked = Cast['booked']['refunded'];
type Copy = Omit<Order, 'refunded'>;

const HEADER = 'order_id,user_id,timestamp,item_id,quantity,unit_price';

const copyOf = ({ userId, lines }: Booked, changes: Partial<Copy> = {}): Copy => ({
  user: userId,
  isOld: true,
  version: 1,
  status: 'paid',
  lines,
  ...changes,
});

const isErased = ({ erased }: Model, { orderId, userId }: Booked): boolean => erased.has(orderId) || erased.has(userId);

/** Without `copy`, the shop is to store nothing that shows. */
function byWebhook(what: string, order: Booked, fields: object, copy?: Copy): Action {
  const { orderId, userId, lines } = order;
  const items = lines.map(({ item, quantity, cents }, at) =>
    woo.line(at + 1, Number(item), { quantity, total: String((quantity * cents) / 100) }),
  );
  const times = { date_created_gmt: longAgo(), date_modified_gmt: longAgo(copy?.version) };
  const payload = woo.order(Number(orderId), 0, items, { customer_id: Number(userId), ...times, ...fields });
  return {
    name: `webhook for ${what} ${orderId} of ${userId}`,
    send: ({ server }) => deliver(server, 'order.updated', payload),
    apply(model) {
      if (isErased(model, order)) model.orders.delete(orderId);
      else if (copy) storeCopy(model, orderId, copy);
    },
  };
}

function byFile(what: string, order: Booked, columns: Record<string, string | number>, copy?: Copy): Action {
  const { orderId, userId, lines } = order;
  const rows = lines.map(({ item, quantity, cents }) =>
    [orderId, userId, longAgo(), item, quantity, cents / 100, ...Object.values(columns)].join(),
  );
  return {
    name: `file with ${what} ${orderId} of ${userId}`,
    send: (shop) => shop.importFile([HEADER, ...Object.keys(columns)].join(), ...rows),
    apply(model) {
      if (!copy) return;
      if (isErased(model, order)) model.erased.add(orderId);
      else storeCopy(model, orderId, copy);
    },
  };
}

/** The lines come to 100, so each unit of money that goes back takes a hundredth off every price. */
function refundsOf(order: Booked, version: number): Action[] {
  const amount = 25 * (version - 1);
  const lines = order.lines.map((line) => ({ ...line, cents: (line.cents * (100 - amount)) / 100 }));
  const [what, copy] = [`a refund of ${amount} on`, copyOf(order, { version, lines })];
  return [
    byWebhook(what, order, { refunds: amount > 0 ? [{ id: 1, total: String(-amount) }] : [] }, copy),
    byFile(what, order, { updated_at: longAgo(version), refunded_amount: amount }, copy),
  ];
}

/** A till's file has the sale alone, or also the line that brings two of its three back. */
function returnsOf(order: Booked): Action[] {
  const [sale] = order.lines;
  const left = copyOf(order, { version: 2, lines: [{ ...sale, quantity: sale.quantity - 2 }] });
  return [
    byFile('the sale alone of', { ...order, lines: [sale] }, {}, copyOf(order, { lines: [sale] })),
    byFile('a return line on', { ...order, lines: [sale, { ...sale, quantity: -2 }] }, {}, left),
  ];
}

export const bookActions: Actions = ({ booked, uncounted }) => {
  const { refunded, returned, renewal, test, unpaid } = booked;
  const renewed = copyOf(renewal, { mark: 'renewal' });
  const inTestMode = { meta_data: [{ key: '_wcpay_mode', value: 'test' }] };
  const others = [
    ...returnsOf(returned),
    byWebhook('the renewal', renewal, { created_via: 'subscription', parent_id: Number(refunded.orderId) }, renewed),
    byFile('the renewal', renewal, { updated_at: longAgo(1), renewal: 'yes' }, renewed),
    byWebhook('the test order', test, inTestMode, copyOf(test, { mark: 'test' })),
    byFile('the test order', uncounted, { test: 'yes' }),
    byWebhook('the quote', unpaid, { status: 'quote-requested' }, copyOf(unpaid, { status: 'unpaid' })),
    byFile('the unpaid order', uncounted, { status: 'pending' }),
    byWebhook('the sub-order', uncounted, { parent_id: Number(refunded.orderId) }),
  ];
  return [
    [4, anyOf([1, 2, 3].flatMap((version) => refundsOf(refunded, version)))],
    [6, anyOf(others)],
  ];
};
