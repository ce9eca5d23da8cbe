/** Makes orders of what is known about them: their newest copies, less their refunds. */
import { isDeepStrictEqual } from 'node:util';
import type { ListReader } from '../activity/attribution.js';
import { beginWrite } from '../activity/begin-write.js';
import { findErased } from '../activity/erasures.js';
import { deleteOrder, putOrders, type NewOrder } from '../activity/orders.js';
import { handOverClicks, ownerOfOrder, userIdOfVisitor } from '../activity/visitors.js';
import type { Queryable } from '../connection/database.js';
import type { OpenTransaction } from '../connection/write-transaction.js';
import type { Buyer, Changes, OrderCopy, Platform } from './changes.js';
import { factsOf, isRemoved, weighFacts, writeFacts, type Known, type Subject } from './facts.js';
import { contentsOf, linesOf } from './refunds.js';

const NAME_HOLDERS = `
  SELECT order_id AS name, min(subject) AS id FROM platform_facts WHERE platform = $1 AND order_id = ANY ($2) GROUP BY 1`;

/** An order keeps the id under which it was stored. One whose name another order has taken adds the platform's id to it. */
async function giveOrderIds(db: Queryable, platform: Platform, subjects: Subject[]): Promise<void> {
  const orders = subjects.flatMap(({ before, after }) =>
    factsOf(after, 'order').map((copy) => ({ copy, name: (factsOf(before, 'order').at(0) ?? copy).orderId })),
  );
  const { rows } = await db.query<{ name: string; id: string }>(NAME_HOLDERS, [
    platform,
    orders.map(({ name }) => name),
  ]);
  const holders = new Map(rows.map(({ name, id }) => [name, id]));
  for (const { copy, name } of orders) {
    if (!holders.has(name)) holders.set(name, copy.id);
    copy.orderId = holders.get(name) === copy.id ? name : `${name}-${copy.id}`;
  }
}

const OWNERS = `
  SELECT orders.id AS "orderId", external_id AS "userId" FROM orders JOIN users ON users.id = user_id WHERE orders.id = ANY ($1)`;

/**
 * `buyer` is missing where only a refund has come. A guest is known by the hash of their address, and their order keeps
 * the user that a file or a merge gave it.
 */
async function userOf(
  db: OpenTransaction,
  platform: Platform,
  owner: string | null,
  before: Known,
  buyer?: Buyer,
): Promise<string | null> {
  if (!buyer) return owner;
  const { customerId, addressId, visitorId } = buyer;
  const wasGuests = factsOf(before, 'order').at(0)?.byGuest ?? true;
  const userId = customerId ?? (wasGuests ? owner : null) ?? addressId;
  if (!visitorId || userId === owner) return userId ?? ownerOfOrder(db, { visitorId });
  // Only WooCommerce's customer has signed in. Shopify makes a customer of any guest.
  if (userId === null || (customerId !== null && platform === 'woocommerce'))
    return ownerOfOrder(db, { userId, visitorId });
  await handOverClicks(db, visitorId, userId);
  return userId;
}

/** The ids of those from before their buyer's erasure. One without a time is taken for an old one. */
async function findErasedOrders(db: Queryable, copies: OrderCopy[], buyers: Changes['buyers']): Promise<Set<string>> {
  const arrived = copies.map((copy) => {
    const { customerId, addressId, visitorId } = buyers?.get(copy) ?? {};
    const userId = customerId ?? (visitorId && userIdOfVisitor(visitorId));
    return { orderId: copy.orderId, userId, otherUserId: addressId, timestamp: copy.placedAt ?? 0 };
  });
  return new Set([...(await findErased(db, arrived))].map(({ orderId }) => orderId));
}

export async function applyOrders(
  db: OpenTransaction,
  platform: Platform,
  changes: Changes,
  lists: ListReader,
): Promise<void> {
  const subjects = (await weighFacts(db.pool, platform, 'order', changes)).filter(({ news }) => news.length > 0);
  if (subjects.length === 0) return;
  const write = await beginWrite(db.pool);
  await giveOrderIds(write, platform, subjects);
  const copies = subjects.flatMap(({ after }) => factsOf(after, 'order'));
  const erased = await findErasedOrders(write, copies, changes.buyers);
  const { rows } = await write.query<{ orderId: string; userId: string }>(OWNERS, [
    copies.map(({ orderId }) => orderId),
  ]);
  const owners = new Map(rows.map(({ orderId, userId }) => [orderId, userId]));

  const orders = new Map<string, NewOrder>();
  const beforeRefunds = new Map<string, NewOrder>();
  for (const { before, after } of subjects) {
    const copy = factsOf(after, 'order').at(0);
    if (isRemoved(after) || (copy && erased.has(copy.orderId))) {
      const orderId = copy?.orderId ?? factsOf(after, 'presence')[0].orderId;
      if (orderId !== undefined) await deleteOrder(db, orderId);
    } else if (copy) {
      const { orderId, placedAt, version, currency, test, renewal } = copy;
      const userId = await userOf(db, platform, owners.get(orderId) ?? null, before, changes.buyers?.get(copy));
      const order = {
        ...contentsOf(copy, after),
        userId,
        timestamp: placedAt,
        updatedAt: version[0],
        currency,
        test,
        renewal,
      };
      const placed = { ...order, lines: linesOf(copy.lines) };
      orders.set(orderId, order);
      if (!isDeepStrictEqual(placed, order)) beforeRefunds.set(orderId, placed);
    }
  }
  if (changes.overrulesUntil) {
    await write.query('UPDATE orders SET updated_at = NULL WHERE id = ANY ($1)', [[...orders.keys()]]);
  }
  // The writer of orders notes a refund where it sees lines go, and this may be the first copy that it sees.
  await putOrders(write, beforeRefunds, lists);
  await putOrders(write, orders, lists);
  const kept = subjects.flatMap(({ news }) => news).filter((fact) => fact.kind !== 'order' || orders.has(fact.orderId));
  await writeFacts(db.pool, platform, kept);
}
