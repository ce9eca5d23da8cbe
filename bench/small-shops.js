import { casesOf, newestOrders } from './support/newest-orders.js';
import { plainBaselines } from './support/plain-baselines.js';
import { printTable, progress } from './support/report.js';
import { withSplitShop } from './support/split-shop.js';
import { sharedData } from './support/workload.js';

export const summary = "how a shop's lists grow with its orders, beside plain baselines";
export const options = { orders: { type: 'string', default: '0,30,100,300,1000,3000,all' } };

const SET = 'retail';
const TASKS = ['next-order', 'next-new', 'cart'];
/** From one size to the next, a score may fall by this share. */
const MOST_FALL = 0.03;

export default async function smallShops({ orders: sizes }) {
  sharedData('../tools/replay.mjs');
  const rows = [];
  let before = {};
  for (const size of sizes.split(',')) {
    progress(`${size} orders`);
    const { orders, csv } = newestOrders(SET, size === 'all' ? Infinity : Number(size));
    const baselineOf = plainBaselines(orders);
    const served = await withSplitShop(SET, (shop) => shop.train().then(() => shop.replay(TASKS)), { csv });
    const row = { orders: size };
    for (const task of TASKS) {
      const baseline = baselineOf(casesOf(SET, task));
      const faults = [served[task] < baseline && ' UNDER', served[task] < (1 - MOST_FALL) * before[task] && ' FALLS'];
      row[task] = served[task].toFixed(4) + faults.filter(Boolean).join('');
      row[`${task}, plain`] = baseline.toFixed(4);
    }
    progress(Object.values(row).join(' '));
    rows.push(row);
    before = served;
  }
  printTable(rows);
}
