import { createHmac } from 'node:crypto';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { readSecret } from '../store/access/secrets.js';
import { SENDERS } from '../store/activity/browsing.js';
import { countTowardsCaps, countWithinCaps, type DailyCaps } from '../store/activity/sender-counts.js';
import type { Database } from '../store/connection/database.js';
import { addressOf } from '../access/address.js';
import { userOfToken } from '../access/shopper-token.js';
import { Problem } from './problem.js';
import type { ServerSettings } from './settings.js';

const DAY_SECONDS = 86_400;

/** Tells apart those who write with a public key, the same on every server, and holds them to the daily caps. */
export class Senders {
  #secret: Buffer = Buffer.alloc(0);
  readonly #caps: DailyCaps;

  constructor(
    private readonly db: Database,
    private readonly settings: ServerSettings,
  ) {
    this.#caps = { perAddress: settings.publicEventsPerAddress, inAll: settings.publicEventsPerDay };
  }

  async start(db: Database): Promise<void> {
    this.#secret = await readSecret(db, 'senders');
  }

  /** Positive for an address. A signed-in shopper has a negative number, and so a cap of their own wherever they are. */
  numberOf(request: FastifyRequest): number {
    const user = userOfToken(request, this.settings.shopperSecret);
    const digest = createHmac('sha256', this.#secret)
      .update(user ?? addressOf(request))
      .digest();
    return (user === undefined ? 1 : -1) * (1 + (digest.readUInt32BE() % SENDERS));
  }

  /** Counts `events` against the request's sender, and gives its number. Throws a 429 where they do not fit. */
  async admit(request: FastifyRequest, reply: FastifyReply, events: number): Promise<number> {
    const sender = this.numberOf(request);
    const passed = await countTowardsCaps(this.db, sender, events, this.#caps);
    if (!passed) return sender;
    reply.header('retry-after', Math.ceil(DAY_SECONDS - ((Date.now() / 1000) % DAY_SECONDS)));
    const cap =
      passed === 'perAddress'
        ? 'from one address or signed-in shopper (ALSOBOUGHT_PUBLIC_EVENTS_PER_ADDRESS)'
        : 'in all (ALSOBOUGHT_PUBLIC_EVENTS_PER_DAY)';
    throw new Problem(429, 'rate_limited', `Public keys may store ${this.#caps[passed]} events a day ${cap}.`);
  }

  /** The rows that have no sender, and those that fit in their sender's caps. Each counts as an event. */
  async admitRows<Row extends { sender?: number }>(rows: Row[]): Promise<Row[]> {
    const senders = rows.flatMap(({ sender }) => sender ?? []);
    if (senders.length === 0) return rows;
    const fitting = await countWithinCaps(this.db, senders, this.#caps);
    return rows.filter(({ sender }) => sender === undefined || fitting.has(sender));
  }
}
