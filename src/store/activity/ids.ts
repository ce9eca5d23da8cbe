/** The shop's ids of users and items: all of them in order, a sample, or those of some keys. */
import type { Database } from '../connection/database.js';
import { VISIBLE_USERS } from '../imports/pending.js';

const PAGE = 10_000;
const SOURCES = { users: VISIBLE_USERS, items: '(SELECT * FROM items WHERE NOT deleted) items' };

export async function countIds(db: Database, table: keyof typeof SOURCES): Promise<number> {
  const { rows } = await db.pool.query<{ count: number }>(`SELECT count(*)::float8 FROM ${SOURCES[table]}`);
  return rows[0].count;
}

/** A query a page, so that a slow reader keeps no transaction open. */
export async function* readIds(db: Database, table: keyof typeof SOURCES): AsyncGenerator<string[]> {
  let last = '';
  for (;;) {
    const { rows } = await db.pool.query<[string]>({
      text: `SELECT external_id FROM ${SOURCES[table]} WHERE external_id > $1 ORDER BY external_id LIMIT ${PAGE}`,
      values: [last],
      rowMode: 'array',
    });
    if (rows.length === 0) return;
    last = rows[rows.length - 1][0];
    yield rows.map(([id]) => id);
  }
}

/** By id. An unknown user is left out. */
export async function findUserKeys(db: Database, ids: string[]): Promise<Map<string, number>> {
  const { rows } = await db.pool.query<[string, number]>({
    text: 'SELECT external_id, id FROM users WHERE external_id = ANY ($1)',
    values: [ids],
    rowMode: 'array',
  });
  return new Map(rows);
}

/** By key. A deleted item is left out. */
export async function findItemIds(db: Database, keys: number[]): Promise<Map<number, string>> {
  const { rows } = await db.pool.query<[number, string]>({
    text: `SELECT id, external_id FROM ${SOURCES.items} WHERE id = ANY ($1)`,
    values: [keys],
    rowMode: 'array',
  });
  return new Map(rows);
}

/** Up to `most`, drawn at random. */
export async function sampleIds(db: Database, table: keyof typeof SOURCES, most: number): Promise<string[]> {
  const { rows } = await db.pool.query<[string]>({
    text: `SELECT external_id FROM ${SOURCES[table]} ORDER BY random() LIMIT $1`,
    values: [most],
    rowMode: 'array',
  });
  return rows.map(([id]) => id);
}
