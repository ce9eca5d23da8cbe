/** Who is signed in. Each request looks its session up, so that its end counts on every server at once. */
import { randomBytes } from 'node:crypto';
import type { Database } from '../connection/database.js';
import { type Account, ACCOUNT_COLUMNS } from './accounts.js';
import { hashKey } from './keys.js';

export const SESSION_DAYS = 30;

/** Gives its token. Undefined where the password that was checked has been changed meanwhile. */
export async function beginSession(db: Database, accountId: string, passwordHash: string): Promise<string | undefined> {
  const token = randomBytes(32).toString('base64url');
  const { rowCount } = await db.pool.query(
    `WITH expired AS (DELETE FROM sessions WHERE expires_at < now())
     INSERT INTO sessions SELECT $1, id, now() + interval '${SESSION_DAYS} days' FROM accounts
     WHERE id = $2 AND password_hash = $3 FOR SHARE`,
    [hashKey(token), accountId, passwordHash],
  );
  return rowCount === 1 ? token : undefined;
}

export async function accountOfSession(db: Database, token: string): Promise<Account | undefined> {
  const sql = `SELECT ${ACCOUNT_COLUMNS} FROM sessions JOIN accounts ON id = account_id WHERE hash = $1 AND expires_at > now()`;
  return (await db.pool.query<Account>(sql, [hashKey(token)])).rows.at(0);
}

export async function endSession(db: Database, token: string): Promise<void> {
  await db.pool.query('DELETE FROM sessions WHERE hash = $1', [hashKey(token)]);
}
