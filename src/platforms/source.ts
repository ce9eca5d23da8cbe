/** What `connect` and `sync` need of a platform's API. */
import { ShopError } from '../domain.js';
import type { Changes } from '../store/platforms/changes.js';

export interface Batch {
  changes: Changes;
  /** How many products, reviews, customers or orders it holds. */
  count: number;
  fraction: number | null;
  /** Where the reading can go on after an interruption. */
  place?: number;
}

export interface Source {
  /** What the reading so far has had to go without. */
  warnings?: string[];
  /** Throws where the credentials will not do. Gives the origins of the shop's pages. */
  check(): Promise<{ origins: string[]; warnings: string[] }>;
  /** Gives how many webhooks it had to make or mend. With `anew`, it trusts none that exists. */
  subscribe(url: string, anew: boolean): Promise<number>;
  unsubscribe(url: string): Promise<void>;
  /** The topics whose webhooks are missing or switched off. */
  silentTopics(url: string): Promise<string[]>;
  /** All of them, whatever `since`: only so does a deletion show. Times are Unix milliseconds. */
  products(since: number | null): AsyncIterable<Batch>;
  /** All of them, where the platform has any. */
  reviews?(): AsyncIterable<Batch>;
  /** Where the orders do not name them all. */
  customers?(): AsyncIterable<Batch>;
  /** Those changed since then. */
  orders(since: number | null, place: number): AsyncIterable<Batch>;
}

export function missingSetting(name: string, meaning: string): ShopError {
  return new ShopError('bad_setting', `${name} is not set. Set it to ${meaning}.`);
}
