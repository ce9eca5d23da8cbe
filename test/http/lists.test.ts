import { parse } from 'csv-parse/sync';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { runCli } from '../support/cli.js';
import { startTestServer, type TestServer } from '../support/server.js';
import { idsOf, isTea, listOf, range, startTrainedShop, write } from './shop.js';

let server: TestServer;
beforeAll(async () => {
  server = await startTrainedShop();
  const buyers = range(12).map((at) => `buyer${at}`);
  const order = (userId: string) =>
    ['i1', 'i2'].map((itemId) => ({ userId, itemId, type: 'purchase', orderId: userId }));
  await write(server, 'events', buyers.flatMap(order));
  await write(
    server,
    'items',
    ['twin-a', 'twin-b'].map((itemId) => ({ itemId, title: 'Twin' })),
  );
  await write(server, 'reviews', [
    { userId: 'u0', itemId: 'lonely', rating: 5 },
    ...range(10).flatMap((at) => ['twin-a', 'twin-b'].map((itemId) => ({ userId: `u${2 * at}`, itemId, rating: 5 }))),
  ]);
  await server.train();
  await server.service.activity.refresh();
});
afterAll(() => server.close());

const get = (path: string, query = {}) => server.storefront.get(path).query(query);
const forUser = (userId: string, query = {}) => get(`/v1/users/${encodeURIComponent(userId)}/recommendations`, query);
const visit = (body: object) => server.storefront.post('/v1/recommendations').send(body);
const change = (itemId: string, fields: object) =>
  server.storefront.patch(`/v1/items/${itemId}`).send(fields).expect(200);
const teaShare = (ids: string[]) => ids.filter((id) => isTea(id) || !id.startsWith('i')).length / ids.length;

const KINDS: Record<string, (options?: object) => ReturnType<typeof get>> = {
  blend: (options) => forUser('u2', options),
  als: (options) => forUser('u2', { strategy: 'als', ...options }),
  hybrid: (options) => forUser('u2', { strategy: 'hybrid', ...options }),
  stranger: (options) => forUser('nobody', options),
  visit: (options) => visit({ history: [{ itemId: 'i4' }], ...options }),
  similar: (options) => get('/v1/items/i4/similar', options),
  together: (options) => get('/v1/items/i4/bought-together', options),
  trending: (options) => get('/v1/trending', options),
};

describe.each(Object.entries(KINDS))('a list of the kind %s', (_kind, ask) => {
  test('loses an unavailable item in the next request, and stays full', async () => {
    const [first] = await idsOf(ask());
    await change(first, { available: false });
    const after = await idsOf(ask());
    await change(first, { available: true });
    expect(after).toHaveLength(10);
    expect(after).not.toContain(first);
    expect(await idsOf(ask())).toContain(first);
  });

  test('shows a changed title and price in the next request, whatever the characters', async () => {
    const [{ itemId, title, price }] = (await listOf(ask())).items;
    const fields = { title: '"},{\\ \n\u2028 Tée 茶 🍵', price: 0.1 };
    await change(itemId, fields);
    const { items } = await listOf(ask());
    await change(itemId, { title, price });
    expect(items[0]).toMatchObject({ itemId, ...fields });
  });

  test('keeps to exclusions and to inclusive prices', async () => {
    const exclude = await idsOf(ask({ limit: 2, maxPrice: 5 }));
    const { items } = await listOf(ask({ exclude, minPrice: 5, maxPrice: 5 }));
    expect(items.map(({ price }) => price)).toEqual(Array(10).fill(5));
    expect(items.filter(({ itemId }) => exclude.includes(itemId))).toEqual([]);
  });

  test('has no repeats with diversity, and the same first item', async () => {
    const varied = await idsOf(ask({ diversity: 1 }));
    expect(new Set(varied).size).toBe(10);
    expect(varied[0]).toBe((await idsOf(ask()))[0]);
  });
});

