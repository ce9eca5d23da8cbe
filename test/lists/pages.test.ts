/** How the rows of a page share the items, and what a stranger may ask of them. */
import fc from 'fast-check';
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import { selectionOf } from '../../src/catalogue/filters/selection.js';
import { parseFilter } from '../../src/catalogue/filters/parse.js';
import { type Rule, RuleBook } from '../../src/lists/placements/rules.js';
import { publicCaller, range, write } from '../http/shop.js';
import { runCli } from '../support/cli.js';
import { catalogueWith, item } from '../support/fitted-shop.js';
import { insertRows, type Row } from '../support/rows.js';
import { startTestServer, type TestServer } from '../support/server.js';
import { idsIn } from './promises/ways.js';

const KINDS = ['tent', 'pegs', 'stove', 'lamp', 'mug', 'rope', 'boots', 'map'];
let server: TestServer;

/** Tent n is ordered with pegs n and stove n. */
beforeAll(async () => {
  server = await startTestServer();
  const items = KINDS.flatMap((kind) =>
    range(6).map((n) => ({
      itemId: `${kind}${n}`,
      title: `${kind} no${kind}${n}`,
      categories: [kind],
      price: 10 + n,
      attributes: { cost: 4 + n, supplier: 'Acme' },
    })),
  );
  await write(server, 'items', [...items, { itemId: 'secret', title: 'tent to come', price: 12.5, hidden: true }]);
  const orders = range(240).flatMap((order) =>
    (order % 2 ? KINDS.slice(0, 3) : [KINDS[3 + (order % 5)]]).map((kind): Row => ({
      user: `u${order}`,
      item: `${kind}${(order >> 1) % 6}`,
      type: 'purchase',
      order: `o${order}`,
      time: 1.7e9 + 1000 * order,
    })),
  );
  await insertRows(server.db, orders);
  await server.train();
});
afterAll(() => server.close());
afterEach(async () => {
  await server.db.pool.query('DELETE FROM rules');
  await server.service.merchandising.refresh();
});

const page = async (placements: string[], body = {}) =>
  (
    await server.storefront
      .post('/v1/page')
      .send({ placements, itemId: 'tent0', ...body })
      .expect(200)
  ).body.rows;
const put = (path: string, body: object) => server.admin.put(`/v1/admin/${path}`).send(body).expect(200);
const views = (...itemIds: string[]) => itemIds.map((itemId) => ({ itemId, type: 'view' }));

it('gives companions to bought-together and rivals to similar, whichever row comes first', async () => {
  const [similar, together] = (await page(['similar', 'bought-together'])).map(idsIn);
  expect(together.slice(0, 2).sort()).toEqual(['pegs0', 'stove0']);
  expect(similar).toEqual(expect.arrayContaining(['tent1', 'tent2', 'tent3', 'tent4', 'tent5']));
  expect((await page(['bought-together', 'similar'])).map(idsIn)).toEqual([together, similar]);
});

it('takes nothing from the recently viewed items', async () => {
  const rows = await page(['similar', 'bought-together', 'recently-viewed'], {
    history: views('tent1', 'pegs0', 'mug2'),
  });
  expect(idsIn(rows[2])).toEqual(['mug2', 'pegs0', 'tent1']);
  expect(idsIn(rows[0])).toHaveLength(10);
});

it('gives a pinned item to the row that it is pinned in, though a row above would hold it', async () => {
  await put('rules/lower', { action: 'pin', items: ['tent1'], position: 2, when: { placements: ['trending'] } });
  const [similar, trending] = (await page(['similar', 'trending'])).map(idsIn);
  expect([similar.includes('tent1'), trending[1]]).toEqual([false, 'tent1']);
});

it('keeps a pin for every list out of the rows that say what the shopper has done', async () => {
  await put('rules/everywhere', { action: 'pin', items: ['map1'] });
  const rows = await page(['recently-viewed', 'buy-again', 'new'], {
    history: views('mug2'),
    userId: 'u1',
    itemId: null,
  });
  expect(rows.map((row) => idsIn(row).includes('map1'))).toEqual([false, false, true]);
});

describe("a row about the shopper's own item", () => {
  beforeAll(async () => {
    await put('placements/viewed', { list: 'similar', about: 'last-viewed', title: 'Because you viewed {item}' });
    await put('placements/bought', { list: 'bought-together', about: 'last-bought', fallback: false });
  });

  it('is the row of that item, and names it', async () => {
    const [row] = await page(['viewed'], { itemId: null, history: views('mug2', 'tent0', 'secret') });
    expect(row).toMatchObject({
      title: 'Because you viewed tent notent0',
      about: { itemId: 'tent0', title: 'tent notent0' },
    });
    expect(idsIn(row)).toEqual(idsIn((await page(['similar']))[0]));
  });

  it("is never about the page's own item, and holds nothing that they have", async () => {
    const history = [...['pegs0', 'tent0'].map((itemId) => ({ itemId, type: 'purchase' })), ...views('mug2', 'lamp1')];
    const [viewed, bought] = await page(['viewed', 'bought'], { itemId: 'lamp1', history });
    expect([viewed.about.itemId, bought.about.itemId, idsIn(bought)[0]]).toEqual(['mug2', 'tent0', 'stove0']);
    expect(idsIn(bought)).not.toContain('pegs0');
  });

  it('is empty for a stranger, and refused for a list that is about no item', async () => {
    expect(await page(['viewed'])).toMatchObject([{ items: [] }]);
    const refused = await server.admin
      .put('/v1/admin/placements/odd')
      .send({ list: 'new', about: 'last-viewed' })
      .expect(400);
    expect(refused.body.path).toBe('about');
  });
});

