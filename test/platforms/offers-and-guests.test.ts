import { createHash } from 'node:crypto';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { range } from '../http/shop.js';
import { startTestServer, type TestServer } from '../support/server.js';
import { SHOPPER_SECRET, shopperToken } from '../support/shopper-token.js';
import { deliver, SETTINGS, shopify, woo } from './payloads.js';

let server: TestServer;
beforeAll(async () => {
  server = await startTestServer({ ...SETTINGS, shopperSecret: SHOPPER_SECRET });
  for (const id of range(4)) await deliver(server, 'product.created', woo.product(id + 1, 1)).expect(200);
});
afterAll(() => server.close());

const get = async (path: string) => (await server.storefront.get(`/v1/${path}`)).body;
const hashOf = (address: string) => createHash('sha256').update(address).digest('hex');
const soon = () => new Date(Date.now() + 2000).toISOString().slice(0, 19);

async function rowOf(placement: string, who: object, token = '') {
  const { body } = await server.storefront
    .post('/v1/page')
    .set('x-shopper-token', token)
    .send({ placements: [placement], ...who })
    .expect(200);
  const [{ recommendationId, items }] = body.rows;
  return { recommendationId, ids: items.map(({ itemId }: { itemId: string }) => itemId) };
}

test.each([
  ['has no price yet', { price: '' }, { available: false }],
  ['needs a password', { post_password: 'open sesame' }, { available: false }],
  ['is for search results only', { catalog_visibility: 'search' }, { available: false }],
  ['is a gift card', { type: 'pw-gift-card' }, { available: false }],
  ['is on sale', { price: '15' }, { available: true, price: 15, listPrice: 20 }],
  [
    'is entered net and shown gross',
    { price: '55', alsobought: { price: '66.00', regular_price: '66.00' } },
    { price: 66, listPrice: null },
  ],
  ['is a translation', { alsobought: { price: '20', language: 'de' } }, { attributes: { language: ['de'] } }],
  [
    'has a large picture',
    { images: [{ src: 'https://shop.example/a.jpg', thumbnail: 'https://shop.example/a-300.jpg' }] },
    { imageUrl: 'https://shop.example/a-300.jpg' },
  ],
])('a WooCommerce product that %s', async (_what, fields, expected) => {
  await deliver(server, 'product.updated', woo.product(10, 1, { ...fields, date_modified_gmt: soon() })).expect(200);
  expect(await get('items/10')).toMatchObject(expected);
});

const RUG = [
  { price: '0', stock: 5 },
  { price: '9', stock: 0 },
  { price: '120', stock: 1 },
  { price: '150', stock: 1 },
];

test.each([0, 5])(
  'a product costs the lowest price above 0 that can be bought (variations of minute %i)',
  async (minute) => {
    const variants = RUG.map(({ price, stock }, at) =>
      shopify.variant(200 + at, { price, inventory_quantity: stock, inventory_management: 'shopify' }),
    );
    await deliver(server, 'products/update', shopify.product(20, 1, { variants })).expect(200);
    const id = 30 + minute;
    await deliver(
      server,
      'product.updated',
      woo.product(id, 1, { type: 'variable', price: '0', variations: range(4).map((at) => id * 10 + at) }),
    ).expect(200);
    for (const [at, { price, stock }] of RUG.entries()) {
      const fields = { type: 'variation', parent_id: id, price, stock_status: stock ? 'instock' : 'outofstock' };
      await deliver(server, 'product.updated', woo.product(id * 10 + at, minute, fields)).expect(200);
    }
    expect([await get('items/20'), await get(`items/${id}`)]).toMatchObject(
      Array(2).fill({ available: true, price: 120 }),
    );
  },
);

test('a product of which only the free swatch is left is not offered', async () => {
  const variants = RUG.slice(0, 2).map(({ price, stock }, at) =>
    shopify.variant(210 + at, { price, inventory_quantity: stock, inventory_management: 'shopify' }),
  );
  await deliver(server, 'products/update', shopify.product(21, 1, { variants })).expect(200);
  expect((await get('items/21')).available).toBe(false);
});

