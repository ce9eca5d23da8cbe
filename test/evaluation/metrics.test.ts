import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { meanWithInterval } from '../../src/evaluation/interval.js';
import {
  averagePrecision,
  coverage,
  hitRate,
  mae,
  ndcg,
  precision,
  recall,
  rmse,
} from '../../src/evaluation/metrics.js';
import { seededRandom } from '../../src/evaluation/random.js';

describe('list metrics', () => {
  // Hits at positions 2 and 4; one relevant item is missed.
  const list = [10, 11, 12, 13, 14];
  const relevant = new Set([11, 13, 99]);

  it.each([
    ['NDCG@5', ndcg, 5, (0.63093 + 0.430677) / (1 + 0.63093 + 0.5)],
    ['NDCG@2', ndcg, 2, 0.63093 / (1 + 0.63093)],
    ['precision@5', precision, 5, 2 / 5],
    ['precision@500', precision, 500, 2 / 500],
    ['recall@3', recall, 3, 1 / 3],
    ['average precision@5', averagePrecision, 5, (1 / 2 + 2 / 4) / 3],
    ['average precision@2', averagePrecision, 2, 1 / 2 / 2],
    ['hit rate@1', hitRate, 1, 0],
    ['hit rate@5', hitRate, 5, 1],
  ])('give %s as worked out on paper', (_, metric, k, expected) => {
    expect(metric(list, relevant, k)).toBeCloseTo(expected, 5);
  });

  it('divide precision by k for a user with fewer than k relevant items', () => {
    expect(precision([1, 2], new Set([1, 2]), 10)).toBe(0.2);
  });

  it('lie between 0 and 1, and rate a list that starts with the relevant items as perfect', () => {
    const items = fc.uniqueArray(fc.nat(30));
    const property = fc.property(items, items, fc.integer({ min: 1, max: 500 }), (shown, chosen, k) => {
      for (const metric of [ndcg, precision, recall, averagePrecision, hitRate]) {
        const value = metric(shown, new Set(chosen), k);
        expect(value >= 0 && value <= 1 + 1e-12).toBe(true);
      }
      expect(ndcg(chosen, new Set(chosen), k)).toBeCloseTo(Math.sign(chosen.length), 12);
      expect(averagePrecision(chosen, new Set(chosen), k)).toBe(Math.sign(chosen.length));
    });
    fc.assert(property, { seed: 1 });
  });

  it('count for coverage the items shown within the first k', () => {
    expect(coverage([1, 3, 11, Infinity, 10], 10)).toBe(3 / 5);
  });
});

describe('rating metrics', () => {
  it('give the root mean square and the mean absolute error', () => {
    expect(rmse([1, -2, 0, 2]).mean).toBe(1.5);
    expect(mae([1, -2, 0, 2]).mean).toBe(1.25);
  });
});

describe('confidence intervals', () => {
  it("follow Student's t", () => {
    // s = √3.5, and t = 2.5706 at 5 degrees of freedom.
    const { mean, low, high } = meanWithInterval([1, 2, 3, 4, 5, 6]);
    expect([mean, mean - low, high - mean]).toEqual([3.5, expect.closeTo(1.9633, 2), expect.closeTo(1.9633, 2)]);
  });

  it('bound nothing with one value', () => {
    expect(meanWithInterval([0.5])).toEqual({ mean: 0.5, low: -Infinity, high: Infinity, count: 1 });
  });

  it('hold the true mean 95 times in 100', () => {
    const random = seededRandom(7);
    const intervals = Array.from({ length: 2_000 }, () => meanWithInterval(Array.from({ length: 30 }, random)));
    expect(Math.abs(intervals.filter(({ low, high }) => low <= 0.5 && 0.5 <= high).length - 1_900)).toBeLessThan(35);
  });
});
