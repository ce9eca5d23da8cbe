/** The settings that the merchant has stored, each as the text that its environment variable would hold. */
import { randomBytes } from 'node:crypto';
import { inTransaction, type Database } from './connection/database.js';

export interface SettingChange {
  name: string;
  secret: boolean;
  /** Null returns it to its default. */
  text: string | null;
}

export async function readStoredSettings(db: Database): Promise<Partial<Record<string, string>>> {
  const { rows } = await db.pool.query<[string, string]>({
    text: 'TABLE settings UNION ALL TABLE secret_settings',
    rowMode: 'array',
  });
  return Object.fromEntries(rows);
}

/** All or nothing. */
export function storeSettings(db: Database, changes: SettingChange[]): Promise<void> {
  return inTransaction(db.pool, async (client) => {
    // In the order of their names, so that two changes at once cannot deadlock.
    for (const { name, secret, text } of changes.toSorted((a, b) => a.name.localeCompare(b.name))) {
      const table = secret ? 'secret_settings' : 'settings';
      const store = `INSERT INTO ${table} VALUES ($1, $2) ON CONFLICT (name) DO UPDATE SET value = $2`;
      if (text === null) await client.query(`DELETE FROM ${table} WHERE name = $1`, [name]);
      else await client.query(store, [name, text]);
    }
  });
}

/** One that is stored already stays, so that two servers agree. */
export async function storeRandomSecrets(db: Database, names: string[]): Promise<void> {
  const values = names.map(() => randomBytes(24).toString('hex'));
  const sql = 'INSERT INTO secret_settings SELECT * FROM unnest($1::text[], $2::text[]) ON CONFLICT DO NOTHING';
  await db.pool.query(sql, [names, values]);
}
