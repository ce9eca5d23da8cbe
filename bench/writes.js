import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { writeSales } from './support/sales.js';
import { CLI } from './support/product.js';
import { figure, printTable, verdict } from './support/report.js';
import { openShopIn } from './support/served-shop.js';
import { alternate, median, timed } from './support/timing.js';

export const summary = 'one order into a large shop beside an empty one, and single reviews beside another release';

export const options = { 'shop-lines': { type: 'string', default: '300000' }, release: { type: 'string' } };

const REQUESTS = 200;
const NAMES = 50;

/** Gives a function for the median milliseconds of some requests, sent one after the other. */
function sender(server, requestOf) {
  let sent = 0;
  return async () => {
    const times = [];
    while (times.length < REQUESTS) {
      const { seconds, result } = await timed(async () => {
        const reply = await server.call(...requestOf(sent++));
        return { ok: reply.ok, text: await reply.text() };
      });
      if (!result.ok) throw new Error(`A write failed: ${result.text}`);
      times.push(1000 * seconds);
    }
    return median(times);
  };
}

function order(at) {
  const lines = [0, 1, 2, 3, 4].map((line) => ({ itemId: `i${(at + line) % NAMES}`, quantity: 1, price: 9.9 }));
  return [`/v1/orders/new-${at}`, 'PUT', { userId: `u${at % NAMES}`, currency: 'EUR', lines }];
}

const review = (at) => [
  '/v1/reviews',
  'POST',
  { reviews: [{ userId: `u${at >> 3}`, itemId: `i${at % NAMES}`, rating: 4 }] },
];

/** A first round warms both sides up. */
async function compare(servers, requestOf, rounds) {
  const sides = Object.fromEntries(Object.entries(servers).map(([name, server]) => [name, sender(server, requestOf)]));
  await alternate(sides, 1);
  return alternate(sides, rounds);
}

export default async function run({ 'shop-lines': given, release, rounds }) {
  const lines = Number(given);
  const otherCli = release && resolve(release, 'dist/cli/main.js');
  if (!(lines > 0 && lines % 5 === 0)) throw new Error('--shop-lines must be a multiple of 5.');
  if (otherCli && !existsSync(otherCli)) throw new Error('--release must be the folder of a built checkout.');
  const folder = mkdtempSync(join(tmpdir(), 'alsobought-bench-'));
  const shops = [];
  const open = async (name) => shops[shops.push(await openShopIn(join(folder, name), { migrated: false })) - 1];
  try {
    const [empty, large] = [await open('empty'), await open('large')];
    await large.run('import', await writeSales('orders', lines, folder));
    await large.db.pool.query('VACUUM ANALYZE');
    const ours = await empty.start(CLI, 'serve');
    const orders = await compare({ empty: ours, large: await large.start(CLI, 'serve') }, order, rounds);
    const table = [
      {
        write: `an order of five lines, into a shop of ${figure(lines)}`,
        ms: orders.large,
        beside: 'an empty shop',
        'its ms': orders.empty,
        'of its time': verdict(orders.large / orders.empty, { must: 1.5, aim: 1.1 }),
      },
    ];
    if (otherCli) {
      const reviews = await compare(
        { ours, other: await (await open('other')).start(otherCli, 'serve') },
        review,
        rounds,
      );
      const ratio = `${figure(reviews.ours / reviews.other)}×`;
      table.push({
        write: 'one review',
        ms: reviews.ours,
        beside: release,
        'its ms': reviews.other,
        'of its time': ratio,
      });
    }
    console.log(`Over HTTP, embedded Postgres, medians of ${rounds} rounds of ${REQUESTS} requests.\n`);
    printTable(table);
  } finally {
    await Promise.all(shops.map((shop) => shop.close()));
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  }
}