describe("a user's list", () => {
  test.each([
    ['reviews', { rating: 5 }],
    ['reviews', { rating: 1 }],
    ['events', { type: 'purchase' }],
  ] as const)('loses its first item after %s %j, with no training', async (kind, fields) => {
    const [itemId] = await idsOf(forUser('u4'));
    await write(server, kind, [{ userId: 'u4', itemId, ...fields }]);
    expect(await idsOf(forUser('u4', { limit: 1000 }))).not.toContain(itemId);
  });

  test('keeps a viewed item, and a bought one only where repeats are on', async () => {
    await write(server, 'events', [
      { userId: 'refill', itemId: 'i6', type: 'view' },
      { userId: 'refill', itemId: 'i8', type: 'purchase' },
    ]);
    const grocer = await startTestServer({ db: server.db, repeatPurchases: true });
    const found = async (shop: TestServer, query = '') => {
      const ids = await idsOf(shop.storefront.get(`/v1/users/refill/recommendations?limit=1000${query}`));
      return ['i6', 'i8'].filter((id) => ids.includes(id));
    };
    const lists = [
      await found(server),
      await found(server, '&repeat=true'),
      await found(grocer),
      await found(grocer, '&repeat=false'),
    ];
    await grocer.close();
    expect(lists).toEqual([['i6'], ['i6', 'i8'], ['i6', 'i8'], ['i6']]);
  });

  test.each(['blend', 'als', 'hybrid'])(
    'by %s is mostly from the side of the catalogue that they like',
    async (strategy) => {
      expect(teaShare(await idsOf(forUser('u10', { strategy })))).toBeGreaterThanOrEqual(0.8);
      expect(teaShare(await idsOf(forUser('u11', { strategy })))).toBeLessThanOrEqual(0.2);
    },
  );

  test('is personal after one review of someone who came after the training, and says why', async () => {
    await write(server, 'reviews', [
      { userId: 'new-tea', itemId: 'i10', rating: 5 },
      { userId: 'new-tools', itemId: 'i11', rating: 5 },
    ]);
    const { items } = await listOf(forUser('new-tea'));
    expect(items[0]).toMatchObject({ source: 'personal', because: ['i10'], predictedRating: expect.any(Number) });
    expect(teaShare(items.map(({ itemId }) => itemId))).toBeGreaterThanOrEqual(0.8);
    expect(teaShare(await idsOf(forUser('new-tools')))).toBeLessThanOrEqual(0.2);
  });

  test('is the fallback list for an unknown user, who is not created', async () => {
    const { items, modelVersion } = await listOf(forUser('unknown'));
    expect(modelVersion).toBe(2);
    expect(items.filter(({ source }) => ['trending', 'popular'].includes(source))).toHaveLength(10);
    await get('/v1/users/unknown').expect(404);
  });

  test('by hybrid names the favourite categories, and keeps to them', async () => {
    const { items, categories } = await listOf(forUser('u13', { strategy: 'hybrid', limit: 100 }));
    expect(categories).toEqual(['Tools']);
    expect(items.map((item) => item.categories)).toEqual(Array(30 - 8).fill(['Tools']));
  });

  test('holds the last three items for someone who owns the rest', async () => {
    const all: { itemId: string }[] = (await get('/v1/items', { limit: 1000 })).body.items;
    const [left, owned] = [all.slice(0, 3), all.slice(3)];
    await write(
      server,
      'reviews',
      owned.map(({ itemId }) => ({ userId: 'collector', itemId, rating: 4 })),
    );
    const { items, nextCursor } = await listOf(forUser('collector'));
    expect(items.map(({ itemId }) => itemId).sort()).toEqual(left.map(({ itemId }) => itemId));
    expect(nextCursor).toBeNull();
  });

  test('equals the batch list, as do similar items, with ids unchanged in the CSV', async () => {
    const odd = ['007', '7', '9007199254740993', 'gid://shopify/Product/1', 'a b+c%', '图书', 'x'.repeat(300)];
    await write(
      server,
      'reviews',
      odd.map((userId, at) => ({ userId, itemId: `i${at}`, rating: 5 })),
    );
    await server.service.activity.refresh();
    for (const [command, pathOf, ids] of [
      ['recommend', (id: string) => `/v1/users/${id}/recommendations`, [...odd, 'u0', 'u1', 'u4', 'buyer0']],
      ['similar', (id: string) => `/v1/items/${id}/similar`, ['i1', 'i2', 'lonely', 'twin-a']],
    ] as const) {
      const { stdout, stderr, status } = await runCli([command, '--all'], { env: { DATABASE_URL: server.db.url } });
      expect(status, stderr).toBe(0);
      const rows = parse(stdout);
      for (const id of ids) {
        const batch = rows.filter((row) => row[0] === id).map((row) => [row[2], expect.closeTo(Number(row[3]), 4)]);
        const { items } = await listOf(get(pathOf(encodeURIComponent(id))));
        expect(items.map(({ itemId, score }) => [itemId, score])).toEqual(batch);
      }
    }
  });
});

