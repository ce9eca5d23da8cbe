import { afterAll, describe, expect, it } from 'vitest';
import { Action } from '../../../src/domain.js';
import type { Estimate } from '../../../src/evaluation/interval.js';
import { type Plan, planFor, SPLITS } from '../../../src/evaluation/plan.js';
import { seededRandom } from '../../../src/evaluation/random.js';
import { listSettings } from '../../../src/settings/lists.js';
import { Pool } from '../../../src/pool/pool.js';
import { generateShop } from '../../../src/synthetic/shop.js';
import { snapshotOf } from '../../../src/synthetic/snapshot.js';
import { evaluate, type EvaluationRequest } from '../../../src/training/evaluate/evaluate.js';
import type { Snapshot } from '../../../src/training/fit/types.js';
import { interactionsOf, type Row } from '../../evaluation/interactions.js';
import { QUICK_TRAINING } from '../../support/training.js';

const pool = new Pool(2);
afterAll(() => pool.close());

function run(snapshot: Snapshot, plan: Partial<Plan>, request: Partial<EvaluationRequest> = {}) {
  return evaluate(pool, snapshot, {
    plan: planFor(snapshot.interactions, { seed: 1, ...plan }),
    settings: { ...QUICK_TRAINING, rank: 16 },
    tuned: null,
    strategies: ['blend', 'als', 'hybrid'],
    ks: [10],
    compareIndex: false,
    lists: listSettings.read({}),
    ...request,
  });
}

/** The given rows, over a generated catalogue. */
function shopOf(rows: Row[], items: number): Snapshot {
  const { itemKeys, texts, baskets } = snapshotOf(generateShop({ users: 1, reviews: 1, items, events: false }));
  return {
    itemKeys,
    texts,
    baskets,
    interactions: interactionsOf(rows, 1 + Math.max(...rows.map(({ user }) => user)), items),
  };
}

describe('a shop small enough to score by arithmetic', () => {
  // Before the cut, item 0 sells four times, item 1 three times, item 2 twice and item 3 once.
  const before = [[0], [0, 1], [0, 1, 2], [0, 1, 2, 3]].flatMap((items, user) =>
    items.map((item) => ({ user, item, rating: item === 0 ? 5 : 4, time: 100 })),
  );
  const after = [
    { user: 0, item: 2, rating: 5, time: 200 },
    { user: 0, item: 3, rating: 4, time: 200 },
    { user: 1, item: 2, actions: Action.purchase, time: 200 },
    { user: 2, item: 3, rating: 2, time: 200 },
    { user: 3, item: 4, actions: Action.view, time: 200 },
    { user: 4, item: 0, rating: 5, time: 200 },
  ];
  const shop = shopOf([...before, ...after], 8);

  it('scores best sellers and the mean rating as the formulas say', async () => {
    const { lists, ratings, folds } = await run(shop, { cut: 150 }, { ks: [2] });
    expect(folds).toMatchObject([{ trainRows: 10, testRows: 6, users: 2, newUsers: 1 }]);

    // User 0 is shown 1, 2 and wants 2, 3. User 1 is shown 2, 3 and wants 2.
    const second = 1 / Math.log2(3);
    const near = (mean: number) => ({ mean: expect.closeTo(mean, 6) });
    expect(lists.at(-1)).toMatchObject({
      strategy: 'popular',
      ndcg: near((second / (1 + second) + 1) / 2),
      precision: near(0.5),
      recall: near(0.75),
      map: near((0.5 / 2 + 1) / 2),
      hitRate: near(1),
      coverage: 3 / 8,
    });
    // The mean is 4.4, and the held-out stars are 5, 4, 2 and 5.
    expect(ratings.at(-1)).toMatchObject({
      predictor: 'mean',
      rmse: near(Math.sqrt((0.36 + 0.16 + 5.76 + 0.36) / 4)),
      mae: near(1),
    });
  });

  it('scores item-to-item by the sum of cosines, and fills its lists with best sellers', async () => {
    // Items 2 and 3 share their users. Items 0 and 1 sell more, and share none with them.
    const bought = [[0, 1], [0, 1], [0, 1], [0], [2, 3], [2], [4]];
    const rows = bought.flatMap((items, user) => items.map((item) => ({ user, item, rating: 5, time: 100 })));
    const wanted = [
      { user: 5, item: 3, rating: 5, time: 200 },
      { user: 6, item: 1, rating: 5, time: 200 },
    ];
    const { lists } = await run(shopOf([...rows, ...wanted], 8), { cut: 150 }, { ks: [2] });
    // User 5 is shown 3, 0. User 6 has no neighbour, and is shown 0, 1 as everybody is by best sellers.
    const second = 1 / Math.log2(3);
    expect(lists.slice(-2)).toMatchObject([
      { strategy: 'item-to-item', ndcg: { mean: expect.closeTo((1 + second) / 2, 6) } },
      { strategy: 'popular', ndcg: { mean: expect.closeTo(second / 2, 6) } },
    ]);
  });

  it('counts more rows as relevant when the thresholds are lowered', async () => {
    const { folds } = await run(shop, { cut: 150, relevantRating: 2, relevantEvent: 'view' });
    expect(folds[0].users).toBe(4);
  });

  it('says what to change when too few users can be scored', async () => {
    await expect(run(shop, { cut: 300 })).rejects.toMatchObject({ code: 'too_little_data' });
  });
});

