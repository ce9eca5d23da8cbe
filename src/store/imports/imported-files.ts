/** The record of each imported file: how it was read, and by which key its rows can be found again. */
import { itemKeyOf } from '../catalogue/names.js';
import type { Queryable } from '../connection/database.js';
import { isoTime } from '../connection/times.js';

const KEPT_FILES = 2000;

export interface FileRecord {
  name: string;
  kind: string;
  headers: string;
  reading: object;
  answers?: object;
  uploadId?: number;
}

const BEGIN = `
  WITH added AS (
    INSERT INTO imported_files (import, upload_id, name, kind, headers, reading, answers, last_event_before)
    SELECT import, $1, $2, $3, $4, $5, $6, (SELECT coalesce(max(id), 0) FROM events) FROM this_import RETURNING id
  ), dropped AS (DELETE FROM imported_files WHERE id <= (TABLE added) - ${KEPT_FILES})
  SELECT id, set_config('alsobought.file', id::text, true) FROM added`;

/** Within an import's transaction. The rows that it adds from here on name this file. */
export async function beginFile(session: Queryable, record: FileRecord): Promise<number> {
  const { uploadId, name, kind, headers, reading, answers } = record;
  return (await session.query<{ id: number }>(BEGIN, [uploadId, name, kind, headers, reading, answers])).rows[0].id;
}

export async function endFile(
  session: Queryable,
  id: number,
  written: { imported: number; orders: number },
): Promise<void> {
  await session.query('UPDATE imported_files SET written_rows = $2, written_orders = $3 WHERE id = $1', [
    id,
    written.imported,
    written.orders,
  ]);
}

/** Those of the last upload with these headers, unless it was undone. */
export async function readAnswers(db: Queryable, headers: string): Promise<unknown> {
  const { rows } = await db.query<{ answers: unknown }>(
    `SELECT CASE WHEN NOT undone THEN answers END AS answers FROM imported_files
     WHERE headers = $1 AND answers IS NOT NULL ORDER BY id DESC LIMIT 1`,
    [headers],
  );
  return rows.at(0)?.answers;
}

/** Of the latest files with this name, the newest first. */
export async function readReadings(db: Queryable, name: string): Promise<unknown[]> {
  const { rows } = await db.query<{ reading: unknown }>(
    'SELECT reading FROM imported_files WHERE name = $1 ORDER BY id DESC LIMIT 20',
    [name],
  );
  return rows.map(({ reading }) => reading);
}

const looseEventsOf = (file: string): string => `
  events.id > (SELECT last_event_before FROM imported_files WHERE id = ${file}) AND added_by = ${file} AND order_id IS NULL`;

/** Removes the events without an order that a file has added. */
export async function removeLooseEvents(session: Queryable, file: number): Promise<void> {
  await session.query(`DELETE FROM events WHERE ${looseEventsOf('$1')}`, [file]);
}

/** An earlier file with the same headers, beside the staged one. The counts are of purchases without an order. */
export interface EarlierFile {
  id: number;
  name: string;
  importedAt: string;
  purchases: number;
  /** Those that the staged file lacks, or has with another quantity or price. */
  missing: number;
  /** Whether some of those lie within the staged file's dates, or both files have as many. */
  looksMended: boolean;
}

const EARLIER = `
  WITH file AS (
    SELECT * FROM imported_files WHERE headers = $1 AND NOT undone AND written_rows > 0 ORDER BY id DESC LIMIT 1
  ), given AS MATERIALIZED (
    SELECT buyers.external_id AS buyer, ${itemKeyOf('bought.external_id')} AS item_id, occurred_at, quantity::numeric, price::numeric
    FROM staged_events JOIN staged_user_ids buyers ON buyers.number = user_number
    JOIN staged_item_ids bought ON bought.number = item_number WHERE type = 'purchase' AND order_id IS NULL
  ), earlier AS MATERIALIZED (
    SELECT external_id, item_id, occurred_at, quantity, price FROM events JOIN users ON users.id = user_id
    WHERE type = 'purchase' AND ${looseEventsOf('(SELECT id FROM file)')}
  ), missing AS (
    SELECT count(*)::int AS missing,
           bool_or(occurred_at IS NULL OR occurred_at BETWEEN (SELECT min(occurred_at) FROM given) AND (SELECT max(occurred_at) FROM given)) AS is_within
    FROM (TABLE earlier EXCEPT TABLE given) lacking
  )
  SELECT id, name, ${isoTime('imported_at')} AS "importedAt", purchases, missing,
         missing > 0 AND (is_within OR missing < purchases AND purchases = (SELECT count(*) FROM given)) AS "looksMended"
  FROM file, LATERAL (SELECT count(*)::int AS purchases FROM earlier) counted, missing`;

export async function findEarlierFile(session: Queryable, headers: string): Promise<EarlierFile | undefined> {
  const any = await session.query(`SELECT FROM staged_events WHERE type = 'purchase' AND order_id IS NULL LIMIT 1`);
  return any.rowCount === 0 ? undefined : (await session.query<EarlierFile>(EARLIER, [headers])).rows.at(0);
}
