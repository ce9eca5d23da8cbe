/** Against a stand-in for the REST API. scripts/try-woocommerce.js does the same with the real one, and checks its OAuth. */
import { readdirSync } from 'node:fs';
import { unzipSync } from 'fflate';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { syncConnectedShops } from '../../src/service/jobs/sync.js';
import { syncShop, type SyncOptions } from '../../src/platforms/sync.js';
import { woocommerceSource } from '../../src/platforms/woocommerce/source.js';
import { readConnections, saveConnection } from '../../src/store/platforms/connections.js';
import { runCli } from '../support/cli.js';
import { startTestServer, type TestServer } from '../support/server.js';
import { deliver, SECRET, SETTINGS, woo } from './payloads.js';
import { listen, type Reply } from './stand-in.js';

type Row = { id: number; status?: string; date_modified_gmt?: string };

const refunded = { quantity: -1, meta_data: [{ key: '_refunded_item_id', value: '1' }] };
const routes: Record<string, Row[]> = {
  webhooks: [],
  'products/categories': [
    { id: 1, name: 'Home', parent: 0 },
    { id: 2, name: 'Cups &amp; Mugs', parent: 1 },
  ] as Row[],
  products: [
    woo.product(1, 1, { variations: [3], categories: [{ id: 2, name: 'Cups &amp; Mugs' }] }),
    woo.product(2, 1),
  ],
  'products/1/variations': [{ id: 3, sku: 'MUG-L' } as Row],
  orders: Array.from({ length: 230 }, (_, at) =>
    woo.order(at + 10, 1, [woo.line(1, 1, { quantity: 2 })], { refunds: at === 0 ? [{ id: 9 }] : [] }),
  ),
  'orders/10/refunds': [{ id: 9, line_items: [refunded] } as Row],
};
const faults: Reply[] = [];
const offsets: number[] = [];
let deafPath = '';

function answer(method = '', { pathname, searchParams: query }: URL, body: string): Reply {
  const path = pathname.replace('/wp-json/wc/v3/', '');
  if (query.get('oauth_consumer_key') !== 'ck_1') return [401, { code: 'error', message: 'Consumer key is invalid.' }];
  if (method === 'POST') {
    const id = Number(path.split('/')[1] ?? routes.webhooks.length + 1);
    return [200, (routes.webhooks[id - 1] = { ...routes.webhooks[id - 1], ...JSON.parse(body), id })];
  }
  if (!routes[path]) return [404, { code: 'rest_no_route', message: 'No route' }];
  const rows = routes[path].filter(
    ({ status, date_modified_gmt: modified = '9' }) =>
      (status === 'trash') === (query.get('status') === 'trash') && modified > (query.get('modified_after') ?? ''),
  );
  // As the real list of webhooks does.
  const offset =
    path === 'webhooks'
      ? (Number(query.get('page') ?? 1) - 1) * 100
      : path === deafPath
        ? 0
        : Number(query.get('offset'));
  if (path === 'orders') offsets.push(offset);
  const page = rows.slice(offset, offset + Math.min(Number(query.get('per_page')), 100));
  return [200, page, { 'X-WP-Total': String(rows.length) }];
}

let server: TestServer;
let shop: Awaited<ReturnType<typeof listen>>;
beforeAll(async () => {
  server = await startTestServer(SETTINGS);
  shop = await listen(({ method }, url, body) => faults.shift() ?? answer(method, url, body));
});
afterAll(() => (shop.close(), server.close()));

const get = async (path: string) => (await server.storefront.get(`/v1/${path}`)).body;

async function sync(
  { signal = new AbortController().signal, ...options }: Partial<SyncOptions> = {},
  consumerKey = 'ck_1',
) {
  const settings = {
    ...SETTINGS,
    shopUrl: shop.url,
    woocommerce: { secret: SECRET, consumerKey, consumerSecret: 'cs_1' },
  };
  const [connection] = await readConnections(server.db);
  return syncShop(server.db, woocommerceSource(settings, signal), connection, { full: false, signal, ...options });
}

