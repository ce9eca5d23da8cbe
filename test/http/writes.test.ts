import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { startTestServer, type TestServer } from '../support/server.js';
import { idsOf, range, write } from './shop.js';

let server: TestServer;
beforeAll(async () => void (server = await startTestServer()));
afterAll(() => server.close());

const url = encodeURIComponent;
const userPage = async (userId: string) =>
  (await server.storefront.get(`/v1/users/${url(userId)}?limit=1000`).expect(200)).body;

describe('reviews', () => {
  test('of one user and item in one batch: the later time wins, and on a tie the later row', async () => {
    await write(server, 'reviews', [
      { userId: 'twice', itemId: 'timed', rating: 5, timestamp: 1_700_000_100 },
      { userId: 'twice', itemId: 'timed', rating: 1, timestamp: 1_700_000_000 },
      { userId: 'twice', itemId: 'tied', rating: 2, timestamp: 1_600_000_000 },
      { userId: 'twice', itemId: 'tied', rating: 3, timestamp: 1_600_000_000 },
      { userId: 'twice', itemId: 'untimed', rating: 4 },
      { userId: 'twice', itemId: 'untimed', rating: 0.5 },
    ]);
    expect((await userPage('twice')).reviews).toMatchObject([
      { itemId: 'untimed', rating: 0.5 },
      { itemId: 'timed', rating: 5 },
      { itemId: 'tied', rating: 3 },
    ]);
  });

  test('an older one does not replace a newer one, and a newer one replaces every field', async () => {
    const review = { userId: 'late', itemId: 'a' };
    const details = { title: 'Good', text: 'Very good', helpfulVotes: 2, totalVotes: 3, verified: true };
    await write(server, 'reviews', [{ ...review, ...details, rating: 5, timestamp: '2024-02-01T00:00:00Z' }]);
    await write(server, 'reviews', [{ ...review, rating: 1, timestamp: '2024-01-01T00:00:00Z' }]);
    expect((await userPage('late')).reviews).toMatchObject([{ rating: 5, ...details }]);
    await write(server, 'reviews', [{ ...review, rating: 2, timestamp: '2024-03-01T00:00:00Z' }]);
    expect((await userPage('late')).reviews).toMatchObject([{ rating: 2, title: null, text: null, verified: null }]);
  });

  test.each([0, 6, 'five', null, undefined, '5', 0.49])('a rating of %j is refused with the scale', async (rating) => {
    const reviews = [
      { userId: 'refused', itemId: 'never', rating: 5 },
      { userId: 'refused', itemId: 'b', rating },
    ];
    const { body } = await server.storefront
      .post('/v1/reviews')
      .send({ reviews })
      .expect(400)
      .expect('content-type', /^application\/problem\+json/);
    expect(body).toMatchObject({ status: 400, code: 'invalid_request', path: 'reviews[1].rating' });
    expect(body.detail).toContain('from 0.5 to 5');
    await server.storefront.get('/v1/users/refused').expect(404);
    await server.storefront.get('/v1/items/never').expect(404);
  });

  test('one can be removed, once', async () => {
    await write(server, 'reviews', [
      { userId: 'remover', itemId: 'x/1', rating: 5 },
      { userId: 'remover', itemId: 'x/2', rating: 4 },
    ]);
    await server.storefront.delete('/v1/users/remover/reviews/x%2F1').expect(204);
    await server.storefront.delete('/v1/users/remover/reviews/x%2F1').expect(404);
    expect((await userPage('remover')).reviews).toMatchObject([{ itemId: 'x/2' }]);
  });
});

describe('events', () => {
  test('a repeated eventId is stored once, within a batch and across batches', async () => {
    const event = { userId: 'repeater', itemId: 'a', type: 'purchase', orderId: 17, eventId: 'e1' };
    const view = { userId: 'repeater', itemId: 'a', type: 'view' };
    await write(server, 'events', [event, event, view, view]);
    await write(server, 'events', [event]);
    const { events } = await userPage('repeater');
    expect(events).toHaveLength(3);
    expect(events).toContainEqual(expect.objectContaining({ type: 'purchase', orderId: '17', eventId: 'e1' }));
  });

  test('an unknown type is refused with the known ones', async () => {
    const events = [{ userId: 'u', itemId: 'a', type: 'wish' }];
    const { body } = await server.storefront.post('/v1/events').send({ events }).expect(400);
    expect(body).toMatchObject({ path: 'events[0].type', detail: expect.stringMatching(/view.*cart.*purchase/) });
  });
});

