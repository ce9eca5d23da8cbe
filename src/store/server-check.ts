import pg from 'pg';
import { ShopError } from '../domain.js';
import { codeOf } from './faults.js';

const OLDEST_MAJOR = 15;
const CONNECT_TIMEOUT_MS = 10_000;

/** Connects once to the operator's Postgres, and says what is wrong if it cannot be used. */
export async function checkServer(connection: pg.ClientConfig): Promise<void> {
  let client: pg.Client | undefined;
  try {
    client = new pg.Client({
      ...connection,
      connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
      query_timeout: CONNECT_TIMEOUT_MS,
    });
    client.on('error', () => {});
    await client.connect();
    const { rows } = await client.query<{ version: number; encoding: string }>(
      `SELECT current_setting('server_version_num')::integer AS version, current_setting('server_encoding') AS encoding`,
    );
    requireSupported(rows[0]);
  } catch (error) {
    if (error instanceof ShopError || !(error instanceof Error)) throw error;
    const place = client ? ` at ${client.host}:${client.port}` : '';
    throw new ShopError(
      'database_unavailable',
      `Cannot use the Postgres${place} (${error.message || codeOf(error)}). Correct DATABASE_URL, or unset it to use the embedded database.`,
      { cause: error },
    );
  } finally {
    await client?.end();
  }
}

/** `version` is Postgres's `server_version_num`. */
export function requireSupported({ version, encoding }: { version: number; encoding: string }): void {
  const major = Math.floor(version / 10_000);
  if (major < OLDEST_MAJOR) {
    throw new ShopError(
      'postgres_too_old',
      `DATABASE_URL names Postgres ${major}, and ${OLDEST_MAJOR} or later is needed. Upgrade it, or unset DATABASE_URL to use the embedded database.`,
    );
  }
  if (encoding !== 'UTF8') {
    throw new ShopError(
      'database_encoding',
      `DATABASE_URL names a database in ${encoding}. Make one with: CREATE DATABASE shop ENCODING 'UTF8' TEMPLATE template0`,
    );
  }
}