it("writes a placement's row for each user, with an id that earns the row its credit", async () => {
  await put('placements/mail', { list: 'best-sellers', limit: 3, filter: 'price > 12' });
  const run = (name: string) =>
    runCli(['recommend', '--user', 'u1', '--placement', name, '--details', '--json'], {
      env: { DATABASE_URL: server.db.url },
    });
  const [written, unknown] = await Promise.all([run('mail'), run('absent')]);
  const rows = JSON.parse(written.stdout);
  expect(rows.map((row) => row.item_id)).toEqual(idsIn((await page(['mail'], { itemId: null, userId: 'u1' }))[0]));
  const [{ item_id: itemId, recommendation_id: recommendationId }] = rows;
  await write(server, 'events', [{ userId: 'u1', itemId, type: 'view', recommendationId }]);
  const stored = await server.db.pool.query('SELECT FROM events WHERE recommendation_id = $1', [recommendationId]);
  expect(stored.rowCount).toBe(1);
  expect(unknown).toMatchObject({ status: 1, stderr: expect.stringMatching(/no placement "absent".*best-sellers/) });
});

describe('a public key', () => {
  it.each(['cost < 5', 'item.cost > 5', 'price > 1 AND NOT `SUPPLIER` = "acme"', 'ｃｏｓｔ < 5', 'price > item.Cost'])(
    'cannot filter by %s',
    async (filter) => {
      const stranger = await publicCaller(server);
      for (const request of [
        () => stranger.get('/v1/items/tent0/similar').query({ filter }),
        () => stranger.post('/v1/page').send({ placements: ['similar'], itemId: 'tent0', filter }),
      ]) {
        expect((await request().expect(400)).body).toMatchObject({
          code: 'invalid_filter',
          detail: expect.stringContaining('private'),
        });
      }
      await server.storefront.get('/v1/items/tent0/similar').query({ filter }).expect(200);
    },
  );

  it("gets a placement's row that filters by a private attribute", async () => {
    await put('placements/cheap', { list: 'new', filter: 'cost < 5' });
    const { body } = await (
      await publicCaller(server)
    )
      .post('/v1/page')
      .send({ placements: ['cheap'] })
      .expect(200);
    expect(idsIn(body.rows[0]).sort()).toEqual(KINDS.map((kind) => `${kind}0`).sort());
  });

  it('learns nothing about a hidden item', async () => {
    const stranger = await publicCaller(server);
    const found = async (caller: typeof stranger, filter: string) =>
      idsIn((await caller.get('/v1/items/secret/similar').query({ filter }).expect(200)).body).length;
    expect([
      await found(server.storefront, 'item.price > 12'),
      await found(server.storefront, 'item.price > 13'),
    ]).toEqual([10, 0]);
    for (const filter of ['item.price > 12', 'item.price > 13', 'price < item.price'])
      expect(await found(stranger, filter)).toBe(0);
  });
});

describe('rules that depend on the page', () => {
  const items = range(30).map((n) => item(n + 1, { brand: n % 4 ? `b${n % 4}` : null, price: n % 7 || null }));
  const keys = items.map(({ key }) => key);

  it('decide as if each filter were tried alone, in the order of their force', () => {
    const catalogue = catalogueWith(items);
    const part = fc.constantFrom(
      'brand = item.brand',
      'price > item.price',
      'item.price > 3',
      '2 < item.price',
      'price < 4',
      'brand = "b1"',
      'item.brand = "b2"',
      'item.price = item.price',
    );
    const term = fc.oneof(
      part,
      part.map((each) => `NOT ${each}`),
      fc.tuple(part, part).map(([a, b]) => `(${a} OR NOT ${b})`),
    );
    const filter = fc.array(term, { minLength: 1, maxLength: 3 }).map((terms) => terms.join(' AND '));
    const rule = fc.record({
      action: fc.constantFrom('hide', 'bury', 'boost'),
      filter,
      when: fc.record({ item: filter }, { requiredKeys: [] }),
    });
    const property = fc.property(
      fc.array(rule, { maxLength: 8 }),
      fc.option(fc.constantFrom(...keys), { nil: undefined }),
      (rules: Rule[], about) => {
        const passes = (text: string, key: number) =>
          selectionOf(catalogue, parseFilter(text).condition, about).passes(key);
        const holding = rules.filter(({ when }) => !when.item || (about !== undefined && passes(when.item, about)));
        const expected = (key: number) =>
          ['hide', 'bury', 'boost'].find((action) =>
            holding.some((each) => each.action === action && passes(each.filter, key)),
          );
        const { decide } = new RuleBook(catalogue, rules).inForce({ time: 0, about });
        expect(keys.map((key) => decide(key)?.action)).toEqual(keys.map(expected));
      },
    );
    fc.assert(property, { seed: 4, numRuns: 500 });
  });

  it('read an item no more often for being a thousand', () => {
    const readsWith = (count: number) => {
      const catalogue = catalogueWith(items);
      const book = new RuleBook(
        catalogue,
        range(count).map((n): Rule => ({ action: 'boost', filter: `price > item.price AND brand != "x${n}"` })),
      );
      keys.map(book.inForce({ time: 0, about: 2 }).decide);
      let reads = 0;
      const priceOf = catalogue.priceOf.bind(catalogue);
      catalogue.priceOf = (key) => (reads++, priceOf(key));
      keys.map(book.inForce({ time: 0, about: 3 }).decide);
      return reads;
    };
    expect(readsWith(1000)).toBe(readsWith(1));
  });
});
