// The revenue on the dashboard's first page, beside the net sales of WooCommerce's own Analytics.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { photograph } from './browsing.js';
import { passed } from './site.js';

export async function compareBooks({ shop, server, open, pictures }) {
  const page = await open();
  const totals = [];
  async function compare(when) {
    await shop.task('deliver');
    await page.goto('about:blank');
    await page.goto(`${server.url}/dashboard/#key=${server.adminKey}`);
    const [, shown] = /of €([\d,.]+), without tax/.exec(await page.getByText('without tax').first().innerText());
    totals.push((await shop.task('net_sales')).toFixed(2));
    assert.equal(shown.replaceAll(',', ''), totals.at(-1), when);
  }
  // Analytics goes by the date of payment, which cash on delivery gets only now.
  await shop.task('complete');
  await compare('at first');
  const orders = await shop.task('coupons');
  await compare('after orders with coupons and shipping');
  for (const [at, kind] of ['line', 'amount', 'whole'].entries()) {
    await shop.task('refund', { order: orders[at], kind });
    await compare(`after a refund: ${kind}`);
  }
  assert.equal(new Set(totals).size, totals.length);
  await server.command('sync', '--full');
  await compare('after a full sync');
  await photograph(page, join(pictures, 'overview.png'));
  passed(
    `our first page equals WooCommerce's net sales at first, after coupons, after refunds of a line, an amount and an order, and after a sync: ${totals.join(', ')}`,
  );
  await page.close();
}
