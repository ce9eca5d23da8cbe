/** What one address can do to others, with a public key or with none. */
import { request, type ClientRequest } from 'node:http';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import supertest from 'supertest';
import { Limits } from '../../src/http/limits.js';
import { startServer } from '../../src/http/server.js';
import { signatureOf } from '../../src/platforms/webhook.js';
import { startTestServer, type Caller, type TestServer } from '../support/server.js';
import { shopperToken } from '../support/shopper-token.js';
import { publicCaller, range, write } from './shop.js';

const DAY = 86_400_000;
const SECRET = 'the-secret-of-the-shop';
const env = {
  ALSOBOUGHT_SHOPPER_SECRET: SECRET,
  ALSOBOUGHT_WOOCOMMERCE_SECRET: SECRET,
  ALSOBOUGHT_TRUST_PROXY: 'loopback',
};

let server: TestServer;
let browser: Caller;
beforeAll(async () => {
  server = await startTestServer({ env });
  await write(
    server,
    'items',
    range(5).map((at) => ({ itemId: `i${at}`, title: `Item ${at}` })),
  );
  browser = await publicCaller(server, 100_000);
});
afterAll(() => server.close());

const page = (caller: Caller, body: object, headers = {}) =>
  caller
    .post('/v1/page')
    .set(headers)
    .send({ placements: ['best-sellers'], ...body })
    .expect(200)
    .then(({ body }) => body.rows[0]);
const finding = async (of: TestServer) =>
  (await of.admin.get('/v1/admin/health')).body.findings.find(({ check }: { check: string }) => check === 'daily-caps');

test.each([
  ['nothing', 0],
  ['all but its end', Limits.bodyBytes - 1],
])('connections that declare a large webhook and send %s hold up nobody', async (_, bytes) => {
  const idle: ClientRequest[] = range(8).map(() =>
    request(`${server.url}/v1/webhooks/woocommerce`, {
      method: 'POST',
      agent: false,
      headers: { 'content-length': Limits.bodyBytes, 'content-type': 'application/json' },
    }),
  );
  onTestFinished(() => idle.forEach((post) => post.destroy()));
  const filler = Buffer.alloc(bytes);
  const sent = (post: ClientRequest) =>
    new Promise((resolve) => post.on('error', resolve).on('response', resolve).write(filler, resolve));
  await Promise.all(idle.map(sent));
  await server.as().get('/healthz').expect(200);

  await page(browser, { visitorId: 'someone' });
  await write(server, 'events', [{ userId: 'ann', itemId: 'i0', type: 'view' }]);
  const body = JSON.stringify({ note: 'x'.repeat(500_000) });
  await server
    .as()
    .post('/v1/webhooks/woocommerce')
    .type('json')
    .set('x-wc-webhook-signature', signatureOf(Buffer.from(body), SECRET))
    .send(body)
    .expect(200);
});

test("work after a route's first wait is charged, also in a burst, and waiting is not", async () => {
  const dear = await startServer(
    server.db,
    { ...server.service.settings, logLevel: 'silent' },
    undefined,
    (app, service) =>
      app.get('/v1/dear', { config: { access: 'public' } }, async ({ headers }) => {
        await service.reads.pool.query('SELECT pg_sleep($1)', [headers['x-wait'] ?? 0]);
        if (!headers['x-wait']) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 400);
        return {};
      }),
  );
  onTestFinished(() => dear.close());
  const { body } = await server.admin.post('/v1/admin/keys').send({ role: 'public', origins: ['https://a.example'] });
  await dear.service.keys.refresh();
  const ask = (address: string, headers = {}) =>
    supertest(dear.url)
      .get('/v1/dear')
      .set({ authorization: `Bearer ${body.key}`, 'x-forwarded-for': address, ...headers });
  await Promise.all(range(5).map(() => ask('192.0.2.1', { 'x-wait': 0.7 }).expect(200)));
  await ask('192.0.2.1', { 'x-wait': 0 }).expect(200);
  // Eight requests use the 3 s up, and seven more may have begun by then.
  const replies = await Promise.all(range(40).map(() => ask('192.0.2.2')));
  expect(replies.filter(({ status }) => status === 200).length).toBeLessThanOrEqual(15);
  await ask('192.0.2.2').expect(429);
  await ask('192.0.2.1', { 'x-wait': 0 }).expect(200);
});

