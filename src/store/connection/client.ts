/** Every connection to Postgres is made by this class, so that each is authenticated and set up alike. */
import pg from 'pg';
import { ShopError } from '../../domain.js';

/** Plain JSON, for a child process or a worker. It may hold a password: never put it on a command line. */
export interface ConnectionConfig extends pg.PoolConfig {
  /** Here it is required: the server must prove, on this very TLS connection, that it knows the password. */
  enableChannelBinding?: boolean;
  /** Statements that each session runs first. A pooler refuses or drops the same settings as options of the connection. */
  setup?: string[];
}

type Connected = ((error: Error) => void) | ((error: null, client: pg.Client) => void);

export class Client extends pg.Client {
  readonly #setup: string;

  constructor(config: ConnectionConfig = {}) {
    super(config);
    this.#setup = config.setup?.join('; ') ?? '';
    // A lost connection fails its queries. Without a listener it would also end the process.
    this.on('error', () => undefined);
    if (config.enableChannelBinding) refuseUnboundLogins(this.connection);
  }

  override connect(): Promise<pg.Client>;
  override connect(callback: Connected): void;
  override connect(callback?: (...outcome: never[]) => void): Promise<pg.Client> | void {
    if (!callback) return this.#open();
    const tell = (...outcome: unknown[]): void => void Reflect.apply(callback, undefined, outcome);
    this.#open().then((client) => tell(null, client), tell);
  }

  async #open(): Promise<pg.Client> {
    await super.connect();
    try {
      if (this.#setup) await this.query(this.#setup);
      return this;
    } catch (error) {
      this.connection.stream.destroy();
      throw error;
    }
  }
}

/** `pg` binds the channel where the server offers it, but would also send its password to a server that does not. */
function refuseUnboundLogins(connection: pg.Connection): void {
  let proved = false;
  function refuse(): void {
    connection.stream.destroy();
    const remedy =
      'Check the host in DATABASE_URL. If it is right, use sslmode=verify-full in place of channel_binding.';
    const message = `The database server did not prove its identity by channel binding, so no password was sent. ${remedy}`;
    connection.emit('error', new ShopError('database_unavailable', message));
  }
  // These come before the listeners of `pg`, which then find the stream closed.
  connection.on('authenticationCleartextPassword', refuse).on('authenticationMD5Password', refuse);
  connection.on('authenticationSASL', ({ mechanisms }: { mechanisms: string[] }) => {
    if (!mechanisms.includes('SCRAM-SHA-256-PLUS')) refuse();
  });
  // `pg` checks the server's signature in this message, and fails the connection if it is wrong.
  connection.on('authenticationSASLFinal', () => (proved = true));
  connection.on('readyForQuery', () => {
    if (!proved) refuse();
  });
}
