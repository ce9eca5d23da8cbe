/** Reads a connected shop, and mends what its webhooks missed. Each batch commits, and reading one twice does no harm. */
import type { ListReader } from '../store/activity/attribution.js';
import { upsertItems } from '../store/catalogue/items.js';
import type { Database } from '../store/connection/database.js';
import { applyChanges } from '../store/platforms/apply.js';
import type { Platform, Presence } from '../store/platforms/changes.js';
import {
  noteSynced,
  noteUnfinished,
  readClock,
  readProductIds,
  readStrayItems,
  type Connection,
} from '../store/platforms/connections.js';
import { webhookPath } from './platforms.js';
import type { Batch, Source } from './source.js';

/** The shop's clock may be behind ours, and a change may take a while to show in its search. */
const MARGIN_MS = 3_600_000;
const REMOVALS_AT_ONCE = 500;

type Phase = 'products' | 'reviews' | 'customers' | 'orders';

export interface SyncOptions {
  /** Reads all orders and customers, sets up every webhook again, retires the items that the shop does not have, and overrules what is stored. */
  full: boolean;
  signal: AbortSignal;
  /** Without it, no line is credited to the list that it names. */
  lists?: ListReader;
  onProgress?: (phase: Phase, fraction: number | null, count: number) => void;
}

export interface SyncReport extends Record<Phase, number> {
  platform: Platform;
  /** Those that were made, or switched on again. */
  webhooks: number;
  /** Items that became unavailable, since the shop no longer has them. */
  retired: number;
  warnings: string[];
}

const presence = (id: string, removed: boolean, at: number): Presence => ({
  kind: 'presence',
  of: 'product',
  id,
  removed,
  version: [at],
});

/** The ids of the products that it held go into `listed`. */
async function* confirming(batches: AsyncIterable<Batch>, listed: Set<string>, at: number): AsyncGenerator<Batch> {
  for await (const batch of batches) {
    const { facts = [] } = batch.changes;
    const ids = facts.flatMap(({ kind, id }) => (kind === 'product' ? id : []));
    for (const id of ids) listed.add(id);
    yield { ...batch, changes: { ...batch.changes, facts: [...facts, ...ids.map((id) => presence(id, false, at))] } };
  }
}

async function retireAbsent(db: Database, platform: Platform, listed: Set<string>, at: number): Promise<number> {
  const absent = (await readProductIds(db, platform)).filter((id) => !listed.has(id));
  for (let from = 0; from < absent.length; from += REMOVALS_AT_ONCE) {
    const facts = absent.slice(from, from + REMOVALS_AT_ONCE).map((id) => presence(id, true, at));
    await applyChanges(db, platform, { facts });
  }
  return absent.length;
}

/** A file may have brought products that were deleted before the shop was connected. */
async function retireStrays(db: Database, report: SyncReport): Promise<void> {
  const strays = await readStrayItems(db);
  if (strays.length > report.products) {
    report.warnings.push(
      `${strays.length} available items are not among the shop's products. That is most of the catalogue, so they were left as they are. Is this the right shop for this database?`,
    );
  } else if (strays.length > 0) {
    await upsertItems(
      db,
      strays.map((itemId) => ({ itemId, available: false })),
    );
    report.retired += strays.length;
  }
}

export async function syncShop(
  db: Database,
  source: Source,
  connection: Connection,
  options: SyncOptions,
): Promise<SyncReport> {
  const { platform, serverUrl, syncedAt, unfinished } = connection;
  const startedAt = Date.now();
  // A last sync that lies ahead was dated by a wrong clock, and says nothing of what has been read.
  const known = syncedAt !== null && syncedAt.getTime() < startedAt + MARGIN_MS;
  const since = options.full || !known || unfinished?.since === null ? null : syncedAt.getTime() - MARGIN_MS;
  const overrulesUntil = options.full ? await readClock(db) : undefined;
  const run = unfinished?.since === since ? unfinished : { startedAt, since, place: 0 };
  // First, so that nothing falls between the reading and the webhooks.
  const webhooks = await source.subscribe(serverUrl + webhookPath(platform), options.full);
  const report: SyncReport = {
    platform,
    webhooks,
    products: 0,
    reviews: 0,
    customers: 0,
    orders: 0,
    retired: 0,
    warnings: [],
  };

  const load = async (phase: Phase, batches: AsyncIterable<Batch>): Promise<void> => {
    for await (const { changes, count, fraction, place } of batches) {
      options.signal.throwIfAborted();
      await applyChanges(db, platform, { ...changes, overrulesUntil }, options.lists);
      if (place !== undefined) await noteUnfinished(db, platform, { ...run, place });
      report[phase] += count;
      options.onProgress?.(phase, fraction, report[phase]);
    }
  };

  const listed = new Set<string>();
  await load('products', confirming(source.products(since), listed, startedAt));
  if (listed.size === 0) report.warnings.push('The shop lists no products, so none was retired.');
  else report.retired += await retireAbsent(db, platform, listed, startedAt);
  if (since === null && listed.size > 0) await retireStrays(db, report);
  if (source.reviews) await load('reviews', source.reviews());
  if (since === null && source.customers) await load('customers', source.customers());
  await load('orders', source.orders(since, run.place));
  report.warnings.push(...(source.warnings ?? []));
  await noteSynced(db, platform, run.startedAt);
  return report;
}
