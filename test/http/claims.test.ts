import { describe, expect, onTestFinished, test } from 'vitest';
import type { ServerSettings } from '../../src/service/settings.js';
import { inTransaction } from '../../src/store/connection/database.js';
import { knownMigrations, migrate } from '../../src/store/connection/migrate.js';
import { readSnapshot } from '../../src/store/snapshot/snapshot.js';
import { createTestDatabase, type TestDatabase } from '../support/database.js';
import { insertRows, insertTwoTastes } from '../support/rows.js';
import { startTestServer, type TestServer } from '../support/server.js';
import { idsOf, isTea, listOf, publicCaller, range, write } from './shop.js';

const DAY = 86_400;
const daysAgo = (days: number) => Math.round(Date.now() / 1000) - days * DAY;

async function openShop(settings: Partial<ServerSettings> & { db?: TestDatabase } = {}) {
  const server = await startTestServer({ trustProxy: 'loopback', ...settings });
  onTestFinished(() => server.close());
  const browser = await publicCaller(server, 100_000);
  const post = (address: string, views: object[]) =>
    browser
      .post('/v1/events')
      .set('x-forwarded-for', address)
      .send({ events: views.map((view) => ({ type: 'view', ...view })) });
  async function claim(address: string, views: object[]) {
    for (let at = 0; at < views.length; at += 100) await post(address, views.slice(at, at + 100)).expect(200);
  }
  return { ...server, browser, post, claim };
}

/** Its reviews ended years ago. */
async function twoTastes(settings: Partial<ServerSettings> = {}) {
  const shop = await openShop(settings);
  await insertTwoTastes(shop.db);
  await write(shop, 'items', [{ itemId: 'unsold', price: 1 }]);
  return shop;
}

const strangers = (count: number, ...items: string[]) =>
  range(count).flatMap((at) => items.map((itemId) => ({ userId: `made-up-${at}`, itemId })));

async function trending(shop: TestServer) {
  await shop.service.activity.refresh();
  const { items } = await listOf(shop.storefront.get('/v1/trending?limit=1000'));
  return items.filter(({ source }) => source === 'trending').map(({ itemId, score }) => ({ itemId, score }));
}

/** The histories that a training learns from, as item ids. */
async function learned({ db }: TestServer) {
  const { interactions: data, itemKeys } = await readSnapshot(db);
  const { rows } = await db.pool.query('SELECT id, external_id FROM items');
  const idOf = (row: number): string => rows.find(({ id }) => id === itemKeys[row]).external_id;
  return range(data.users).map((user) => [...data.item.subarray(data.offsets[user], data.offsets[user + 1])].map(idOf));
}

const countOf = async ({ db }: TestServer, rows: string): Promise<number> =>
  (await db.pool.query(`SELECT count(*)::int FROM ${rows}`)).rows[0].count;

