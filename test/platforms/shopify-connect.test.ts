import { createHash } from 'node:crypto';
import { fileURLToPath } from 'node:url';
import { runInNewContext } from 'node:vm';
import { Liquid } from 'liquidjs';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { startConnect } from '../../src/service/jobs/connect.js';
import { SETTINGS as ALL_SETTINGS } from '../../src/service/settings.js';
import { holdTable } from '../support/training.js';
import { readPlatformSettings } from '../../src/settings/platforms.js';
import { range } from '../http/shop.js';
import { runCli, startCli } from '../support/cli.js';
import { startTestServer, type TestServer } from '../support/server.js';
import { dump } from './dump.js';
import { at, deliver, SECRET, SETTINGS, SHOP_URL, shopify } from './payloads.js';
import { CLIENT_ID, connection, startStore } from './shopify-store.js';

const SHOPPER_SECRET = 'the-secret-of-the-$&-shoppers';
const gid = (type: string, id: number) => `gid://shopify/${type}/${id}`;
const money = (amount: string) => ({ shopMoney: { amount } });

function product(id: number, handle = `product-${id}`, { tracked = true, inventoryQuantity = 5 } = {}) {
  const variant = { id: gid('ProductVariant', id * 10), sku: `SKU-${id}`, price: '20.00', inventoryPolicy: 'DENY' };
  return {
    ...{ id: gid('Product', id), title: `Product ${id}`, handle, status: 'ACTIVE', tags: ['new'], productType: 'Gear' },
    ...{ createdAt: at(0), updatedAt: at(1), publishedAt: at(0), category: { fullName: 'Sport > Camping' } },
    featuredMedia: { preview: { image: { url: `https://cdn.example/${id}.jpg` } } },
    variants: connection([{ ...variant, inventoryQuantity, inventoryItem: { tracked } }]),
  };
}

const customer = (id: number, emailAddress = `buyer${id}@example.com`) => ({
  id: gid('Customer', id),
  defaultEmailAddress: { emailAddress },
});

function order(id: number, buyer: number, productIds: number[], updatedAt = at(id)) {
  const lines = productIds.map((productId) => ({
    ...{ id: gid('LineItem', id * 100 + productId), product: product(productId), quantity: 3, currentQuantity: 2 },
    ...{ originalUnitPriceSet: money('20.0'), discountAllocations: [{ allocatedAmountSet: money('6.0') }] },
  }));
  return {
    ...{ id: gid('Order', id), name: `#${id}`, customer: customer(buyer), currencyCode: 'EUR', createdAt: at(id) },
    ...{ updatedAt, displayFinancialStatus: 'PARTIALLY_REFUNDED', lineItems: connection(lines) },
  };
}

let server: TestServer;
let store: Awaited<ReturnType<typeof startStore>>;
let env: Record<string, string>;
let snippet: string;

const get = async (path: string) => (await server.storefront.get(`/v1/${path.replace('#', '%23')}`)).body;

beforeAll(async () => {
  [server, store] = await Promise.all([startTestServer({ ...SETTINGS, shopperSecret: SHOPPER_SECRET }), startStore()]);
  env = {
    ...{ DATABASE_URL: server.db.url, ALSOBOUGHT_SHOP_URL: SHOP_URL, ALSOBOUGHT_SHOPPER_SECRET: SHOPPER_SECRET },
    ...{
      ALSOBOUGHT_SHOPIFY_STORE: store.url,
      ALSOBOUGHT_SHOPIFY_CLIENT_ID: CLIENT_ID,
      ALSOBOUGHT_SHOPIFY_SECRET: SECRET,
    },
  };
  store.products = [product(1, 'trail-cap'), product(2, 'wool-socks'), product(3), product(4), product(5), product(6)];
  store.products.push(product(7, 'sold-out', { inventoryQuantity: 0 }));
  store.products.push(product(8, 'made-to-order', { inventoryQuantity: 0, tracked: false }));
  store.customers = [customer(900, 'first@example.com')];
  store.orders = Array.from({ length: 120 }, (_, at) =>
    order(at + 1, 100 + (at % 30), [1 + (at % 6), 1 + ((at + 2) % 6)]),
  );
});
afterAll(() => (store.close(), server.close()));

