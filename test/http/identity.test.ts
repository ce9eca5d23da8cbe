/** Where an alias, a merge, an erasure or a refund meets another write. test/life tries all such meetings at random. */
import { createHash } from 'node:crypto';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { importFiles } from '../../src/ingest/import-files.js';
import { putOrder } from '../../src/store/activity/orders.js';
import { inTransaction } from '../../src/store/connection/database.js';
import { lines, repeated, saved } from '../ingest/files.js';
import { deliver, SETTINGS, shopify, woo } from '../platforms/payloads.js';
import { startTestServer, type TestServer } from '../support/server.js';
import { range, write } from './shop.js';

let server: TestServer;
beforeAll(async () => void (server = await startTestServer(SETTINGS)));
afterAll(() => server.close());

const LONG_AGO = '2024-01-01T10:00:00Z';
const rows = async (sql: string) => (await server.db.pool.query(sql)).rows;
const get = (kind: string, id: unknown) => server.storefront.get(`/v1/${kind}/${encodeURIComponent(String(id))}`);
const put = (id: string, order: object) => server.storefront.put(`/v1/orders/${id}`).send(order).expect(200);
const send = (topic: string, payload: object) => deliver(server, topic, payload).expect(200);
const erase = (id: unknown) => server.storefront.delete(`/v1/users/${id}`).expect(204);
const load = (...file: string[]) => importFiles(server.db, [saved(lines(...file))]);
const linesOf = async (id: unknown) =>
  (await get('orders', id)).body.lines.map(({ quantity, itemId }) => `${quantity} ${itemId}`);

const WAITING = `SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'`;

/** Holds `first` up by a lock until `second` has ended or waits too, so that the two are sure to overlap. */
async function overlap(lock: string, first: () => PromiseLike<unknown>, second: () => PromiseLike<unknown>) {
  const running = await inTransaction(server.db.pool, async (holder) => {
    await holder.query(lock);
    const started = [Promise.resolve(first())];
    await expect.poll(() => rows(WAITING)).toHaveLength(1);
    let hasEnded = false;
    started.push(Promise.resolve(second()).finally(() => (hasEnded = true)));
    await expect.poll(async () => hasEnded || (await rows(WAITING)).length === 2).toBe(true);
    return started;
  });
  await Promise.all(running);
}

describe('an alias', () => {
  test('that a webhook adds while its item is merged away names the merged item', async () => {
    for (const id of [1, 2]) await send('product.created', woo.product(id, 1));
    await overlap(
      'LOCK unpaid_lines',
      () => server.storefront.post('/v1/items/2/merge').send({ from: '1' }).expect(200),
      () => send('product.updated', woo.product(1, 2, { sku: 'NEW-SKU' })),
    );
    await put('by-sku', { lines: [{ itemId: 'NEW-SKU' }] }).timeout(20_000);
    expect(await linesOf('by-sku')).toEqual(['1 2']);
  });

  test('that is added while a purchase names it gets the purchase', async () => {
    await overlap(
      'LOCK orders',
      () => put('meanwhile', { lines: [{ itemId: 'MUG-1' }] }),
      () => write(server, 'items', [{ itemId: 'mug', aliases: ['MUG-1'] }]),
    );
    expect(await linesOf('meanwhile')).toEqual(['1 mug']);
  });

  test('that is refused uses up no keys, however often its batch is sent', async () => {
    await write(server, 'items', [{ itemId: 'owner', aliases: ['TAKEN'] }]);
    const lastKey = () => rows('SELECT last_value FROM items_id_seq');
    const before = await lastKey();
    for (const aliases of [['TAKEN'], ['owner'], ['new-0']]) {
      const items = [...range(100).map((at) => ({ itemId: `new-${at}` })), { itemId: 'claimant', aliases }];
      await server.storefront.post('/v1/items').send({ items }).expect(409);
    }
    expect(await lastKey()).toEqual(before);
  });
});

test('a review that moves with its guest follows a merge of its item', async () => {
  await write(server, 'items', [{ itemId: 'twin' }, { itemId: 'original' }]);
  await write(server, 'reviews', [{ userId: 'reviewing-guest', itemId: 'twin', rating: 4 }]);
  await overlap(
    'LOCK orders',
    () => server.storefront.post('/v1/users/reviewer/merge').send({ from: 'reviewing-guest' }).expect(200),
    () => server.storefront.post('/v1/items/original/merge').send({ from: 'twin' }).expect(200),
  );
  expect((await get('users', 'reviewer').expect(200)).body.reviews).toMatchObject([{ itemId: 'original' }]);
});