describe('on data without any pattern', () => {
  const [users, items, each] = [700, 120, 8];
  const random = seededRandom(7);
  const rows = Array.from({ length: users }).flatMap((_, user) => {
    const chosen = new Set<number>();
    while (chosen.size < each) chosen.add(Math.floor(random() * items));
    return [...chosen].map((item) => ({
      user,
      item,
      rating: 3 + 2 * Math.round(random()),
      time: 1e9 + 1e7 * random(),
    }));
  });
  /** Twice the 95% margin: four standard errors. */
  const margin = ({ mean, high }: Estimate): number => 2 * (high - mean);

  it.each(SPLITS)('the %s split finds nothing better than chance', async (split) => {
    const { lists, ratings } = await run(shopOf(rows, items), { split, folds: 2, relevantRating: 1, testShare: 0.2 });
    expect(lists).toHaveLength(5);
    for (const { recall } of lists) {
      // A list draws 10 of the items that are not in a history, which holds from 1 to 7.
      expect(recall.mean - margin(recall)).toBeLessThan(10 / (items - 7));
      expect(recall.mean + margin(recall)).toBeGreaterThan(10 / (items - 1));
    }
    // Stars are 3 or 5 by the toss of a coin, so no guess is nearer than 1.
    expect(ratings).toHaveLength(3);
    for (const { rmse } of ratings) expect(rmse.mean + margin(rmse)).toBeGreaterThan(0.999);
  });
});

describe('on a shop with planted tastes', () => {
  const shop = snapshotOf(generateShop({ users: 800, items: 288, reviews: 8000 }));

  it('finds them, and HNSW finds what an exact search does', async () => {
    const request = { ks: [10, 500], compareIndex: true };
    const { lists, ratings, index } = await run(shop, { split: 'leave-last-out' }, request);
    const [blend, als] = lists;
    expect(Math.min(blend.gain.low, als.gain.low)).toBeGreaterThan(0);
    // A list of 500 holds the whole catalogue.
    expect(lists.find(({ k }) => k === 500)).toMatchObject({ recall: { mean: 1 }, coverage: 1 });
    const [model, , mean] = ratings;
    expect(model.rmse.mean).toBeLessThan(mean.rmse.mean);
    expect(index?.searches[0].recall.mean).toBeGreaterThan(0.95);
  });

  it('uses applied settings, but not those that self-tuning chose with the test rows in view', async () => {
    const implicit = { settings: { rank: 3, regularization: 7, alpha: 2, iterations: 2 }, interactions: 600 };
    const tiny = snapshotOf(generateShop({ users: 60, items: 48, reviews: 600, events: false }));
    const settings = { ...QUICK_TRAINING, regularization: undefined };
    const used = async (applied: boolean) =>
      (await run(tiny, {}, { settings, tuned: { implicit: { ...implicit, applied } } })).folds[0].settings
        .regularization;
    expect(await used(true)).toBe(7);
    expect(await used(false)).not.toBe(7);
  });
});
