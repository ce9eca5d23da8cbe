import { afterAll, beforeAll, expect, test } from 'vitest';
import { deliver, SETTINGS, woo } from '../platforms/payloads.js';
import { insertTwoTastes } from '../support/rows.js';
import { startTestServer, type TestServer } from '../support/server.js';
import { write } from './shop.js';

let server: TestServer;
beforeAll(async () => void (server = await startTestServer(SETTINGS)));
afterAll(() => server.close());

const NUMBERS = [5e-324, 1e-200, 1e-50, 1e-40, 0, 1e15];

test('no number that is accepted gives 500 or stops a training', async () => {
  await insertTwoTastes(server.db);
  const items = [...NUMBERS, 1e39, 1.7e308].map((price, at) => ({
    itemId: `i${at}`,
    price,
    attributes: { weight: -price },
  }));
  await write(server, 'items', items);
  for (const [at, value] of NUMBERS.entries()) {
    const line = { itemId: `i${at}`, quantity: value || 1, price: value };
    const { body } = await server.storefront
      .put(`/v1/orders/${at}`)
      .send({ userId: 'u1', lines: [line] })
      .expect(200);
    expect(body).toMatchObject({ lines: [line], total: expect.closeTo(value * value, value > 1 ? -20 : 20) });
    await write(server, 'events', [{ ...line, userId: 'u1', type: 'purchase' }]);
    await deliver(server, 'order.created', woo.order(at + 100, 1, [woo.line(1, 1, { quantity: value })])).expect(200);
    await server.storefront.get(`/v1/orders/${at + 100}`).expect(200);
  }
  await server.train();
  for (const path of ['users/u1', 'users/u1/recommendations', 'items/i1/similar', 'admin/revenue', 'admin/stats']) {
    await server.admin.get(`/v1/${path}`).expect(200);
  }
});

test.each(['a\0b', '\ud800', { name: '\0' }])('the field that is ignored may hold %j', async (inferredCategory) => {
  await write(server, 'items', [{ itemId: 'odd', inferredCategory }]);
  await server.storefront.patch('/v1/items/odd').send({ inferredCategory }).expect(200);
});
