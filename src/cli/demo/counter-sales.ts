/** Older orders from the demo shop's counter, so that every product has some that are bought with it. */
import { join } from 'node:path';
import { seededHash } from '../../evaluation/random.js';
import { writeRows, type OutputRow } from '../../ingest/output/csv-output.js';
import { complementOf } from '../../synthetic/market.js';
import { itemIdOf } from '../../synthetic/products.js';
import type { GeneratedShop } from '../../synthetic/shop.js';

const DAY = 86_400;
/** How many orders a product shares with its complement, and with each of the next products of its brand. */
const SHARED_ORDERS = [3, 2, 2, 2];

function* ordersOf(shop: GeneratedShop): Generator<OutputRow[]> {
  const { size, rangeSize, until } = shop;
  for (let slot = 0; slot < size.items; slot++) {
    const rows: OutputRow[] = [];
    SHARED_ORDERS.forEach((orders, place) => {
      const other =
        place === 0 ? complementOf(shop, slot) : slot - (slot % rangeSize) + ((slot + place + 1) % rangeSize);
      for (let order = 0; order < orders && other < size.items; order++) {
        const time = until - Math.round(DAY * (200 + 500 * seededHash(slot, place, order)));
        const orderId = `counter-${slot}-${place}-${order}`;
        rows.push(...[slot, other].map((each) => [orderId, itemIdOf(shop, shop.itemAt[each]), 'purchase', time]));
      }
    });
    yield rows;
  }
}

export async function writeCounterSales(shop: GeneratedShop, folder: string, signal: AbortSignal): Promise<void> {
  await writeRows(join(folder, 'counter.csv'), ['order_id', 'item_id', 'type', 'timestamp'], ordersOf(shop), {
    signal,
  });
}