describe('an erased user stays erased', () => {
  test.each([
    [11, () => put('11', { userId: '11', timestamp: LONG_AGO, lines: [{ itemId: '1' }] })],
    [
      12,
      () => send('order.updated', woo.order(12, 1, [woo.line(1, 1)], { customer_id: 12, date_created_gmt: LONG_AGO })),
    ],
  ])('while a copy of the old order %i arrives', async (id, sendCopy) => {
    await sendCopy();
    await overlap('LOCK exposures', () => erase(id), sendCopy);
    await get('users', id).expect(404);
  });

  const order = (id: string) => ({ userId: id, lines: [{ itemId: 'tent' }] });
  const purchase = (id: string) => ({ userId: id, itemId: 'tent', type: 'purchase' });
  const COPIES: Record<string, (id: string) => Promise<unknown>> = {
    'order-without-a-time': (id) => put(id, order(id)),
    'purchase-with-an-event-id': (id) => write(server, 'events', [{ ...purchase(id), eventId: id }]),
    'purchase-in-an-order': (id) => write(server, 'events', [{ ...purchase(id), orderId: id }]),
    'purchase-with-a-time': (id) => write(server, 'events', [{ ...purchase(id), timestamp: LONG_AGO }]),
    review: (id) => write(server, 'reviews', [{ userId: id, itemId: 'tent', rating: 5, timestamp: LONG_AGO }]),
    async 'order-with-a-visitor'(id) {
      await write(server, 'events', [{ visitorId: id, itemId: 'tent', type: 'view' }]);
      await put(id, { ...order(id), timestamp: LONG_AGO, visitorId: id });
    },
    async 'purchase-with-a-visitor'(id) {
      await write(server, 'events', [{ visitorId: id, itemId: 'tent', type: 'view' }]);
      await write(server, 'events', [{ ...purchase(id), eventId: id, visitorId: id }]);
    },
  };

  test.each(Object.keys(COPIES))('when their %s comes again', async (id) => {
    await COPIES[id](id);
    await erase(id);
    await COPIES[id](id);
    await get('users', id).expect(404);
    await put(`later-${id}`, order(id));
    expect((await get('users', id)).body.orders).toEqual([`later-${id}`]);
  });

  test('when their order comes again under the id of its browser alone', async () => {
    const copy = { visitorId: 'their-browser', timestamp: LONG_AGO, lines: [{ itemId: 'tent' }] };
    await put('as-guest', copy);
    await put('signed-in', { ...order('vi'), visitorId: 'their-browser' });
    await erase('vi');
    for (const id of ['as-guest', 'never-seen']) expect((await put(id, copy)).body.userId).toBeNull();
  });

  test.each(['13', 'b@example.com'])('as %s, when the file that knew them by e-mail comes again', async (id) => {
    const address = id === '13' ? 'a@example.com' : id;
    const loadReviews = () => load('email,product_id,rating,date', `${address},tent,5,${LONG_AGO}`);
    await loadReviews();
    if (id === '13') await send('customers/update', shopify.customer(13, address));
    await erase(id);
    await loadReviews();
    await get('users', createHash('sha256').update(address).digest('hex')).expect(404);
  });
});

describe('a refunded line stays refunded', () => {
  const both = [{ itemId: 'tent', quantity: 3 }, { itemId: 'pegs' }];
  const replay = (orderId: string, bought = both) =>
    write(
      server,
      'events',
      bought.map((line) => ({ ...line, type: 'purchase', orderId, eventId: orderId + line.itemId })),
    );

  test('when its purchase event, or an export that does not say how new it is, comes late', async () => {
    await put('part', { lines: both });
    await put('part', { lines: [{ itemId: 'tent', quantity: 1 }] });
    await replay('part');
    await load('order_id,item_id,quantity', 'part,tent,3', 'part,pegs,1');
    expect(await linesOf('part')).toEqual(['1 tent']);
    await replay('part', [{ itemId: 'lamp' }]);
    expect(await linesOf('part')).toEqual(['1 tent', '1 lamp']);
  });

  test('where the refund came before the order', async () => {
    await send('refunds/create', shopify.refund(1, 20, 2, 1));
    await send('orders/create', shopify.order(20, 1, [shopify.line(1, 21), shopify.line(2, 22)]));
    await replay('#20', [{ itemId: '22' }]);
    expect(await linesOf('#20')).toEqual(['1 21']);
  });

  test('where a file took it out, though another file may put it back', async () => {
    const header = 'order_id,item_id,quantity';
    await load(header, 'filed,tent,3', 'filed,pegs,1');
    await load(header, 'filed,tent,3');
    await replay('filed');
    expect(await linesOf('filed')).toEqual(['3 tent']);
    await load(header, 'filed,tent,3', 'filed,pegs,1');
    expect(await linesOf('filed')).toEqual(['3 tent', '1 pegs']);
  });
});

test('two Shopify orders of one name are both kept, and each follows its own deliveries', async () => {
  const copy = (id: number, minute: number) =>
    shopify.order(id, minute, [shopify.line(1, id, { quantity: minute })], { name: '#same' });
  for (const [id, minute] of [
    [31, 1],
    [32, 2],
    [31, 3],
    [32, 4],
  ])
    await send('orders/updated', copy(id, minute));
  expect([await linesOf('#same'), await linesOf('#same-32')]).toEqual([['3 31'], ['4 32']]);
  await send('orders/delete', { id: 32 });
  expect([await linesOf('#same'), (await get('orders', '#same-32')).status]).toEqual([['3 31'], 404]);
});

test("writing an order reads none of the other orders' lines", async () => {
  const file = repeated(5000, (at) => `u${at % 500},i${at % 50},purchase,2024-01-01,o${at >> 2},e${at},`);
  await load('user_id,item_id,type,timestamp,order_id,event_id,recommendation_id', file);
  await rows('ANALYZE');
  const read = await inTransaction(server.db.pool, async (client) => {
    const count = `SELECT pg_stat_get_xact_tuples_returned(oid) AS rows FROM pg_class WHERE relname LIKE 'events%'`;
    const total = async () => (await client.query(count)).rows.reduce((sum, { rows }) => sum + Number(rows), 0);
    const before = await total();
    await putOrder({ pool: client, open: true }, 'o7', { userId: 'u1', lines: [{ itemId: 'i28' }, { itemId: 'i2' }] });
    return (await total()) - before;
  });
  expect(read).toBeGreaterThan(0);
  expect(read).toBeLessThan(100);
});
