import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import supertest from 'supertest';
import { expect, onTestFinished, test } from 'vitest';
import { createTestDatabase } from '../support/database.js';
import { createTestFolder } from '../support/folder.js';
import { signatureOf } from '../../src/platforms/webhook.js';
import { reachDatabase } from '../../src/store/connection/database.js';
import { freePort, startCaddy, startNginx, startPgBouncer } from '../support/proxies.js';
import { insertTwoTastes } from '../support/rows.js';
import { startTestServer } from '../support/server.js';
import { Site } from './site.js';

async function siteBehindPgBouncer(settings?: string) {
  const db = await createTestDatabase();
  onTestFinished(() => db.close());
  const site = new Site(await startPgBouncer(db.url, settings));
  onTestFinished(() => site.close());
  return { db, site };
}

test('behind a PgBouncer with default settings, a busy shop serves, trains, imports and backs up', async () => {
  const { db, site } = await siteBehindPgBouncer();
  await insertTwoTastes(db);
  const server = await site.serve({ ALSOBOUGHT_SCHEDULE: '0 0 1 1 *' });
  const statuses = new Set<number>();
  let busy = true;
  const shoppers = Array.from({ length: 24 }, async (_, at) => {
    const events = [{ userId: `u${at}`, itemId: 'i1', type: 'view' }];
    for (let turn = 0; busy && turn < 5000; turn++) {
      const reply =
        at % 2 ? server.ask(`GET /v1/users/u${at}/recommendations`) : server.ask('POST /v1/events', { events });
      statuses.add((await reply).status);
    }
  });
  try {
    await expect.poll(() => [...statuses]).toEqual([200]);
    await server.train();
    await expect.poll(() => server.modelVersion()).toBe(1);
    const folder = createTestFolder();
    writeFileSync(join(folder, 'reviews.csv'), 'user_id,item_id,rating\nnew,imported,5\n');
    for (const args of [
      ['import', join(folder, 'reviews.csv')],
      ['backup', join(folder, 'shop.backup')],
    ]) {
      expect(await site.run(args)).toMatchObject({ status: 0 });
    }
    await expect.poll(async () => (await server.ask('GET /v1/items/imported/similar')).status).toBe(200);
    expect((await server.ask('GET /readyz')).status).toBe(200);
  } finally {
    busy = false;
    await Promise.all(shoppers);
  }
  expect([...statuses]).toEqual([200]);
});

test.each([
  ['pool_mode = transaction'],
  ['pool_mode = transaction\nserver_round_robin = 1\nmin_pool_size = 2'],
  ['pool_mode = statement'],
])('a PgBouncer with %j is refused at the start, with the remedy', async (settings) => {
  const { site } = await siteBehindPgBouncer(settings);
  for (let attempt = 0; attempt < 2; attempt++) {
    await expect(site.serve()).rejects.toThrow('pool_mode = session');
  }
});

test('options that a PgBouncer refuses are named at the start, with the remedy', async () => {
  const { site } = await siteBehindPgBouncer();
  await expect(site.serve({ PGOPTIONS: '-c search_path=shop' })).rejects.toThrow('ALTER ROLE');
});

test('a PgBouncer with no session to spare gives 503, on /readyz too, until it has one', async () => {
  const { site } = await siteBehindPgBouncer('default_pool_size = 8');
  const server = await site.serve();
  const { pool } = await site.db();
  const others = await Promise.all(Array.from({ length: 8 }, () => pool.connect()));
  for (const client of others) client.query('SELECT').catch(() => {});
  try {
    await expect.poll(async () => (await server.ask('GET /readyz')).status).toBe(503);
    expect((await server.ask('GET /v1/users/u1/recommendations')).status).toBe(503);
  } finally {
    for (const client of others) client.release(true);
  }
  await expect.poll(async () => (await server.ask('GET /readyz')).status).toBe(200);
});

test("behind a load balancer and the sample nginx, each visitor has a limit of their own, and cannot take another's", async () => {
  const server = await startTestServer({ trustProxy: 'loopback' });
  onTestFinished(() => server.close());
  const { body } = await server.admin
    .post('/v1/admin/keys')
    .send({ role: 'public', origins: ['https://shop.example'], rateLimit: 1 });
  const sample = readFileSync('docker/nginx.conf', 'utf8').replace(/server-\d:3000/g, new URL(server.url).host);
  const proxy = await startNginx((listen) => sample.replace('listen 8080', `listen ${listen}`));
  const asBalancerFor = (visitor: string) =>
    supertest(proxy)
      .get('/v1/trending')
      .set({ authorization: `Bearer ${body.key}`, 'x-forwarded-for': visitor });
  await asBalancerFor('192.0.2.1').expect(200);
  await asBalancerFor('192.0.2.2').expect(200);
  await asBalancerFor('192.0.2.3, 192.0.2.1').expect(429);
  await asBalancerFor('192.0.2.2:50123').expect(429);
});

test('behind the sample Caddy, a webhook waits while the server restarts, and no token or user id is logged', async () => {
  const port = await freePort();
  const sample = readFileSync('docker/https/Caddyfile', 'utf8').replace('server:3000', `127.0.0.1:${port}`);
  const caddy = await startCaddy((url) => sample.replace('{$DOMAIN}', url));
  const db = await createTestDatabase();
  const serve = () => startTestServer({ db, port, env: { ALSOBOUGHT_WOOCOMMERCE_SECRET: 'secret' } });
  const body = JSON.stringify({ note: 'x'.repeat(100_000) });
  const deliver = () =>
    supertest(caddy.url)
      .post('/v1/webhooks/woocommerce')
      .type('json')
      .set('x-wc-webhook-signature', signatureOf(Buffer.from(body), 'secret'))
      .send(body);
  let server = await serve();
  onTestFinished(() => server.close().then(() => db.close()));
  await deliver().expect(200);
  await server.close();
  const waiting = deliver().then(({ status }) => status);
  await sleep(1500);
  server = await serve();
  expect(await waiting, caddy.output.stderr).toBe(200);

  const impatient = await startCaddy((url) => sample.replace('{$DOMAIN}', url).replace('55s', '1ms'));
  await server.close();
  await supertest(impatient.url)
    .get('/v1/users/ann-42/recommendations')
    .set('x-shopper-token', 'her-token')
    .expect(502);
  await expect.poll(() => impatient.output.stderr).toContain('"status":502');
  expect(impatient.output.stderr).not.toMatch(/her-token|ann-42/);
});

test("behind a PgBouncer, a role's short time limit and rounded floats are set right", async () => {
  const db = await createTestDatabase();
  onTestFinished(() => db.close());
  const name = new URL(db.url).pathname.slice(1);
  await db.pool.query(
    `ALTER DATABASE ${name} SET extra_float_digits = 0; ALTER DATABASE ${name} SET statement_timeout = 300`,
  );
  const { pool, close } = await reachDatabase({ url: await startPgBouncer(db.url), dataDir: '' });
  onTestFinished(close);
  expect((await pool.query('SELECT 0.1::float8 + 0.2 AS sum FROM pg_sleep(0.6)')).rows).toEqual([{ sum: 0.1 + 0.2 }]);
});
