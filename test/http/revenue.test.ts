import { afterAll, beforeAll, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { deliver, SETTINGS, shopify, woo } from '../platforms/payloads.js';
import { startTestServer, type TestServer } from '../support/server.js';
import { listOf, publicCaller, range, write } from './shop.js';

const DAY = 86_400_000;

let server: TestServer;
beforeAll(async () => {
  server = await startTestServer({ ...SETTINGS, publicEventsPerAddress: 20 });
  await write(
    server,
    'items',
    range(600).map((at) => ({ itemId: `i${at}`, title: `Item ${at}`, aliases: [`sku${at}`] })),
  );
  await server.admin.put('/v1/admin/placements/für dich').send({ list: 'for-you', limit: 4 }).expect(200);
});
afterAll(() => server.close());
beforeEach(async () => {
  await server.service.lists.flush();
  await server.db.pool.query(
    'TRUNCATE events, orders, unpaid_lines, lists_served, sender_counts CASCADE; DELETE FROM experiments',
  );
  await server.service.merchandising.refresh();
});

async function row(placement: string, body = {}, caller = server.storefront) {
  const reply = await caller.post('/v1/page').send({ placements: [placement], ...body });
  expect(reply.status, reply.text).toBe(200);
  const [{ items, ...rest }] = reply.body.rows;
  return { ...rest, itemIds: items.map(({ itemId }) => itemId) };
}
const click = ({ recommendationId, itemIds }, fields = {}) =>
  write(server, 'events', [{ userId: 'ann', type: 'view', itemId: itemIds[0], recommendationId, ...fields }]);
const order = (id: string, itemId: string, fields = {}, price = 19.9) =>
  server.storefront
    .put(`/v1/orders/${id}`)
    .send({ userId: 'ann', currency: 'EUR', lines: [{ itemId, quantity: 3, price }], ...fields })
    .expect(200);
const revenue = async (query = {}) => (await server.admin.get('/v1/admin/revenue').query(query).expect(200)).body;
const placements = async (query = {}) => (await revenue(query)).placements;

const now = () => new Date().toISOString();
const totals = async () => (await revenue()).totals;
const send = (topic: string, payload: object) => deliver(server, topic, payload).expect(200);
const wooOrder = (id: number, lines: object[], fields = {}) =>
  send('order.updated', woo.order(id, 0, lines, { date_created_gmt: now(), date_modified_gmt: now(), ...fields }));
const shopifyOrder = (id: number, lines: object[], fields = {}) =>
  send('orders/updated', shopify.order(id, 0, lines, { created_at: now(), processed_at: now(), ...fields }));

describe('credit', () => {
  const only = (itemId: string, placement = 'new') => row(placement, { filter: `itemId = "${itemId}"` });

  test('goes to the list that a line names, with no shopper, if the list held the item', async () => {
    const { recommendationId } = await only('i5');
    await click(await only('i5', 'trending'));
    const lines = [
      { itemId: 'sku5', price: 1, recommendationId },
      { itemId: 'i6', price: 10, recommendationId },
      { itemId: 'i5', price: 100, recommendationId: `${recommendationId}x` },
    ];
    const { body } = await order('1', '', { userId: null, lines });
    expect(body.lines.map((line) => line.recommendationId)).toEqual([recommendationId, undefined, undefined]);
    await order('2', '', { lines: [{ ...lines[0], price: 2 }] });
    await order('1', '', { userId: null, lines: lines.map(({ itemId, price }) => ({ itemId, price })) });
    expect(await placements()).toMatchObject([
      { placement: 'new', orders: 2, revenue: 3 },
      { placement: 'trending', revenue: 0 },
    ]);
  });

  test("goes to the list that a platform's line names", async () => {
    await write(server, 'items', [{ itemId: '71', title: 'A product' }]);
    const value = (await only('71')).recommendationId;
    await wooOrder(71, [woo.line(1, 71, { meta_data: [{ key: '_alsobought', value }] })]);
    await shopifyOrder(72, [shopify.line(1, 71, { properties: [{ name: '_alsobought', value }] })]);
    await wooOrder(73, [woo.line(1, 71, { meta_data: [{ key: '_alsobought', value: { made: 'up' } }] })]);
    expect(await totals()).toMatchObject([{ orders: 2, revenue: 40, shopRevenue: 60 }]);
  });

  test('goes to no test order and no renewal, and only the renewal is a purchase', async () => {
    const shown = await only('i5');
    await click(shown);
    expect((await order('t', 'i5', { test: true })).body).toMatchObject({ test: true, status: 'paid', total: 59.7 });
    const line = { itemId: 'i5', price: 5, recommendationId: shown.recommendationId };
    await order('r', '', { renewal: true, lines: [line] });
    await shopifyOrder(81, [shopify.line(1, 81)], { test: true });
    await shopifyOrder(82, [shopify.line(1, 81)], { source_name: 'subscription_contract' });
    await wooOrder(83, [woo.line(1, 81)], { created_via: 'subscription' });
    expect(await totals()).toMatchObject([{ orders: 0, shopOrders: 3, shopRevenue: 45 }]);
    for (const id of ['%2382', '83']) expect((await server.storefront.get(`/v1/orders/${id}`)).body.renewal).toBe(true);
  });

  test('goes to a click on another colour, or on the grouped product whose parts are bought', async () => {
    await write(server, 'items', [
      { itemId: 'red', title: 'Red', group: 'scarf' },
      { itemId: 'blue', title: 'Blue', group: 'scarf' },
    ]);
    await send('product.created', woo.product(90, 1, { type: 'grouped', grouped_products: [91, 92] }));
    const [colour, set] = [await only('red'), await only('90')];
    for (const shown of [colour, set]) await click(shown);
    const lines = ['blue', '91', 'i1'].map((itemId, at) => ({ itemId, price: 10 ** at }));
    await order('1', '', { lines });
    const { recommendationId } = set;
    await order('2', '', { userId: null, lines: [{ itemId: '92', price: 1000, recommendationId }] });
    expect(await totals()).toMatchObject([{ revenue: 1011, shopRevenue: 1111 }]);
  });

  test('goes to a click of the same day where an order has only a date, which never replaces its time', async () => {
    const day = new Date(Date.now() - 2 * DAY).toISOString().slice(0, 10);
    await click(await only('i5'), { timestamp: `${day}T12:00:00Z` });
    await order('dated', 'i5', { timestamp: day }, 1);
    await order('before', 'i5', { timestamp: `${day}T09:00:00Z` }, 10);
    expect((await order('before', 'i5', { timestamp: day }, 10)).body.timestamp).toBe(`${day}T09:00:00.000Z`);
    expect(await totals()).toMatchObject([{ revenue: 3, shopRevenue: 33 }]);
  });

  test('counts a click and its cart as one click, and a purchase without a currency in the only one', async () => {
    const shown = await only('i5');
    await click(shown);
    await click(shown, { type: 'cart' });
    await order('1', 'i5', {}, 1);
    await order('2', 'i5', { currency: null }, 10);
    expect(await placements()).toEqual([
      { placement: 'new', currency: 'EUR', lists: 1, clicks: 1, orders: 2, revenue: 33 },
    ]);
  });
});

describe("the shop's revenue", () => {
  const shopRevenue = async () => (await totals()).at(0)?.shopRevenue ?? 0;
  const lines = [woo.line(1, 61, { quantity: 3, total: '30.00' }), woo.line(2, 62, { total: '10.00' })];

  test.each([
    ['an amount, without the plug-in', {}, { refunds: [{ id: 1, total: '-12.00', total_tax: '-2.00' }] }, 30],
    ['an amount', {}, { refunds: [{ total: '-9.00' }], alsobought_refunded_amount: 4 }, 36],
    ['a unit', { alsobought_refunded: 1, alsobought_refunded_total: 10 }, { alsobought_refunded_amount: 0 }, 30],
    ["a line's money", { alsobought_refunded: 0, alsobought_refunded_total: 7 }, { alsobought_refunded_amount: 1 }, 32],
    ['a line, less a fee', { alsobought_refunded: 3, alsobought_refunded_total: 25 }, {}, 15],
    ['more than its products cost', {}, { refunds: [{ total: '-44.00' }] }, 0],
  ])("loses WooCommerce's refund of %s", async (_what, ofLine, fields, left) => {
    await wooOrder(60, [{ ...lines[0], ...ofLine }, lines[1]], fields);
    expect(await shopRevenue()).toBe(left);
  });

  test("loses Shopify's refund of an amount, shared among the lines, and has none of the tax in its prices", async () => {
    const taxed = (id: number, price: number) => shopify.line(id, id, { price, tax_lines: [{ price: price / 6 }] });
    await shopifyOrder(63, [taxed(63, 36), taxed(64, 12)], { taxes_included: true });
    expect(await shopRevenue()).toBe(40);
    const refund = { order_id: 63, refund_line_items: [], transactions: [{ kind: 'refund', amount: '4.00' }] };
    await send('refunds/create', { ...refund, id: 1 });
    await send('refunds/create', { ...refund, id: 2, order_adjustments: [{ kind: 'shipping_refund', amount: '-4' }] });
    await send('refunds/create', { ...refund, id: 3, order_adjustments: [{ kind: 'refund_discrepancy', amount: -4 }] });
    expect((await server.storefront.get('/v1/orders/%2363')).body.lines).toMatchObject([{ price: 24 }, { price: 8 }]);
  });

  test("counts a marketplace's order once, and no order that was never paid", async () => {
    await wooOrder(40, lines);
    for (const at of [0, 1]) await wooOrder(41 + at, [lines[at]], { parent_id: 40 });
    for (const [at, status] of ['quote-requested', 'pending-deposit', 'custom'].entries()) {
      await wooOrder(43 + at, lines, { status });
    }
    expect(await shopRevenue()).toBe(40);
    await wooOrder(46, lines, { status: 'shipped', date_paid_gmt: now() });
    await wooOrder(47, lines, { status: 'shipped', payment_method: 'cod' });
    await wooOrder(48, lines, { status: 'custom', alsobought_paid: true });
    expect(await shopRevenue()).toBe(160);
  });
});

describe('revenue', () => {
  test('goes to the placement of the click, exactly, and a refund takes it back', async () => {
    const shown = await row('für dich');
    await click(shown, { itemId: shown.itemIds[1].replace('i', 'sku') });
    await order('1', shown.itemIds[1]);
    await order('2', shown.itemIds[0]);
    await order('3', shown.itemIds[1], { userId: 'bob' });
    const earned = { placement: 'für dich', currency: 'EUR', lists: 1, clicks: 1, orders: 1, revenue: 59.7 };
    expect(await revenue()).toMatchObject({
      placements: [earned],
      totals: [{ currency: 'EUR', orders: 1, revenue: 59.7, shopOrders: 3, shopRevenue: 179.1 }],
      generated: false,
    });
    expect((await revenue()).days.at(-1)).toMatchObject({ placement: 'für dich', revenue: 59.7 });
    await order('1', shown.itemIds[1], { status: 'refunded' });
    expect(await placements()).toEqual([{ ...earned, currency: null, orders: 0, revenue: 0 }]);
  });

  test('goes to the last click of the seven days before, and is never summed across currencies', async () => {
    const [early, late] = [
      await row('new', { filter: 'itemId = "i5"' }),
      await row('trending', { filter: 'itemId = "i5"' }),
    ];
    const ago = (days: number) => ({ timestamp: Date.now() - days * DAY });
    await click(early, ago(20));
    await click(late, { ...ago(18), type: 'cart' });
    await order('before', 'i5', ago(21));
    await order('early', 'i5', ago(19), 1);
    await order('late', 'i5', ago(17), 10);
    await order('dollars', 'i5', { ...ago(11.1), currency: 'USD' }, 100);
    await order('after', 'i5', ago(10.9));
    expect(await placements()).toMatchObject([
      { placement: 'new', currency: 'EUR', revenue: 3 },
      { placement: 'trending', currency: 'EUR', revenue: 30 },
      { placement: 'trending', currency: 'USD', revenue: 300 },
    ]);
    expect(await placements({ from: ago(17.5).timestamp, until: ago(12).timestamp })).toEqual([
      { placement: 'trending', currency: 'EUR', lists: 0, clicks: 0, orders: 1, revenue: 30 },
    ]);
  });

  test('counts no click for an item outside the list, or under an id that no server gave', async () => {
    const [shown, other] = [await row('für dich'), await row('new', { filter: 'itemId = "i599"' })];
    const [parts, others] = [shown, other].map(({ recommendationId }) => recommendationId.split('.'));
    await click(shown, { itemId: 'i599', type: 'cart' });
    for (const at of range(parts.length)) {
      const changed = parts.with(at, at === 1 ? '7' : others[at]).join('.');
      for (const itemId of [shown.itemIds[0], 'i599']) await click(shown, { itemId, recommendationId: changed });
    }
    await click(shown, { recommendationId: parts.slice(0, 3).join('.') });
    await order('1', 'i599');
    expect(await placements()).toMatchObject([0, 1].map(() => ({ lists: 1, clicks: 0, revenue: 0 })));
    const { attribution } = (await server.admin.get('/v1/admin/stats')).body;
    expect(attribution.map(({ clicks, carts }) => clicks + carts)).toEqual([0, 0]);
  });

  test('counts a click on the last item of a long list from another server, under the name of its kind', async () => {
    const other = await startTestServer({ db: server.db });
    const { recommendationId, items } = await listOf(other.storefront.get('/v1/trending?limit=600'));
    await other.close();
    await click({ recommendationId, itemIds: [items[599].itemId] });
    expect(await placements()).toMatchObject([{ placement: 'trending', lists: 1, clicks: 1 }]);
  });

  test("survives a guest's sign-in, and a checkout without one", async () => {
    const shown = await row('für dich');
    await click(shown, { userId: 'guest' });
    await server.storefront.post('/v1/users/ann/merge').send({ from: 'guest' }).expect(200);
    await order('1', shown.itemIds[0]);
    for (const [visitorId, userId] of [
      ['one', 'bob'],
      ['two', null],
    ]) {
      await click(shown, { userId: null, visitorId });
      await order(visitorId, shown.itemIds[0], { userId, visitorId });
    }
    expect(await placements()).toMatchObject([{ clicks: 3, orders: 3, revenue: 179.1 }]);
  });

  test('counts neither a preview nor an empty row', async () => {
    await server.admin.get('/v1/trending').set('x-preview', 'true').expect(200);
    await server.admin
      .post('/v1/page')
      .set('x-preview', 'true')
      .send({ placements: ['new'] })
      .expect(200);
    await row('similar');
    expect(await placements()).toEqual([]);
  });
});

test('the widget of a shop without a currency asks the database ever more rarely, and finds one that comes later', async () => {
  vi.useFakeTimers({ toFake: ['Date'] });
  onTestFinished(() => void vi.useRealTimers());
  const scriptAfter = async (seconds: number) => {
    vi.setSystemTime(Date.now() + 1000 * seconds);
    return (await server.as().get('/widget.js').buffer().expect(200)).text;
  };
  let reads = 0;
  server.service.reads.pool.on('acquire', () => reads++);
  for (const seconds of Array(60).fill(1)) expect(await scriptAfter(seconds)).toMatch(/\(null\);\n$/);
  // After 0, 1, 3, 7, 15 and 31 seconds.
  expect(reads).toBe(6);
  for (const seconds of Array(10).fill(600)) await scriptAfter(seconds);
  await order('first', 'i1');
  expect(await scriptAfter(600)).toMatch(/\("EUR"\);\n$/);
});

describe('an experiment', () => {
  const variants = [
    { name: 'none', show: false },
    { name: 'short', limit: 2 },
  ];
  const post = (path: string, body?: object) => server.admin.post(`/v1/admin/experiments${path}`).send(body);
  const start = (fields = {}) => post('', { name: 'test', placement: 'best-sellers', variants, ...fields });
  const result = async () => (await server.admin.get('/v1/admin/experiments/test').expect(200)).body;
  const shoppers = async () => (await result()).variants.reduce((sum, variant) => sum + variant.shoppers, 0);

  test('compares all that its shoppers bought after they first saw the row, until it stops', async () => {
    await start().expect(201);
    const seen = { none: [], short: [] };
    for (const userId of range(240).map((at) => `u${at}`)) {
      const { variant, itemIds } = await row('best-sellers', { userId });
      expect(itemIds).toHaveLength(variant === 'none' ? 0 : 2);
      seen[variant].push(userId);
    }
    const buyers = [...seen.none.slice(0, 5), ...seen.short.slice(0, 70)];
    const purchase = { type: 'purchase', itemId: 'i7', price: 10 };
    await write(server, 'events', [
      ...buyers.map((userId) => ({ ...purchase, userId, orderId: userId })),
      { ...purchase, userId: seen.none[9], timestamp: Date.now() - DAY },
      { ...purchase, userId: 'never-saw-it' },
    ]);
    await order('refunded', 'i7', { userId: seen.none[8], status: 'refunded' });
    const running = await result();
    expect(running).toMatchObject({ status: 'running', winner: 'short', splitMismatch: false, warnings: [] });
    expect(running.variants).toMatchObject([
      { name: 'none', shoppers: seen.none.length, orders: 5, revenue: 50, lift: null },
      { name: 'short', shoppers: seen.short.length, orders: 70, revenue: 700 },
    ]);
    expect(running.variants[1].lift.estimate).toBeCloseTo((14 * seen.none.length) / seen.short.length - 1);

    await post('/test/stop', { adopt: 'short' }).expect(200);
    await order('later', 'i7', { userId: seen.none[0], timestamp: Date.now() + 1000 });
    expect(await result()).toMatchObject({ status: 'stopped', adopted: 'short', variants: running.variants });
    const after = await row('best-sellers', { userId: seen.none[0] });
    expect([after.variant, after.itemIds.length, after.title]).toEqual([undefined, 2, 'Best sellers']);
  });

  test('keeps a visitor in their variant once they sign in, as one shopper, until they are erased', async () => {
    await start().expect(201);
    for (const at of range(16)) {
      const { variant } = await row('best-sellers', { visitorId: `v${at}` });
      expect(await row('best-sellers', { visitorId: `v${at}`, userId: `w${at}` })).toMatchObject({ variant });
      expect(await row('best-sellers', { userId: `w${at}` })).toMatchObject({ variant });
    }
    expect(await row('best-sellers')).not.toHaveProperty('variant');
    expect(await shoppers()).toBe(16);
    await row('best-sellers', { userId: 'gone' });
    for (const userId of ['gone', 'w0']) await server.storefront.delete(`/v1/users/${userId}`).expect(204);
    expect(await shoppers()).toBe(15);
  });

  test('moves a variant that was dealt a moment ago, by whichever way the guest becomes a user', async () => {
    await start().expect(201);
    const byWebhook = (visitorId: string, id: number) => {
      const fields = { customer_id: id, meta_data: [{ id: 1, key: '_alsobought_visitor', value: visitorId }] };
      return deliver(server, 'order.created', woo.order(id, 1, [woo.line(1, 1)], fields)).expect(200);
    };
    // Twice each, since the server's own flush may come in between by chance.
    for (const id of [10, 20]) {
      await row('best-sellers', { visitorId: `hook${id}` });
      await byWebhook(`hook${id}`, id);
      await row('best-sellers', { visitorId: `put${id}` });
      await order(`put${id}`, 'i1', { userId: id + 1, visitorId: `put${id}` });
      await row('best-sellers', { userId: `guest${id}` });
      await server.storefront
        .post(`/v1/users/${id + 2}/merge`)
        .send({ from: `guest${id}` })
        .expect(200);
    }
    await server.service.exposures.flush();
    const { rows } = await server.db.pool.query('SELECT shopper FROM exposures ORDER BY shopper');
    expect(rows.map(({ shopper }) => shopper)).toEqual(['10', '11', '12', '20', '21', '22']);
  });

  test('takes no more visitors from one address than its daily cap, and no crawler', async () => {
    await start().expect(201);
    await row('best-sellers', { visitorId: 'bot' }, (await publicCaller(server)).set('user-agent', 'Googlebot'));
    expect(await shoppers()).toBe(0);
    const browser = await publicCaller(server);
    for (const at of range(25)) {
      await row('best-sellers', { visitorId: `made-up-${at}` }, browser);
      await server.service.exposures.flush();
    }
    expect(await shoppers()).toBe(20);
  });

  test("takes away its placement's filter by an empty one", async () => {
    await server.admin.put('/v1/admin/placements/one').send({ list: 'new', filter: 'itemId = "i1"' }).expect(200);
    await start({ placement: 'one', variants: [{ name: 'one' }, { name: 'all', filter: '' }] }).expect(201);
    await post('/test/stop', { adopt: 'all' }).expect(200);
    expect((await row('one')).itemIds).toHaveLength(10);
  });

  test.each([
    ['placement', { placement: 'nowhere' }],
    ['variants', { variants: [variants[0]] }],
    ['variants[1].name', { variants: [variants[0], variants[0]] }],
    ['variants[1].weight', { variants: [variants[0], { name: 'b', weight: 0 }] }],
    ['variants[1].filter', { variants: [variants[0], { name: 'b', filter: 'price <' }] }],
    ['variants[1].minItems', { variants: [variants[0], { name: 'b', minItems: 50 }] }],
  ])('is refused for its %s', async (path, fields) => {
    expect((await start(fields).expect(400)).body.path).toBe(path);
    await server.admin.get('/v1/admin/experiments').expect(200, { experiments: [] });
  });

  test('has its name and its placement to itself', async () => {
    await start().expect(201);
    expect((await start({ placement: 'new' }).expect(409)).body.code).toBe('experiment_exists');
    expect((await start({ name: 'other' }).expect(409)).body.code).toBe('experiment_running');
    await server.admin.delete('/v1/admin/placements/best-sellers').expect(409);
    expect((await post('/test/stop', { adopt: 'neither' }).expect(400)).body.path).toBe('adopt');
    await post('/test/stop').expect(200);
    await post('/test/stop', { adopt: 'short' }).expect(200);
    expect((await post('/test/stop', { adopt: 'none' }).expect(409)).body.code).toBe('variant_adopted');
    await start({ name: 'other' }).expect(201);
  });
});