test('connect names what is wrong with the credentials, and stores nothing', async () => {
  const connect = (own = {}) => runCli(['connect', 'shopify', '--url', server.url], { env: { ...env, ...own } });
  const wrong = await connect({ ALSOBOUGHT_SHOPIFY_SECRET: 'a-mistyped-secret' });
  expect(wrong).toMatchObject({ status: 1, stderr: expect.stringContaining('Check ALSOBOUGHT_SHOPIFY_CLIENT_ID and') });
  expect(wrong.stderr).not.toContain('mistyped');
  const scope = store.scopes.shift()!;
  expect((await connect()).stderr).toContain('lacks these scopes: read_products.');
  store.scopes.push(scope);
  expect((await server.admin.get('/v1/admin/keys')).body.keys).toEqual([]);
});

test('connect, interrupted and run again, joins the store to what files brought, and trains', async () => {
  const files = ['products_export.csv', 'orders_export.csv'].map((name) =>
    fileURLToPath(new URL(`../ingest/fixtures/shopify/${name}`, import.meta.url)),
  );
  expect((await runCli(['import', ...files], { env })).status).toBe(0);

  store.slow = true;
  const first = startCli(['connect', 'shopify', '--url', server.url], { env });
  await expect.poll(async () => (await get('users/900')).orders).toEqual(['#1001']);
  first.child.kill('SIGINT');
  expect(await first.finished).toMatchObject({ status: 1, stderr: expect.stringContaining('Interrupted') });

  store.slow = false;
  const { status, stdout, stderr } = await runCli(['connect', 'shopify'], { env });
  expect(status, stderr).toBe(0);
  expect(stderr).toMatch(/8 products read, 120 orders read[^]*Version 1 of the model is active/);
  snippet = stdout;
  expect(store.subscriptions.map(({ uri }) => uri)).toEqual(Array(10).fill(`${server.url}/v1/webhooks/shopify`));
  expect((await server.admin.get('/v1/admin/keys')).body.keys).toMatchObject([{ origins: [SHOP_URL, store.url] }]);
  expect([store.throttled > 0, store.tokens.length > 4]).toEqual([true, true]);

  expect(await get('items/1')).toMatchObject({
    ...{ itemId: 'trail-cap', title: 'Product 1', categories: ['Gear', 'Sport > Camping'] },
    ...{ imageUrl: 'https://cdn.example/1.jpg', url: `${SHOP_URL}/products/trail-cap` },
  });
  const available = async (id: string) => (await get(`items/${id}`)).available;
  expect(await Promise.all(['sold-out', 'made-to-order', 'steel-flask'].map(available))).toEqual([false, true, false]);
  expect(await get('orders/#3')).toMatchObject({ userId: '102', status: 'paid', total: 72 });
  expect((await get(`users/${createHash('sha256').update('first@example.com').digest('hex')}`)).status).toBe(404);
  for (const secret of [SECRET, CLIENT_ID, SHOPPER_SECRET, 'shpat_', '@example.com']) {
    expect((await dump(server.db)) + stderr).not.toContain(secret);
  }
});

test('a webhook, which does not say whether stock is counted, keeps what connect learned', async () => {
  for (const id of [7, 8]) {
    const variants = [shopify.variant(id * 10, { inventory_quantity: 0 })];
    await deliver(server, 'products/update', shopify.product(id, 2, { variants })).expect(200);
    expect(await get(`items/${id}`)).toMatchObject({ url: `${SHOP_URL}/products/product-${id}`, available: id === 8 });
  }
});

