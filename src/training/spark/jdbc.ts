/** The database as Spark's executors reach it. */
import pg from 'pg';
import { ShopError } from '../../domain.js';
import type { Database } from '../../store/connection/database.js';

export interface Jdbc {
  /** Never holds the password: Spark prints it in plans and errors. */
  url: string;
  user: string;
  password: string;
}

/** The parameters that mean the same to both drivers. */
const SHARED_PARAMETERS = ['sslmode', 'sslrootcert'];

export function jdbcOf({ connection, embedded }: Pick<Database, 'connection' | 'embedded'>, givenUrl?: string): Jdbc {
  if (embedded) {
    throw new ShopError(
      'spark_needs_tcp',
      "Spark's executors cannot reach the embedded database. Set DATABASE_URL to a Postgres that they can reach " +
        'over TCP; `alsobought backup` and `alsobought restore` move the data there.',
    );
  }
  // A client that never connects: it resolves the URL and the PG* variables as our own connections do.
  const { host, port, database = '', user = '', password } = new pg.Client(connection);
  const credentials = { user, password: password ?? '' };
  if (givenUrl !== undefined) return { url: givenUrl, ...credentials };
  if (host.startsWith('/')) {
    throw new ShopError(
      'spark_needs_tcp',
      "DATABASE_URL names a socket, and Spark's executors need TCP. Give it a host, or set ALSOBOUGHT_SPARK_JDBC_URL.",
    );
  }
  const given = new URLSearchParams(connection.connectionString?.split('?')[1]);
  const query = new URLSearchParams([...given].filter(([name]) => SHARED_PARAMETERS.includes(name)));
  // Only `pg` has this mode. JDBC's `require` checks no certificate either.
  if (query.get('sslmode') === 'no-verify') query.set('sslmode', 'require');
  if (connection.enableChannelBinding) query.set('channelBinding', 'require');
  const address = host.includes(':') && !host.startsWith('[') ? `[${host}]` : host;
  const url = `jdbc:postgresql://${address}:${port}/${encodeURIComponent(database)}`;
  return { url: query.size > 0 ? `${url}?${query.toString()}` : url, ...credentials };
}
