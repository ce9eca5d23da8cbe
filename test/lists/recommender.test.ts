import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { Action } from '../../src/domain.js';
import { Pool } from '../../src/pool/pool.js';
import {
  bought,
  catalogueWith,
  DAY,
  departmentOf,
  DEPARTMENTS,
  departmentShop,
  fitShop,
  listsFrom,
  item,
  QUICK,
  rated,
} from '../support/fitted-shop.js';

const shop = departmentShop();
const pool = new Pool(2);
let fitted: Awaited<ReturnType<typeof fitShop>>;
let indexed: typeof fitted;

beforeAll(async () => {
  fitted = await fitShop(pool, shop);
  indexed = await fitShop(pool, shop, { ...QUICK, index: 'hnsw' });
});
afterAll(() => pool.close());

const keysOf = ({ items }: { items: { item: number }[] }) => items.map(({ item }) => item);
const openWith = (items: typeof shop.items) => listsFrom(fitted.model, catalogueWith(items));

describe('a list for a history', () => {
  it.each(['blend', 'als', 'hybrid'] as const)('keeps to the department of the history, by %s', (strategy) => {
    for (const key of [10, 70, 130, 190]) {
      const list = fitted.recommender.list('for-you', [rated(key, 5), rated(key + 2, 5)], { limit: 10, strategy });
      expect(keysOf(list).filter((other) => departmentOf(other) === departmentOf(key)).length).toBeGreaterThan(7);
    }
  });

  it('goes on from the newest entry, which the factorisation alone cannot see', () => {
    const upTo = (first: number, last: number) => [bought(first, 400 * DAY), bought(last, 401 * DAY)];
    const top = (history: ReturnType<typeof upTo>, strategy: 'blend' | 'als') =>
      keysOf(fitted.recommender.list('for-you', history, { limit: 3, strategy })).sort((a, b) => a - b);
    expect(top(upTo(10, 40), 'blend')).toEqual([41, 42, 43]);
    expect(top(upTo(40, 10), 'blend')).toEqual([11, 12, 13]);
    expect(top(upTo(10, 40), 'als')).toEqual(top(upTo(40, 10), 'als'));
  });

  it('does not depend on the order in which a history is read', () => {
    const history = shop.histories[3];
    const expected = fitted.recommender.list('for-you', history, { limit: 30 });
    fc.assert(
      fc.property(fc.shuffledSubarray(history, { minLength: history.length }), (shuffled) => {
        expect(fitted.recommender.list('for-you', shuffled, { limit: 30 })).toEqual(expected);
      }),
      { seed: 1, numRuns: 20 },
    );
  });

  it('takes a one-star review for no interest, and still leaves its item out', () => {
    const list = fitted.recommender.list('for-you', [rated(10, 5), rated(11, 1), rated(130, 1)], { limit: 20 });
    expect(keysOf(list)).toEqual(
      keysOf(fitted.recommender.list('for-you', [rated(10, 5)], { limit: 20, excluded: [11, 130] })),
    );
  });

  it('may hold a viewed item, and a bought one only where purchases repeat', () => {
    const history = [bought(11, DAY), { item: 12, rating: null, actions: Action.view, time: DAY }, bought(10, 2 * DAY)];
    const once = keysOf(fitted.recommender.list('for-you', history, { limit: 20 }));
    expect([once.includes(11), once.includes(12)]).toEqual([false, true]);
    expect(keysOf(fitted.recommender.list('for-you', history, { limit: 20, repeat: true }))).toContain(11);
  });

  it('is not filled with viewed items, and gives none as its own reason', () => {
    const viewed = [10, 11, 12, 13, 14, 15, 16, 17, 18, 19];
    const history = viewed.map((key) => ({ item: key, rating: null, actions: Action.view, time: DAY }));
    const { items } = fitted.recommender.list('for-you', history, { limit: 10 });
    expect(items.filter(({ item }) => viewed.includes(item)).length).toBeLessThan(6);
    expect(items.filter(({ item, because }) => because.includes(item))).toEqual([]);
  });

  it('offers an item that nobody has bought, by its text', () => {
    const { items } = fitted.recommender.list('for-you', [bought(57)], { limit: 240 });
    const unsold = items.filter(({ item }) => item % 60 === 0);
    expect(unsold[0]).toMatchObject({ item: 60, source: 'content' });
  });

  it('offers an item that arrived after the training, and learns from one', async () => {
    const recommender = await openWith([...shop.items, item(241, { ...shop.items[130], key: 241, itemId: 'new' })]);
    expect(keysOf(recommender.list('for-you', [bought(130)], { limit: 10 }))).toContain(241);
    expect(keysOf(recommender.list('for-you', [bought(241)], { limit: 5 })).map(departmentOf)).toEqual([2, 2, 2, 2, 2]);
  });

  it('still offers a new item after events have named hundreds of unknown ids, and keys have been used up', () => {
    const arrival = item(241, { ...shop.items[130], key: 241, itemId: 'new' });
    const blanks = Array.from({ length: 300 }, (_, at) => item(5000 + at));
    expect(
      keysOf(openWith([...shop.items, arrival, ...blanks]).list('for-you', [bought(130)], { limit: 10 })),
    ).toContain(241);
  });

  it('names as reasons only items without which the score is lower', () => {
    let reasons = 0;
    for (const history of shop.histories.slice(0, 25)) {
      for (const { item: key, score, because } of fitted.recommender.list('for-you', history, { limit: 5 }).items) {
        expect(because.length).toBeLessThanOrEqual(3);
        for (const reason of because) {
          const shorter = history.filter((entry) => entry.item !== reason);
          const [after] = fitted.recommender.list('for-you', shorter, { limit: 1, only: [key] }).items;
          expect(shorter).toHaveLength(history.length - 1);
          expect(after.score).toBeLessThan(score);
          reasons++;
        }
      }
    }
    expect(reasons).toBeGreaterThan(125);
  });

  it('spreads over more categories as diversity rises', () => {
    const history = [bought(10, DAY), bought(12, DAY), bought(14, DAY), bought(130, 0)];
    const categorySets = (diversity: number) =>
      new Set(
        keysOf(fitted.recommender.list('for-you', history, { limit: 6, diversity })).map(
          (key) => shop.items[key - 1].categories[0],
        ),
      ).size;
    expect(categorySets(1)).toBeGreaterThan(categorySets(0));
  });
});

