import { FIELD_LIST, type CatalogueItem } from '../../catalogue/item-fields.js';
import type { ItemKey } from '../../domain.js';
import { inTransaction, type Database } from '../connection/database.js';
import { eachField, READ_ALIASES, READ_INFERRED_CATEGORY, readField } from './columns.js';

/** Small enough that taking in one batch never holds up the event loop for long. */
const BATCH = 2000;

const HELD = FIELD_LIST.filter(({ held }) => held);

const ALL = `
  SELECT id AS key, coalesce(external_id, '') AS "itemId", ${eachField(readField, HELD)}, ${READ_ALIASES},
         ${READ_INFERRED_CATEGORY}, deleted
  FROM items`;

// The upper bound leaves out rows that a dump brought along with another cluster's transaction numbers.
const CHANGED = `${ALL}
  WHERE changed_in >= pg_snapshot_xmin($1::pg_snapshot) AND changed_in < pg_snapshot_xmax($2::pg_snapshot)
    AND NOT pg_visible_in_snapshot(changed_in, $1::pg_snapshot)`;

// A restore, by whatever tool, changes one of these: it makes the database or the table anew, or starts another Postgres.
const POSITION = `
  SELECT pg_current_snapshot()::text AS snapshot,
         concat_ws(' ', extract(epoch FROM pg_postmaster_start_time()), oid, pg_relation_filenode('items')) AS origin
  FROM pg_database WHERE datname = current_database()`;

/** How far a reader has come. It holds a Postgres snapshot, so a write that commits late is not missed. */
export interface CataloguePosition {
  snapshot: string;
  origin: string;
}

/**
 * Streams every item, removed ones too, or those written since an earlier call. Before it streams every item, it tells
 * `onAll` the id of each key: after a restore the reader may hold items of which the database has never heard.
 */
export function readCatalogue(
  db: Database,
  since: CataloguePosition | null,
  onItem: (item: CatalogueItem) => void,
  onAll?: (ids: Map<ItemKey, string>) => void,
): Promise<CataloguePosition> {
  return inTransaction(db.pool, async (client) => {
    // The lock comes before the snapshot, so that both are from the same side of a restore.
    await client.query('SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY; LOCK items IN ACCESS SHARE MODE');
    const [position] = (await client.query<CataloguePosition>(POSITION)).rows;
    if (since?.origin === position.origin) {
      await client.query(`DECLARE catalogue NO SCROLL CURSOR FOR ${CHANGED}`, [since.snapshot, position.snapshot]);
    } else {
      const ids = { text: 'SELECT id, external_id FROM items WHERE NOT deleted', rowMode: 'array' } as const;
      onAll?.(new Map((await client.query<[ItemKey, string]>(ids)).rows));
      await client.query(`DECLARE catalogue NO SCROLL CURSOR FOR ${ALL}`);
    }
    for (;;) {
      const batch = await client.query<CatalogueItem>(`FETCH ${BATCH} FROM catalogue`);
      for (const item of batch.rows) onItem(item);
      if (batch.rows.length < BATCH) return position;
    }
  });
}
