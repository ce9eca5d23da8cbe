import { afterAll, beforeAll, expect, test } from 'vitest';
import { startTestServer, type TestServer } from '../support/server.js';
import { range, write } from './shop.js';

let server: TestServer;
beforeAll(async () => {
  server = await startTestServer();
  await write(
    server,
    'items',
    range(12).map((n) => ({ itemId: `i${n}`, price: 10 })),
  );
});
afterAll(() => server.close());

const start = (body: object) => server.admin.post('/v1/admin/experiments').send(body);
const result = async (name: string) => (await server.admin.get(`/v1/admin/experiments/${name}`).expect(200)).body;
const rowFor = async (placement: string, shopper: object) =>
  (
    await server.storefront
      .post('/v1/page')
      .send({ placements: [placement], ...shopper })
      .expect(200)
  ).body.rows[0];

test("a forecast follows the shop's traffic, and says nothing without any", async () => {
  const forecast = async (query = '') =>
    (await server.admin.get(`/v1/admin/experiment-forecast${query}`).expect(200)).body;
  expect((await forecast()).estimates.map(({ weeks }) => weeks)).toEqual(Array(6).fill(null));
  const timestamp = new Date(Date.now() - 14 * 86_400_000).toISOString();
  const events = (count: number, type: string) =>
    range(count).map((n) => ({ userId: `t${n}`, itemId: 'i0', type, timestamp }));
  await write(server, 'events', [...events(2000, 'view'), ...events(200, 'cart'), ...events(60, 'purchase')]);
  const { shoppersPerWeek, estimates } = await forecast();
  const weeksOf = (goal: string, lift: number, of = estimates) =>
    of.find((each) => each.goal === goal && each.lift === lift).weeks;
  expect(shoppersPerWeek).toBe(1000);
  // With 10% of carts, V = 4 (1 / 0.115 − 1) / n. ln 1.3 is the radius at n = 4,200, where it is 3.07 √V.
  expect(weeksOf('carts', 0.3)).toBe(5);
  expect(weeksOf('orders', 0.3)).toBeGreaterThan(3 * 4);
  expect(weeksOf('carts', 0.1)).toBeGreaterThan(6 * 4);
  expect(weeksOf('carts', 0.3, (await forecast('?share=0.1')).estimates)).toBe(12);
});

test('the verdict is on the goal, and the other two stand beside it', async () => {
  const variants = [{ name: 'a' }, { name: 'b' }];
  await start({ name: 'on-carts', placement: 'trending', goal: 'carts', variants }).expect(201);
  await start({ name: 'on-revenue', placement: 'new', variants }).expect(201);
  await server.db.pool.query(`
    INSERT INTO exposures SELECT 'u' || n, id, n % 2, now() - interval '1 minute' FROM experiments, generate_series(0, 1999) n`);
  const of = (variant: number, count: number, type: string, price?: number) =>
    range(count).map((n) => ({ userId: `u${2 * n + variant}`, itemId: 'i1', type, price }));
  await write(server, 'events', [
    ...of(0, 100, 'cart'),
    ...of(0, 100, 'cart'),
    ...of(1, 200, 'cart'),
    ...of(0, 20, 'purchase', 10),
    ...of(1, 25, 'purchase', 8),
  ]);
  const [carts, revenue] = [await result('on-carts'), await result('on-revenue')];
  expect([carts.goal, carts.winner, revenue.goal, revenue.winner]).toEqual(['carts', 'b', 'revenue', null]);
  expect(carts.variants).toMatchObject([
    { shoppers: 1000, carts: 100, buyers: 20 },
    { carts: 200, buyers: 25 },
  ]);
  const { lift, lifts } = carts.variants[1];
  expect(lift).toEqual(lifts.carts);
  expect([lifts.carts, lifts.orders, lifts.revenue].map(({ estimate }) => estimate)).toEqual(
    [1, 0.25, 0].map((n) => expect.closeTo(n)),
  );
  await start({ name: 'x', placement: 'cart', goal: 'clicks', variants }).expect(400);
});

test('the result says how many saw both variants, on two devices', async () => {
  await start({ name: 'two', placement: 'best-sellers', variants: [{ name: 'a' }, { name: 'b' }] }).expect(201);
  const own = (await rowFor('best-sellers', { userId: 'ann' })).variant;
  let n = 0;
  while ((await rowFor('best-sellers', { visitorId: `a-visitor-with-number-${n}` })).variant === own) n++;
  await rowFor('best-sellers', { userId: 'ann', visitorId: `a-visitor-with-number-${n}` });
  expect(await result('two')).toMatchObject({
    mixedShoppers: 1,
    warnings: [expect.stringContaining('two devices: 1')],
  });
});

test('a variant can return a field to its default, and is adopted only where it still fits', async () => {
  const put = (body: object) =>
    server.admin
      .put('/v1/admin/placements/row')
      .send({ list: 'trending', ...body })
      .expect(200);
  const adopt = (name: string) => server.admin.post('/v1/admin/experiments/fit/stop').send({ adopt: name });
  await put({ limit: 6, filter: 'price > 99' });
  const variants = [
    { name: 'old', weight: 1e-6 },
    { name: 'short', limit: 3, reset: ['filter'] },
  ];
  await start({ name: 'fit', placement: 'row', variants }).expect(201);
  expect((await rowFor('row', { userId: 'bo' })).items).toHaveLength(3);
  await put({ limit: 6, minItems: 5, filter: 'price > 99' });
  expect((await adopt('short').expect(409)).body.detail).toContain('always be empty');
  expect(await result('fit')).toMatchObject({ status: 'running', adopted: null });
  await server.admin.post('/v1/admin/experiments/fit/stop').expect(200);
  await server.admin.delete('/v1/admin/placements/row').expect(204);
  expect((await adopt('short').expect(409)).body.detail).toContain('is gone');
  await put({ limit: 6, filter: 'price > 99' });
  await adopt('short').expect(200);
  expect((await server.admin.get('/v1/admin/placements/row')).body).toEqual({
    name: 'row',
    list: 'trending',
    limit: 3,
  });
});