describe('similar items', () => {
  it('go by the cosine of the factors alone, with the strategy als', () => {
    const { itemFactors, rank } = fitted.model.signals.factors;
    const factorsOf = (key: number) => [...itemFactors.subarray((key - 1) * rank, key * rank)];
    const cosine = (a: number[], b: number[]) =>
      a.reduce((sum, x, at) => sum + x * b[at], 0) / Math.hypot(...a) / Math.hypot(...b);
    const nearest = shop.items
      .map(({ key }) => ({ item: key, score: cosine(factorsOf(130), factorsOf(key)) }))
      .filter(({ item, score }) => item !== 130 && score > 0)
      .sort((a, b) => b.score - a.score);
    expect(fitted.recommender.list('similar', 130, { limit: 10, strategy: 'als' }).items).toMatchObject(
      nearest.slice(0, 10).map(({ item, score }) => ({ item, score: expect.closeTo(score, 4) })),
    );
  });

  it('are of the same department, with or without an index', () => {
    for (const { recommender } of [fitted, indexed]) {
      expect(new Set(keysOf(recommender.list('similar', 130, { limit: 10 })).map(departmentOf))).toEqual(new Set([2]));
    }
  });

  it('come by text for an item that nobody has bought, and for one that arrived after the training', async () => {
    const recommender = await openWith([...shop.items, item(241, { title: 'Music stand series25' })]);
    for (const key of [180, 241]) {
      const { items } = recommender.list('similar', key, { limit: 5 });
      expect(items.map(({ item, source }) => [departmentOf(item), source])).toEqual(Array(5).fill([2, 'content']));
    }
  });
});

describe('predicted stars', () => {
  it('follow the taste that a few ratings show', () => {
    const lover = [20, 22, 24, 26].map((key) => rated(key, 5)).concat([21, 23, 25].map((key) => rated(key, 3)));
    const [even, odd] = fitted.recommender.predict(lover, [28, 27]);
    expect(even).toBeGreaterThan(4.3);
    expect(odd).toBeLessThan(3.7);
  });

  it('are near the mean of four stars for an unknown user or item', () => {
    for (const stars of fitted.recommender.predict([], [28, undefined, 9999])) expect(stars).toBeCloseTo(4, 0);
  });

  it('stay on the scale, and do not depend on who was asked about before', () => {
    const before = fitted.recommender.predict(shop.histories[0], [1, 100, 200]);
    const entry = fc.tuple(fc.integer({ min: 1, max: 250 }), fc.constantFrom(0.5, 1, 5));
    fc.assert(
      fc.property(fc.array(entry, { maxLength: 100, size: 'max' }), (entries) => {
        const history = entries.map(([key, stars]) => rated(key, stars));
        for (const stars of fitted.recommender.predict(history, [1, 100, 200, undefined])) {
          expect(stars).toBeGreaterThanOrEqual(1);
          expect(stars).toBeLessThanOrEqual(5);
        }
      }),
      { seed: 2, numRuns: 50 },
    );
    expect(fitted.recommender.predict(shop.histories[0], [1, 100, 200])).toEqual(before);
  });
});