describe('batches', () => {
  test.each(['reviews', 'events', 'items'] as const)(
    'of %s overlap in opposite orders, and all succeed',
    async (kind) => {
      const rowOf = {
        reviews: (userId: string, itemId: string) => ({ userId, itemId, rating: 4 }),
        events: (userId: string, itemId: string) => ({ userId, itemId, type: 'view', eventId: userId + itemId }),
        items: (title: string, itemId: string) => ({ itemId, title }),
      }[kind];
      for (const round of [0, 0, 1]) {
        const rows = range(300).map((row) => rowOf(`${kind}-${round}-u${row % 30}`, `${kind}-${round}-i${row}`));
        await Promise.all(range(4).map((client) => write(server, kind, client % 2 ? rows.toReversed() : rows)));
      }
      const { rows } = await server.db.pool.query(
        `SELECT count(*)::int FROM items ${kind === 'items' ? '' : `JOIN ${kind} ON item_id = items.id`}
       WHERE external_id ^@ $1`,
        [`${kind}-`],
      );
      expect(rows).toEqual([{ count: 600 }]);
    },
  );

  test.each(['reviews', 'events', 'items'] as const)('of %s may be empty', (kind) => write(server, kind, []));

  test('a misspelt field is refused by name', async () => {
    const reviews = [{ userId: 'u', itemId: 'a', rating: 5, helpful_votes: 1 }];
    const { body } = await server.storefront.post('/v1/reviews').send({ reviews }).expect(400);
    expect(body.path).toBe('reviews[0].helpful_votes');
  });
});

describe('ids', () => {
  async function expectRoundTrip(id: string): Promise<void> {
    await write(server, 'reviews', [{ userId: id, itemId: id, rating: 5 }]);
    await write(server, 'items', [{ itemId: id, brand: 'ids' }]);
    expect(await userPage(id)).toMatchObject({ userId: id, reviews: [{ itemId: id }] });
    expect((await server.storefront.get(`/v1/items/${url(id)}`).expect(200)).body.itemId).toBe(id);
    const all = await idsOf(server.storefront.get('/v1/trending?brand=ids&limit=1000'));
    expect(all).toContain(id);
    const others = all.filter((other) => other !== id).sort();
    for (const path of [
      `/v1/trending?exclude=${url(id)}&`,
      `/v1/items/${url(id)}/similar?`,
      `/v1/users/${url(id)}/recommendations?`,
    ]) {
      expect((await idsOf(server.storefront.get(`${path}brand=ids&limit=1000`))).sort()).toEqual(others);
    }
  }

  const awkward = ['007', '7', '9007199254740993', 'gid://shopify/Product/1', 'a b+c%', '图书', 'x'.repeat(300)];
  const hostile = ['NULL', '{a,"b"}\\', "'; DROP TABLE users; --", '%2F', '%25', 'a;b?c#d', ' ', '__proto__', '...'];
  test.each([...awkward, ...hostile, '😀'.repeat(512)])(
    'awkward id %# comes back through body, path and query',
    expectRoundTrip,
  );

  test('any text comes back unchanged', async () => {
    const ids = fc.oneof(fc.string({ minLength: 1 }), fc.string({ unit: 'binary', minLength: 1 }));
    const valid = ids.filter((id) => !/\0|^\.\.?$/.test(id));
    await fc.assert(fc.asyncProperty(valid, expectRoundTrip), { seed: 1, numRuns: 20 });
  });

  test('a whole number is read as its digits', async () => {
    await write(server, 'reviews', [{ userId: 42, itemId: 9007199254740991, rating: 5 }]);
    expect((await userPage('42')).reviews).toMatchObject([{ itemId: '9007199254740991' }]);
  });

  const bad = [
    '""',
    '"a\\u0000"',
    '"\\ud800"',
    '"."',
    '".."',
    '9007199254740993',
    '1.5',
    'true',
    `"${'x'.repeat(513)}"`,
  ];
  test.each(bad)('bad id %# is refused by the name of its field', async (json) => {
    for (const [route, body, path] of [
      ['reviews', '{"reviews":[{"userId":?,"itemId":"a","rating":5}]}', 'reviews[0].userId'],
      ['events', '{"events":[{"userId":"u","itemId":?,"type":"view"}]}', 'events[0].itemId'],
      ['events', '{"events":[{"userId":"u","itemId":"a","type":"view","orderId":?}]}', 'events[0].orderId'],
      ['items', '{"items":[{"itemId":?}]}', 'items[0].itemId'],
      ['recommendations', '{"history":[{"itemId":?}]}', 'history[0].itemId'],
      ['predictions', '{"pairs":[{"userId":?,"itemId":"a"}]}', 'pairs[0].userId'],
      ['users/u/merge', '{"from":?}', 'from'],
    ]) {
      const reply = await server.storefront.post(`/v1/${route}`).type('json').send(body.replace('?', json));
      expect(reply.body).toMatchObject({ status: 400, path });
    }
  });

  test.each(['', '%00', '%ED%A0%80', '%zz', 'x'.repeat(513)])('bad id %# in a path is refused by name', async (id) => {
    const { body } = await server.storefront.get(`/v1/users/${id}/recommendations`);
    expect(body).toMatchObject({ status: 400, path: 'id' });
  });

  test.each(['title', 'brand', 'description'])('a NUL in an item’s %s is refused by name', async (field) => {
    const { body } = await server.storefront.post('/v1/items').send({ items: [{ itemId: 'a', [field]: 'a\0' }] });
    expect(body).toMatchObject({ status: 400, path: `items[0].${field}` });
  });
});

