import fc from 'fast-check';
import { afterAll, describe, expect, it } from 'vitest';
import { Action } from '../../src/domain.js';
import { seededRandom } from '../../src/evaluation/random.js';
import { Pool } from '../../src/pool/pool.js';
import { entriesOf, type Fold } from '../../src/ranker/cases.js';
import { periodsOf } from '../../src/ranker/cuts.js';
import { learnTask } from '../../src/ranker/learner.js';
import { fitNetwork, type Prior } from '../../src/ranker/network/fit.js';
import { groupOf, shareGroups } from '../../src/ranker/network/groups.js';
import { MlpRunner } from '../../src/ranker/network/mlp.js';
import { TASKS } from '../../src/ranker/tasks/index.js';
import { DEFAULT_INTEREST } from '../../src/signals/interest.js';
import { DAY, logUntil, mergeLog, type ShopLog } from '../../src/signals/log.js';
import { Baskets } from '../../src/store/snapshot/baskets.js';
import { Entries } from '../../src/store/snapshot/entries.js';
import { beginRun } from '../../src/training/fit/fit-model.js';
import { holdOutRows } from '../../src/training/fit/validate.js';
import { QUICK } from '../support/fitted-shop.js';
import { TINY } from '../signals/tiny-shop.js';

const pool = new Pool(1);
afterAll(() => pool.close());

const ITEMS = 12;
interface Order {
  /** −1 is a guest. */
  user: number;
  day: number;
  items: number[];
}

/** A customer views each line a minute apart, and then orders. */
function logOf(orders: Order[]): ShopLog {
  const [entries, baskets] = [new Entries(20, ITEMS), new Baskets(ITEMS)];
  for (const { user, day, items } of orders) {
    items.forEach((item, at) => {
      baskets.add(item, user, day * DAY + 3600);
      if (user < 0) return;
      entries.add(user, item, NaN, Action.view, day * DAY + 60 * at);
      entries.add(user, item, NaN, Action.purchase, day * DAY + 3600);
    });
    baskets.close();
  }
  return { entries: entries.merge(baskets, true).unmerged!, orders: baskets.toOrders(), hasOrderIds: true };
}

const anyOrders = fc.array(
  fc.record({
    user: fc.integer({ min: -1, max: 19 }),
    day: fc.integer({ min: 0, max: 60 }),
    items: fc.uniqueArray(fc.integer({ min: 0, max: ITEMS - 1 }), { minLength: 1, maxLength: 4 }),
  }),
  { minLength: 60, maxLength: 90 },
);

async function splitsOf(log: ShopLog) {
  const texts = Array.from({ length: ITEMS }, () => ({ title: null, brand: null, categories: [], description: null }));
  const snapshot = {
    interactions: mergeLog(log),
    itemKeys: Int32Array.from(texts.keys()),
    texts,
    baskets: log.orders,
    log,
  };
  const run = await beginRun(snapshot, { interest: DEFAULT_INTEREST, seed: 1, index: 'auto' }, { pool, tuned: null });
  return holdOutRows(run).splitsFor({ ...QUICK, minUserCount: 1, minItemCount: 1 });
}

