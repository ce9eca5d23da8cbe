/** The one way in for what a platform says, by a webhook or in a sync. */
import { NO_LISTS } from '../activity/attribution.js';
import { noteAddresses } from '../activity/addresses.js';
import { erasedAt } from '../activity/erasures.js';
import { deleteOrder } from '../activity/orders.js';
import { eraseUser, mergeUsers, removeUsers } from '../activity/users.js';
import type { Database } from '../connection/database.js';
import { Lock, lockKey } from '../connection/locks.js';
import { writeTransaction, type OpenTransaction } from '../connection/write-transaction.js';
import { HOLD_ERASURES_BACK } from '../identity-locks.js';
import { eraseFromImports } from '../imports/erase.js';
import type { Changes, Platform } from './changes.js';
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
  SELECT "addressId", "customerId", ${erasedAt('"customerId"')} IS NOT NULL AS erased
  FROM jsonb_to_recordset($1) AS given ("addressId" text, "customerId" text)
  JOIN users ON external_id = "addressId" COLLATE "C"`;

async function applyCustomers(db: OpenTransaction, { customers = [], erasures = [] }: Changes): Promise<void> {
  if (customers.length > 0) {
    const { rows } = await db.pool.query<{ addressId: string; customerId: string; erased: boolean }>(KNOWN_BY_ADDRESS, [
      JSON.stringify(customers),
    ]);
    for (const { addressId, customerId, erased } of rows) {
      await (erased ? eraseUser(db, addressId) : mergeUsers(db, addressId, customerId));
    }
  }
  for (const userId of erasures) await eraseUser(db, userId);
}

const ADD_PARTS = `
  INSERT INTO product_parts SELECT * FROM jsonb_to_recordset($1) AS given ("productId" text, "partId" text)
  ON CONFLICT DO NOTHING`;

/** Commits all of the changes or none. Gives whether items may have changed. */
export function applyChanges(db: Database, platform: Platform, changes: Changes, lists = NO_LISTS): Promise<boolean> {
  return inTurn(db, async (transaction) => {
    await writeFacts(transaction.pool, platform, changes.facts?.filter(({ kind }) => kind === 'category') ?? []);
    const itemsChanged = await applyProducts(transaction, platform, changes);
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
  await db.pool.query('DELETE FROM platform_connections WHERE platform = $1', [platform]);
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
