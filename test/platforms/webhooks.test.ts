import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { ApiVersion, LogSeverity, shopifyApi } from '@shopify/shopify-api';
import '@shopify/shopify-api/adapters/web-api';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { backUp } from '../../src/store/backup/backup.js';
import { restore } from '../../src/store/backup/restore.js';
import { runCli } from '../support/cli.js';
import { createTestDatabase } from '../support/database.js';
import { createTestFolder } from '../support/folder.js';
import { startTestServer, type TestServer } from '../support/server.js';
import { holdTable } from '../support/training.js';
import { dump } from './dump.js';
import { at, deliver, PERSON, SECRET, SETTINGS, SHOP_URL, shopify, sign, woo } from './payloads.js';

let server: TestServer;
beforeAll(async () => void (server = await startTestServer({ ...SETTINGS, logLevel: 'debug' })));
afterAll(() => server.close());

const send = (topic: string, payload: unknown, headers = {}) => deliver(server, topic, payload, headers).expect(200);
const get = (kind: string, id: unknown) => server.storefront.get(`/v1/${kind}/${encodeURIComponent(String(id))}`);
const item = async (id: unknown) => (await get('items', id).expect(200)).body;
const order = async (id: unknown) => (await get('orders', id).expect(200)).body;
const sha256 = (text: string) => createHash('sha256').update(text).digest('hex');

describe('a signature', () => {
  test("is taken exactly where Shopify's own library takes it", async () => {
    const { webhooks } = shopifyApi({
      ...{ apiKey: 'id', apiSecretKey: SECRET, hostName: 'recs.example', isEmbeddedApp: false },
      ...{ apiVersion: ApiVersion.July26, logger: { level: LogSeverity.Error } },
    });
    const body = '{ "id": 1,\n "title": "Caf\\u00e9 \\/ Größe 🏕" }';
    const cases = [
      [body, sign(body)],
      [`${body} `, sign(body)],
      [body, sign(JSON.stringify(JSON.parse(body)))],
      [body, sign(body, 'another secret')],
      [body, Buffer.from(sign(body), 'base64').toString('hex')],
      [body, sign(body).slice(0, -2)],
      [body, ''],
    ];
    const verdicts = [];
    for (const [rawBody, signature] of cases) {
      const headers = {
        ...{ 'X-Shopify-Hmac-Sha256': signature, 'X-Shopify-Topic': 'products/update', 'X-Shopify-Webhook-Id': '1' },
        ...{ 'X-Shopify-Shop-Domain': 'shop.myshopify.com', 'X-Shopify-API-Version': '2026-07' },
      };
      const rawRequest = new Request(server.url, { method: 'POST', headers });
      const { valid } = await webhooks.validate({ rawBody, rawRequest });
      const { status } = await server.as().post('/v1/webhooks/shopify').type('json').set(headers).send(rawBody);
      verdicts.push([valid, status]);
    }
    expect(verdicts).toEqual([[true, 200], ...Array(6).fill([false, 401])]);
    expect((await item(1)).title).toBe('Café / Größe 🏕');
  });

  test("is needed for all but WooCommerce's ping, and no key stands in for it", async () => {
    await deliver(server, 'product.created', woo.product(2, 1), { 'X-WC-Webhook-Signature': sign('{}') }).expect(401);
    await server.admin.post('/v1/webhooks/woocommerce').send(woo.product(2, 1)).expect(401);
    await get('items', 2).expect(404);
    await server.as().post('/v1/webhooks/woocommerce').type('form').send('webhook_id=4').expect(200);
    await server.as().post('/v1/webhooks/shopify').type('form').send('webhook_id=4').expect(401);
  });

  test('opens nothing on a server without the secret', async () => {
    const bare = await startTestServer({ db: server.db });
    onTestFinished(() => bare.close());
    const signed = { 'X-Shopify-Hmac-Sha256': sign('{"id":3}', '') };
    const { body } = await deliver(bare, 'products/create', { id: 3 }, signed).expect(401);
    expect(body.detail).toContain('ALSOBOUGHT_SHOPIFY_SECRET');
    await bare.as().post('/v1/webhooks/woocommerce').type('form').send('webhook_id=4').expect(401);
  });
});

