/** Moves a staged file into the shop's tables: whole or not at all, and without holding up a storefront. */
import { codeOf } from '../../connection/faults.js';
import { Lock, lockKey } from '../../connection/locks.js';
import { isServed } from './first-load.js';
import { leaveOutErased, readErasureMark } from './leave-out-erased.js';
import { applyDetails, mergeDetails } from './details.js';
import { mergeEvents } from './events.js';
import { mergeCatalogue, mergeMentions, type MergedItems } from './items.js';
import { keyItems, keysHaveMoved, keyUsers, reserveKeys, STAGED_ITEM_IDS } from './keys.js';
import { mergeOrders, type MergedOrders } from './orders.js';
import { mergeReturns } from './returns.js';
import { mergeReviews } from './reviews.js';
import { beginFile, endFile, removeLooseEvents, type FileRecord } from '../imported-files.js';
import { settleImports, showPendingItems } from '../pending.js';
import type { Staging } from '../staging.js';

const DEADLOCK = '40P01';
const ATTEMPTS = 5;
/** After this many attempts, erasures and merges wait for the import instead of making it begin again. */
const YIELDING_ATTEMPTS = 2;
const SMALL_FILE_ROWS = 2000;

const NOTE_ADDRESSES = `
  INSERT INTO user_addresses SELECT DISTINCT user_id, address_id FROM staged_addresses JOIN user_keys USING (user_number)
  ORDER BY 1, 2 ON CONFLICT DO NOTHING`;

export interface MergeOptions {
  record: FileRecord;
  /** The rows are the rejected ones of an earlier file. */
  areMended: boolean;
  /** An earlier file, whose events without an order give way to this one's. */
  replaces?: number;
  /** Its orders count, whatever earlier files have said of them. */
  overrules: boolean;
}

export interface Merged extends MergedItems, Omit<MergedOrders, 'lines'> {
  /** Rows that were added or changed. An order's header is not counted. */
  imported: number;
  /** Return lines that are for no stored purchase. */
  strayReturns: number;
  /** Titles in a catalogue without ids that no item has yet. */
  waiting: number;
  /** Rows of users who have been erased since, which were left out. */
  erased: number;
  /** The ids of priced lines that the shop's catalogue lacks. */
  strangers?: string[];
}

const NOTHING: Merged = {
  imported: 0,
  orders: 0,
  waiting: 0,
  erased: 0,
  sharedAliases: 0,
  renamed: 0,
  untitled: 0,
  endedLines: 0,
  refundedOrders: 0,
  strayReturns: 0,
};

/** A user or an item of the file was erased or merged while it was being written. */
class Overtaken extends Error {}

/**
 * One import merges at a time. A live write waits for it only where both change the same item, order or event id.
 */
export async function mergeStaged(staging: Staging, options: MergeOptions): Promise<Merged> {
  const { session } = staging;
  let erased = 0;
  await session.query(`SELECT pg_advisory_lock(${lockKey(Lock.imports)})`);
  try {
    for (let attempt = 1; ; attempt++) {
      try {
        const merged = await attemptMerge(staging, options, attempt > YIELDING_ATTEMPTS, (rows) => (erased += rows));
        await refreshStatistics(staging, merged);
        return { ...merged, erased: erased + staging.reviews.erased };
      } catch (error) {
        if (attempt === ATTEMPTS || !(error instanceof Overtaken || codeOf(error) === DEADLOCK)) throw error;
      }
    }
  } finally {
    // Where this fails, the connection has gone, and a server or the next import settles what is left.
    await settleImports(session).catch(() => undefined);
    await session.query('SELECT pg_advisory_unlock_all()').catch(() => undefined);
  }
}