describe('times', () => {
  test('seconds, milliseconds and both zones give one instant', async () => {
    const forms = [1_700_000_000, 1_700_000_000_000, '2023-11-14T22:13:20Z', '2023-11-15T00:13:20+02:00'];
    const rows = forms.map((timestamp, at) => ({ userId: 'clock', itemId: `t${at}`, timestamp }));
    await write(
      server,
      'reviews',
      rows.map((row) => ({ ...row, rating: 5 })),
    );
    await write(
      server,
      'events',
      rows.map((row) => ({ ...row, type: 'view' })),
    );
    const { reviews, events } = await userPage('clock');
    expect([...reviews, ...events].map(({ timestamp }) => timestamp)).toEqual(
      Array(8).fill('2023-11-14T22:13:20.000Z'),
    );
  });

  test.each(['+055000-01-01T00:00:00Z', '55000-01-01', 1.7e15, '2023-02-30', 'soon'])(
    '%j is refused',
    async (timestamp) => {
      const reviews = [{ userId: 'u', itemId: 'a', rating: 5, timestamp }];
      const { body } = await server.storefront.post('/v1/reviews').send({ reviews });
      expect(body).toMatchObject({ status: 400, path: 'reviews[0].timestamp', detail: expect.stringContaining('ISO') });
    },
  );

  test('a missing time is now', async () => {
    const before = Date.now();
    await write(server, 'events', [{ userId: 'now', itemId: 'a', type: 'view' }]);
    const stored = Date.parse((await userPage('now')).events[0].timestamp);
    expect(stored).toBeGreaterThanOrEqual(before);
    expect(stored).toBeLessThanOrEqual(Date.now());
  });
});

describe('items', () => {
  const teapot = { title: 'Teapot', categories: ['Kitchen > Tea'], brand: 'Tetsu', price: 39.9, url: '/teapot' };
  const read = async (itemId: string) => (await server.storefront.get(`/v1/items/${itemId}`).expect(200)).body;

  test('a field that is left out keeps its value, and null clears it', async () => {
    await write(server, 'items', [{ itemId: 'pot', ...teapot }]);
    await write(server, 'items', [{ itemId: 'pot', price: 35, url: null }]);
    const { body } = await server.storefront.patch('/v1/items/pot').send({ brand: null, available: false }).expect(200);
    expect(body).toMatchObject({ ...teapot, price: 35, url: null, brand: null, available: false });
    expect(await read('pot')).toEqual(body);
  });

  test('an item can be sent back as it was read', async () => {
    await write(server, 'items', [{ itemId: 'echo', ...teapot }]);
    const item = await read('echo');
    await write(server, 'items', [item]);
    expect(await read('echo')).toEqual(item);
  });

  test('a removed item is unknown until it is sent as an item again', async () => {
    await write(server, 'items', [{ itemId: 'gone', ...teapot }]);
    await server.storefront.delete('/v1/items/gone').expect(204);
    await write(server, 'reviews', [{ userId: 'u', itemId: 'gone', rating: 5 }]);
    await server.storefront.get('/v1/items/gone').expect(404);
    await server.storefront.get('/v1/items/gone/similar').expect(404);
    await server.storefront.patch('/v1/items/gone').send({ price: 1 }).expect(404);
    await server.storefront.delete('/v1/items/gone').expect(404);
    await write(server, 'items', [{ itemId: 'gone' }]);
    expect(await read('gone')).toMatchObject({ title: null, available: true });
  });

  test('the catalogue is searched by the words of a title, page by page', async () => {
    const wanted = range(5).map((at) => ({ itemId: `s${at}`, title: `Écharpe 100% wool ${at}` }));
    await write(server, 'items', [...wanted, { itemId: 's9', title: 'Écharpe 1000 wool' }]);
    const found: object[] = [];
    let cursor: string | undefined;
    do {
      const { body } = await server.storefront
        .get('/v1/items')
        .query({ search: 'WOOL écharpe 100%', limit: 2, cursor });
      found.push(...body.items);
      cursor = body.nextCursor;
    } while (cursor);
    expect(found).toMatchObject(wanted);
  });

  test('a category path counts under each of its levels', async () => {
    await write(server, 'items', [
      { itemId: 'polish', categories: ['Makeup > Nails'] },
      { itemId: 'gloss', categories: ['Makeup > Lips'] },
    ]);
    const { categories } = (await server.storefront.get('/v1/categories').expect(200)).body;
    expect(categories).toContainEqual({ name: 'Makeup', items: 2 });
    for (const category of ['NAILS', 'makeup > nails']) {
      expect(await idsOf(server.storefront.get('/v1/trending').query({ category }))).toEqual(['polish']);
    }
  });
});
