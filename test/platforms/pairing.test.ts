/** A shop is connected and disconnected without a terminal. Each test goes on from the one before. */
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { runCli } from '../support/cli.js';
import { startTestServer, type TestServer } from '../support/server.js';
import { SECRET, SHOP_URL } from './payloads.js';
import { CLIENT_ID, startStore } from './shopify-store.js';
import { listen } from './stand-in.js';
import { startWooShop } from './woocommerce-shop.js';

let server: TestServer;
let shop: Awaited<ReturnType<typeof startWooShop>>;
let paired: Record<string, string>;
beforeAll(async () => void ([server, shop] = await Promise.all([startTestServer(), startWooShop()])));
afterAll(() => (shop.close(), server.close()));

const newCode = async () =>
  (await server.admin.post('/v1/admin/pairing-code').send({ serverUrl: server.url }).expect(201)).body.code;
const connections = async () => (await server.admin.get('/v1/admin/connections').expect(200)).body.connections;
const settled = async () => (
  await expect.poll(async () => (await connections())[0]?.status).not.toBe('loading'),
  (await connections())[0]
);
const connect = (platform: string) =>
  server.admin.put(`/v1/admin/connections/${platform}`).send({ serverUrl: server.url }).expect(202);
const webhookCheck = async () =>
  (await server.admin.get('/v1/admin/health')).body.findings.find(({ check }) => check === 'webhooks');
const problems = async (...given: [Record<string, string>, object?]) =>
  (await shop.ask('check', ...given).expect(200)).body.problems.map(({ code }) => code);

test('a code works once, and not after it has expired', async () => {
  const expired = await newCode();
  await server.db.pool.query('UPDATE one_time_codes SET expires_at = now()');
  await shop.pair(expired).expect(403);
  await shop.pair(`${server.url}#wrong`).expect(403);
  const [code, spare] = [await newCode(), await newCode()];
  const replies = await Promise.all([shop.pair(code), shop.pair(code)]);
  expect(replies.filter(({ ok }) => ok)).toHaveLength(1);
  paired = replies.find(({ ok }) => ok)!.body;
  expect(await settled()).toMatchObject({ platform: 'woocommerce', status: 'connected', problem: null });
  await shop.pair(spare).expect(403);
});

test('the shop is then loaded and trained, with secrets that nobody typed and no reply shows', async () => {
  const page = server.as(paired.publicKey).set('origin', shop.url).post('/v1/page');
  expect((await page.send({ placements: ['similar'], itemId: '1' }).expect(200)).body.rows[0].items).toHaveLength(3);
  expect(server.service.model.version).toBe(1);
  const { secret } = server.service.settings.woocommerce;
  expect(shop.rows.webhooks[0]).toMatchObject({ secret, delivery_url: `${server.url}/v1/webhooks/woocommerce` });
  const shown = await Promise.all(
    ['settings', 'connections', 'jobs'].map((path) => server.admin.get(`/v1/admin/${path}`)),
  );
  expect([...shown.map(({ text }) => text), ...server.log].join()).not.toMatch(
    new RegExp(`${secret}|${paired.shopperSecret}|cs_1`),
  );
});

test("the plug-in's check says what is wrong", async () => {
  expect(await problems(paired)).toEqual([]);
  expect(await problems({ ...paired, publicKey: 'wrong' })).toEqual(['wrong_key']);
  expect(await problems(paired, { shopUrl: 'https://staging.shop.example' })).toEqual(['other_shop']);
  await shop.ask('check', { ...paired, shopperSecret: 'wrong' }).expect(401);
  await shop.ask('check', paired, { time: 1 }).expect(401);
});

test('Health says when the webhooks are switched off, and connecting again mends them', async () => {
  expect((await webhookCheck()).status).toBe('ok');
  for (const webhook of shop.rows.webhooks) webhook.status = 'disabled';
  expect(await webhookCheck()).toMatchObject({ status: 'problem', detail: expect.stringContaining('order.created') });
  await connect('woocommerce');
  await settled();
  expect((await webhookCheck()).status).toBe('ok');
});