describe("a view under a customer's id", () => {
  test("shows nothing of the customer among the item's similar ones", async () => {
    const shop = await twoTastes();
    const bought = ['private-1', 'private-2', 'private-3'];
    await write(
      shop,
      'events',
      bought.map((itemId) => ({ userId: 'customer', itemId, type: 'purchase' })),
    );
    await shop.claim('192.0.2.1', [{ userId: 'customer', itemId: 'unsold' }]);
    await shop.train();
    for (const path of ['similar', 'bought-together']) {
      const ids = await idsOf(shop.browser.get(`/v1/items/unsold/${path}?limit=5`));
      expect(ids.filter((itemId) => bought.includes(itemId))).toEqual([]);
    }
  });

  test('joins neither their purchases, nor what their own browser sent, nor a guest merged into them', async () => {
    const shop = await openShop();
    await write(
      shop,
      'items',
      ['seen', 'probe', 'bait'].map((itemId) => ({ itemId })),
    );
    await shop.claim('192.0.2.1', [{ userId: 'customer', itemId: 'seen' }]);
    await write(shop, 'events', [{ userId: 'customer', itemId: 'bought', type: 'purchase' }]);
    await shop.claim('192.0.2.2', [{ userId: 'customer', itemId: 'probe' }]);
    await shop.claim('192.0.2.3', [{ userId: 'guest', itemId: 'bait' }]);
    await shop.storefront
      .post('/v1/users/customer/merge')
      .send({ from: 'guest' })
      .expect(200, { reviews: 0, events: 1 });
    expect((await learned(shop)).sort()).toEqual([['bait'], ['bought'], ['probe'], ['seen']]);

    expect((await shop.storefront.get('/v1/users/customer')).body.eventCount).toBe(4);
    await shop.storefront.delete('/v1/users/customer').expect(204);
    expect(await learned(shop)).toEqual([]);
  });

  test("shapes that id's next list, by its newest thousand views and all that it bought", async () => {
    const shop = await twoTastes();
    await shop.train();
    const list = () => listOf(shop.storefront.get('/v1/users/guest/recommendations?limit=1000'));
    await write(shop, 'events', [{ userId: 'guest', itemId: 'i10', type: 'purchase', timestamp: daysAgo(9) }]);
    await shop.claim(
      '192.0.2.1',
      [1, 3, 5].map((at) => ({ userId: 'guest', itemId: `i${at}`, timestamp: daysAgo(1) })),
    );
    const reasons = async () => (await list()).items.flatMap(({ because }) => because);
    expect((await reasons()).every(isTea)).toBe(false);
    await shop.claim('192.0.2.1', Array(1000).fill({ userId: 'guest', itemId: 'i2' }));
    expect(new Set(await reasons())).toEqual(new Set(['i2', 'i10']));
    expect((await list()).items.map(({ itemId }) => itemId)).not.toContain('i10');
  });
});

describe('one address', () => {
  test('counts as one shopper, under any number of ids, on any server, and from all of its IPv6 network', async () => {
    const shop = await twoTastes();
    const timestamp = daysAgo(0);
    const other = await openShop({ db: shop.db });
    await write(shop, 'items', [{ itemId: 'new', price: 1 }]);
    await shop.claim('192.0.2.1', [{ userId: 'honest', itemId: 'new', timestamp }]);
    const before = await trending(shop);
    const flood = strangers(1000, 'unsold').map((view) => ({ ...view, timestamp }));
    await shop.claim('2001:db8::1', flood);
    await other.claim('2001:db8::ffff:2', flood);
    expect(await trending(shop)).toEqual([...before, { itemId: 'unsold', score: before.at(-1)?.score }]);
    expect((await learned(shop)).slice(120).sort()).toEqual([['new'], ['unsold']]);
  });

  test('has a say in fifty items, however it spreads them over days', async () => {
    const shop = await twoTastes();
    await shop.claim(
      '192.0.2.1',
      range(60).map((at) => ({ userId: 'guest', itemId: `i${at}`, timestamp: daysAgo(at) })),
    );
    expect((await learned(shop)).slice(120)).toEqual([range(50).map((at) => `i${49 - at}`)]);
  });

  test('may hold several shoppers, whose histories stay apart', async () => {
    const shop = await twoTastes();
    await shop.claim(
      '192.0.2.1',
      [0, 1, 2, 3].map((at) => ({ userId: `guest-${at % 2}`, itemId: `i${at}` })),
    );
    expect((await learned(shop)).slice(120).sort()).toEqual([
      ['i0', 'i2'],
      ['i1', 'i3'],
    ]);
  });

  test('is stored nowhere', async () => {
    const shop = await twoTastes({ logLevel: 'debug' });
    await shop.claim('192.0.2.77', strangers(1, 'unsold'));
    const { rows } = await shop.db.pool.query(`SELECT database_to_xml(true, false, '')::text AS everything`);
    expect(rows[0].everything).toContain('made-up-0');
    expect(rows[0].everything + shop.log.join()).not.toContain('192.0.2.77');
  });
});