test('sync asks for connect first', async () => {
  const { status, stderr } = await runCli(['sync'], { env: { DATABASE_URL: server.db.url } });
  expect([status, stderr]).toEqual([1, expect.stringContaining('Run `alsobought connect` first')]);
});

test('a load waits out throttles, goes on where it was interrupted, and misses no order that a deletion moved', async () => {
  await saveConnection(server.db, { platform: 'woocommerce', serverUrl: server.url, publicKey: null });
  faults.push([429, '', { 'Retry-After': '0' }], [503, '<html>', { 'Retry-After': '0' }]);
  const stop = new AbortController();
  const onProgress = (phase: string) => phase === 'orders' && stop.abort(new Error('stopped'));
  await expect(sync({ signal: stop.signal, onProgress })).rejects.toThrow('stopped');
  routes.orders.splice(50, 2);
  await sync();
  expect(offsets.filter((offset) => offset > 0)).toEqual([95, 190]);
  expect(offsets[1]).toBe(95);
  expect((await server.db.pool.query('SELECT FROM orders')).rowCount).toBe(230);
  expect((await get('orders/10')).lines).toEqual([{ itemId: '1', quantity: 1, price: 10 }]);
  expect(await get('items/MUG-L')).toMatchObject({ itemId: '1', categories: ['Home > Cups & Mugs'] });
  expect(routes.webhooks).toMatchObject(
    Array(10).fill({ secret: SECRET, delivery_url: `${server.url}/v1/webhooks/woocommerce` }),
  );
});

test('a later sync reads what has changed, and switches on the webhooks that failed but not those that were paused', async () => {
  routes.orders.push(woo.order(300, 1, [woo.line(1, 1)], { date_modified_gmt: new Date().toISOString().slice(0, 19) }));
  routes.orders[1].status = 'trash';
  const gone = routes.products.pop()!;
  [routes.webhooks[0].status, routes.webhooks[1].status] = ['disabled', 'paused'];
  expect(await sync()).toMatchObject({ orders: 1, retired: 1, webhooks: 1 });
  expect([routes.webhooks[0].status, routes.webhooks[1].status]).toEqual(['active', 'paused']);
  expect([(await get('orders/11')).status, (await get('items/2')).available]).toEqual([404, false]);
  routes.products.push(gone);
  await sync();
  expect((await get('items/2')).available).toBe(true);
});

test('a full sync overrules what a staging copy has left, however late that is dated', async () => {
  const later = { date_modified_gmt: new Date(Date.now() - 1000).toISOString().slice(0, 19) };
  const staged = {
    'product.updated': [
      woo.product(2, 1, { ...later, price: '0.01', permalink: 'https://staging.example/p2' }),
      woo.product(900, 1, { ...later, type: 'variation', parent_id: 1, price: '0.02' }),
    ],
    'order.updated': [woo.order(12, 1, [woo.line(1, 2)], { ...later, status: 'cancelled' })],
  };
  for (const [topic, all] of Object.entries(staged))
    for (const payload of all) await deliver(server, topic, payload).expect(200);
  const state = async () => [
    (await get('items/1')).price,
    (await get('items/2')).price,
    (await get('orders/12')).status,
  ];
  expect(await state()).toEqual([0.02, 0.01, 'cancelled']);
  await sync({ full: true });
  expect([...(await state()), (await get('items/2')).url]).toEqual([
    20,
    20,
    'paid',
    'https://shop.example/product/p2/',
  ]);
});

test("a sync ends in a shop with over 100 webhooks, and says so where a list's pages are all the same", async () => {
  const others = Array.from({ length: 200 }, (_, at) => ({
    id: at + 11,
    name: 'Other',
    topic: 'order.created',
    status: 'active',
    delivery_url: 'https://other.example',
  }));
  routes.webhooks.push(...others);
  expect(await sync()).toMatchObject({ webhooks: 0 });
  deafPath = 'orders';
  await expect(sync({ full: true })).rejects.toThrow('gives the same page of /wc/v3/orders again');
  deafPath = '';
});

