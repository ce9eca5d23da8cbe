import type { Catalogue } from '../catalogue/catalogue.js';
import { readItemRatings } from '../store/activity/reviews.js';
import { readPopular, readTrending } from '../store/activity/trending.js';
import type { Database } from '../store/connection/database.js';
import { oneAtATime } from './one-at-a-time.js';
import type { ServedModel } from './served-model.js';

const ROUTINE_MS = 60_000;
const SOONEST_MS = 1000;
/** Resting this many times as long as a count took keeps counting to a fiftieth of one database core. */
const REST_PER_WORK = 50;
/** Ratings need every review. Where that takes longer than this, they rest for longer than the other counts. */
const QUICK_RATINGS_MS = 200;
const RATINGS_REST_PER_WORK = 300;

/** Keeps trending items, popular ones and ratings fresh: every minute, and sooner after a write where counting is cheap. */
export class ActivityFeed {
  readonly refresh = oneAtATime(() => this.#count());
  #countedAt = 0;
  #restMs = 0;
  #written = false;
  #ratingsDueAt = 0;

  constructor(
    private readonly db: Database,
    private readonly model: ServedModel,
    private readonly catalogue: Catalogue,
  ) {}

  noteWrite(): void {
    this.#written = true;
  }

  get due(): boolean {
    return performance.now() - this.#countedAt >= Math.max(this.#restMs, this.#written ? SOONEST_MS : ROUTINE_MS);
  }

  async #countRatings(): Promise<void> {
    const began = performance.now();
    if (began < this.#ratingsDueAt) return;
    this.catalogue.setRatings(await readItemRatings(this.db));
    const took = performance.now() - began;
    this.#ratingsDueAt = took < QUICK_RATINGS_MS ? 0 : began + took * RATINGS_REST_PER_WORK;
  }

  async #count(): Promise<void> {
    const began = performance.now();
    this.#written = false;
    // Not due again while this count runs.
    this.#countedAt = Infinity;
    try {
      const trending = await readTrending(this.db);
      const popular = this.model.version === null ? await readPopular(this.db) : undefined;
      this.model.setActivity({ trending, popular });
      await this.#countRatings();
    } finally {
      this.#countedAt = performance.now();
      this.#restMs = Math.min((this.#countedAt - began) * REST_PER_WORK, 2 * ROUTINE_MS);
    }
  }
}
