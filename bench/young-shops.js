import { casesOf, linesOf } from './support/newest-orders.js';
import { printTable, progress } from './support/report.js';
import { withSplitShop } from './support/split-shop.js';
import { sharedData } from './support/workload.js';

export const summary = 'bought-together and the cart in three real catalogues, with no orders and with their first';

/** By shop and number of orders: the bars for bought-together and for the cart. */
export const YOUNG_BARS = {
  gifts: { 0: [0.137, 0.094], 100: [0.16, 0.101], 800: [0.169, 0.115] },
  games: { 0: [0.171, 0.159], 100: [0.175, 0.159], 800: [0.177, 0.171] },
  electronics: { 0: [0.061, 0.046], 100: [0.058, 0.043] },
};
const OPENED_PAGES = 500;

/** How many of the cases' product pages get no bought-together row without filler. */
async function emptyShare(set, get) {
  const pages = casesOf(set, 'together').slice(0, OPENED_PAGES);
  let empty = 0;
  for (const { path } of pages) empty += Number((await get(`${path}?fallback=false`)).items.length === 0);
  return { empty: empty / pages.length };
}

export function scoreYoungShop(shop, orders) {
  const set = `young/${shop}`;
  const csv = orders > 0 ? `${linesOf(`${set}/orders-${orders}.csv.gz`).join('\n')}\n` : '';
  const score = ({ replay }) => replay(['together', 'cart'], (get) => emptyShare(set, get));
  return withSplitShop(set, (opened) => opened.train().then(() => score(opened)), { csv });
}

const beside = (score, bar) => `${score.toFixed(4)} (${score >= bar ? 'reaches' : 'MISSES'} ${bar})`;

export default async function youngShops() {
  for (const path of ['young', '../tools/replay.mjs']) sharedData(path);
  const rows = [];
  for (const [shop, ages] of Object.entries(YOUNG_BARS)) {
    for (const [orders, bars] of Object.entries(ages)) {
      progress(`${shop} with ${orders} orders`);
      const { together, cart, empty } = await scoreYoungShop(shop, Number(orders));
      rows.push({
        shop,
        orders,
        'bought-together': beside(together, bars[0]),
        cart: beside(cart, bars[1]),
        'empty without filler': `${Math.round(100 * empty)}%`,
      });
    }
  }
  printTable(rows);
}
