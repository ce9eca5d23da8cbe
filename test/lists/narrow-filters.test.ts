/** In a large catalogue, the few items that a filter leaves are ranked without a search. */
import { beforeAll, expect, it } from 'vitest';
import { eligibilityOf, LARGE_CATALOGUE } from '../../src/catalogue/eligibility.js';
import { type Narrowing, Selections } from '../../src/catalogue/filters/selection.js';
import { seededRandom } from '../../src/evaluation/random.js';
import { Pool } from '../../src/pool/pool.js';
import type { List } from '../../src/lists/list.js';
import { type Asking, bought, DAY, fitShop, item, QUICK } from '../support/fitted-shop.js';

const isRare = (key: number) => key % 400 === 7;
const items = Array.from({ length: LARGE_CATALOGUE }, (_, row) =>
  item(
    row + 1,
    isRare(row + 1) ? { brand: 'Rare', price: 900, categories: ['Antiques'] } : { brand: 'Common', price: 5 },
  ),
);
const rare = items.map(({ key }) => key).filter(isRare);
const NARROW = [{ brand: ['Rare'] }, { minPrice: 100 }, { category: ['Antiques'] }];
const keysOf = (list: List) => list.items.map(({ item }) => item);
const narrowedBy = (filters: Narrowing) => ({ selection: new Selections(fitted.catalogue).of(filters) });
let fitted: Awaited<ReturnType<typeof fitShop>>;

beforeAll(async () => {
  const random = seededRandom(3);
  // Each user keeps to a stretch of a thousand items.
  const histories = Array.from({ length: 200 }, (_, user) =>
    Array.from({ length: 1000 }, (_, at) => 1000 * (user % 10) + at + 1)
      .filter(() => random() < 0.3)
      .map((key) => bought(key, DAY)),
  );
  const pool = new Pool(2);
  fitted = await fitShop(pool, { items, histories }, { ...QUICK, rank: 16 }).finally(() => pool.close());
}, 120_000);

it.each(NARROW)('knows the few items of %j, less those ruled out', (filters) => {
  expect(eligibilityOf(fitted.catalogue, narrowedBy(filters), [7]).few()).toEqual(rare.slice(1));
});

it('makes no list of what a wide filter leaves', () => {
  expect(eligibilityOf(fitted.catalogue, narrowedBy({ brand: ['Common'] })).few()).toBeNull();
});

it.each(NARROW)('gives every similar item of %j once, the nearest first', (filters) => {
  const similar = (options: Asking) =>
    keysOf(fitted.recommender.list('similar', 3500, { limit: 10, ...filters, ...options }));
  const all = similar({ limit: 100 });
  expect(all.toSorted((a, b) => a - b)).toEqual(rare);
  expect(all.slice(0, 2).sort()).toEqual([3207, 3607]);
  expect(similar({ served: all.slice(0, 10) })).toEqual(all.slice(10, 20));
});

it.each(NARROW)('keeps the order of best sellers under %j', (filters) => {
  const sellers = (options: Asking) => keysOf(fitted.recommender.list('best-sellers', null, options));
  expect(sellers({ limit: 100, ...filters })).toEqual(sellers({ limit: LARGE_CATALOGUE }).filter(isRare));
});
