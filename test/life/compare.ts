/** All that a life can change, as the API gives it and as the model has it. */
import { visitorUser, type Cast } from './cast.js';
import { itemOf, type Model } from './model.js';
import type { Shop } from './shop.js';

/** A line of text for each name, user and order. */
export type View = Record<string, string>;

const usersOf = (cast: Cast): string[] => [...cast.users, ...cast.visitors.map(visitorUser)];
const ordersOf = (cast: Cast): { orderId: string }[] => [...cast.orders, ...Object.values(cast.booked)];
const listed = (entries: string[]): string => entries.sort().join(', ');

export async function viewOfShop({ api }: Shop, cast: Cast): Promise<View> {
  const view: View = {};
  const read = async (kind: string, id: string, describe: (body) => string, absent = 'none'): Promise<void> => {
    const { status, body } = await api.get(`/v1/${kind}s/${encodeURIComponent(id)}`);
    view[`${kind} ${id}`] = status === 200 ? describe(body) : status === 404 ? absent : `status ${status}`;
  };
  const history = ({ reviews, events, orders }) =>
    listed([
      ...reviews.map(({ itemId, rating }) => `${rating} stars ${itemId}`),
      ...events.map(({ itemId, type }) => `${type} ${itemId}`),
      ...orders.map((orderId) => `order ${orderId}`),
    ]);
  const order = ({ userId, status, test, renewal, lines, total }) =>
    `${userId} ${status} ${test ? 'test' : renewal ? 'renewal' : 'plain'} ${total}: ${listed(lines.map(({ itemId, quantity, price }) => `${quantity} ${itemId} at ${price}`))}`;
  await Promise.all([
    ...cast.names.map((name) => read('item', name, ({ itemId }) => itemId, name)),
    ...usersOf(cast).map((userId) => read('user', userId, history)),
    ...ordersOf(cast).map(({ orderId }) => read('order', orderId, order)),
  ]);
  return view;
}

export function viewOfModel(model: Model, cast: Cast): View {
  const view: View = {};
  for (const name of cast.names) view[`item ${name}`] = itemOf(model, name);
  for (const userId of usersOf(cast)) {
    const orders = [...model.orders].filter(([, { user }]) => user === userId);
    const history = [
      ...model.reviews.filter(({ user }) => user === userId).map(({ item, stars }) => `${stars} stars ${item}`),
      ...model.events.filter(({ user }) => user === userId).map(({ item, type }) => `${type} ${item}`),
      ...orders.flatMap(([, { status, mark, lines }]) =>
        status === 'paid' && mark !== 'test' ? lines.map(({ item }) => `purchase ${item}`) : [],
      ),
      ...orders.map(([orderId]) => `order ${orderId}`),
    ];
    view[`user ${userId}`] = model.users.has(userId) ? listed(history) : 'none';
  }
  for (const { orderId } of ordersOf(cast)) {
    const { user, status, mark = 'plain', lines = [] } = model.orders.get(orderId) ?? {};
    const total = lines.reduce((sum, { quantity, cents }) => sum + quantity * cents, 0) / 100;
    const described = lines.map(({ item, quantity, cents }) => `${quantity} ${item} at ${cents / 100}`);
    view[`order ${orderId}`] = status ? `${user} ${status} ${mark} ${total}: ${listed(described)}` : 'none';
  }
  return view;
}