test('guests are known by the hash of their address, which opens nothing to an account or a browser that types it', async () => {
  const billing = { email: 'Guest@Example.com' };
  for (const id of [1, 2])
    await deliver(server, 'order.created', woo.order(100 + id, 1, [woo.line(id, id)], { billing })).expect(200);
  const meta_data = [{ key: '_alsobought_visitor', value: 'a-stranger' }];
  await deliver(server, 'order.created', woo.order(103, 1, [woo.line(3, 3)], { billing, meta_data })).expect(200);
  await deliver(server, 'order.created', woo.order(104, 1, [woo.line(4, 4)], { billing, customer_id: 8 })).expect(200);
  expect((await rowOf('buy-again', { userId: hashOf('guest@example.com') })).ids.sort()).toEqual(['1', '2', '3']);
  expect((await rowOf('buy-again', { userId: '8' })).ids).toEqual(['4']);
  expect((await rowOf('buy-again', { visitorId: 'a-stranger' })).ids).toEqual([]);
});

test("a Shopify guest's order is credited to their click, and their browser keeps what it has viewed", async () => {
  const visitorId = 'a-shopify-guest';
  const { recommendationId, ids } = await rowOf('new', { visitorId, filter: 'price = 20' });
  const events = [
    { visitorId, type: 'view', itemId: ids[0], recommendationId },
    { visitorId, type: 'view', itemId: ids[1] },
  ];
  await server.storefront.post('/v1/events').send({ events }).expect(200);
  const placed = { created_at: soon(), processed_at: soon(), updated_at: soon(), customer: shopify.customer(77) };
  const note_attributes = [{ name: '__alsobought_visitor', value: visitorId }];
  await deliver(
    server,
    'orders/create',
    shopify.order(300, 1, [shopify.line(1, Number(ids[0]))], { ...placed, note_attributes }),
  ).expect(200);
  expect((await rowOf('recently-viewed', { visitorId })).ids.sort()).toEqual(ids.slice(0, 2).sort());
  const { placements } = (await server.admin.get('/v1/admin/revenue')).body;
  expect(placements).toContainEqual(expect.objectContaining({ placement: 'new', clicks: 1, revenue: 20 }));
  await deliver(server, 'customers/delete', shopify.customer(77)).expect(200);
  expect((await rowOf('recently-viewed', { visitorId })).ids).toEqual([]);
});

test("a guest's order stays the guest's when someone signs in at that browser, who gets only what came after it", async () => {
  const visitorId = 'a-shared-browser';
  const view = (itemId: string, timestamp: number) => ({
    visitorId,
    type: 'view',
    itemId,
    timestamp: new Date(timestamp).toISOString(),
  });
  await server.storefront
    .post('/v1/events')
    .send({ events: [view('1', Date.now() - 9000), view('2', Date.now())] })
    .expect(200);
  const order = { visitorId, timestamp: new Date(Date.now() - 5000).toISOString(), lines: [{ itemId: '3' }] };
  await server.storefront.put('/v1/orders/shared').send(order).expect(200);
  expect((await rowOf('recently-viewed', { visitorId }, shopperToken('next'))).ids).toEqual(['2']);
  expect((await get('orders/shared')).userId).toMatch(/^visitor:/);
});

test('what awaits a bank transfer is not offered to its buyer, until the order is cancelled', async () => {
  const order = (status: string) =>
    woo.order(500, 1, [woo.line(1, 2)], {
      customer_id: 9,
      status,
      date_created_gmt: soon(),
      date_modified_gmt: soon(),
    });
  await deliver(server, 'order.created', order('on-hold')).expect(200);
  expect((await rowOf('for-you', { userId: '9' })).ids).not.toContain('2');
  await deliver(server, 'order.updated', order('cancelled')).expect(200);
  expect((await rowOf('for-you', { userId: '9' })).ids).toContain('2');
});
