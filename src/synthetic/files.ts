/** Writes a generated shop as files that `import` reads with no flags. */
import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { type OutputRow, writeRows } from '../ingest/output/csv-output.js';
import { eventsOf, type GeneratedShop, itemsOf, reviewsOf } from './shop.js';

type Kind = 'items' | 'reviews' | 'events';

export interface WrittenFile {
  file: string;
  kind: Kind;
  rows: number;
}

interface WriteOptions {
  gzip?: boolean;
  signal?: AbortSignal;
  onProgress?: (kind: Kind, rows: number) => void;
}

const ROWS_PER_BATCH = 1_000;

const ITEM_COLUMNS = ['item_id', 'title', 'description', 'categories', 'brand', 'price', 'available'];
const REVIEW_COLUMNS = ['user_id', 'item_id', 'rating', 'timestamp', 'helpful_votes', 'total_votes', 'verified'];
const EVENT_COLUMNS = ['user_id', 'item_id', 'type', 'timestamp', 'order_id'];

export function shopFile(folder: string, kind: Kind, gzip = false): string {
  return join(folder, `${kind}.csv${gzip ? '.gz' : ''}`);
}

/** Writes `items.csv`, `reviews.csv` and, if the shop has events, `events.csv`. */
export async function writeShop(
  shop: GeneratedShop,
  folder: string,
  options: WriteOptions = {},
): Promise<WrittenFile[]> {
  await mkdir(folder, { recursive: true });
  const written: WrittenFile[] = [];

  async function write<T>(kind: Kind, columns: string[], source: Iterable<T>, cells: (row: T) => OutputRow) {
    const file = shopFile(folder, kind, options.gzip);
    let rows = 0;
    function* batches(): Generator<OutputRow[]> {
      let batch: OutputRow[] = [];
      for (const row of source) {
        batch.push(cells(row));
        if (++rows % ROWS_PER_BATCH > 0) continue;
        yield batch;
        batch = [];
        options.onProgress?.(kind, rows);
      }
      yield batch;
    }
    await writeRows(file, columns, batches(), { signal: options.signal });
    written.push({ file, kind, rows });
  }

  await write('items', ITEM_COLUMNS, itemsOf(shop), (item) => {
    return [item.itemId, item.title, item.description, item.categories, item.brand, item.price, item.available];
  });
  await write('reviews', REVIEW_COLUMNS, reviewsOf(shop), (review) => {
    const { userId, itemId, rating, timestamp, helpfulVotes, totalVotes, verified } = review;
    return [userId, itemId, rating, timestamp, helpfulVotes, totalVotes, verified];
  });
  if (shop.size.events) {
    await write('events', EVENT_COLUMNS, eventsOf(shop), (event) => {
      return [event.userId, event.itemId, event.type, event.timestamp, event.orderId ?? null];
    });
  }
  return written;
}