describe('every kind of list, under every filter', () => {
  const key = fc.integer({ min: 1, max: 244 });
  const keys = (maxLength: number) => fc.uniqueArray(key, { maxLength, size: 'max' });
  const maybe = <T>(value: fc.Arbitrary<T>) => fc.option(value, { nil: undefined, freq: 2 });
  const request = fc.record({
    model: fc.constantFrom('scanned', 'indexed', 'none'),
    kind: fc.constantFrom('blend', 'als', 'hybrid', 'only', 'similar', 'together', 'trending'),
    subject: key,
    owned: fc.oneof(keys(8), keys(240)),
    only: keys(60),
    unavailable: keys(80),
    filters: fc.record({
      limit: fc.oneof(fc.integer({ min: 1, max: 20 }), fc.integer({ min: 1, max: 300 })),
      category: maybe(fc.subarray(['garden', 'MUSIC', 'Aisle 1', 'Sport > Aisle 0', 'Toys'])),
      brand: maybe(fc.subarray(['brand 1', 'Brand 2', 'Brand 3', 'Nobody'])),
      minPrice: maybe(fc.integer({ min: 0, max: 25 })),
      maxPrice: maybe(fc.integer({ min: 15, max: 50 })),
      excluded: maybe(keys(30)),
      diversity: maybe(fc.constantFrom(0.3, 1)),
    }),
  });
  const coldStart = DEPARTMENTS.map((name, at) =>
    item(241 + at, { title: `${name} set`, categories: [`${name} > Aisle 1`], brand: 'Brand 1', price: 20 }),
  );
  const isIn = (path: string, names: string[] = []) =>
    names.length === 0 || names.some((name) => ` > ${path} > `.toLowerCase().includes(` > ${name} > `.toLowerCase()));

  it('holds each eligible item at most once, nothing else, and is full; its pages join up', async () => {
    await fc.assert(
      fc.asyncProperty(request, async ({ model, kind, subject, owned, only, unavailable, filters }) => {
        const items = [...shop.items, ...coldStart].map((each) => ({
          ...each,
          available: !unavailable.includes(each.key),
        }));
        const stored = { scanned: fitted.model, indexed: indexed.model, none: null }[model];
        const recommender = listsFrom(stored, catalogueWith(items));
        recommender.setActivity({ trending: { items: Int32Array.of(5, 241, 77), scores: Float32Array.of(3, 2, 1) } });
        const history = owned.map((each, at) => (at % 2 ? bought(each, at * DAY) : rated(each, 1 + (at % 5))));
        const ask = (options: typeof filters & { served?: number[] }) => {
          if (kind === 'similar') return recommender.list('similar', subject, options);
          if (kind === 'together') return recommender.list('bought-together', subject, options);
          if (kind === 'trending') return recommender.list('trending', null, options);
          return recommender.list(
            'for-you',
            history,
            kind === 'only' ? { ...options, only } : { ...options, strategy: kind },
          );
        };
        const list = ask(filters);
        const ruledOut = kind === 'trending' ? [] : kind === 'similar' || kind === 'together' ? [subject] : owned;
        const { category: categories, brand: brands = [], minPrice, maxPrice, excluded: exclude = [], limit } = filters;
        const isNarrowed = categories?.length || brands.length || minPrice !== undefined || maxPrice !== undefined;
        const eligible = items
          .filter(({ key, available }) => available && !ruledOut.includes(key) && !exclude.includes(key))
          .filter(({ key }) => kind !== 'only' || only.includes(key))
          .filter(({ categories: [path] }) => isIn(path, categories) && (isNarrowed || isIn(path, list.categories)))
          .filter(({ brand }) => isIn(brand ?? '', brands))
          .filter(({ price }) => minPrice === undefined || (price !== null && price >= minPrice))
          .filter(({ price }) => maxPrice === undefined || (price !== null && price <= maxPrice))
          .map(({ key }) => key);

        const found = keysOf(list);
        expect(found.filter((each) => !eligible.includes(each))).toEqual([]);
        expect(new Set(found).size).toBe(found.length);
        expect([found.length, list.more]).toEqual([Math.min(limit, eligible.length), eligible.length > limit]);
        const scores = list.items.map(({ score }) => score);
        expect(scores.every(Number.isFinite)).toBe(true);
        if (!filters.diversity) expect(scores).toEqual(scores.toSorted((a, b) => b - a));
        const next = keysOf(ask({ ...filters, served: found }));
        expect([...found, ...next]).toEqual(keysOf(ask({ ...filters, limit: 2 * limit })));
      }),
      { seed: 3, numRuns: 200 },
    );
  });
});

it('goes on along the stored lists where a filter leaves little of one, in a large catalogue', async () => {
  // Item k is like the two after it, so the walk from item 1 reaches the others in the order of their keys.
  const size = 10_000;
  const { model } = fitted;
  const similar = {
    ...model.similar,
    offsets: Uint32Array.from({ length: size + 1 }, (_, row) => 2 * row),
    indices: Int32Array.from({ length: 2 * size }, (_, at) => ((at >> 1) + 1 + (at % 2)) % size),
    values: Float32Array.from({ length: 2 * size }, (_, at) => (at % 2 ? 0.5 : 0.9)),
  };
  const large = {
    ...model,
    similar,
    itemKeys: Int32Array.from({ length: size }, (_, row) => row + 1),
  };
  const items = Array.from({ length: size }, (_, row) => item(row + 1, { price: row < 3 ? 1 : 9 }));
  const recommender = listsFrom(large, catalogueWith(items));
  expect(keysOf(recommender.list('similar', 1, { limit: 4, minPrice: 5 }))).toEqual([4, 5, 6, 7]);
});