test("the snippet's token opens the customer's own rows, and the secret stays out of the page", async () => {
  const render = (context: object) =>
    new Liquid({ strictFilters: true }).parseAndRender(snippet, {
      ...{
        shop: { currency: 'EUR' },
        routes: { cart_update_url: '/de/cart/update' },
        cart: { items: [], item_count: 0 },
      },
      ...context,
    });
  const cart = { items: [{ product_id: 3 }, { product_id: 4 }, { product_id: 3 }], item_count: 3 };
  const page: string = await render({
    request: { page_type: 'product' },
    product: { id: 5 },
    customer: { id: 900 },
    cart,
  });
  const attributes = Object.fromEntries([...page.matchAll(/ (data-[\w-]+)="(.*?)"/g)].map((match) => match.slice(1)));
  expect(attributes).toMatchObject({ 'data-server': server.url, 'data-item': '5', 'data-in-cart': '3,4' });
  expect(page).toContain('<alsobought-row placement="similar" item="5">');
  expect(page).not.toContain('secret');

  await server.service.model.refresh();
  const { body } = await server
    .as(attributes['data-key'])
    .post('/v1/page')
    .set({ origin: SHOP_URL, 'x-shopper-token': attributes['data-shopper'] })
    .send({ placements: ['buy-again'] })
    .expect(200);
  expect(body.rows[0].items.map(({ itemId }: { itemId: string }) => itemId).sort()).toEqual([
    'trail-cap',
    'wool-socks',
  ]);

  const document = new EventTarget();
  const posted: [string, { body: string }][] = [];
  const fetch = async (...request: (typeof posted)[0]) => posted.push(request);
  runInNewContext(/<script>([^]*?)<\/script>/.exec(page)![1], { document, fetch });
  document.dispatchEvent(new CustomEvent('alsobought:visitor', { detail: 'a-browser' }));
  expect(posted[0][0]).toBe('/de/cart/update.js');
  const note_attributes = Object.entries(JSON.parse(posted[0][1].body).attributes).map(([name, value]) => ({
    name,
    value,
  }));
  await deliver(server, 'orders/create', shopify.order(500, 1, [shopify.line(1, 5)], { note_attributes })).expect(200);
  expect((await get('orders/#500')).userId).toMatch(/^visitor:/);

  const home = await render({ request: { page_type: 'index' } });
  expect(home).toContain('placement="for-you"');
  expect(home).not.toMatch(/data-(shopper|item|cart)/);
});

test('a scheduled training first mends what the webhooks missed', async () => {
  store.orders.push(order(501, 100, [3], new Date().toISOString()));
  store.products.splice(5, 1);
  store.subscriptions.pop();
  const scheduled = await startTestServer({ db: server.db, ...readPlatformSettings(env), schedule: '* * * * * *' });
  onTestFinished(() => scheduled.close());
  await expect.poll(() => scheduled.log.join()).toContain('training ended');
  const [synced, trained] = scheduled.log.map((line) => JSON.parse(line)).filter(({ msg }) => msg.endsWith('ended'));
  expect([synced, trained]).toMatchObject([
    { msg: 'sync ended', orders: 1, retired: 1, webhooks: 1 },
    { msg: 'training ended' },
  ]);
  expect([(await get('orders/#501')).status, (await get('items/6')).available]).toEqual(['paid', false]);
});

test.each([
  ['was last read two days ago', '-2 days'],
  ['was last read by a clock a year ahead', '1 year'],
])('a server that never trains reads a shop that %s', async (_, when) => {
  await server.db.pool.query(`DELETE FROM jobs WHERE kind = 'sync'`);
  // The first server has no credentials, and must not be the one that tries.
  await server.service.jobs.stop();
  await server.db.pool.query('UPDATE platform_connections SET synced_at = now() + $1::interval', [when]);
  const serving = await startTestServer({ db: server.db, env, serveOnly: true });
  onTestFinished(() => serving.close());
  await expect.poll(() => serving.log.join()).toMatch(/"succeeded".*"orders":[1-9].*sync ended/);
});