test('all reviews arrive, and later ones, and each counts once after its reviewer has become a customer', async () => {
  const review = (id: number, fields = {}) => ({
    ...{
      id,
      product_id: 2,
      reviewer_email: `reader${id}@example.com`,
      rating: 4,
      review: '<p>Good</p>',
      date_created_gmt: '2026-03-01T10:00:00',
    },
    ...fields,
  });
  routes['products/reviews'] = [
    ...Array.from({ length: 161 }, (_, at) => review(at + 1)),
    review(162, { rating: 0 }),
    review(163, { product_id: 777 }),
  ];
  const reviewers = async () =>
    (await server.db.pool.query('SELECT external_id FROM reviews JOIN users ON id = user_id')).rows.map(
      (row) => row.external_id,
    );
  await sync();
  expect(await reviewers()).toHaveLength(161);
  await deliver(
    server,
    'order.created',
    woo.order(400, 1, [woo.line(1, 2)], { customer_id: 70, billing: { email: 'reader1@example.com' } }),
  ).expect(200);
  routes['products/reviews'].push(review(164, { alsobought_customer: 71 }));
  await sync();
  expect(await reviewers()).toHaveLength(162);
  expect(await reviewers()).toEqual(expect.arrayContaining(['70', '71']));
  expect((await get('items/777')).status).toBe(404);
});

test('a shop that lists nothing retires nothing', async () => {
  routes.products = [];
  expect(await sync()).toMatchObject({ retired: 0, warnings: [expect.stringContaining('no products')] });
});

test('a refusal names its remedy', async () => {
  await expect(sync({}, 'ck_2')).rejects.toThrow(/with 401.*ALSOBOUGHT_WOOCOMMERCE_CONSUMER_KEY/);
  faults.push([200, '<html>'], [301, '', { Location: `${shop.url}/elsewhere` }]);
  await expect(sync()).rejects.toThrow('permalinks');
  await expect(sync()).rejects.toThrow('Set ALSOBOUGHT_SHOP_URL');
});

test('a scheduled sync that fails shows in the health checks, until one succeeds', async () => {
  const finding = async () =>
    (await server.admin.get('/v1/admin/health').expect(200)).body.findings.find(({ check }) => check === 'sync');
  const scheduled = (woocommerce: object) =>
    syncConnectedShops(
      server.db,
      { ...SETTINGS, shopUrl: shop.url, woocommerce },
      server.service.jobs.options('schedule'),
    );
  expect(await finding()).toMatchObject({ status: 'ok' });

  await scheduled({ secret: SECRET, consumerKey: 'ck_2', consumerSecret: 'cs_1' });
  expect(await finding()).toMatchObject({
    status: 'warning',
    detail: expect.stringMatching(/WooCommerce.*with 401. Check “Consumer key”/),
  });
  expect(JSON.stringify(await finding())).not.toMatch(/ck_2|cs_1/);

  await server.db.pool.query(`UPDATE platform_connections SET synced_at = now() - interval '73 hours'`);
  await scheduled({});
  expect(await finding()).toMatchObject({
    status: 'problem',
    detail: expect.stringContaining('“Consumer key” is not set'),
  });

  await sync();
  expect(await finding()).toMatchObject({ status: 'ok' });
});

test('the server hands out the plug-in as WordPress takes it', async () => {
  const reply = await fetch(`${server.url}/integrations/alsobought.zip`);
  const files = unzipSync(new Uint8Array(await reply.arrayBuffer()));
  const main = Buffer.from(files['alsobought/alsobought.php']).toString();
  expect(main).toContain('Plugin Name: alsobought');
  const inFolder = readdirSync('integrations/wordpress', { recursive: true, encoding: 'utf8' });
  expect(Object.keys(files).sort()).toEqual(inFolder.filter((name) => name.includes('.')).sort());
});