test('many addresses make a trend, and bring an old history up to today', async () => {
  const shop = await twoTastes();
  for (const at of range(25)) await shop.claim(`2001:db8:0:${at}::1`, [{ userId: `guest-${at}`, itemId: 'unsold' }]);
  expect(await trending(shop)).toEqual([{ itemId: 'unsold', score: 1 }]);
});

test('a dismissal has no weight in trending', async () => {
  const shop = await twoTastes();
  const before = await trending(shop);
  await write(
    shop,
    'events',
    strangers(30, 'unsold').map((event) => ({ ...event, type: 'dismiss' })),
  );
  expect(await trending(shop)).toEqual(before);
});

test('the views that release 1.0.0 stored count as from one address, and join no history', async () => {
  const db = await createTestDatabase({ migrated: false });
  onTestFinished(() => db.close());
  const released = (await knownMigrations()).slice(0, 6);
  await inTransaction(db.pool, (client) => migrate(client, released));
  await db.pool.query(`
    INSERT INTO items (external_id) VALUES ('sold'), ('pushed');
    INSERT INTO users (external_id) SELECT n FROM generate_series(1, 2000) n;
    INSERT INTO events (user_id, item_id, type, occurred_at) VALUES (1, 1, 'purchase', now());
    INSERT INTO events (user_id, item_id, type, occurred_at, sender)
      SELECT n, 2, 'view', now(), (n - 1000) * 2000 FROM generate_series(1, 2000) n`);
  await inTransaction(db.pool, migrate);
  const shop = await openShop({ db });
  expect(await trending(shop)).toEqual([
    { itemId: 'sold', score: 1 },
    { itemId: 'pushed', score: expect.closeTo(0.1, 3) },
  ]);
  expect(await learned(shop)).toEqual([['sold'], ['pushed']]);
});

describe('a crawler', () => {
  const everyPage = range(60).map((at) => ({ userId: `fresh-${at}`, itemId: `i${at}` }));

  test('that views every page changes neither trending nor what a training learns', async () => {
    const shop = await twoTastes();
    const before = [await trending(shop), await learned(shop)];
    await shop.claim('192.0.2.1', everyPage);
    expect([await trending(shop), await learned(shop)]).toEqual(before);
  });

  test("whose views the shop's back end passes on under one id leaves trending as it was", async () => {
    const shop = await twoTastes();
    const before = await trending(shop);
    await write(
      shop,
      'events',
      everyPage.map(({ itemId }) => ({ userId: 'session', itemId, type: 'view' })),
    );
    expect(await trending(shop)).toEqual(before);
  });

  test('that says what it is stores nothing', async () => {
    const shop = await twoTastes();
    for (const [agent, accepted] of [
      ['Mozilla/5.0 (compatible; Googlebot/2.1; +http://www.google.com/bot.html)', 0],
      ['Mozilla/5.0 (X11; Linux x86_64; Storebot-Google/1.0) Chrome/120.0 Safari/537.36', 0],
      ['Mozilla/5.0 (Linux; Android 5.0) (compatible; Bytespider)', 0],
      ['Mozilla/5.0 (Linux; Android 10; CUBOT X30) Chrome/120.0 Mobile Safari/537.36', 1],
      ['Mozilla/5.0 (iPhone; CPU iPhone OS 17_0 like Mac OS X) GSA/300.0 Mobile/15E148 Safari/604.1', 1],
    ] as const) {
      await shop.post('192.0.2.1', everyPage.slice(0, 1)).set('user-agent', agent).expect(200, { accepted });
    }
    expect(await countOf(shop, 'events')).toBe(2);
  });
});

