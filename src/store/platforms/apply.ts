/** The one way in for what a platform says, by a webhook or in a sync. */
import { NO_LISTS } from '../activity/attribution.js';
import { noteAddresses } from '../activity/addresses.js';
import { erasedAt } from '../activity/erasures.js';
import { deleteOrder } from '../activity/orders.js';
import { writeReviews } from '../activity/reviews.js';
import { eraseUser, mergeUsers, removeUsers } from '../activity/users.js';
import { itemKeyOf } from '../catalogue/names.js';
import type { Database } from '../connection/database.js';
import { Lock, lockKey } from '../connection/locks.js';
import { writeTransaction, type OpenTransaction } from '../connection/write-transaction.js';
import { HOLD_ERASURES_BACK } from '../identity-locks.js';
import { eraseFromImports } from '../imports/erase.js';
import type { Changes, Platform } from './changes.js';
import { removeConnection } from './connections.js';
import { writeFacts } from './facts.js';
import { applyOrders } from './orders.js';
import { applyProducts } from './products.js';

/** One at a time, since each reads what the others write. */
function inTurn<T>(db: Database, work: (db: OpenTransaction) => Promise<T>): Promise<T> {
  return writeTransaction(db, async (client) => {
    await client.query(
      `SET LOCAL jit = off; SELECT pg_advisory_xact_lock(${lockKey(Lock.platforms)}); ${HOLD_ERASURES_BACK}`,
    );
    return work({ pool: client, open: true });
  });
}

const KNOWN_BY_ADDRESS = `
  SELECT "addressId", "customerId", ${erasedAt('"customerId"')} IS NOT NULL AS erased,
         EXISTS (SELECT FROM orders JOIN platform_facts ON order_id = orders.id AND platform = 'woocommerce'
                 WHERE user_id = users.id AND fact @> '{"byGuest": true}') AS "isUnverified"
  FROM jsonb_to_recordset($1) AS given ("addressId" text, "customerId" text)
  JOIN users ON external_id = "addressId" COLLATE "C"`;

async function applyCustomers(db: OpenTransaction, { customers = [], erasures = [] }: Changes): Promise<void> {
  if (customers.length > 0) {
    const { rows } = await db.pool.query<{
      addressId: string;
      customerId: string;
      erased: boolean;
      isUnverified: boolean;
    }>(KNOWN_BY_ADDRESS, [JSON.stringify(customers)]);
    for (const { addressId, customerId, erased, isUnverified } of rows) {
      if (erased) await eraseUser(db, addressId);
      // WooCommerce lets anyone open an account under a guest's address, and their rows would show that guest's orders.
      else if (!isUnverified) await mergeUsers(db, addressId, customerId);
    }
  }
  for (const userId of erasures) await eraseUser(db, userId);
}

const ADD_PARTS = `
  INSERT INTO product_parts SELECT * FROM jsonb_to_recordset($1) AS given ("productId" text, "partId" text)
  ON CONFLICT DO NOTHING`;

const REVIEWERS = `
  SELECT DISTINCT ON (place) place::int - 1 AS place, coalesce(users.external_id, given.user_id) AS "userId"
  FROM unnest($1::text[], $2::text[]) WITH ORDINALITY AS given (user_id, item_id, place)
  LEFT JOIN former_user_ids former ON former_id = given.user_id COLLATE "C" LEFT JOIN users ON users.id = former.user_id
  WHERE ${itemKeyOf('given.item_id')} IS NOT NULL`;

/** Each sync brings them all again, so they follow a reviewer who has since become a customer. Deleted products' are left out. */
async function applyReviews(db: OpenTransaction, { reviews = [] }: Changes): Promise<void> {
  if (reviews.length === 0) return;
  const columns = [reviews.map(({ userId }) => userId), reviews.map(({ itemId }) => itemId)];
  const { rows } = await db.pool.query<{ place: number; userId: string }>(REVIEWERS, columns);
  await writeReviews(
    db,
    rows.map(({ place, userId }) => ({ ...reviews[place], userId })),
  );
}

/** Commits all of the changes or none. Gives whether items may have changed. */
export function applyChanges(db: Database, platform: Platform, changes: Changes, lists = NO_LISTS): Promise<boolean> {
  return inTurn(db, async (transaction) => {
    await writeFacts(transaction.pool, platform, changes.facts?.filter(({ kind }) => kind === 'category') ?? []);
    const itemsChanged = await applyProducts(transaction, platform, changes);
    await applyReviews(transaction, changes);
    await applyCustomers(transaction, changes);
    if (changes.parts?.length) await transaction.pool.query(ADD_PARTS, [JSON.stringify(changes.parts)]);
    await applyOrders(transaction, platform, changes, lists);
    await noteAddresses(transaction.pool, changes.customers ?? []);
    return itemsChanged;
  });
}

const SOME_ORDERS = `
  SELECT order_id AS "orderId", external_id AS "userId"
  FROM platform_facts JOIN orders ON orders.id = order_id LEFT JOIN users ON users.id = user_id
  WHERE platform = $1 AND order_id IS NOT NULL LIMIT 100`;

/**
 * Removes the platform's orders, their buyers and the connection, in steps that each commit. The buyers have not asked
 * to be erased, so a later `connect` may load them again.
 */
export async function forgetShop(db: Database, platform: Platform): Promise<void> {
  await removeConnection(db, platform);
  const step = async (transaction: OpenTransaction): Promise<boolean> => {
    const { rows } = await transaction.pool.query<{ orderId: string; userId: string | null }>(SOME_ORDERS, [platform]);
    const buyers = rows.flatMap(({ userId }) => userId ?? []);
    const { user } = await removeUsers(transaction.pool, buyers);
    for (const { orderId } of rows) await deleteOrder(transaction, orderId);
    if (user.length > 0) await eraseFromImports(transaction.pool, user);
    return rows.length > 0;
  };
  while (await inTurn(db, step));
}
