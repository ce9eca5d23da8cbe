/** Slows down the guessing of passwords, on all servers together. An attempt is counted before it is judged. */
import { inTransaction, type Database } from '../connection/database.js';
import { hashKey } from './keys.js';

export interface Attempt {
  email: string;
  /** The network address that it came from. */
  address: string;
}

/**
 * After the `free` attempts the wait is 30 seconds, and doubles with each, up to `longest` seconds. An account as a whole never waits long,
 * since a stranger could otherwise keep its owner out.
 */
const countsOf = ({ email, address }: Attempt): { subject: string; free: number; longest: number }[] => [
  { subject: hashKey(`account ${email}`), free: 30, longest: 30 },
  { subject: hashKey(`address ${address}`), free: 30, longest: 900 },
  { subject: hashKey(`both ${address} ${email}`), free: 5, longest: 900 },
];

const FORGET = `DELETE FROM sign_in_attempts WHERE subject IN (
  SELECT subject FROM sign_in_attempts WHERE next_at NOT BETWEEN now() - interval '1 day' AND now() + interval '1 hour'
  FOR UPDATE SKIP LOCKED)`;

const HOLD = `
  INSERT INTO sign_in_attempts VALUES ($1, 0, now()) ON CONFLICT (subject) DO UPDATE SET subject = $1
  RETURNING date_part('epoch', next_at - clock_timestamp()) AS wait`;

const COUNT = `
  UPDATE sign_in_attempts SET attempts = attempts + 1, next_at = now() + make_interval(secs =>
    CASE WHEN attempts + 1 < $2 THEN 0 ELSE least($3, 30 * 2 ^ least(20, attempts + 1 - $2)) END)
  WHERE subject = $1`;

/** Gives the seconds to wait, or 0 where the attempt may go ahead and has been counted. */
export async function admitAttempt(db: Database, attempt: Attempt): Promise<number> {
  await db.pool.query(FORGET);
  return inTransaction(db.pool, async (client) => {
    const counts = countsOf(attempt);
    for (const { subject } of counts) {
      const [{ wait }] = (await client.query<{ wait: number }>(HOLD, [subject])).rows;
      if (wait > 0) return Math.ceil(wait);
    }
    for (const { subject, free, longest } of counts) await client.query(COUNT, [subject, free, longest]);
    return 0;
  });
}

/** The password was right. The address's other failures stay, or an account of one's own would wipe them. */
export async function forgiveAttempt(db: Database, attempt: Attempt): Promise<void> {
  const [account, address, both] = countsOf(attempt).map(({ subject }) => subject);
  for (const subject of [account, both])
    await db.pool.query('DELETE FROM sign_in_attempts WHERE subject = $1', [subject]);
  const sql = 'UPDATE sign_in_attempts SET attempts = greatest(0, attempts - 1), next_at = now() WHERE subject = $1';
  await db.pool.query(sql, [address]);
}

/** For whoever resets a password on the server itself. */
export async function forgetAttempts(db: Database): Promise<void> {
  await db.pool.query('DELETE FROM sign_in_attempts');
}