describe('growth', () => {
  test('has a daily cap for each address and one in all, which servers share', async () => {
    const caps = { publicEventsPerAddress: 10, publicEventsPerDay: 25 };
    const shop = await twoTastes(caps);
    const other = await openShop({ db: shop.db, ...caps });
    const replies = await Promise.all(
      range(8).map((at) => [shop, other][at % 2].post('192.0.2.1', strangers(2, 'i0'))),
    );
    expect(replies.map(({ status }) => status).sort()).toEqual([200, 200, 200, 200, 200, 429, 429, 429]);
    await other.claim('192.0.2.2', strangers(10, 'i0'));
    const { body, headers } = await shop.post('192.0.2.3', strangers(6, 'i0')).expect(429);
    expect(body).toMatchObject({ code: 'rate_limited', detail: expect.stringContaining('PUBLIC_EVENTS_PER_DAY') });
    expect(Number(headers['retry-after'])).toSatisfy((seconds: number) => seconds >= 1 && seconds <= DAY);
    expect(await countOf(shop, 'events')).toBe(20);
    await write(
      shop,
      'events',
      strangers(30, 'i0').map((view) => ({ ...view, type: 'view' })),
    );

    await shop.db.pool.query('UPDATE sender_counts SET day = day - 1');
    await shop.claim('192.0.2.1', strangers(10, 'i0'));
  });

  test("uses up none of the shop's keys, and a guest's keys come round again", async () => {
    const shop = await twoTastes();
    const nextKey = async () => Number((await shop.db.pool.query(`SELECT nextval('users_id_seq')`)).rows[0].nextval);
    const first = await nextKey();
    await shop.claim('192.0.2.1', strangers(3, 'i0'));
    expect(await nextKey()).toBe(first + 1);
    await shop.db.pool.query(`SELECT setval('guest_keys', ${-(2 ** 31) + 1})`);
    await shop.claim('192.0.2.1', strangers(6, 'i0'));
    await write(shop, 'events', [{ userId: 'made-up-3', itemId: 'unsold', type: 'purchase' }]);
    expect(await countOf(shop, 'users')).toBe(126);
    expect(await learned(shop)).toContainEqual(['unsold']);
    await shop.admin.get('/v1/admin/stats').expect(200);
  });

  test('leaves no user behind for a repeated event', async () => {
    const shop = await twoTastes();
    const repeats = strangers(4, 'i0').map((view) => ({ ...view, eventId: 'same' }));
    await shop.claim('192.0.2.1', repeats.slice(0, 2));
    await shop.claim('192.0.2.1', repeats.slice(2));
    expect(await countOf(shop, 'users')).toBe(121);
  });

  test('is undone by ALSOBOUGHT_KEEP_VIEWS_DAYS, for old views and their guests alone', async () => {
    const shop = await twoTastes();
    const old = { itemId: 'i0', timestamp: daysAgo(31) };
    await shop.claim('192.0.2.1', [
      ...range(2500).map((at) => ({ userId: `gone-${at % 700}`, ...old })),
      ...['u0', 'buyer', 'back'].map((userId) => ({ userId, ...old })),
      { userId: 'back', itemId: 'i0', timestamp: daysAgo(29) },
    ]);
    await insertRows(shop.db, [
      { user: 'buyer', item: 'i1', type: 'purchase', time: daysAgo(400) },
      { user: 'undecided', item: 'i1', type: 'cart', time: daysAgo(400) },
      { user: 'undated', item: 'i1', type: 'view' },
      { user: 'gone-too', item: 'i1', type: 'view', time: daysAgo(400) },
    ]);
    await (await startTestServer({ db: shop.db })).close();
    expect(await countOf(shop, 'events')).toBe(2508);

    await Promise.all(range(2).map(() => openShop({ db: shop.db, keepViewsDays: 30 })));
    await expect.poll(() => countOf(shop, 'events')).toBe(4);
    expect(await countOf(shop, 'users')).toBe(124);
    await shop.storefront.get('/v1/users/gone-0').expect(404);
  });
});
