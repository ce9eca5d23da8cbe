import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { firstVerdict, simulateExperiment } from '../../../bench/support/simulated-experiment.js';
import { seededRandom } from '../../../src/evaluation/random.js';
import { assignVariant } from '../../../src/lists/experiments/experiment.js';
import { judge } from '../../../src/lists/experiments/verdict.js';

const arm = (shoppers: number, buyers: number, spend = 50, weight = 1) => ({
  ...{ weight, shoppers },
  spends: Array<number>(buyers).fill(spend),
});

describe('a verdict', () => {
  test('has the interval of the normal mixture', () => {
    // V = 1/300 + 1/450 − 2/10,000 = 0.0053556, and pooled (1/0.0375 − 1) · 2/10,000 = 0.0051333, so r = 0.25²/pooled = 12.175.
    // The radius is √(V · (1 + 1/r) · (ln(1 + r) + 2 ln 20)) = 0.22286, around ln 1.5.
    const { lifts, winner, shoppersNeeded } = judge([arm(10_000, 300), arm(10_000, 450)]);
    expect(lifts[1]!.estimate).toBeCloseTo(0.5, 10);
    expect(lifts[1]!.low).toBeCloseTo(1.5 * Math.exp(-0.22286) - 1, 4);
    expect(lifts[1]!.high).toBeCloseTo(1.5 * Math.exp(0.22286) - 1, 4);
    expect([lifts[0], winner, shoppersNeeded]).toEqual([null, 1, null]);
  });

  test('names the control only where it beats every other', () => {
    expect(judge([arm(10_000, 450), arm(10_000, 300), arm(10_000, 250)]).winner).toBe(0);
    expect(judge([arm(10_000, 450), arm(10_000, 300), arm(10_000, 440)]).winner).toBeNull();
  });

  test('is found where the control sells nothing', () => {
    expect(judge([arm(300, 0), arm(300, 100)]).winner).toBe(1);
  });

  test('is not swung by one huge order', () => {
    const rich = arm(1000, 30);
    rich.spends[0] = 1e6;
    expect(judge([arm(1000, 30), rich])).toMatchObject({ winner: null, cap: 50, lifts: [null, { estimate: 0 }] });
  });

  test('is withheld where the split is not that of the weights', () => {
    expect(judge([arm(9000, 270), arm(10_000, 450)])).toMatchObject({ splitMismatch: true, winner: null });
    expect(judge([arm(9000, 270, 50, 0.9), arm(10_000, 450)])).toMatchObject({ splitMismatch: false, winner: 1 });
  });

  test('comes after about as many more shoppers as it asked for, if the lift holds', () => {
    const at = (growth: number) => judge([3000, 3150].map((buyers) => arm(growth * 1e5, Math.round(growth * buyers))));
    const growth = 1 + at(1).shoppersNeeded! / 2e5;
    expect([at(0.8 * growth).winner, at(1.3 * growth).winner]).toEqual([null, 1]);
  });

  test('is finite and in order, whatever was bought', () => {
    const arms = fc.record({
      weight: fc.integer({ min: 1, max: 9 }),
      idle: fc.nat(1000),
      spends: fc.array(fc.nat(1e9).map((cents) => cents / 100)),
    });
    fc.assert(
      fc.property(fc.array(arms, { minLength: 2, maxLength: 4 }), (given) => {
        const { lifts, shoppersNeeded } = judge(
          given.map((one) => ({ ...one, shoppers: one.idle + one.spends.length })),
        );
        expect(Number.isSafeInteger(shoppersNeeded ?? 0)).toBe(true);
        for (const { low, estimate, high } of lifts.filter((lift) => lift !== null)) {
          expect(-1 <= low && low <= estimate && estimate <= high && high < Infinity).toBe(true);
        }
      }),
      { seed: 1, numRuns: 500 },
    );
  });

  test('names a winner in at most 5% of 1,000 experiments between equals, looked at on each of 30 days', () => {
    const random = seededRandom(7);
    const verdicts = Array.from({ length: 1000 }, () =>
      firstVerdict(judge, simulateExperiment(random, { days: 30, shoppersPerDay: 500 })),
    );
    expect(verdicts.filter(({ winner }) => winner !== null).length).toBeLessThanOrEqual(50);
  });
});

test('variants are dealt by their weights, and anew in each experiment', () => {
  const variants = [{ name: 'a', weight: 3 }, { name: 'b' }];
  const dealt = (salt: string) => Array.from({ length: 8000 }, (_, at) => assignVariant({ salt, variants }, `u${at}`));
  const [one, other] = [dealt('one'), dealt('other')];
  expect(one.filter(Boolean).length / 8000).toBeCloseTo(1 / 4, 1.5);
  expect(one.filter((place, at) => place && other[at]).length / 8000).toBeCloseTo(1 / 16, 1.7);
});
