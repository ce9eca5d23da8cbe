import { hash, randomBytes } from 'node:crypto';
import type { Database } from '../connection/database.js';

export const ROLES = ['admin', 'storefront', 'public'] as const;
export type Role = (typeof ROLES)[number];

/** Requests a minute from one address, for a public key that names no other limit. */
export const DEFAULT_RATE_LIMIT = 600;

export interface NewKey {
  role: Role;
  name: string;
  origins: string[];
  /** Requests a minute from one address. Null unless the key is public. */
  rateLimit: number | null;
}

export interface KeyRecord extends NewKey {
  id: string;
  prefix: string;
  createdAt: string;
  revokedAt: string | null;
}

/** A key as it is made: the one time that `key` itself is known. */
export interface IssuedKey extends KeyRecord {
  key: string;
}

export interface ValidKey extends Omit<NewKey, 'name'> {
  id: string;
  hash: string;
}

type KeyRow = Omit<KeyRecord, 'createdAt' | 'revokedAt'> & { createdAt: Date; revokedAt: Date | null };

const COLUMNS = `id, role, name, prefix, origins, rate_limit AS "rateLimit", created_at AS "createdAt",
  revoked_at AS "revokedAt"`;

function recordOf(row: KeyRow): KeyRecord {
  return { ...row, createdAt: row.createdAt.toISOString(), revokedAt: row.revokedAt?.toISOString() ?? null };
}

export function hashKey(key: string): string {
  return hash('sha256', key, 'base64');
}

async function insertKey(
  db: Database,
  { role, name, origins, rateLimit }: NewKey,
  first: boolean,
): Promise<IssuedKey[]> {
  const secret = randomBytes(24).toString('hex');
  const key = `ab_${role}_${secret}`;
  const { rows } = await db.pool.query<KeyRow>(
    `INSERT INTO api_keys (role, name, hash, prefix, origins, rate_limit, made_at_first_start)
     SELECT $1, $2, $3, $4, $5, $6, $7 WHERE NOT ($7 AND EXISTS (SELECT FROM api_keys WHERE role = $1))
     ON CONFLICT DO NOTHING RETURNING ${COLUMNS}`,
    [role, name, hashKey(key), `ab_${role}_${secret.slice(0, 4)}`, origins, rateLimit, first],
  );
  return rows.map((row) => ({ ...recordOf(row), key }));
}

export async function createKey(db: Database, key: NewKey): Promise<IssuedKey> {
  return (await insertKey(db, key, false))[0];
}

/** Makes a key for each of these roles that has never had one. */
export async function createFirstKeys(db: Database, roles: Role[]): Promise<IssuedKey[]> {
  const made: IssuedKey[] = [];
  for (const role of roles) {
    made.push(...(await insertKey(db, { role, name: 'made at first start', origins: [], rateLimit: null }, true)));
  }
  return made;
}

export async function listKeys(db: Database): Promise<KeyRecord[]> {
  const { rows } = await db.pool.query<KeyRow>(`SELECT ${COLUMNS} FROM api_keys ORDER BY created_at, id`);
  return rows.map(recordOf);
}

/** False when there is no such key. */
export async function revokeKey(db: Database, id: string): Promise<boolean> {
  const { rowCount } = await db.pool.query(
    'UPDATE api_keys SET revoked_at = coalesce(revoked_at, now()) WHERE id::text = lower($1)',
    [id],
  );
  return rowCount === 1;
}

export async function readValidKeys(db: Database): Promise<ValidKey[]> {
  const { rows } = await db.pool.query<ValidKey>(
    'SELECT id, hash, role, origins, rate_limit AS "rateLimit" FROM api_keys WHERE revoked_at IS NULL',
  );
  return rows;
}

/** The key that is in the shop's pages already, for as long as it serves those origins; or else a new one. */
export async function publicKeyFor(
  db: Database,
  name: string,
  origins: string[],
  known?: string | null,
): Promise<string> {
  const valid = known && (await readValidKeys(db)).find(({ hash }) => hash === hashKey(known));
  if (valid && origins.every((origin) => valid.origins.includes(origin))) return known;
  return (await createKey(db, { role: 'public', name, origins: [...new Set(origins)], rateLimit: DEFAULT_RATE_LIMIT }))
    .key;
}
