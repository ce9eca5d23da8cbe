// What the server learns from the shop.
import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { passed, until } from './site.js';

export async function connect({ server, facts: { partlyRefunded } }) {
  const connected = await server.command('connect', 'woocommerce', '--url', server.url);
  const { products, orders, reviews, webhooks, version } = connected;
  assert.deepEqual([products, orders, reviews, webhooks, version], [18, 126, 61, 10, 1]);
  const guest = await server.get(`users/${createHash('sha256').update('guest0@shop.example').digest('hex')}`);
  assert.equal(guest.events.length, 3);
  const { title, price, categories } = await server.get('items/QUILT-Long');
  assert.deepEqual([title, price, categories], ['Down Quilt', 22, ['Goods > Camping']]);
  assert.equal((await server.get('items/SALT-PEPPER-MILL')).title, 'Salt & Pepper Mill');
  const { lines } = await server.get(`orders/${partlyRefunded}`);
  assert.deepEqual(
    lines.map(({ quantity }) => quantity),
    [1, 2],
  );
  passed(
    `connect loads ${products} products, ${reviews} reviews and ${orders} orders, knows guests, registers ${webhooks} webhooks and trains`,
  );
  server.publicKey = connected.publicKey;
}

export async function followCatalogue({ shop, server }) {
  const after = async (task, argument, sku) => {
    await shop.task(task, argument);
    await shop.task('deliver');
    return server.get(`items/${sku}`);
  };
  await shop.task('review', 'FOAM-MAT');
  const [{ reviews }] = (await server.command('sync')).shops;
  const { price, listPrice } = await server.get('items/FOAM-MAT');
  assert.deepEqual([reviews, price, listPrice], [62, 23.8, 32.13]);
  passed('a sync brings a later review, and with the plug-in the prices that the shop shows');

  const isOffered = async (changes) => (await after('post', { sku: 'SEED-TRAY', ...changes }, 'SEED-TRAY')).available;
  assert.deepEqual([await isOffered({ post_password: 'x' }), await isOffered({ post_password: '' })], [false, true]);
  assert.equal(await isOffered({ post_status: 'draft' }), false);
  const later = '2099-01-01 00:00:00';
  assert.equal(
    await isOffered({ post_status: 'future', post_date: later, post_date_gmt: later, edit_date: true }),
    false,
  );
  assert.equal((await after('publish', await shop.task('id', 'SEED-TRAY'), 'SEED-TRAY')).available, true);
  passed('a password, a draft made by code and a scheduled publication arrive by webhook');

  assert.equal((await after('change', { sku: 'TEA-POT', stock_status: 'outofstock' }, 'TEA-POT')).available, false);
  assert.equal((await after('change', { sku: 'QUILT-Long', sale_price: '9.50' }, 'DOWN-QUILT')).price, 11.31);
  await after('change', { sku: 'QUILT-Long', stock_status: 'outofstock' }, 'DOWN-QUILT');
  assert.equal(
    (await after('change', { sku: 'QUILT-Short', stock_status: 'outofstock' }, 'DOWN-QUILT')).available,
    false,
  );
  const trashed = await after('trash', 'TIN-CAN', 'TIN-CAN');
  assert.equal(trashed.available, false);
  assert.equal((await after('untrash', trashed.itemId, 'TIN-CAN')).available, true);
  passed("stock, variations' sales and stock, the trash and a restoring arrive by webhook");
}

export async function mendOutage({ shop, server, facts: { partlyRefunded, customer }, open }) {
  await server.stop();
  const page = await open();
  await page.goto(`${shop.url}/product/iron-pan/`, { waitUntil: 'networkidle' });
  await page.getByRole('heading', { name: 'Related products' }).waitFor();
  passed("while the server is down, the theme's own related products show");
  const erasure = await shop.task('erase', 'customer39@shop.example');
  assert.deepEqual([erasure.items_removed, erasure.items_retained], [false, true]);
  const missed = await shop.task('order', 'IRON-PAN');
  await shop.task('trash', 'KNEE-PAD');
  await shop.task('discard', partlyRefunded - 1);
  let price = 30;
  await until('WooCommerce to switch a webhook off', async () => {
    await shop.task('change', { sku: 'OAK-BOARD', regular_price: ++price });
    await shop.task('deliver');
    return (await shop.task('disabled')) > 0;
  });
  const { shops } = await server.command('sync');
  await server.start();
  assert.deepEqual([shops[0].retired, await shop.task('disabled')], [1, 0]);
  assert.equal((await server.get(`orders/${missed}`)).status, 'paid');
  assert.equal((await server.get(`orders/${partlyRefunded - 1}`)).status, 404);
  assert.equal((await server.get('items/OAK-BOARD')).price, Math.round(price * 119) / 100);
  passed('after an outage, sync brings what was missed and switches the webhook on again');
  await shop.task('retry');
  assert.equal((await server.get(`users/${customer}`)).status, 404);
  assert.equal((await shop.task('erase', 'customer38@shop.example')).items_removed, true);
  passed('an erasure during the outage is reported as not done, and is retried');
}
