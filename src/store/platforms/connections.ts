/** The shops that `connect` has joined to this database, and how far they have been read. */
import { isListed } from '../catalogue/names.js';
import type { Database } from '../connection/database.js';
import { triedSince } from '../jobs/schedules.js';
import type { Platform } from './changes.js';
import { productsOfItem } from './names.js';

/** Times are Unix milliseconds. */
export interface Unfinished {
  startedAt: number;
  since: number | null;
  /** Where in the orders to go on. */
  place: number;
}

export interface Connection {
  platform: Platform;
  serverUrl: string;
  publicKey: string | null;
  syncedAt: Date | null;
  unfinished: Unfinished | null;
}

const COLUMNS = 'platform, server_url AS "serverUrl", public_key AS "publicKey", synced_at AS "syncedAt", unfinished';

export async function readConnections(db: Database): Promise<Connection[]> {
  return (await db.pool.query<Connection>(`SELECT ${COLUMNS} FROM platform_connections ORDER BY platform`)).rows;
}

export async function saveConnection(
  db: Database,
  { platform, serverUrl, publicKey }: Omit<Connection, 'syncedAt' | 'unfinished'>,
): Promise<void> {
  await db.pool.query(
    `INSERT INTO platform_connections (platform, server_url, public_key) VALUES ($1, $2, $3)
     ON CONFLICT (platform) DO UPDATE SET server_url = $2, public_key = $3`,
    [platform, serverUrl, publicKey],
  );
}

/** With the record of its connecting, which a server might otherwise take up again. What was read of the shop stays. */
export async function removeConnection(db: Database, platform: Platform): Promise<void> {
  await db.pool.query(
    `WITH forgotten AS (DELETE FROM jobs WHERE kind = 'connect' AND input ->> 'platform' = $1)
     DELETE FROM platform_connections WHERE platform = $1`,
    [platform],
  );
}

export async function noteUnfinished(db: Database, platform: Platform, unfinished: Unfinished): Promise<void> {
  await db.pool.query('UPDATE platform_connections SET unfinished = $2 WHERE platform = $1', [platform, unfinished]);
}

export async function noteSynced(db: Database, platform: Platform, startedAt: number): Promise<void> {
  await db.pool.query(
    'UPDATE platform_connections SET synced_at = $2, unfinished = NULL, failure = NULL WHERE platform = $1',
    [platform, new Date(startedAt)],
  );
}

export async function noteFailure(db: Database, platform: Platform, reason: string): Promise<void> {
  await db.pool.query('UPDATE platform_connections SET failure = $2 WHERE platform = $1', [platform, reason]);
}

/**
 * A shop has not been read for a day, nor tried in the past hour. The day has 25 hours, so that the sync before a daily
 * training comes first. A shop's first reading is left to `connect`, unless that began an hour ago and has not done it.
 */
export async function isSyncDue(db: Database): Promise<boolean> {
  const hourAgo = `now() - interval '1 hour'`;
  const { rowCount } = await db.pool.query(
    `SELECT FROM platform_connections
      WHERE coalesce(synced_at NOT BETWEEN now() - interval '25 hours' AND now() + interval '1 hour',
                     (SELECT max(started_at) < ${hourAgo} FROM jobs WHERE kind = 'connect'))
        AND NOT ${triedSince(`'sync'`, hourAgo)}
        AND NOT EXISTS (SELECT FROM jobs WHERE kind = 'connect' AND status = 'running')`,
  );
  return rowCount !== 0;
}

type FailedSync = Pick<Connection, 'platform' | 'syncedAt'> & { failure: string };

export async function readFailedSyncs(db: Database): Promise<FailedSync[]> {
  const { rows } = await db.pool.query<FailedSync>(
    'SELECT platform, synced_at AS "syncedAt", failure FROM platform_connections WHERE failure IS NOT NULL ORDER BY platform',
  );
  return rows;
}

const NOT_YET_REMOVED = `
  SELECT subject AS id FROM platform_facts copy
  WHERE platform = $1 AND about = 'product' AND slot = 'copy' AND NOT EXISTS (
    SELECT FROM platform_facts WHERE (platform, about, subject, slot) = ($1, 'product', copy.subject, 'presence')
      AND (fact -> 'removed')::boolean AND (fact -> 'version' -> 0) >= (copy.fact -> 'version' -> 0))`;

/** The platform's products that are taken to exist. */
export async function readProductIds(db: Database, platform: Platform): Promise<string[]> {
  return (await db.pool.query<{ id: string }>(NOT_YET_REMOVED, [platform])).rows.map(({ id }) => id);
}

/** The ids of the available items that are none of a platform's products. */
export async function readStrayItems(db: Database): Promise<string[]> {
  const { rows } = await db.pool.query<{ id: string }>(
    `SELECT external_id AS id FROM items WHERE available AND ${isListed('items')} AND ${productsOfItem('items')} = '{}'`,
  );
  return rows.map(({ id }) => id);
}

/** The database's clock, by which facts are stamped. */
export async function readClock(db: Database): Promise<Date> {
  return (await db.pool.query<{ now: Date }>('SELECT now()')).rows[0].now;
}

export interface ForeignSite {
  platform: Platform;
  site: string;
}

/** Only the last one of each platform is kept. */
export async function noteForeignSite(db: Database, { platform, site }: ForeignSite): Promise<void> {
  await db.pool.query(
    'INSERT INTO foreign_sites VALUES ($1, $2, now()) ON CONFLICT (platform) DO UPDATE SET site = $2, seen_at = now()',
    [platform, site],
  );
}

/** The other sites whose deliveries were ignored in the last `days`. */
export async function readForeignSites(db: Database, days: number): Promise<ForeignSite[]> {
  const sql = 'SELECT platform, site FROM foreign_sites WHERE seen_at > now() - make_interval(days => $1) ORDER BY 1';
  return (await db.pool.query<ForeignSite>(sql, [days])).rows;
}