test('a topic of no use is acknowledged, and a body that does not fit its topic is refused', async () => {
  expect((await send('themes/publish', { id: 1 })).body).toEqual({ ignored: true });
  await send('product.updated', { code: 'woocommerce_rest_product_invalid_id', data: { status: 404 } });
  const { body } = await deliver(server, 'orders/create', { id: 4, name: '#4' }).expect(400);
  expect(body).toMatchObject({ code: 'invalid_payload', detail: expect.stringContaining('line_items') });
});

test('a delivery whose commit fails is not acknowledged, and leaves nothing', async () => {
  const release = await holdTable(server.db, 'orders');
  const reply = deliver(server, 'orders/create', shopify.order(5, 1, [shopify.line(1, 5)])).then(
    ({ status }) => status,
  );
  const cancel = `SELECT pg_cancel_backend(pid) FROM pg_stat_activity WHERE datname = current_database() AND wait_event = 'relation'`;
  await expect.poll(async () => (await server.db.pool.query(cancel)).rowCount).toBeGreaterThan(0);
  expect(await reply.finally(release)).toBe(503);
  await get('items', 5).expect(404);
});

test("a burst of deliveries that wait for the database holds up none of the storefront's writes", async () => {
  const release = await holdTable(server.db, 'platform_facts');
  const burst = Promise.all(
    Array.from({ length: 12 }, (_, minute) =>
      send('products/update', shopify.product(6, minute, { title: `<${minute}>` })),
    ),
  );
  const waiting = `SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'`;
  await expect.poll(async () => (await server.db.pool.query(waiting)).rowCount).toBeGreaterThan(0);
  const { status } = await server.storefront.put('/v1/orders/6').send({ lines: [{ itemId: 'other' }] });
  const { rowCount } = await server.db.pool.query(waiting).finally(release);
  await burst;
  expect([status, rowCount, (await item(6)).title]).toEqual([200, 1, '<11>']);
});