test('a click cannot be dated before its list, and so takes no credit for a past order', async () => {
  const order = (id: string, timestamp?: number) =>
    server.storefront
      .put(`/v1/orders/${id}`)
      .send({ userId: 'bea', timestamp, currency: 'EUR', lines: [{ itemId: 'i1', price: 10 }] })
      .expect(200);
  const credited = async () => (await server.admin.get('/v1/admin/revenue')).body.totals[0].orders;
  await order('past', Date.now() - 20 * DAY);
  const { recommendationId } = await page(browser, { filter: 'itemId = "i1"' });
  const click = { userId: 'bea', itemId: 'i1', type: 'view', recommendationId, timestamp: Date.now() - 21 * DAY };
  await browser
    .post('/v1/events')
    .send({ events: [click] })
    .expect(200);
  expect(await credited()).toBe(0);
  await order('new');
  expect(await credited()).toBe(1);
});

test("one address that enrols only the visitors of one variant does not change an experiment's verdict", async () => {
  const variants = [{ name: 'a' }, { name: 'b', limit: 2 }];
  await server.admin
    .post('/v1/admin/experiments')
    .send({ name: 'test', placement: 'best-sellers', variants })
    .expect(201);
  onTestFinished(async () => void (await server.admin.delete('/v1/admin/experiments/test')));
  const result = async () => (await server.admin.get('/v1/admin/experiments/test').expect(200)).body;
  // The true shoppers share an address too. They count in full, since they buy.
  const office = { 'x-forwarded-for': '192.0.2.7' };
  const dealt = [];
  for (const at of range(200)) dealt.push((await page(browser, { visitorId: `v${at}` }, office)).variant);
  const buyers = dealt.flatMap((variant, at) =>
    variant === 'b' || at % 8 === 0 ? { visitorId: `v${at}`, itemId: 'i2', type: 'purchase', price: 10 } : [],
  );
  await write(server, 'events', buyers);
  const shoppers = (of: { variants: { shoppers: number }[] }) => of.variants[0].shoppers + of.variants[1].shoppers;
  expect(await result()).toSatisfy((before) => before.winner === 'b' && shoppers(before) === 200);

  const stranger = { 'x-forwarded-for': '192.0.2.66' };
  for (let at = 0, enrolled = 0; enrolled < 200; at++) {
    const body = { visitorId: `made-up-${at}` };
    if ((await page(browser, body, { ...stranger, 'user-agent': 'Googlebot' })).variant !== 'b') continue;
    await page(browser, body, stranger);
    enrolled++;
  }
  expect(await result()).toMatchObject({
    winner: 'b',
    splitMismatch: false,
    warnings: [expect.stringContaining('175 visitors')],
  });
});

test('where shoppers share an address, Health says that it met its cap, and a signed-in one has a cap of their own', async () => {
  const capped = await startTestServer({ db: server.db, env, publicEventsPerAddress: 3 });
  onTestFinished(() => capped.close());
  const caller = await publicCaller(capped);
  const send = (count: number, user?: string) =>
    caller
      .post('/v1/events')
      .set({
        'x-forwarded-for': '192.0.2.9',
        ...(user && { 'x-shopper-token': shopperToken(user, { secret: SECRET }) }),
      })
      .send({ events: range(count).map(() => ({ ...(!user && { visitorId: 'guest' }), itemId: 'i0', type: 'view' })) });
  await send(3).expect(200);
  expect(await finding(capped)).toMatchObject({ status: 'ok' });
  await send(1).expect(429);
  expect(await finding(capped)).toMatchObject({ status: 'warning', remedy: expect.stringContaining('TRUST_PROXY') });
  await send(3, 'cy').expect(200);
  await send(1, 'cy').expect(429);
  await send(3, 'di').expect(200);

  // As a day on which the clock was a year ahead leaves them.
  await capped.db.pool.query('UPDATE sender_counts SET day = day + 365, refused_on = refused_on + 365');
  await send(3).expect(200);
  expect(await finding(capped)).toMatchObject({ status: 'ok' });
});