describe('a list for a visit', () => {
  test('follows the cart, leaves it out, and stores nothing', async () => {
    const count = async () => (await server.db.pool.query('SELECT count(*) FROM events')).rows;
    const before = await count();
    const history = [{ itemId: 'i21', type: 'cart' }, { itemId: 'i23' }, { itemId: 'not-for-sale' }];
    const ids = await idsOf(visit({ history, limit: 1000 }));
    expect(teaShare(ids.slice(0, 10))).toBeLessThanOrEqual(0.2);
    expect(ids.filter((id) => ['i21', 'i23'].includes(id))).toEqual([]);
    expect(await count()).toEqual(before);
  });

  test("with a userId and no history is that user's list", async () => {
    expect((await listOf(visit({ userId: 'u15' }))).items).toEqual((await listOf(forUser('u15'))).items);
  });

  test('lets a posted purchase back only with repeat', async () => {
    const body = { history: [{ itemId: 'i21', type: 'purchase' }], limit: 1000 };
    expect(await idsOf(visit(body))).not.toContain('i21');
    expect(await idsOf(visit({ ...body, repeat: true }))).toContain('i21');
  });

  test("with `only` gives all of those items, the shopper's side first", async () => {
    const only = range(16).map((at) => `i${30 + at}`);
    const history = [{ itemId: 'i0' }, { itemId: 'i12' }, { itemId: 'i30', type: 'cart' }];
    const ids = await idsOf(visit({ history, only: [...only, 'i31', 'not-for-sale'] }));
    expect(ids.toSorted()).toEqual(only);
    expect(teaShare(ids.slice(0, 6))).toBe(1);
    expect(await idsOf(visit({ only: [] }))).toEqual([]);
  });
});

describe("an item's lists", () => {
  test('never hold the item itself, though its twin has the same factors', async () => {
    for (const [item, twin] of [
      ['twin-a', 'twin-b'],
      ['twin-b', 'twin-a'],
    ]) {
      const ids = await idsOf(get(`/v1/items/${item}/similar`, { limit: 1000 }));
      expect(ids[0]).toBe(twin);
      expect(ids).not.toContain(item);
    }
  });

  test('are full for an item with one review, and for one added after the training', async () => {
    expect(await idsOf(get('/v1/items/lonely/similar'))).toHaveLength(10);
    await write(server, 'items', [{ itemId: 'fresh', title: 'Steel hammer, heavy' }, { itemId: 'blank' }]);
    const fresh = await listOf(get('/v1/items/fresh/similar'));
    expect(fresh.items).toMatchObject(Array(10).fill({ source: 'content', categories: ['Tools'] }));
    const blank = await listOf(get('/v1/items/blank/similar'));
    expect(blank.items).toMatchObject(Array(10).fill({ source: expect.stringMatching(/trending|popular/) }));
  });

  test('begin with what was in the same orders', async () => {
    const { items } = await listOf(get('/v1/items/i1/bought-together'));
    expect(items).toHaveLength(10);
    expect(items[0]).toMatchObject({ itemId: 'i2', source: 'together' });
  });

  test.each(['similar', 'bought-together'])('%s is 404 for an unknown item', async (kind) => {
    expect((await get(`/v1/items/nothing/${kind}`).expect(404)).body.code).toBe('item_not_found');
  });
});

