import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { Limits } from '../../src/http/limits.js';
import { ADMIN_KEY, startTestServer, STOREFRONT_KEY, type Caller, type TestServer } from '../support/server.js';
import { idsOf, listOf, ORIGIN, publicCaller, range, write } from './shop.js';

let server: TestServer;
let browser: Caller;
beforeAll(async () => {
  server = await startTestServer({ logLevel: 'debug' });
  browser = await publicCaller(server);
  await write(server, 'items', [{ itemId: '1' }, { itemId: 'a' }, { itemId: 'b' }]);
});
afterAll(() => server.close());

/** Every route that the router holds, documented or not, as `GET /v1/items/:id`. */
function routesOf({ app }: TestServer): string[] {
  const stems: string[] = [];
  return app
    .printRoutes()
    .split('\n')
    .flatMap((line) => {
      const [, indent, part, methods] = /^(.*?)[├└]── (\S*)(?: \((.*)\))?/.exec(line) ?? [];
      if (indent === undefined) return [];
      stems.splice(indent.length / 4, Infinity, part);
      return methods?.split(', ').map((method) => `${method} ${stems.join('')}`) ?? [];
    });
}

async function statusOf(caller: Caller, route: string): Promise<number> {
  const [method, path] = route.split(' ');
  return (await caller[method.toLowerCase() as 'get'](path.replace(/:\w+|\*/g, '1'))).status;
}

describe('every route of the app', () => {
  const KEYLESS =
    /^\w+ (\/widget\.js|\/v1\/webhooks\/\w+|\/v1\/(setup|session|pair(\/\w+)?)|\/integrations\/.*|\/healthz|\/readyz|\/docs(\/.*)?|\/dashboard(\/.*)?|\/)$/;
  const guarded = () => routesOf(server).filter((route) => !KEYLESS.test(route));
  const answering = async (caller: Caller, status: number) => {
    const statuses = await Promise.all(guarded().map((route) => statusOf(caller, route)));
    return guarded().filter((_, at) => statuses[at] === status);
  };

  test('is in the OpenAPI document', async () => {
    const { paths } = (await server.as().get('/docs/json').expect(200)).body;
    const documented = Object.keys(paths).flatMap((path) =>
      Object.keys(paths[path]).map((method) => `${method.toUpperCase()} ${path.replace(/{\w+}/g, ':')}`),
    );
    const served = guarded().filter((route) => !route.startsWith('HEAD'));
    expect(served.map((route) => route.replace(/:[\w|:]+/g, ':')).sort()).toEqual(
      documented.filter((route) => !KEYLESS.test(route)).sort(),
    );
  });

  test('gives 401 without a valid key', async () => {
    expect(guarded()).toContain('POST /v1/admin/trainings');
    expect(await answering(server.as(), 401)).toEqual(guarded());
    expect(await answering(server.as(`${ADMIN_KEY}x`), 401)).toEqual(guarded());
  });

  test('gives 403 to a storefront key under /v1/admin and /metrics, and nowhere else', async () => {
    const forAdmins = guarded().filter((route) => / (\/v1\/admin|\/metrics)/.test(route));
    expect(await answering(server.storefront, 403)).toEqual(forAdmins);
    await write(server, 'items', [{ itemId: '1' }]);
  });

  test('gives 403 to a public key, but for lists without a user and for events', async () => {
    const refused = await answering(browser, 403);
    expect(
      guarded()
        .filter((route) => !refused.includes(route) && !route.startsWith('HEAD'))
        .sort(),
    ).toEqual([
      'GET /v1/items/:id/bought-together',
      'GET /v1/items/:id/similar',
      'GET /v1/trending',
      'POST /v1/events',
      'POST /v1/page',
      'POST /v1/recommendations',
      'POST /v1/rerank',
    ]);
  });

  test.each(['/v1/%61dmin/keys', '/v1/admin/keys/', '//v1/admin/keys', '/V1/ADMIN/keys'])(
    'is not opened by spelling it %s',
    async (path) => expect([403, 404, 405]).toContain((await server.storefront.get(path)).status),
  );
});