describe('from Shopify', () => {
  test('a product is an item that all its names find, with ids beyond 2^53', async () => {
    const id = 9_007_199_254_740_993n;
    const variants = [shopify.variant(id + 2n, { price: '31.50' }), shopify.variant(id + 4n, { price: '29.90' })];
    const fields = {
      ...{ title: 'Ridge Tent', handle: 'zelt-größe', body_html: '<p>Dry &amp; light</p>', vendor: 'Fjell' },
      ...{ product_type: 'Tents', tags: 'summer, two people', image: { src: 'https://cdn.example/tent.jpg' } },
      ...{ options: [{ name: 'Pole length', values: ['Short', 'Long'] }], variants },
    };
    await send('products/create', shopify.product(id, 1, fields));
    await send('orders/create', shopify.order(id, 2, [shopify.line(1, id)], { customer: shopify.customer(id) }));
    const names = [id, `gid://shopify/Product/${id}`, 'zelt-größe', `SKU-${id + 2n}`];
    for (const name of [...names, `gid://shopify/ProductVariant/${id + 4n}`]) {
      expect(await item(name)).toMatchObject({
        ...{ itemId: '9007199254740993', title: 'Ridge Tent', description: 'Dry & light', brand: 'Fjell' },
        ...{ categories: ['Tents'], price: 29.9, imageUrl: 'https://cdn.example/tent.jpg', available: true },
        ...{ url: `${SHOP_URL}/products/zelt-gr%C3%B6%C3%9Fe`, createdAt: at(0) },
        attributes: { pole_length: ['Short', 'Long'], tags: ['summer', 'two people'] },
      });
    }
    expect(await order(`#${id}`)).toMatchObject({ userId: `${id}`, lines: [{ itemId: `${id}` }] });
  });

  test("an update leaves the merchant's own fields alone", async () => {
    await send('products/create', shopify.product(10, 1, { tags: 'old' }));
    const own = { hidden: true, group: 'g', attributes: { tags: ['old'], margin: 0.4 } };
    await server.storefront.patch('/v1/items/10').send(own).expect(200);
    await send('products/update', shopify.product(10, 2));
    const { hidden, group, attributes } = await item(10);
    expect({ hidden, group, attributes }).toEqual({ ...own, attributes: { margin: 0.4 } });
  });

  test('a product is available while it is on sale and in stock, or its stock is not known to be counted', async () => {
    const after = async (minute: number, variant: object, fields = {}) => {
      await send(
        'products/update',
        shopify.product(11, minute, { variants: [shopify.variant(110, variant)], ...fields }),
      );
      return (await item(11)).available;
    };
    expect(await after(1, { inventory_quantity: 0 })).toBe(true);
    expect(await after(2, { inventory_quantity: 3 })).toBe(true);
    expect(await after(3, { inventory_quantity: 0 })).toBe(false);
    expect(await after(4, { inventory_quantity: 0, inventory_policy: 'continue' })).toBe(true);
    expect(await after(5, {}, { status: 'draft' })).toBe(false);
    expect(await after(6, {}, { published_at: null })).toBe(false);
    expect(await after(7, {})).toBe(true);
    await send('variants/out_of_stock', shopify.variant(110, { product_id: 11 }), { 'X-Shopify-Triggered-At': at(8) });
    expect((await item(11)).available).toBe(false);
    expect(await after(9, {})).toBe(true);
    await send('products/delete', { id: 11 });
    expect(await after(10, {})).toBe(false);
  });

  test('a SKU that two products share finds neither, and a handle passes from a deleted product to a new one', async () => {
    for (const id of [12, 13]) {
      await send('products/create', shopify.product(id, 1, { variants: [shopify.variant(id * 10, { sku: 'N/A' })] }));
    }
    await get('items', 'N/A').expect(404);
    await send('products/create', shopify.product(14, 2, { handle: 'product-12' }));
    await send('products/delete', { id: 12 });
    expect([(await item('product-12')).itemId, (await item('N/A')).itemId]).toEqual(['14', '13']);
  });

  test('an order has its lines after discounts, less what was refunded', async () => {
    const discounted = { quantity: 3, price: '19.90', discount_allocations: [{ amount: '5.00' }, { amount: '0.70' }] };
    const lines = [shopify.line(1, 20, discounted), shopify.line(2, 21), shopify.line(3, null)];
    await send('orders/create', shopify.order(20, 1, lines, { financial_status: 'pending' }));
    expect((await order('#20')).status).toBe('unpaid');
    await send('orders/paid', shopify.order(20, 1, lines, { customer: shopify.customer(20) }));
    expect(await order('#20')).toMatchObject({
      status: 'paid',
      userId: '20',
      currency: 'EUR',
      timestamp: at(0),
      total: 74,
    });

    await send('refunds/create', shopify.refund(1, 20, 1, 2));
    await send('refunds/create', shopify.refund(2, 20, 2, 1));
    expect(await order('#20')).toMatchObject({ userId: '20', lines: [{ itemId: '20', quantity: 1, price: 18 }] });
    await send('refunds/create', shopify.refund(3, 20, 1, 1));
    expect((await order('#20')).status).toBe('refunded');
    expect((await get('users', 20)).body.events).toEqual([]);
    await send('orders/delete', { id: 20 });
    await get('orders', '#20').expect(404);
  });

  test('a redacted customer is gone, and a late delivery does not bring them back', async () => {
    const theirs = shopify.order(7_654_321, 1, [shopify.line(1, 30)], { customer: shopify.customer(1_234_567) });
    await send('orders/create', theirs);
    await send('orders/create', shopify.order(31, 1, [shopify.line(1, 30)]));
    const request = { shop_id: 1, customer: shopify.customer(1_234_567) };
    await send('customers/data_request', request);
    expect(server.log.join()).toContain('asked Shopify for their data');
    await get('users', 1_234_567).expect(200);

    await send('customers/redact', { ...request, orders_to_redact: [31] });
    await send('orders/updated', theirs);
    await get('orders', '#31').expect(404);
    expect(await dump(server.db)).not.toMatch(/\b(1234567|7654321)\b/);
  });
});

