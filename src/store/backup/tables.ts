import pg from 'pg';
import { readMigration } from '../connection/migrate.js';
import type { Manifest } from './format.js';

type Table = Manifest['tables'][number];

/** A backup is copied to places where the shop's credentials should not be. A restore leaves these tables as they are. */
const SECRETS = ['secret_settings', 'sessions', 'one_time_codes', 'sign_in_attempts'];

/** Rows of each table. */
export type RowCounts = Record<string, number>;

/**
 * The tables that `migrations` made, each after those it refers to. Scratch tables (unlogged or temporary) and another
 * program's are left out. So are columns that hold a transaction's number, which means nothing on another server.
 */
export async function listTables(client: pg.ClientBase, migrations: string[]): Promise<Table[]> {
  const sql = (await Promise.all(migrations.map(readMigration))).join('\n');
  const names = [...sql.matchAll(/(?:CREATE TABLE|RENAME TO) (\w+)/g)]
    .map((match) => match[1])
    .filter((name) => !SECRETS.includes(name));
  const { rows } = await client.query<Table & { parents: string[] }>(
    `SELECT relname AS name,
       ARRAY(SELECT attname::text FROM pg_attribute
             WHERE attrelid = t.oid AND attnum > 0 AND NOT attisdropped AND attgenerated = '' AND atttypid <> 'xid8'::regtype
             ORDER BY attnum) AS columns,
       ARRAY(SELECT confrelid::regclass::text FROM pg_constraint WHERE conrelid = t.oid AND contype = 'f') AS parents
     FROM pg_class t
     WHERE relname = ANY($1) AND relkind = 'r' AND relpersistence = 'p' AND pg_table_is_visible(t.oid)
     ORDER BY relname`,
    [names],
  );
  const ordered: Table[] = [];
  const seen = new Set<string>();
  const visit = ({ name, columns, parents }: (typeof rows)[number]) => {
    if (seen.has(name)) return;
    seen.add(name);
    rows.filter((row) => parents.includes(row.name)).forEach(visit);
    ordered.push({ name, columns });
  };
  rows.forEach(visit);
  return ordered;
}

/** The sequences behind the tables' identity columns, with the last value of each; null if it has given none. */
export async function listSequences(
  client: pg.ClientBase,
  tables: Table[],
): Promise<{ name: string; last: string | null }[]> {
  const { rows } = await client.query<{ name: string; last: string | null }>(
    `SELECT relname AS name, pg_sequence_last_value(s.oid)::text AS last
     FROM pg_class s JOIN pg_depend ON classid = 'pg_class'::regclass AND objid = s.oid
     WHERE relkind = 'S' AND refobjid = ANY($1::regclass[])`,
    [tables.map((table) => pg.escapeIdentifier(table.name))],
  );
  return rows;
}

export function quotedNames(tables: Table[]): string {
  return tables.map((table) => pg.escapeIdentifier(table.name)).join(', ');
}

/** `"table" ("column", …)`, for COPY. */
export function copyTarget({ name, columns }: Table): string {
  return `${pg.escapeIdentifier(name)} (${columns.map(pg.escapeIdentifier).join(', ')})`;
}

/**
 * Runs `work` on a connection whose values read and print the same on every server, and has no time limits. The
 * connection is then closed, which ends any COPY and rolls back any transaction that a failure left open.
 */
export async function withCopyConnection<T>(pool: pg.Pool, work: (client: pg.PoolClient) => Promise<T>): Promise<T> {
  const client = await pool.connect();
  try {
    await client.query(`SET DateStyle = ISO; SET IntervalStyle = postgres; SET TimeZone = UTC; SET extra_float_digits = 3;
      SET bytea_output = hex;
      SELECT set_config(name, '0', false) FROM pg_settings WHERE name ~ '^(statement|lock|.*transaction.*)_timeout$'`);
    return await work(client);
  } finally {
    client.release(true);
  }
}