describe('a key', () => {
  test('works from when it is made until it is revoked, on every server, and is stored only as a hash', async () => {
    const replica = await startTestServer({ db: server.db });
    onTestFinished(() => replica.close());
    const { id, key } = (await server.admin.post('/v1/admin/keys').send({ role: 'storefront' }).expect(201)).body;
    const statusOn = async (shop: TestServer) => (await shop.as(key).get('/v1/categories')).status;
    expect(await statusOn(server)).toBe(200);
    await expect.poll(() => statusOn(replica)).toBe(200);

    const listed = await server.admin.get('/v1/admin/keys').expect(200);
    const stored = await server.db.pool.query('SELECT * FROM api_keys');
    expect(listed.text).toContain(id);
    expect(listed.text + JSON.stringify(stored.rows)).not.toContain(key.slice(-20));

    await server.admin.delete(`/v1/admin/keys/${id}`).expect(204);
    expect(await statusOn(server)).toBe(401);
    await expect.poll(() => statusOn(replica)).toBe(401);
  });

  test.each([
    [{ role: 'public' }, 'origins'],
    [{ role: 'public', origins: ['*'] }, 'origins[0]'],
    [{ role: 'public', origins: [`${ORIGIN}/cart`] }, 'origins[0]'],
    [{ role: 'admin', origins: [ORIGIN] }, 'origins'],
    [{ role: 'owner' }, 'role'],
  ])('%j is refused', async (body, path) => {
    expect((await server.admin.post('/v1/admin/keys').send(body).expect(400)).body.path).toBe(path);
  });
});

describe('a public key', () => {
  const view = { userId: 'visitor', itemId: 'a', type: 'view' };
  const send = (events: object[]) => browser.post('/v1/events').send({ events });

  test('is answered with CORS headers for a listed origin only', async () => {
    const preflight = (origin: string) =>
      server.as().options('/v1/recommendations').set({ origin, 'access-control-request-method': 'POST' });
    await preflight(ORIGIN)
      .expect(204)
      .expect('access-control-allow-origin', ORIGIN)
      .expect('access-control-allow-headers', /authorization/);
    await browser
      .get('/v1/trending')
      .expect(200)
      .expect('access-control-allow-origin', ORIGIN)
      .expect('vary', /origin/i);
    await browser.get('/v1/items/unknown/similar').expect(404).expect('access-control-allow-origin', ORIGIN);
    for (const origin of ['https://other.example', `${ORIGIN}.other.example`, 'null']) {
      for (const reply of [await preflight(origin), await browser.get('/v1/trending').set({ origin })]) {
        expect(reply.status).toBe(403);
        expect(reply.headers).not.toHaveProperty('access-control-allow-origin');
      }
    }
    const ofBackEnd = await server.storefront.get('/v1/trending').set({ origin: ORIGIN }).expect(200);
    expect(ofBackEnd.headers).not.toHaveProperty('access-control-allow-origin');
  });

  test('gets 429 with Retry-After over its rate, whatever address it claims', async () => {
    const limited = await publicCaller(server, 3);
    for (const at of range(3)) await limited.get('/v1/trending').set('x-forwarded-for', `192.0.2.${at}`).expect(200);
    const { body, headers } = await limited
      .get('/v1/trending')
      .expect(429)
      .expect('access-control-allow-origin', ORIGIN);
    expect(body.code).toBe('rate_limited');
    expect(Number(headers['retry-after'])).toSatisfy((seconds: number) => seconds >= 1 && seconds <= 60);
    await browser.get('/v1/trending').expect(200);
  });

  test('behind a trusted proxy is limited for each visitor apart', async () => {
    const proxied = await startTestServer({ db: server.db, trustProxy: 'loopback' });
    onTestFinished(() => proxied.close());
    const limited = await publicCaller(proxied, 1);
    const from = (address: string) => limited.get('/v1/trending').set('x-forwarded-for', address);
    await from('192.0.2.1').expect(200);
    await from('192.0.2.2').expect(200);
    await from('192.0.2.1').expect(429);
  });

  test('writes views and nothing else', async () => {
    await send([view, { ...view, type: 'purchase' }]).expect(403);
    await send([{ ...view, type: 'cart' }]).expect(403);
    await send(Array(Limits.publicBatch + 1).fill(view)).expect(400);
    await send([{ ...view, userId: 'x'.repeat(Limits.publicBodyBytes) }]).expect(413);
    await server.storefront.get('/v1/users/visitor').expect(404);

    await send([
      { ...view, orderId: 'o1', timestamp: '2100-01-01' },
      { ...view, itemId: 'made-up' },
    ]).expect(200);
    const { events } = (await server.storefront.get('/v1/users/visitor')).body;
    expect(events).toMatchObject([{ itemId: 'a', type: 'view', orderId: null }]);
    expect(Date.parse(events[0].timestamp)).toBeLessThanOrEqual(Date.now());
    await server.storefront.get('/v1/items/made-up').expect(404);
  });

  test('cannot take the eventId of a purchase to come', async () => {
    await send([{ ...view, userId: 'buyer', eventId: 'order-7' }]).expect(200);
    await write(server, 'events', [{ userId: 'buyer', itemId: 'b', type: 'purchase', eventId: 'order-7' }]);
    expect((await server.storefront.get('/v1/users/buyer')).body.eventCount).toBe(2);
  });

  test('cannot name a user in a list, known or not', async () => {
    const visit = (body: object, query = {}) => browser.post('/v1/recommendations').query(query).send(body);
    expect((await visit({ userId: 'buyer' }).expect(403)).body).toEqual((await visit({ userId: 0 }).expect(403)).body);
    expect(await idsOf(visit({}, { userId: 'buyer' }))).toContain('b');
  });

  test('cannot tell from trending whether a user in whose name it sends a view has the item', async () => {
    const timestamp = Date.now();
    await write(server, 'events', [
      { userId: 'owner', itemId: 'probed-1', type: 'purchase', timestamp },
      { userId: 'someone', itemId: 'probed-2', type: 'purchase', timestamp },
    ]);
    await send(['probed-1', 'probed-2'].map((itemId) => ({ userId: 'owner', itemId, type: 'view', timestamp }))).expect(
      200,
    );
    await server.service.activity.refresh();
    const probed = (await listOf(browser.get('/v1/trending'))).items.filter(({ itemId }) =>
      itemId.startsWith('probed'),
    );
    expect(probed[0].score).toBe(probed[1].score);
  });
});

