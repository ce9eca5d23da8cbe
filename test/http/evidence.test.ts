/** Evidence is people who paid. One small shop holds every case, and is trained once. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { importFiles } from '../../src/ingest/import-files.js';
import { deliver, SETTINGS, shopify, woo } from '../platforms/payloads.js';
import { createTestFolder } from '../support/folder.js';
import { startTestServer, type TestServer } from '../support/server.js';
import { idsOf, listOf, range, write } from './shop.js';

const DAY = 86_400;
const NOW = Math.floor(Date.now() / 1000);
const daysAgo = (days: number) => new Date((NOW - days * DAY) * 1000).toISOString();

const GOODS = 'kettle teapot blanket cushion hammer pliers skillet whisk candle vase towel mirror'.split(' ');
const ORNAMENTS = ['angel', 'star', 'bell', 'reindeer', 'snowman', 'wreath'].map((name) => `ornament-${name}`);
const OTHERS =
  'printer ink paper lamp necklace earrings poster stove pouch flour yeast sieve coffee grinder easel clock rug';
const ITEMS = [...GOODS, ...ORNAMENTS, ...OTHERS.split(' '), 'tent-two', 'tent-three', 'pegs'].map((itemId) => ({
  itemId,
  title: itemId.startsWith('tent') ? `Ridgeway dome tent for ${itemId.slice(5)}` : itemId.replace('-', ' '),
  price: 12,
  createdAt: daysAgo(400),
}));

function shopEvents(): object[] {
  const events: object[] = [];
  const order = (userId: string, ago: number, items: string[]) => {
    for (const itemId of items) {
      const [orderId, price] = [`${userId}-${ago}`, itemId === 'pouch' ? 0 : 12];
      events.push({ userId, itemId, type: 'purchase', orderId, price, timestamp: daysAgo(ago) });
    }
  };
  for (const at of range(150))
    order(
      `festive${at}`,
      180 + (at % 20),
      [0, 1].map((step) => ORNAMENTS[(at + step) % 6]),
    );
  for (const at of range(150)) order(`usual${at}`, 1 + (at % 120), [GOODS[at % 12], GOODS[(at * 5 + 1) % 12], 'pouch']);
  for (const at of range(12)) order(`festive${at}`, 5 + 9 * at, ['printer', at % 2 ? 'ink' : 'paper']);
  for (const at of range(3)) order(`jeweller${at}`, 30 + 20 * at, ['necklace', 'earrings']);
  for (const at of range(60)) order(`usual${at}`, (at % 6) / 2, ['lamp', GOODS[at % 12]]);
  for (const at of range(20)) order('baker', 2 + 4 * at, ['flour', 'yeast']);
  for (const at of range(6)) order(`cook${at}`, 3 + 12 * at, ['flour', 'sieve']);
  for (const at of range(3)) order(`camper${at}`, 4 + at, ['stove']);
  for (const at of range(4)) order(`hiker${at}`, 9 + at, ['tent-two', 'pegs']);
  for (const at of range(6)) for (const turn of range(4)) order(`drinker${at}`, 6 + 4 * at + 20 * turn, ['coffee']);
  order('drinker5', 100, ['grinder']);
  order('painter', 10, ['easel', 'clock', 'rug']);
  order('office', 3, ['printer']);
  for (const at of range(60))
    events.push({ userId: `looker${at}`, itemId: 'poster', type: 'view', timestamp: daysAgo(1) });
  return events;
}

let server: TestServer;
const get = (path: string, query = {}) => server.storefront.get(path).query(query);
const together = (itemId: string, query = {}) => idsOf(get(`/v1/items/${itemId}/bought-together`, query));
const cart = (...items: string[]) => idsOf(server.storefront.post('/v1/recommendations').send({ cart: items }));

async function rowsOf(placements: string[], more = {}): Promise<string[][]> {
  const { body } = await server.storefront
    .post('/v1/page')
    .send({ placements, ...more })
    .expect(200);
  return body.rows.map(({ items }: { items: { itemId: string }[] }) => items.map(({ itemId }) => itemId));
}

beforeAll(async () => {
  server = await startTestServer(SETTINGS);
  await write(server, 'items', ITEMS);
  const events = shopEvents();
  for (let at = 0; at < events.length; at += 1000) await write(server, 'events', events.slice(at, at + 1000));
  await server.service.activity.refresh();
}, 60_000);
afterAll(() => server.close());

describe.each(['without a model', 'with a model'])('%s', (state) => {
  beforeAll(async () => void (state === 'with a model' && (await server.train({ rank: 16 }))), 120_000);

  test('three sales make a better seller than sixty views', async () => {
    const [sellers] = await rowsOf(['best-sellers'], {
      exclude: [...GOODS, ...ORNAMENTS, 'lamp', 'printer', 'ink', 'paper'],
    });
    expect(sellers).toContain('stove');
    expect(sellers).not.toContain('poster');
  });

  test('a free line makes no best seller and no trend', async () => {
    for (const list of ['best-sellers', 'trending']) expect((await rowsOf([list]))[0], list).not.toContain('pouch');
  });
});

test('a free line makes no companion', async () => {
  expect([...(await together('kettle')), ...(await cart('kettle', 'vase'))]).not.toContain('pouch');
});

test('what stopped selling half a year ago is no longer recommended', async () => {
  for (const list of [await idsOf(get('/v1/users/office/recommendations')), (await rowsOf(['best-sellers']))[0]])
    expect(list.filter((id) => ORNAMENTS.includes(id)).length, list.join()).toBeLessThanOrEqual(1);
});

test('one order alone is no evidence, and a few people are', async () => {
  expect(await together('easel', { fallback: false })).toEqual([]);
  expect(await together('necklace', { fallback: false })).toEqual(['earrings']);
});

test('an item that has not sold gets the companions of one that is much the same', async () => {
  expect(await together('tent-three', { fallback: false })).toEqual(['pegs']);
});

test('six people outweigh one trade account', async () => {
  expect((await together('flour'))[0]).toBe('sieve');
  expect(await together('flour', { fallback: false })).toEqual(['sieve']);
});

test('a rising item does not lead a cart that it has nothing to do with', async () => {
  expect((await rowsOf(['trending']))[0][0]).toBe('lamp');
  expect((await cart('necklace'))[0]).toBe('earrings');
  expect((await cart('tent-three')).slice(0, 2).sort()).toEqual(['pegs', 'tent-two']);
});

test('a page gives the companion to bought-together and the rival to similar, in either order', async () => {
  const [similar, companions] = await rowsOf(['similar', 'bought-together'], { itemId: 'tent-two' });
  expect([similar[0], companions]).toEqual(['tent-three', ['pegs']]);
  expect(await rowsOf(['bought-together', 'similar'], { itemId: 'tent-two' })).toEqual([companions, similar]);
});

describe('buy-again', () => {
  const datesOf = async (userId: string, query = {}) =>
    (await listOf(get(`/v1/users/${userId}/buy-again`, query))).items.map((item) => [
      item.itemId,
      item.lastBoughtAt,
      item.dueAt,
    ]);

  test("says when each item is due, by the customer's own pace", async () => {
    const coffee = ['coffee', daysAgo(26), daysAgo(6)];
    expect(await datesOf('drinker5')).toEqual([coffee, ['grinder', daysAgo(100), null]]);
    expect(await datesOf('drinker5', { due: true })).toEqual([coffee]);
    expect(await datesOf('drinker0', { due: true })).toEqual([]);
  });

  test("has nothing due after a first order, and then goes by other people's pace", async () => {
    const lines = ['coffee', 'grinder'].map((itemId) => ({
      itemId,
      type: 'purchase',
      userId: 'novice',
      timestamp: daysAgo(0),
    }));
    await write(server, 'events', lines);
    expect(await datesOf('novice', { due: true })).toEqual([]);
    const due = Object.fromEntries((await datesOf('novice')).map(([itemId, , dueAt]) => [itemId, dueAt]));
    expect(due.grinder).toBeNull();
    // The drinkers come back after 20 days, and the shop's other repeats draw that down a little.
    const days = (Date.parse(due.coffee) / 1000 - NOW) / DAY;
    expect([days > 15, days <= 20]).toEqual([true, true]);
  });
});

test('an id that the catalogue lacks is in no row, and the import names it', async () => {
  const file = join(createTestFolder(), 'orders.csv');
  writeFileSync(
    file,
    `order_id,user_id,item_id,price,timestamp\nx1,ann,ketle,12,${daysAgo(0)}\nx1,ann,vase,12,${daysAgo(0)}\n`,
  );
  expect(JSON.stringify(await importFiles(server.db, [file]))).toMatch(/catalogue lacks[^"]*ketle/);
  await server.train();
  await server.service.activity.refresh();
  await expect.poll(() => server.service.catalogue.keyOf('ketle')).toBeDefined();
  expect((await rowsOf(['new'])).flat()).not.toContain('ketle');
  expect(await together('vase', { limit: 100 })).not.toContain('ketle');
});

test('an old draft leads the new arrivals once it is published', async () => {
  const send = (topic: string, payload: unknown) => deliver(server, topic, payload).expect(200);
  const gmt = (days: number) => daysAgo(days).slice(0, 19);
  const copy = (status: string, days: number) =>
    woo.product(7, 0, { status, date_created_gmt: gmt(120), date_modified_gmt: gmt(days) });
  await write(server, 'items', [{ itemId: 'recent', title: 'recent', createdAt: daysAgo(5) }]);
  for (const payload of [copy('draft', 120), copy('publish', 2), copy('publish', 0)])
    await send('product.updated', payload);
  await send('products/update', shopify.product(8, 0, { created_at: daysAgo(120), published_at: daysAgo(1) }));
  await expect.poll(async () => (await rowsOf(['new']))[0].slice(0, 3)).toEqual(['8', '7', 'recent']);
});

test('a training whose minimum counts leave nothing to fit says so', async () => {
  await server.train({ minItemCount: 1000 });
  const { body } = await server.admin.get('/v1/admin/trainings').expect(200);
  expect(body.trainings[0].warnings.join()).toMatch(/minimum counts \(1 per user, 1,000 per item\) left nothing/);
});