async function attemptMerge(
  staging: Staging,
  options: MergeOptions,
  insist: boolean,
  onErased: (rows: number) => void,
): Promise<Merged> {
  const { session, counts } = staging;
  const hasHistory = counts.review + counts.event + counts.return + counts.order > 0;
  await settleImports(session);
  if (insist) await session.query(`SELECT pg_advisory_lock(${lockKey(Lock.moves)})`);
  const erasures = await readErasureMark(session);
  if (hasHistory && erasures !== null) {
    const { events, orders } = await leaveOutErased(staging);
    onErased(counts.review + counts.event > 0 ? events : orders);
  }

  let pending: number | null = null;
  if (await isServed(session)) {
    pending = (await session.query<{ id: number }>('INSERT INTO pending_imports DEFAULT VALUES RETURNING id')).rows[0]
      .id;
    await reserveKeys(session, pending);
  }
  return session.transaction(async () => {
    // A plan made for an empty table would scan it once for every row, while it grows. A small file may do that, and
    // in return is spared a scan of tables that are large.
    if (Math.max(...Object.values(counts)) > SMALL_FILE_ROWS) await session.query('SET LOCAL enable_nestloop = off');
    const file = await beginFile(session, options.record);
    const written = hasHistory
      ? await mergeHistory(staging, options, pending, erasures)
      : await mergeDescriptions(staging);
    const merged = { ...NOTHING, ...written };
    await endFile(session, file, merged);
    await session.query('DELETE FROM pending_imports WHERE id = $1', [pending]);
    return merged;
  });
}

async function mergeDescriptions({ session, counts }: Staging): Promise<Partial<Merged>> {
  if (counts.details > 0) return mergeDetails(session);
  if (counts.item === 0) return { imported: counts.id };
  const merged = await mergeCatalogue(session);
  await applyDetails(session);
  return merged;
}

async function mergeHistory(
  staging: Staging,
  { areMended, replaces, overrules }: MergeOptions,
  pending: number | null,
  erasures: string | null,
): Promise<Partial<Merged>> {
  const { session, counts } = staging;
  let strangers: string[] = [];
  const mention = async (): Promise<void> => {
    strangers = await mergeMentions(session);
    await applyDetails(session);
  };
  // From here on, live reviews are set aside: so none meets a row that is not committed yet.
  if (counts.review > 0) await session.query(`SELECT pg_advisory_xact_lock(${lockKey(Lock.reviews)})`);
  await keyUsers(session, pending);
  // Beside a storefront, items are written last, so that they are locked only briefly.
  if (counts.item > 0 && pending === null) await mention();
  await keyItems(session);
  const reviews = counts.review > 0 ? await mergeReviews(staging) : 0;
  if (replaces !== undefined) await removeLooseEvents(session, replaces);
  const events = counts.event > 0 ? await mergeEvents(session, areMended) : 0;
  // Orders come last: theirs are the rows that a storefront may be waiting for.
  const { lines, ...orders } = await mergeOrders(session, overrules);
  const returns = counts.return > 0 ? await mergeReturns(session) : { taken: 0, stray: 0 };

  await session.query(`SELECT pg_advisory_xact_lock(${lockKey(Lock.moves)})`);
  if (await keysHaveMoved(session)) throw new Overtaken();
  if (erasures !== (await readErasureMark(session))) {
    const missed = await leaveOutErased(staging);
    if (missed.reviews + missed.events + missed.orders > 0) throw new Overtaken();
  }
  await session.query(NOTE_ADDRESSES);
  if (counts.item > 0 && pending !== null) await mention();
  await session.query(showPendingItems(`external_id IN ${STAGED_ITEM_IDS}`));
  return { ...orders, imported: reviews + events + lines + returns.taken, strayReturns: returns.stray, strangers };
}

/** Autovacuum would come too late for the training that follows. The file is in by now, so a failure is of no account. */
async function refreshStatistics({ session, counts }: Staging, { imported }: Merged): Promise<void> {
  if (imported < 10_000) return;
  const tables = ['users', 'items (id, external_id, deleted, standing, changed_in)', 'item_aliases'];
  if (counts.review > 0) tables.push('reviews (user_id, item_id, occurred_at, rating)');
  if (counts.event > 0) tables.push('events', 'orders');
  await session.query(`ANALYZE (SKIP_LOCKED) ${tables.join(', ')}`).catch(() => undefined);
}