describe('from WooCommerce', () => {
  test('a product is an item, and its variations are its names', async () => {
    const variation = { type: 'variation', parent_id: 50, sku: 'MUG-L', price: '99', stock_status: 'outofstock' };
    await send('product.updated', woo.product(51, 9, variation));
    const fields = {
      ...{ type: 'variable', name: 'Tea &amp; Coffee Mug', sku: 'MUG', price: '7.5', variations: [51, 52] },
      ...{ categories: [{ id: 3, name: 'Cups &amp; Mugs' }], attributes: [{ name: 'Size', options: ['S', 'L'] }] },
    };
    await send('product.created', woo.product(50, 1, fields));
    await send('product.deleted', { id: 52 });
    for (const name of [50, 51, 52, 'MUG', 'MUG-L']) {
      expect(await item(name)).toMatchObject({
        ...{ itemId: '50', title: 'Tea & Coffee Mug', price: 7.5, categories: ['Cups & Mugs'], available: true },
        ...{ url: `${SHOP_URL}/product/p50/`, attributes: { size: ['S', 'L'] } },
      });
    }
  });

  test('a product follows the prices and stock of its variations, which come without it', async () => {
    await send('product.created', woo.product(40, 1, { type: 'variable', price: '10', variations: [41, 42] }));
    const after = async (id: number, minute: number, fields: object) => {
      await send('product.updated', woo.product(id, minute, { type: 'variation', parent_id: 40, ...fields }));
      const { price, available } = await item(40);
      return [price, available];
    };
    expect(await after(41, 2, { price: '12', stock_status: 'outofstock' })).toEqual([10, true]);
    expect(await after(42, 3, { price: '8' })).toEqual([8, true]);
    expect(await after(42, 4, { price: '8', status: 'private' })).toEqual([12, false]);
    expect(await after(40, 5, { type: 'variable', parent_id: 0, price: '15', variations: [41, 42] })).toEqual([
      15,
      true,
    ]);
  });

  test("a SKU of digits gives way to another product's id", async () => {
    await send('product.created', woo.product(53, 1, { sku: '54' }));
    await send('order.created', woo.order(55, 1, [woo.line(1, 54)]));
    await send('product.created', woo.product(54, 1));
    expect([(await item(53)).title, (await item(54)).title]).toEqual(['Product 53', 'Product 54']);
    expect((await order(55)).lines).toMatchObject([{ itemId: '54' }]);
  });

  test('a staging copy changes nothing, and the health checks name it', async () => {
    const from = (site: string) => ({ 'X-WC-Webhook-Source': site });
    const check = async () =>
      (await server.admin.get('/v1/admin/health')).body.findings.find(({ check }) => check === 'other-sites');
    for (const [price, site] of [`${SHOP_URL}/`, 'http://www.Shop.example/', `${SHOP_URL}/de/`].entries()) {
      await send('product.updated', woo.product(58, price, { price }), from(site));
      expect((await item(58)).price).toBe(price);
    }
    await send('order.created', woo.order(59, 1, [woo.line(1, 58)], { customer_id: 59 }));
    const before = await check();
    for (const site of [
      'https://staging.shop.example/',
      `${SHOP_URL}:8443/`,
      `${SHOP_URL}/qa/`,
      `${SHOP_URL}/staging/`,
    ]) {
      await send('product.updated', woo.product(58, 9, { price: '0.01' }), from(site));
      await send('customer.deleted', { id: 59 }, from(site));
    }
    expect([(await item(58)).price, (await get('users', 59)).status]).toEqual([2, 200]);
    expect([before, await check()]).toMatchObject([
      { status: 'ok' },
      { status: 'warning', detail: expect.stringContaining('/staging/') },
    ]);
  });

  test('a removal that was dated by a clock a year ahead is undone all the same', async () => {
    await send('product.created', woo.product(63, 1));
    await send('product.deleted', { id: 63 });
    await server.db.pool.query(
      `UPDATE platform_facts SET fact = jsonb_set(fact, '{version,0}', $1) WHERE subject = '63' AND slot = 'presence'`,
      [Date.now() + 365 * 86_400_000],
    );
    await send('product.restored', woo.product(63, 1));
    expect((await item(63)).available).toBe(true);
  });

  test('what is in the trash stays there until it is restored', async () => {
    for (const [topic, available] of Object.entries({
      created: true,
      deleted: false,
      updated: false,
      restored: true,
    })) {
      await send(`product.${topic}`, topic === 'deleted' ? { id: 56 } : woo.product(56, 1));
      await send(`order.${topic}`, topic === 'deleted' ? { id: 57 } : woo.order(57, 1, [woo.line(1, 56)]));
      expect([(await item(56)).available, (await get('orders', 57)).ok], topic).toEqual([available, available]);
    }
  });

  test("a guest is the hash of their address, a draft is no order, and the plug-in's fields are read", async () => {
    await send('order.created', woo.order(60, 1, [woo.line(1, 50)], { status: 'checkout-draft' }));
    await get('orders', 60).expect(404);
    const lines = [woo.line(1, 50, { variation_id: 51, quantity: 4, total: '27.00', alsobought_refunded: 1 })];
    await send('order.updated', woo.order(60, 2, lines));
    expect(await order(60)).toMatchObject({
      userId: sha256('quennell.60@example.com'),
      timestamp: at(0),
      lines: [{ quantity: 3, price: 6.75 }],
    });

    const meta_data = [{ id: 1, key: '_alsobought_visitor', value: 'a-browser' }];
    await send('order.created', woo.order(61, 1, lines, { meta_data }));
    await send('order.created', woo.order(62, 1, lines, { meta_data, customer_id: 6 }));
    expect((await get('users', 6)).body.orders.sort()).toEqual(['62']);

    const arg = { customer: 6, address: sha256('quennell.60@example.com'), orders: [60] };
    await send('action.woocommerce_alsobought_erase', { action: 'woocommerce_alsobought_erase', arg });
    for (const id of [60, 62]) await get('orders', id).expect(404);
  });
});