describe('no answer leaks', () => {
  it('between the shoppers who teach and those who score, or from the future into a history', () =>
    fc.assert(
      fc.asyncProperty(anyOrders, async (orders) => {
        const splits = await splitsOf(logOf(orders));
        for (const task of Object.values(TASKS)) {
          const folds = task.foldsOf(splits);
          const teachers = new Set(folds.flatMap(({ training }) => training.map(({ shopper }) => shopper)));
          expect(teachers.size, task.name).toBeGreaterThan(0);
          folds.forEach(({ training, validation, entries }, at) => {
            expect(validation.filter(({ shopper }) => teachers.has(shopper))).toEqual([]);
            const { cut } = splits.cuts!.periods[at];
            for (const asked of [...training, ...validation]) {
              const history = entriesOf({ ...asked, basket: undefined }, entries);
              const latest = Math.max(...history.map(({ time }) => time!));
              if (asked.basket) {
                expect([asked.basket.time > cut, latest < asked.basket.time]).toEqual([true, true]);
                expect(asked.wanted.filter((item) => asked.basket?.items.includes(item))).toEqual([]);
              } else if (task.name === 'general')
                expect(history.filter(({ item }) => asked.wanted.includes(item))).toEqual([]);
              else if (task.name === 'next-click')
                expect(entries.time[asked.end]).toBeGreaterThan(Math.max(cut, latest));
              else expect(latest).toBeLessThanOrEqual(cut);
            }
          });
        }
      }),
      { seed: 1, numRuns: 8 },
    ));

  it('into the first stage at a cut: other items in the later orders change nothing in it', async () => {
    const [orders] = fc.sample(anyOrders, { seed: 2, numRuns: 1 });
    const log = logOf(orders);
    const [{ cut }] = periodsOf(log);
    const changed = orders.map((order) =>
      order.day * DAY > cut ? { ...order, items: order.items.map((item) => (item + 5) % ITEMS) } : order,
    );
    expect(logUntil(log, cut).orders.rows).toBeLessThan(orders.length);
    expect(changed).not.toEqual(orders);
    const stageOf = async (some: Order[]) => (await splitsOf(logOf(some))).cuts!.periods[0].signals();
    expect(await stageOf(changed)).toEqual(await stageOf(orders));
  });
});

describe('a ranker', () => {
  const prior: Prior = { believed: [2, 1], true: [0, 1], constant: [3, 1] };
  const features = Object.keys(prior);

  /** In each example, the row that is highest in `true` was wanted. Gives the gain in logits for 1 more of each feature. */
  async function gainsAfter(examples: number): Promise<number[]> {
    const random = seededRandom(3);
    const groups = Array.from({ length: examples }, (_, shopper) => {
      const rows = Array.from({ length: 10 }, () => [3 * random(), 3 * random(), 0]).sort((a, b) => b[1] - a[1]);
      return groupOf({ shopper, weight: 1, hits: 1 }, Float32Array.from(rows.flat()));
    });
    const network = await fitNetwork(pool, {
      groups: shareGroups(groups),
      features,
      prior,
      focus: 0.3,
      seed: 1,
      quick: true,
    });
    const [base, ...raised] = new MlpRunner(network, features)
      .logits(Float32Array.of(1, 1, 0, 2, 1, 0, 1, 2, 0, 1, 1, 1))
      .slice(0, 4);
    return raised.map((logit) => logit - base);
  }

  it('is the prior without examples, and leaves it step by step as they come', async () => {
    const [none, few, some, many] = [
      await gainsAfter(0),
      await gainsAfter(3),
      await gainsAfter(40),
      await gainsAfter(1000),
    ];
    expect(none).toEqual([2, 0, 3]);
    expect(few[0]).toBeGreaterThan(1.7);
    expect([few[1] < some[1], some[1] < many[1], few[0] > some[0], some[0] > many[0]]).toEqual([
      true,
      true,
      true,
      true,
    ]);
    expect(many[1]).toBeGreaterThan(3 * Math.abs(many[0]));
    expect(many[2], 'a feature that never varied keeps its prior weight').toBeCloseTo(3, 4);
  });

  it.each([
    [2, 'prior'],
    [30, 'baseline'],
  ])('that loses all of %i cases to the baseline leaves the %s to serve', async (count, origin) => {
    const validation = Array.from({ length: count }, (_, shopper) => ({ shopper, start: 0, end: 0, wanted: [1] }));
    const folds: Fold[] = [{ signals: async () => TINY, entries: logOf([]).entries, training: [], validation }];
    const serve = async () => [0, 1].map((item) => validation.map(() => Int32Array.of(item)));
    const learned = await learnTask(
      { pool, interest: DEFAULT_INTEREST, seed: 1, mostScored: 100, serve },
      TASKS.cart,
      folds,
    );
    expect([learned.origin, learned.served.scores[0]]).toEqual([origin, origin === 'baseline' ? 1 : 0]);
  });
});

it('every task has a prior weight for each feature that it reads, and for no other', () => {
  for (const { name, features, prior } of Object.values(TASKS))
    expect(Object.keys(prior).sort(), name).toEqual(features.toSorted());
});
