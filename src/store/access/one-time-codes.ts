/** Codes that work once: the first owner's, and the one that pairs a shop. Only their hashes are stored. */
import { randomBytes } from 'node:crypto';
import type { Queryable } from '../connection/database.js';
import { isoTime } from '../connection/times.js';
import { hashKey } from './keys.js';

/** Every start prints a new link for the first owner. Those of other servers must go on working. */
const LIFETIMES = { setup: '30 days', pairing: '30 minutes' };
type Purpose = keyof typeof LIFETIMES;

export async function makeCode(
  db: Queryable,
  purpose: Purpose,
  serverUrl?: string,
): Promise<{ code: string; expiresAt: string }> {
  const code = randomBytes(18).toString('hex');
  const { rows } = await db.query<{ expiresAt: string }>(
    `WITH ended AS (DELETE FROM one_time_codes WHERE expires_at < now())
     INSERT INTO one_time_codes VALUES ($1, $2, $3, now() + $4::interval) RETURNING ${isoTime('expires_at')} AS "expiresAt"`,
    [hashKey(code), purpose, serverUrl, LIFETIMES[purpose]],
  );
  return { code, ...rows[0] };
}

const VALID = 'hash = $1 AND purpose = $2 AND expires_at > now()';

export async function isCode(db: Queryable, purpose: Purpose, code: string): Promise<boolean> {
  return (await db.query(`SELECT FROM one_time_codes WHERE ${VALID}`, [hashKey(code), purpose])).rowCount === 1;
}

/** Uses the code up, and all others for its purpose. Undefined where it is wrong, used or expired. */
export async function takeCode(
  db: Queryable,
  purpose: Purpose,
  code: string,
): Promise<{ serverUrl: string } | undefined> {
  const sql = `
    WITH taken AS (DELETE FROM one_time_codes WHERE purpose = $2 AND EXISTS (SELECT FROM one_time_codes WHERE ${VALID}) RETURNING *)
    SELECT coalesce(server_url, '') AS "serverUrl" FROM taken WHERE hash = $1`;
  return (await db.query<{ serverUrl: string }>(sql, [hashKey(code), purpose])).rows.at(0);
}
