import type { Database } from '../store/connection/database.js';
import { addExposures, type Exposure } from '../store/merchandising/exposures.js';
import { oneAtATime } from './one-at-a-time.js';

/** What waits while the database is away. A shopper who finds no room is noted at their next page. */
const MOST_WAITING = 100_000;

/** The shoppers who are new to an experiment, in memory until the next `flush`. */
export class Exposures {
  readonly flush = oneAtATime(() => this.#write());
  readonly #waiting = new Map<string, Exposure>();

  /** `admit` leaves out what browsers have sent beyond their daily caps. */
  constructor(
    private readonly db: Database,
    private readonly admit: (exposures: Exposure[]) => Promise<Exposure[]>,
  ) {}

  note(exposure: Exposure): void {
    const key = `${exposure.experiment} ${exposure.shopper}`;
    if (!this.#waiting.has(key) && this.#waiting.size < MOST_WAITING) this.#waiting.set(key, exposure);
  }

  /** Writes only if something of this shopper's waits. */
  async flushFor(shopper: string, experiments: Iterable<{ id: number }>): Promise<void> {
    if ([...experiments].some(({ id }) => this.#waiting.has(`${id} ${shopper}`))) await this.flush();
  }

  async #write(): Promise<void> {
    const taken = [...this.#waiting];
    if (taken.length === 0) return;
    await addExposures(this.db, await this.admit(taken.map(([, exposure]) => exposure)));
    for (const [key] of taken) this.#waiting.delete(key);
  }
}
