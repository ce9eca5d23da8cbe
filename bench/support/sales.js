// Files of generated orders, events and reviews, of any size.
import { createWriteStream } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { seededRandom } from './product.js';

const ITEMS = 20_000;
const START = Date.UTC(2023, 0, 1);

/** Each gives a header, and the rows of the n-th visit: five lines of an order, four views and a purchase, or five reviews. */
export const FILES = {
  orders: {
    header: 'order_id,user_id,item_id,quantity,unit_price,timestamp',
    row: ({ visit, user, item, time, line }) =>
      `${100_000 + visit},u${user},i${item},${1 + (line % 3)},${5 + (item % 90)}.90,${time}`,
  },
  events: {
    header: 'user_id,item_id,type,timestamp',
    row: ({ user, item, time, line }) => `u${user},i${item},${line === 4 ? 'purchase' : 'view'},${time}`,
  },
  reviews: {
    header: 'user_id,item_id,rating,timestamp',
    row: ({ visit, item, time, line }) => `u${visit >> 1},i${2 * item + (visit & 1)},${1 + line},${time}`,
  },
};

/** A customer comes three times on average, so a larger shop has more of them. */
function* rowsOf({ header, row }, lines) {
  const random = seededRandom(1);
  yield `${header}\n`;
  for (let visit = 0; visit < lines / 5; visit++) {
    const user = Math.floor((random() * lines) / 15);
    const first = Math.floor(ITEMS * random() ** 2);
    const time = new Date(START + visit * 30_000).toISOString();
    yield [0, 1, 2, 3, 4]
      .map((line) => `${row({ visit, user, item: (first + 37 * line) % ITEMS, time, line })}\n`)
      .join('');
  }
}

/** Gives the file's path. */
export async function writeSales(kind, lines, folder) {
  const file = join(folder, `${kind}.csv`);
  await pipeline(rowsOf(FILES[kind], lines), createWriteStream(file));
  return file;
}