test('a failure names no variable, shows no foreign reply, and follows no redirect', async () => {
  let followed = false;
  const elsewhere = await listen(() => ((followed = true), [200, []]));
  onTestFinished(elsewhere.close);
  const said = { code: 'internal', message: 'a private text' };
  for (const fault of [
    [403, said],
    [401, said],
    [302, said, { location: elsewhere.url }],
  ]) {
    shop.fault = fault;
    await connect('woocommerce');
    const { status, problem } = await settled();
    expect([status, problem.detail]).toEqual(['failed', expect.not.stringMatching(/private text|ALSOBOUGHT_|--/)]);
  }
  expect([followed, (await settled()).problem.setting, await problems(paired)]).toEqual([
    false,
    'shopUrl',
    ['sync_failed'],
  ]);
  shop.fault = undefined;
});

test('a staging copy cannot disconnect the shop; the shop can, and the data stays', async () => {
  await shop.ask('disconnect', paired, { shopUrl: `${shop.url}/staging` }).expect(409);
  await shop.ask('disconnect', paired).expect(204);
  expect([await connections(), shop.deleted, await problems(paired)]).toEqual([[], [], ['wrong_key', 'not_connected']]);
  expect(server.service.settings.woocommerce).toEqual({});
  await server.admin.get('/v1/orders/10').expect(200);
});

test('`disconnect` removes our webhooks and no others, and tells the plug-in', async () => {
  await shop.pair(await newCode()).expect(200);
  await settled();
  const foreign = {
    id: 99,
    name: 'other',
    topic: 'order.created',
    status: 'active',
    delivery_url: 'https://other.example',
  };
  shop.rows.webhooks.push(foreign);
  const disconnect = () => runCli(['disconnect'], { env: { DATABASE_URL: server.db.url } });
  expect((await disconnect()).stdout).toContain('Disconnected woocommerce');
  expect([shop.rows.webhooks, shop.deleted.at(-1)]).toEqual([[foreign], 'alsobought/connection']);
  expect((await server.db.pool.query(`SELECT FROM secret_settings WHERE name LIKE 'woo%'`)).rowCount).toBe(0);
  expect((await disconnect()).stderr).toContain('No shop is connected');
});

test('what another server says in the place of Shopify is not shown', async () => {
  const other = await listen(() => [200, { access_token: 'any', errors: [{ message: 'a private text' }] }]);
  onTestFinished(other.close);
  const settings = { shopUrl: SHOP_URL, shopifyStore: other.url, shopifyClientId: CLIENT_ID, shopifySecret: SECRET };
  await server.admin.patch('/v1/admin/settings').send(settings).expect(200);
  await connect('shopify');
  expect((await settled()).problem).toEqual({
    setting: 'shopifyStore',
    detail: expect.not.stringContaining('private text'),
  });
});

test('Shopify is connected by its credentials, gives the snippet, and is disconnected', async () => {
  const store = await startStore();
  onTestFinished(store.close);
  const change = (body: object) => server.admin.patch('/v1/admin/settings').send(body).expect(200);
  await change({ shopUrl: SHOP_URL, shopifyStore: store.url, shopifyClientId: 'wrong', shopifySecret: SECRET });
  await connect('shopify');
  expect((await settled()).problem).toMatchObject({
    setting: 'shopifyClientId',
    detail: expect.stringContaining('“Client id”'),
  });
  await change({ shopifyClientId: CLIENT_ID });
  await connect('shopify');
  expect(await settled()).toMatchObject({ status: 'connected', problem: null });
  expect((await server.admin.get('/v1/admin/shopify-snippet')).body.snippet).toContain(`'${paired.shopperSecret}'`);
  expect(store.subscriptions).not.toEqual([]);
  await server.admin.delete('/v1/admin/connections/shopify').expect(200, { warnings: [] });
  expect(store.subscriptions).toEqual([]);
});
