import { Client, type ConnectionConfig } from './client.js';
import { answerWithin } from './watchdog.js';

const HEARTBEAT_MS = 500;
const ANSWER_WITHIN_MS = 1000;
const CONNECT_WITHIN_MS = 2000;

export interface ChangeHandlers {
  /** A table was written. */
  onChange(table: string): void;
  /** Listening has begun, or begun again: whatever changed before now was not announced. */
  onListening(): void;
  /** Postgres has gone or hangs. Called once until it is back. */
  onAway(error: unknown): void;
}

/** One connection that hears of changes. Its heartbeat also tells whether Postgres answers at all. */
export class ChangeListener {
  #client: Client | undefined;
  #checking: Promise<boolean> | undefined;
  #timer: NodeJS.Timeout | undefined;
  #reachable = true;

  constructor(
    private readonly connection: ConnectionConfig,
    private readonly handlers: ChangeHandlers,
  ) {}

  get reachable(): boolean {
    return this.#reachable;
  }

  async start(): Promise<void> {
    this.#timer = setInterval(() => void this.#check(), HEARTBEAT_MS);
    await this.#check();
  }

  /** Asks Postgres now. Callers at the same time share one question. */
  #check(): Promise<boolean> {
    if (!this.#timer) return Promise.resolve(false);
    return (this.#checking ??= this.#probe().finally(() => (this.#checking = undefined)));
  }

  async stop(): Promise<void> {
    clearInterval(this.#timer);
    this.#timer = undefined;
    await this.#checking;
    this.#drop();
  }

  async #probe(): Promise<boolean> {
    // One lost connection says little about the database: only a new one that fails as well counts.
    if (this.#client) await answerWithin(ANSWER_WITHIN_MS, this.#client.query('SELECT')).catch(() => this.#drop());
    if (this.#client) return true;
    try {
      await this.#listen();
      this.#reachable = true;
      this.handlers.onListening();
    } catch (error) {
      this.#drop();
      if (this.#reachable) this.handlers.onAway(error);
      this.#reachable = false;
    }
    return this.#reachable;
  }

  async #listen(): Promise<void> {
    const client = new Client({ ...this.connection, application_name: 'alsobought listener' });
    this.#client = client;
    client.on('error', () => void this.#check());
    client.on('notification', ({ payload }) => {
      this.handlers.onChange(payload ?? '');
    });
    await answerWithin(CONNECT_WITHIN_MS, client.connect());
    await answerWithin(ANSWER_WITHIN_MS, client.query('LISTEN alsobought'));
  }

  /** Does not wait for a goodbye, which a hung Postgres would never send. */
  #drop(): void {
    void this.#client?.end();
    this.#client?.connection.stream.destroy();
    this.#client = undefined;
  }
}
