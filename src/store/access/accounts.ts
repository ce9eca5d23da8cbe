/** The people who sign in to the dashboard. */
import { ShopError } from '../../domain.js';
import { inTransaction, type Database, type Queryable } from '../connection/database.js';
import { isoTime } from '../connection/times.js';
import { takeCode } from './one-time-codes.js';

export const ACCOUNT_ROLES = ['owner', 'editor'] as const;

export interface Account {
  id: string;
  email: string;
  role: (typeof ACCOUNT_ROLES)[number];
  createdAt: string;
}

type NewAccount = Pick<Account, 'email' | 'role'> & { passwordHash: string };

const MOST_ACCOUNTS = 1000;

export const ACCOUNT_COLUMNS = `id, email, role, ${isoTime('created_at')} AS "createdAt"`;

/** One change at a time, since each depends on who else has an account. */
function changingAccounts<T>(db: Database, work: (client: Queryable) => Promise<T>): Promise<T> {
  return inTransaction(db.pool, async (client) => {
    await client.query('LOCK accounts IN SHARE ROW EXCLUSIVE MODE');
    return work(client);
  });
}

export async function listAccounts(db: Queryable): Promise<Account[]> {
  return (await db.query<Account>(`SELECT ${ACCOUNT_COLUMNS} FROM accounts ORDER BY created_at, id`)).rows;
}

export async function hasAccounts(db: Queryable): Promise<boolean> {
  return (await db.query('SELECT FROM accounts LIMIT 1')).rowCount === 1;
}

export async function findAccount(db: Database, email: string): Promise<(Account & NewAccount) | undefined> {
  const sql = `SELECT ${ACCOUNT_COLUMNS}, password_hash AS "passwordHash" FROM accounts WHERE email = $1`;
  return (await db.pool.query<Account & NewAccount>(sql, [email])).rows.at(0);
}

async function insertAccount(client: Queryable, { email, role, passwordHash }: NewAccount): Promise<Account> {
  const others = await listAccounts(client);
  if (others.some((other) => other.email === email)) {
    throw new ShopError('account_exists', `${email} has an account already.`);
  }
  if (others.length >= MOST_ACCOUNTS) {
    throw new ShopError('too_many_accounts', `A shop can have ${MOST_ACCOUNTS} accounts. Remove one first.`);
  }
  await client.query(`DELETE FROM one_time_codes WHERE purpose = 'setup'`);
  const sql = `INSERT INTO accounts (email, role, password_hash) VALUES ($1, $2, $3) RETURNING ${ACCOUNT_COLUMNS}`;
  return (await client.query<Account>(sql, [email, role, passwordHash])).rows[0];
}

export function createAccount(db: Database, account: NewAccount): Promise<Account> {
  return changingAccounts(db, (client) => insertAccount(client, account));
}

/** Undefined where the code is wrong, or there is an account already. */
export function createFirstOwner(
  db: Database,
  code: string,
  owner: Omit<NewAccount, 'role'>,
): Promise<Account | undefined> {
  return changingAccounts(db, async (client) => {
    if ((await hasAccounts(client)) || !(await takeCode(client, 'setup', code))) return undefined;
    return insertAccount(client, { ...owner, role: 'owner' });
  });
}

async function refuseLastOwner(client: Queryable, id: string): Promise<void> {
  const owners = (await listAccounts(client)).filter(({ role }) => role === 'owner');
  if (owners.length !== 1 || owners[0].id !== id.toLowerCase()) return;
  throw new ShopError('last_owner', `${owners[0].email} is the only owner. Make someone else an owner first.`);
}

const END_SESSIONS = 'DELETE FROM sessions WHERE account_id::text = lower($1)';

/** A new password ends the account's sessions. Undefined where there is no such account. */
export function changeAccount(
  db: Database,
  id: string,
  { role, passwordHash }: Partial<Omit<NewAccount, 'email'>>,
): Promise<Account | undefined> {
  return changingAccounts(db, async (client) => {
    if (role === 'editor') await refuseLastOwner(client, id);
    const { rows } = await client.query<Account>(
      `UPDATE accounts SET role = coalesce($2, role), password_hash = coalesce($3, password_hash)
       WHERE id::text = lower($1) RETURNING ${ACCOUNT_COLUMNS}`,
      [id, role, passwordHash],
    );
    if (passwordHash) await client.query(END_SESSIONS, [id]);
    return rows.at(0);
  });
}

/** False where there is no such account. */
export function deleteAccount(db: Database, id: string): Promise<boolean> {
  return changingAccounts(db, async (client) => {
    await refuseLastOwner(client, id);
    const { rowCount } = await client.query('DELETE FROM accounts WHERE id::text = lower($1)', [id]);
    await client.query(END_SESSIONS, [id]);
    return rowCount === 1;
  });
}
