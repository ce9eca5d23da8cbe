import { ShopError } from '../../domain.js';

const NETWORK_CODES = /^(ECONN\w+|EPIPE|ETIMEDOUT|EHOSTUNREACH|ENETUNREACH|ENOTFOUND|EAI_AGAIN)$/;
/**
 * SQLSTATEs: connection faults, shutdown or start-up, no memory or connection to spare, a standby after a failover, and
 * a login or a database that has been taken away since the start.
 */
const SERVER_CODES = /^(08(?!P01)\w{3}|57P0[1-5]|53[23]00|25006|28000|28P01|3D000|database_unavailable)$/;
/** The operator's time limits, by the SQLSTATE with which each ends a statement or a session. */
const TIME_LIMITS: Partial<Record<string, string>> = {
  '57014': 'statement_timeout',
  '55P03': 'lock_timeout',
  '25P03': 'idle_in_transaction_session_timeout',
  '25P04': 'transaction_timeout',
};
/** The errors that `pg` makes itself have no code. */
const DRIVER_MESSAGES =
  /^(Connection terminated|timeout expired|timeout exceeded when trying to connect|Query read timeout|Client has encountered a connection error|Client was closed and is not queryable)/;
/** PgBouncer gives all of its own errors the code of a broken protocol. */
const POOLER_MESSAGES =
  /^(no more connections allowed|query_wait_timeout|client_login_timeout|server conn crashed|server login has been failing|pgbouncer cannot connect)/;
/** Supabase's pooler gives its own errors the code of an internal one, XX000. These say that its pool is full or lost. */
const SUPAVISOR_MESSAGES = /max ?client|unable to check ?out|DbHandler exited/i;

/** The `code` of a system error, a Postgres error or a ShopError; otherwise empty. */
export function codeOf(error: unknown): string {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : '';
}

/** Whether a query failed because Postgres is away, restarting or overloaded, so that trying again later may work. */
export function isDatabaseUnavailable(error: unknown): boolean {
  if (!(error instanceof Error)) return false;
  const code = codeOf(error);
  if (NETWORK_CODES.test(code) || SERVER_CODES.test(code) || DRIVER_MESSAGES.test(error.message)) return true;
  if (POOLER_MESSAGES.test(error.message) || (code === 'XX000' && SUPAVISOR_MESSAGES.test(error.message))) return true;
  // A Unix socket that is gone, or whose queue is full.
  return 'syscall' in error && error.syscall === 'connect';
}

/** Whether Postgres ended a query before it was done, so that trying again later may work. */
export function isCutShort(error: unknown): boolean {
  return TIME_LIMITS[codeOf(error)] !== undefined;
}

/** Whether a write failed for lack of space, in Postgres or in a file of ours. */
export function isDiskFull(error: unknown): boolean {
  return ['53100', 'ENOSPC', 'EDQUOT', 'disk_full'].includes(codeOf(error));
}

/** Turns a fault that the operator can mend into a ShopError with the remedy. Others pass unchanged. */
export function explainFault<T>(error: T): T | ShopError {
  if (error instanceof ShopError || !(error instanceof Error)) return error;
  const explained = (code: string, message: string) => new ShopError(code, message, { cause: error });
  const detail = error.message || codeOf(error);
  if (isDiskFull(error)) {
    return explained(
      'disk_full',
      `The disk is full (${detail}). What was stored before is whole: free some space and try again.`,
    );
  }
  if (isDatabaseUnavailable(error)) {
    return explained(
      'database_unavailable',
      `The database is unavailable (${detail}). Check that Postgres is running and try again.`,
    );
  }
  if (['42501', '3F000'].includes(codeOf(error))) {
    return explained(
      'database_forbidden',
      `Postgres refused: ${detail}. Make the role in DATABASE_URL the owner of its database.`,
    );
  }
  if (isCutShort(error) && detail.includes('timeout')) {
    return explained(
      'database_timeout',
      `Postgres gave up (${detail}). Raise the limit for the role in DATABASE_URL: ALTER ROLE … SET ${TIME_LIMITS[codeOf(error)]} = 0.`,
    );
  }
  return error;
}