test('a shop that imported files ends with one item for a product and one user for a customer', async () => {
  const files = ['products_export.csv', 'orders_export.csv'].map((name) =>
    fileURLToPath(new URL(`../ingest/fixtures/shopify/${name}`, import.meta.url)),
  );
  const load = async () =>
    expect((await runCli(['import', ...files], { env: { DATABASE_URL: server.db.url } })).status).toBe(0);
  await load();
  const customer = shopify.customer(70, ' First@example.com');
  await send(
    'orders/create',
    shopify.order(1005, 1, [shopify.line(1, 70, { sku: 'CAP-L' }), shopify.line(2, 71)], { customer }),
  );
  await send('products/update', shopify.product(70, 1, { handle: 'summer-cap' }));
  await send('products/update', shopify.product(71, 1, { handle: 'wool-socks' }));
  await get('users', sha256('first@example.com')).expect(404);
  await load();

  const { body } = await get('users', 70).expect(200);
  expect(body.orders).toEqual(['#1005', '#1001']);
  const bought = body.events.map(({ itemId }: { itemId: string }) => itemId);
  expect(bought.sort()).toEqual(['trail-cap', 'trail-cap', 'wool-socks', 'wool-socks']);
  expect([(await item(70)).itemId, (await item('summer-cap')).itemId]).toEqual(['trail-cap', 'trail-cap']);
});

test('no name, address or e-mail is stored or logged', async () => {
  await send('orders/create', shopify.order(80, 1, [shopify.line(1, 80)], { customer: shopify.customer(80) }));
  await send('order.created', woo.order(81, 1, [woo.line(1, 81)], { customer_id: 81 }));
  const all = ((await dump(server.db)) + server.log.join()).toLowerCase();
  expect(all).toContain('#80');
  for (const text of [...Object.values(PERSON), '@example.com', SECRET]) expect(all).not.toContain(text.toLowerCase());
});

test('a restored backup still knows the lines that a refund names', async () => {
  await send('orders/create', shopify.order(85, 1, [shopify.line(1, 85)]));
  const file = join(createTestFolder(), 'shop.backup');
  await backUp(server.db.pool, file);
  const db = await createTestDatabase({ migrated: false });
  await restore(db.pool, file);
  const restored = await startTestServer({ ...SETTINGS, db });
  onTestFinished(() => restored.close().then(() => db.close()));
  await deliver(restored, 'refunds/create', shopify.refund(85, 85, 1, 1)).expect(200);
  expect((await restored.storefront.get('/v1/orders/%2385')).body.status).toBe('refunded');
});

test("shop/redact removes Shopify's orders and customers, which may be loaded again", async () => {
  const theirs = shopify.order(90, 1, [shopify.line(1, 90)], { customer: shopify.customer(90) });
  await send('orders/create', theirs);
  await send('order.created', woo.order(91, 1, [woo.line(1, 91)]));
  await deliver(server, 'shop/redact', { shop_id: 1, customer: { id: 90 } }).expect(400);
  await send('shop/redact', { shop_id: 1, shop_domain: 'shop.myshopify.com' });
  await get('users', 90).expect(404);
  await get('orders', '#90').expect(404);
  await get('orders', 91).expect(200);
  await send('orders/create', theirs);
  expect((await order('#90')).userId).toBe('90');
});
