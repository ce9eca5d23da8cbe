import { ShopError } from '../../domain.js';
import { Client, type ConnectionConfig } from './client.js';
import { readSslMode, requiresChannelBinding } from './database-url.js';
import { codeOf } from './faults.js';
import { BEHIND_POOLER, isPooled, requireOwnSessions } from './pooler.js';

const OLDEST_MAJOR = 15;
const CONNECT_TIMEOUT_MS = 30_000;

/**
 * What `pg`'s parsers and our SQL take for granted. Under another DateStyle, for one, `pg` reads every time as null.
 * A provider's time limit would end a migration or an export of a large shop. Requests set a limit of their own.
 */
const NEEDED_SETTINGS = [
  { name: 'DateStyle', fine: /^ISO/, value: 'ISO' },
  { name: 'extra_float_digits', fine: /^[1-3]/, value: '1' },
  { name: 'default_transaction_isolation', fine: /^read/, value: 'read committed' },
  { name: 'statement_timeout', fine: /^0$/, value: '0' },
];

const NO_TLS = /server does not support SSL/;

/** Faults whose own words would not lead to the remedy. */
const REMEDIES: [RegExp, string][] = [
  [/client password must be/, 'It asks for a password: put one in DATABASE_URL or PGPASSWORD.'],
  [
    /Invalid URL|URI malformed/,
    'Correct DATABASE_URL; in a password, write # as %23, / as %2F, ? as %3F and % as %25.',
  ],
  [NO_TLS, 'Turn TLS on in Postgres, or set sslmode=disable in DATABASE_URL.'],
  [/pg_hba.conf.*no encryption/, 'If it takes only TLS, add ?sslmode=verify-full or ?sslmode=require to DATABASE_URL.'],
  [
    /unsupported startup parameter/,
    'A pooler takes no options in DATABASE_URL or PGOPTIONS. Give them to the role: ALTER ROLE … SET search_path = ….',
  ],
  [/certificate/, "Name the server's certificate authority in DATABASE_URL, with sslrootcert=FILE."],
];

/** Connects once to the operator's Postgres, and gives the way to connect to it, or says why it cannot be used. */
export async function checkServer(url: string): Promise<ConnectionConfig> {
  const { first, plain } = readSslMode(url);
  const enableChannelBinding = requiresChannelBinding(url);
  const ask = (connectionString: string): Promise<Answer> => askServer(connectionString, enableChannelBinding);
  const { connectionString, settings, pooled, ...server } = await ask(first).catch((error: unknown) => {
    if (plain && error instanceof Error && NO_TLS.test(error.message)) return ask(plain);
    throw error;
  });
  requireSupported(server);
  const wrong = NEEDED_SETTINGS.filter(({ fine }, index) => !fine.test(settings[index]));
  const setup = wrong.map(({ name, value }) => `SET ${name} = '${value}'`);
  return { connectionString, enableChannelBinding, setup, ...(pooled && BEHIND_POOLER) };
}

interface Server {
  /** Postgres's `server_version_num`. */
  version: number;
  encoding: string;
}

type Answer = Server & { settings: string[]; pooled: boolean; connectionString: string };

async function askServer(connectionString: string, enableChannelBinding: boolean): Promise<Answer> {
  const clients: Client[] = [];
  async function connect(): Promise<Client> {
    const client = new Client({
      connectionString,
      enableChannelBinding,
      connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
      query_timeout: CONNECT_TIMEOUT_MS,
    });
    clients.push(client);
    await client.connect();
    return client;
  }
  try {
    const client = await connect();
    const pooled = await isPooled(client);
    if (pooled) await requireOwnSessions(client, await connect());
    const { rows } = await client.query<Server & { settings: string[] }>(
      `SELECT current_setting('server_version_num')::integer AS version, current_setting('server_encoding') AS encoding,
              ARRAY(SELECT current_setting(unnest($1::text[]))) AS settings`,
      [NEEDED_SETTINGS.map(({ name }) => name)],
    );
    return { ...rows[0], pooled, connectionString };
  } catch (error) {
    if (!(error instanceof Error) || error instanceof ShopError) throw error;
    const place = clients.length > 0 ? ` at ${clients[0].host}:${clients[0].port}` : '';
    const remedy =
      REMEDIES.find(([words]) => words.test(error.message))?.[1] ??
      'Correct DATABASE_URL, or unset it to use the embedded database.';
    throw new ShopError(
      'database_unavailable',
      `Cannot use the Postgres${place} (${error.message || codeOf(error)}). ${remedy}`,
      { cause: error },
    );
  } finally {
    await Promise.all(clients.map((client) => client.end()));
  }
}

export function requireSupported({ version, encoding }: Server): void {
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
