import type { FastifyRequest } from 'fastify';
import type { ItemKey } from '../domain.js';
import { readSecret } from '../store/access/secrets.js';
import { addListsServed, type Credit, type ServedCount } from '../store/activity/attribution.js';
import type { Database } from '../store/connection/database.js';
import { addPageLayouts, MOST_LAYOUTS, type PageLayout } from '../store/merchandising/page-layouts.js';
import { RecommendationIds } from '../access/recommendation-id.js';
import { oneAtATime } from './one-at-a-time.js';

const DAY_MS = 86_400_000;

/** The shop is looking at its own lists, and no shopper sees them. */
export const isPreview = ({ headers, key }: FastifyRequest): boolean =>
  headers['x-preview'] === 'true' && key?.role !== 'public';

/** Names each list that is served, and counts them in memory until the next `flush`. */
export class ListCounter {
  readonly flush = oneAtATime(() => this.#write());
  readonly #counts = new Map<string, ServedCount>();
  readonly #layouts = new Map<string, PageLayout>();
  #ids: RecommendationIds | undefined;

  constructor(private readonly db: Database) {}

  async start(db: Database): Promise<void> {
    this.#ids = new RecommendationIds(await readSecret(db, 'lists'));
  }

  get ids(): RecommendationIds {
    if (!this.#ids) throw new Error('The service has not been started.');
    return this.#ids;
  }

  /** Gives a list's `recommendationId`, and counts the list if it is `shown`. */
  serve(credit: Credit, items: ItemKey[], shown: boolean): string {
    if (shown) this.#count(credit);
    return this.ids.make(credit, items);
  }

  countPage(placements: string[], about: PageLayout['about']): void {
    const key = `${about}\0${placements.join('\0')}`;
    const known = this.#layouts.get(key);
    if (known) known.pages++;
    else if (this.#layouts.size < MOST_LAYOUTS) this.#layouts.set(key, { placements, about, pages: 1 });
  }

  #count(credit: Credit): void {
    const now = Date.now();
    const key = `${Math.floor(now / DAY_MS)} ${credit.kind} ${credit.modelVersion ?? 0} ${credit.placement}`;
    const count = this.#counts.get(key);
    if (count) count.lists++;
    else this.#counts.set(key, { ...credit, day: new Date(now).toISOString().slice(0, 10), lists: 1 });
  }

  /** Counts of lists that cannot be written stay for the next time. */
  async #write(): Promise<void> {
    const layouts = [...this.#layouts.values()];
    this.#layouts.clear();
    if (layouts.length > 0) await addPageLayouts(this.db, layouts);
    const taken = [...this.#counts].map(([key, count]) => ({ key, count, written: { ...count } }));
    if (taken.length === 0) return;
    const counts = taken.map(({ written }) => written);
    await addListsServed(this.db, counts);
    for (const { key, count, written } of taken) {
      count.lists -= written.lists;
      if (count.lists === 0) this.#counts.delete(key);
    }
  }
}