describe('predictions', () => {
  test('come in the order asked for, on the scale, and agree with the list', async () => {
    const [{ itemId, predictedRating }] = (await listOf(forUser('u20'))).items;
    const pairs = [
      { userId: 'u20', itemId },
      { userId: 'nobody', itemId },
      { userId: 'u20', itemId: 'nothing' },
      ...range(120).map((user) => ({ userId: `u${user}`, itemId: 'i3' })),
    ];
    const { predictions } = (await server.storefront.post('/v1/predictions').send({ pairs }).expect(200)).body;
    expect(predictions).toMatchObject(pairs);
    expect(predictions[0].rating).toBeCloseTo(predictedRating ?? NaN, 1);
    for (const { rating } of predictions) expect(rating).toSatisfy((stars: number) => stars >= 3 && stars <= 5);
  });
});

describe('filters', () => {
  test('follow an item from one category to another, with no training', async () => {
    await change('i40', { categories: ['Sale'] });
    expect(await idsOf(forUser('new-tea', { category: 'Tea', limit: 100 }))).not.toContain('i40');
    expect(await idsOf(forUser('new-tea', { category: 'sale' }))).toEqual(['i40']);
  });

  test('give an item once, though it has both categories or brands differ in case', async () => {
    await change('i42', { categories: ['Gifts', 'Offers'], brand: 'Müller' });
    await change('i43', { categories: ['Offers'], brand: 'Other' });
    expect((await idsOf(forUser('new-tea', { category: ['Gifts', 'Offers'] }))).sort()).toEqual(['i42', 'i43']);
    expect(await idsOf(forUser('new-tea', { brand: ['MÜLLER', 'müller'] }))).toEqual(['i42']);
  });

  test('that nothing passes give an empty list', async () => {
    expect(await listOf(forUser('u1', { category: 'No such' }))).toMatchObject({ items: [], nextCursor: null });
  });

  test.each([
    'limit=0',
    'limit=1001',
    'limit=',
    'limit=2.5',
    'limit=1&limit=2',
    'strategy=magic',
    'diversity=2',
    'minPrice=9&maxPrice=1',
    'maxPrice=cheap',
    'cursor=abc',
    'category=%00',
  ])('refuse %s by name', async (query) => {
    const { body } = await server.storefront.get(`/v1/users/u1/recommendations?${query}`).expect(400);
    expect(body.path).toMatch(query.split('=')[0]);
  });
});

test('a page of huge items ends early, and its cursor leads to the rest', async () => {
  const categories = range(40).map((at) => `${at} ${'é'.repeat(190)}`);
  const items = range(400).map((at) => ({ itemId: `huge${at}`, title: 'é'.repeat(900), brand: 'Huge', categories }));
  for (let at = 0; at < items.length; at += 40) await write(server, 'items', items.slice(at, at + 40));
  const found: string[] = [];
  let cursor: string | null | undefined;
  while (cursor !== null) {
    const reply = await get('/v1/trending', { brand: 'Huge', limit: 1000, cursor }).expect(200);
    expect(Buffer.byteLength(reply.text)).toBeLessThan(4.2 * 2 ** 20);
    found.push(...reply.body.items.map(({ itemId }: { itemId: string }) => itemId));
    cursor = reply.body.nextCursor;
  }
  expect(found.sort()).toEqual(items.map(({ itemId }) => itemId).sort());
});
