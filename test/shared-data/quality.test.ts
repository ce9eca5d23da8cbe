import { existsSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { casesOf, newestOrders } from '../../bench/support/newest-orders.js';
import { plainBaselines } from '../../bench/support/plain-baselines.js';
import { SCORER, withSplitShop } from '../../bench/support/split-shop.js';
import { scoreYoungShop, YOUNG_BARS } from '../../bench/young-shops.js';

/** Prints a score beside its test, and gives it. */
function shown(name: string, score: number): number {
  console.log(`${name}: ${score.toFixed(4)}`);
  return score;
}

/** The bounds are the figures of docs/quality.md, less a margin for the rounding of other processors. */
describe.skipIf(!existsSync(SCORER))('with default settings', () => {
  it('ranks Beauty above every published model, and ALS alone as a plain ALS does', () =>
    withSplitShop('beauty', async (shop) => {
      await shop.train();
      expect(shown('NDCG@10', (await shop.scoreLists()).ndcg)).toBeGreaterThanOrEqual(0.082);
      await shop.train('--rank', '128', '--regularization', '100', '--alpha', '100');
      expect((await shop.scoreLists('--strategy', 'als')).ndcg).toBeGreaterThanOrEqual(0.033);
    }));

  it('foresees what Toys customers review after the cut', () =>
    withSplitShop('toys/by-time', async (shop) => {
      await shop.train();
      expect(shown('NDCG@10', (await shop.scoreLists()).ndcg)).toBeGreaterThanOrEqual(0.034);
    }));

  it('ranks and rates MovieLens', () =>
    withSplitShop('movielens', async (shop) => {
      await shop.train();
      expect(shown('NDCG@10', (await shop.scoreLists()).ndcg)).toBeGreaterThanOrEqual(0.37);
      expect(shown('RMSE', (await shop.scorePredictions()).rmse)).toBeLessThanOrEqual(0.812);
    }));

  it("foresees a gift shop's next orders and what completes its carts", () =>
    withSplitShop('retail', async (shop) => {
      await shop.train();
      const scores = await shop.replay(['next-order', 'next-new', 'cart']);
      expect(scores['next-order']).toBeGreaterThanOrEqual(0.315);
      expect(scores['next-new']).toBeGreaterThanOrEqual(0.146);
      expect(scores.cart).toBeGreaterThanOrEqual(0.12);
    }));

  it('completes carts better than plain counts with the newest 30 of those orders, and is level on next orders', async () => {
    const { orders, csv } = newestOrders('retail', 30);
    const tasks = ['next-order', 'next-new', 'cart'];
    const scores = await withSplitShop('retail', (shop) => shop.train().then(() => shop.replay(tasks)), { csv });
    const baselineOf = plainBaselines(orders);
    const [order, firsts, cart] = tasks.map((task) => scores[task] / baselineOf(casesOf('retail', task)));
    expect(cart).toBeGreaterThan(2);
    // Nearly all of these customers are unknown, and get much the same best sellers either way.
    expect(Math.min(order, firsts)).toBeGreaterThan(0.97);
  });

  it('serves a catalogue without orders, and serves it better with 100', async () => {
    const [none, some] = [await scoreYoungShop('gifts', 0), await scoreYoungShop('gifts', 100)];
    for (const [at, task] of ['together', 'cart'].entries()) {
      expect(none[task], task).toBeGreaterThanOrEqual(YOUNG_BARS.gifts[0][at]);
      expect(some[task], task).toBeGreaterThanOrEqual(YOUNG_BARS.gifts[100][at]);
    }
  });

  it('rates Toys', () =>
    withSplitShop('toys/random', async (shop) => {
      await shop.train();
      expect(shown('RMSE', (await shop.scorePredictions()).rmse)).toBeLessThanOrEqual(0.887);
    }));
});
