import { afterAll, describe, expect, it } from 'vitest';
import { Pool } from '../../src/pool/pool.js';
import { TASKS } from '../../src/ranker/tasks/index.js';
import { FeatureMaker } from '../../src/signals/features.js';
import { interestsOf, mergeHistory } from '../../src/signals/history.js';
import { DEFAULT_INTEREST } from '../../src/signals/interest.js';
import { UserProfile } from '../../src/signals/user-profile.js';
import { bought, fitShop, plainItems, rated } from '../support/fitted-shop.js';
import { featuresOf, TINY } from './tiny-shop.js';

const { sqrt, log, log1p } = Math;
const pool = new Pool(1);
afterAll(() => pool.close());

describe('the features of a candidate', () => {
  // Item 0 is the newest. Items 1 and 2 share an earlier instant, so both fade by 0.7.
  const history = interestsOf(
    mergeHistory([bought(0, 35), rated(1, 2.5, 15), bought(2, 15)]),
    DEFAULT_INTEREST,
    (row) => row,
  );
  const all = [1 / 2.5, 0.5 / 2.5, 1 / 2.5];
  const recent = [1 / 2.05, 0.35 / 2.05, 0.7 / 2.05];
  // Each item lies on an axis of its own, so fold-in is x = αwy / (gramian + λ + (αw − 1)y²), axis by axis.
  const user = [4 / (3 + 3), 4 / (9 + 4), 4 / (6 + 3)];
  const recentUser = [4 / (3 + 3), 2.8 / (9 + 1.6), 2.8 / (6 + 1.8)];
  const dot = ([a, b = 0, c = 0]: number[]) => a + 2 * b + 2 * c;
  const overSpread = ([a, b = 0, c = 0]: number[]) =>
    sqrt(dot([a, b, c]) / sqrt((2 * a * a + 8 * b * b + 5 * c * c) / 5));
  // A quarter of the entries came after time 35.
  const freshness = 1 - sqrt(1 / 4);

  const expected = {
    dot: dot(user),
    'dot over spread': overSpread(user),
    cosine: dot(user) / Math.hypot(...user) / 3,
    'broad dot': overSpread(user.slice(0, 1)),
    'middle dot': overSpread(user.slice(0, 2)),
    'recent dot over spread': overSpread(recentUser),
    'recent cosine': dot(recent) / 3,
    'last cosine': 1 / 3,
    'after all': sqrt(0.1 * all[0] + 0.4 * all[1]),
    'after recent': sqrt(0.1 * recent[0] + 0.4 * recent[1]),
    'after last': sqrt(0.1),
    'before all': sqrt(0.2 * all[0] + 0.5 * all[1]),
    'before recent': sqrt(0.2 * recent[0] + 0.5 * recent[1]),
    'before last': sqrt(0.2),
    'also all': sqrt(0.3 * all[0] + 0.6 * all[1]),
    'also recent': sqrt(0.3 * recent[0] + 0.6 * recent[1]),
    'also last': sqrt(0.3),
    'text all': sqrt(0.6 * all[0] + 0.8 * all[1]),
    'text recent': sqrt(0.6 * recent[0] + 0.8 * recent[1]),
    'text last': sqrt(0.6),
    'brand all': all[0],
    'brand recent': recent[0],
    'brand last': 1,
    'category all': all[0] + all[2],
    'category recent': recent[0] + recent[2],
    'category last': 1,
    'closest text': 0.8,
    popularity: 3,
    'short trend': 1,
    'long trend': 2,
    'mean rating': -0.5,
    age: 0.75,
    'history length': log(4),
    'last length': log(2),
    freshness,
    'fresh short trend': freshness * 1,
    'fresh long trend': freshness * 2,
  };
  const maker = new FeatureMaker(TINY, TASKS.general.features);
  const profile = new UserProfile(TINY).read(history);
  const [unrelated, related] = featuresOf(maker, profile, [4, 3]);

  it('are all worked out here', () =>
    expect(Object.keys(expected).sort()).toEqual(maker.names.slice(0, -1).toSorted()));

  it.each(Object.entries(expected))('include "%s"', (name, value) => expect(related[name]).toBeCloseTo(value, 4));

  it('describe only the history where the item has nothing to do with it', () => {
    expect(Object.keys(unrelated).filter((name) => unrelated[name] !== 0)).toEqual([
      'history length',
      'last length',
      'freshness',
    ]);
  });

  it('do not depend on the other candidates, or on an earlier request', () => {
    featuresOf(maker, new UserProfile(TINY).read(history.slice(1)), [0, 1, 2]);
    expect(featuresOf(maker, profile, [0, 3, 1])[1]).toEqual(related);
  });
});

describe('what a fit counts', () => {
  // Six entries, at the times 1 to 6.
  const histories = [
    [bought(1, 1), bought(2, 2), bought(3, 3)],
    [rated(1, 5, 4), rated(2, 4, 5)],
    [rated(3, 1, 0), bought(4, 6)],
  ];
  const fit = async () => (await fitShop(pool, { items: plainItems(4), histories })).model.signals;

  it('has each pair by its distance and the length of its history, over the buyers of both items', async () => {
    const { offsets, indices, values } = (await fit()).cooccurrence;
    const scales = [1 / sqrt(5 * 5), 1 / sqrt(5 * 4)];
    const expected = [2, 0, sqrt(2 / 3) + 1, 0.7, 0, sqrt(2 / 3)].map((sum, at) => sum * scales[Math.floor(at / 3)]);
    expect([...indices.subarray(0, offsets[1])]).toEqual([1, 2]);
    expect([...values.subarray(0, 6)]).toEqual(expected.map((value) => expect.closeTo(value, 5)));
  });

  it("has an item's sales, its trends, its shrunk mean rating and its age", async () => {
    const trend = (halfLife: number) => log1p(0.5 ** (5 / 6 / halfLife) + 0.5 ** (2 / 6 / halfLife));
    const expected = [log(3), trend(0.03), trend(0.15), (5 - 10 / 3) / 6, 5 / 6];
    expect([...(await fit()).itemStats.subarray(0, 5)]).toEqual(expected.map((value) => expect.closeTo(value, 5)));
  });
});