test('the log is JSON lines without keys, ids or review text, even where a write fails', async () => {
  const review = { userId: 'secret-user', itemId: 'a', rating: 5, title: 'secret title', text: 'secret text' };
  const post = () => server.storefront.post('/v1/reviews?key=secret-query').type('json');
  const { key } = (await server.admin.post('/v1/admin/keys').send({ role: 'admin' })).body;
  await server.as('secret-wrong-key').get('/v1/users/secret-user').expect(401);
  await post()
    .send({ reviews: [review] })
    .expect(200);
  await post().send('{"reviews": secret text').expect(400);
  // Postgres quotes the whole row when it breaks a constraint.
  await server.db.pool.query('ALTER TABLE reviews ADD CHECK (rating > 1)');
  const { body } = await post()
    .send({ reviews: [{ ...review, rating: 1 }] })
    .expect(500);

  expect(body.code).toBe('internal_error');
  const entries = server.log.map((line) => JSON.parse(line));
  expect(entries).toContainEqual(expect.objectContaining({ level: 'error', route: '/v1/reviews' }));
  expect(entries).toContainEqual(expect.objectContaining({ route: '/v1/users/:id', status: 401 }));
  const { text: metrics } = await server.admin.get('/metrics').expect(200);
  expect(metrics).toMatch(/^alsobought_http_request_duration_seconds_count{.*route="\/v1\/reviews",status="500"} 1$/m);
  for (const secret of ['secret', key, ADMIN_KEY, STOREFRONT_KEY]) {
    expect(server.log.join('') + metrics + JSON.stringify(body)).not.toContain(secret);
  }
});
