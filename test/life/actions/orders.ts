import fc from 'fast-check';
import { deliver, woo } from '../../platforms/payloads.js';
import type { Action, Actions } from '../action.js';
import { anyOf, longAgo, visitorUser, type Cast } from '../cast.js';
import { addUser, itemOf, mergeUsers, storeCopy, type Line, type Model, type Order } from '../model.js';

type Placed = Cast['orders'][number];

/** An order is placed, loses its second line, then one piece of its first, and at last is refunded whole. */
function copyOf({ lines, userId }: Placed, version: number): Omit<Order, 'refunded'> {
  const [first] = lines;
  const left = [lines, [first], [{ ...first, quantity: first.quantity - 1 }], lines][version - 1];
  return { user: userId, isOld: true, version, status: version === 4 ? 'refunded' : 'paid', lines: left };
}

const isErased = (model: Model, { orderId, userId }: Placed, isOld: boolean): boolean =>
  model.erased.has(orderId) || (model.erased.has(userId) && (isOld || Boolean(model.orders.get(orderId)?.isOld)));

const lineOf = ({ item, quantity, cents }: Line) => ({ itemId: item, quantity, price: cents / 100 });

function putOrder(order: Placed, version: number, isOld: boolean, visitorId: string | undefined): Action {
  const { orderId, userId } = order;
  const copy = { ...copyOf(order, version), isOld };
  const times = { timestamp: isOld ? longAgo() : null, updatedAt: longAgo(version) };
  const body = { userId, visitorId, ...times, status: copy.status, lines: copy.lines.map(lineOf) };
  return {
    name: `PUT order ${orderId} of ${userId}, version ${version}${isOld ? '' : ', without a time'}${visitorId ? `, from ${visitorId}` : ''}`,
    send: ({ api }) => api.put(`/v1/orders/${orderId}`).send(body),
    apply(model) {
      if (isErased(model, order, isOld)) return storeCopy(model, orderId, { ...copy, user: null });
      if (visitorId) mergeUsers(model, visitorUser(visitorId), userId);
      storeCopy(model, orderId, copy);
    },
  };
}

function orderWebhook(order: Placed, version: number): Action {
  const { orderId, userId, lines } = order;
  const copy = copyOf(order, version);
  const items = lines.map(({ item, quantity, cents }, at) =>
    woo.line(at + 1, Number(item), {
      quantity,
      total: String((quantity * cents) / 100),
      alsobought_refunded: quantity - (copy.lines.at(at)?.quantity ?? 0),
    }),
  );
  const payload = woo.order(Number(orderId), 0, items, {
    customer_id: Number(userId),
    status: copy.status === 'paid' ? 'processing' : 'refunded',
    date_created_gmt: longAgo(),
    date_modified_gmt: longAgo(version),
  });
  return {
    name: `webhook for order ${orderId} of ${userId}, version ${version}`,
    send: ({ server }) => deliver(server, 'order.updated', payload),
    apply(model) {
      if (isErased(model, order, true)) return void model.orders.delete(orderId);
      // Unlike the others, this copy also tells what was ordered at first.
      for (const told of [lines, copy.lines]) storeCopy(model, orderId, { ...copy, lines: told });
    },
  };
}

function orderFile(order: Placed, version: number): Action {
  const { orderId, userId } = order;
  const copy = copyOf(order, version);
  const head = [orderId, userId, longAgo(), longAgo(version), copy.status, 'EUR'];
  return {
    name: `file with order ${orderId} of ${userId}, version ${version}`,
    send: (shop) =>
      shop.importFile(
        'order_id,user_id,timestamp,updated_at,status,currency,item_id,quantity,unit_price',
        ...copy.lines.map(({ item, quantity, cents }) => [...head, item, quantity, cents / 100].join()),
      ),
    apply: (model) => (isErased(model, order, true) ? void model.erased.add(orderId) : storeCopy(model, orderId, copy)),
  };
}

function purchaseEvent(order: Placed, place: number, isOld: boolean): Action {
  const { orderId, userId } = order;
  const line = order.lines[place];
  const event = { type: 'purchase', userId, orderId, timestamp: isOld ? longAgo() : null, ...lineOf(line) };
  return {
    name: `purchase of ${line.item} in order ${orderId} of ${userId}${isOld ? '' : ', without a time'}`,
    send: ({ api }) => api.post('/v1/events').send({ events: [event] }),
    apply(model) {
      if (isErased(model, order, isOld)) return;
      addUser(model, userId);
      const first: Order = { user: userId, isOld, version: 0, status: 'paid', lines: [], refunded: new Set() };
      const stored = model.orders.get(orderId) ?? first;
      model.orders.set(orderId, stored);
      stored.user = userId;
      const item = itemOf(model, line.item);
      if (stored.refunded.has(item)) return;
      const same = stored.lines.find((each) => each.item === item);
      if (same) Object.assign(same, line, { item });
      else stored.lines.push({ ...line, item });
    },
  };
}

const deleteOrder = ({ orderId }: Placed): Action => ({
  name: `DELETE order ${orderId}`,
  send: ({ api }) => api.delete(`/v1/orders/${orderId}`),
  apply: (model) => (model.orders.delete(orderId) ? undefined : 404),
});

export const orderActions: Actions = ({ orders, visitors }) => {
  const [order, version, isOld] = [anyOf(orders), anyOf([1, 1, 2, 2, 3, 4]), anyOf([true, true, false])];
  const visitor = anyOf([undefined, undefined, ...visitors]);
  return [
    [12, fc.tuple(order, version, isOld, visitor).map((args) => putOrder(...args))],
    [8, fc.tuple(anyOf(orders.filter(({ onPlatform }) => onPlatform)), version).map((args) => orderWebhook(...args))],
    [2, fc.tuple(order, version).map((args) => orderFile(...args))],
    [10, fc.tuple(order, fc.nat(1), isOld).map((args) => purchaseEvent(...args))],
    [1, order.map(deleteOrder)],
  ];
};