test('a server connects by stored settings, and another takes over when it stops', async () => {
  const first = await startTestServer();
  onTestFinished(() => first.close());
  const stored = [...ALL_SETTINGS].filter(([, { name, stored }]) => stored && name in env);
  const changes = Object.fromEntries(stored.map(([key, { name }]) => [key, env[name]]));
  await first.admin.patch('/v1/admin/settings').send(changes).expect(200);
  const { longWork, settings, jobs } = first.service;
  const release = await holdTable(first.db, 'platform_connections');
  await startConnect(longWork, settings, { platform: 'shopify', url: first.url }, jobs.options('api'));
  await Promise.all([jobs.stop(), release()]);

  const second = await startTestServer({ db: first.db });
  onTestFinished(() => second.close());
  const connects = async () => (await second.admin.get('/v1/admin/jobs?kind=connect').expect(200)).body.jobs;
  await expect.poll(connects).toMatchObject([
    { status: 'succeeded', progress: { phase: 'training' }, result: { version: 1, serverUrl: first.url } },
    { status: 'failed', code: 'interrupted' },
  ]);
  const shown = (await second.admin.get('/v1/admin/jobs')).text + first.log.join() + second.log.join();
  for (const secret of [settings.shopperSecret, settings.shopify.secret]) expect(shown).not.toContain(secret);
});

test('a sync reads what webhooks leave out: gift cards, struck prices, and variants past the hundredth', async () => {
  const variants = range(120).map((at) => ({
    ...{ id: gid('ProductVariant', 5000 + at), inventoryPolicy: 'DENY', inventoryItem: { tracked: true } },
    ...(at < 100
      ? { price: '5.00', inventoryQuantity: 0 }
      : { price: '30.00', compareAtPrice: '40.00', inventoryQuantity: 2 }),
  }));
  store.products.push({ ...product(50), variants: connection(variants) }, { ...product(51), isGiftCard: true });
  expect((await runCli(['sync'], { env })).status).toBe(0);
  const described = range(100).map((at) => shopify.variant(5000 + at, { price: '5.00', inventory_quantity: 0 }));
  const variant_gids = variants.map(({ id }) => ({ admin_graphql_api_id: id }));
  const updated_at = new Date().toISOString();
  await deliver(
    server,
    'products/update',
    shopify.product(50, 0, { variants: described, variant_gids, updated_at }),
  ).expect(200);
  await deliver(server, 'products/update', shopify.product(51, 0, { updated_at })).expect(200);
  expect([await get('items/50'), await get('items/51')]).toMatchObject([
    { available: true, price: 30, listPrice: 40 },
    { available: false },
  ]);
});

test.each([
  ['e-mail addresses', /email/i, '100'],
  ['customers', /customer/, null],
])(
  "connect goes on where Shopify refuses %s, and its key serves every market's domain",
  async (what, denied, buyer) => {
    const fresh = await startTestServer({ ...SETTINGS, shopperSecret: SHOPPER_SECRET });
    onTestFinished(() => fresh.close());
    Object.assign(store, { denied, scopes: [...store.scopes, 'read_markets'], orders: store.orders.slice(0, 3) });
    const { status, stdout } = await runCli(['connect', 'shopify', '--url', fresh.url, '--json'], {
      env: { ...env, DATABASE_URL: fresh.db.url },
    });
    expect(status).toBe(0);
    const { warnings, publicKey } = JSON.parse(stdout);
    expect(warnings).toContainEqual(expect.stringContaining(`Shopify refuses ${what} to the app`));
    expect((await fresh.storefront.get('/v1/orders/%231').expect(200)).body.userId).toBe(buyer);
    await fresh.service.keys.refresh();
    await fresh.as(publicKey).get('/v1/trending').set({ origin: 'https://boutique.example' }).expect(200);
  },
);
