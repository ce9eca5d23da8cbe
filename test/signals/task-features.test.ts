import { describe, expect, it } from 'vitest';
import { Action, type HistoryEntry } from '../../src/domain.js';
import { describeItems } from '../../src/signals/attributes/descriptions.js';
import { FeatureMaker } from '../../src/signals/features.js';
import { interestsOf, mergeHistory } from '../../src/signals/history.js';
import { namesOf, type SignalArrays } from '../../src/signals/index.js';
import { DEFAULT_INTEREST } from '../../src/signals/interest.js';
import { basket } from '../../src/signals/orders/basket.js';
import { companions, sales } from '../../src/signals/orders/signal.js';
import { repeats } from '../../src/signals/repeats/signal.js';
import { attributes } from '../../src/signals/attributes/signal.js';
import { visits } from '../../src/signals/visits.js';
import { PAIR_FEATURES, PairFeatureMaker } from '../../src/signals/similar/pair-features.js';
import { UserProfile } from '../../src/signals/user-profile.js';
import { bought } from '../support/fitted-shop.js';
import { featuresOf, matrixOf, TINY } from './tiny-shop.js';

const { sqrt, log, log1p } = Math;
const at = (day: number) => day * 86_400;
const viewed = (item: number, time: number) => ({ item, rating: null, actions: Action.view, time });

const ARRAYS: SignalArrays = {
  ...TINY,
  timeQuantiles: Float64Array.of(at(100)),
  attributes: describeItems(
    [
      { price: 10, attributes: { colour: 'Red', sku: 'a', shop: 1 } },
      { price: 80, attributes: { tags: ['wool'], shop: 1 } },
      { attributes: { tags: ['wool'], shop: 1 } },
      { price: 40, attributes: { colour: 'red', tags: ['wool', 'rare'], shop: 1 } },
      { attributes: { shop: 1 } },
    ].map((fields) => ({ title: null, brand: null, categories: [], description: null, ...fields })),
  ),
  repeats: { rates: Float32Array.of(0, 0, 0, 0.4, 0), intervals: Float32Array.of(1, 1, 1, 40, 1) },
  orders: {
    companions: matrixOf(5, [{ 3: [0.5] }, { 3: [0.2] }, {}, {}, {}]),
    lateCompanions: matrixOf(5, [{ 3: [0.1] }, {}, {}, {}, {}]),
    sales: Float32Array.from([...Array(18).fill(0), 1, 2, 3, 4, 5, 6, ...Array(6).fill(0)]),
    sellers: Int32Array.of(3),
    staples: Int32Array.of(),
  },
  basket: {
    shares: matrixOf(5, [{ 3: [0.4] }, { 3: [0.2] }, {}, {}, {}]),
    proven: matrixOf(5, [{ 3: [0.3] }, {}, {}, {}, {}]),
    buyers: Float32Array.of(7, 2, 0, 5, 0),
    categoryCompanions: matrixOf(3, [{}, { 2: [0.5] }, {}]),
    makers: Int32Array.of(1, 2, 0, 1, 0),
  },
  visits: {
    transitions: matrixOf(5, [{ 2: [1, 0, 0], 3: [0.1, 0.2, 0.3] }, {}, { 3: [0, 0, 0.6] }, {}, {}]),
    returnRates: Float32Array.of(0, 0, 0, 0.25, 0),
  },
};

/** Of item 3 with an item that is just red, and with one that is just wool. */
const ATTRIBUTE_COSINES = {
  red: log(5 / 2) / Math.hypot(log(5 / 2), log(5 / 3)),
  wool: log(5 / 3) / Math.hypot(log(5 / 2), log(5 / 3)),
};

/** Checks some features, for item 3. */
function check(names: string[], history: HistoryEntry[], expected: Record<string, number>, arrays = ARRAYS) {
  const profile = new UserProfile(arrays).read(interestsOf(mergeHistory(history), DEFAULT_INTEREST, (row) => row));
  const [found] = featuresOf(new FeatureMaker(arrays, names), profile, [3]);
  expect(found).toEqual(
    Object.fromEntries(Object.entries(expected).map(([name, value]) => [name, expect.closeTo(value, 4)])),
  );
}

describe('the features of a task', () => {
  it('count repeats by day: an item of the first two orders of three, and today is day 100', () => {
    const history = [bought(3, at(50)), bought(3, at(80)), bought(3, at(80) + 60), bought(0, at(90))];
    check(namesOf(repeats), history, {
      bought: 1,
      'times bought': log(2),
      'share of orders': 2 / 4,
      'fading orders': sqrt(0.9 + 0.81),
      'quickly fading orders': 0.6 + 0.36,
      'fading days': sqrt(0.5 ** (20 / 60) + 0.5 ** (50 / 60)),
      'orders since bought': log(2),
      'days since bought': log(21),
      'due by own interval': 12 / 13,
      "due by item's interval": 0.8,
      'repurchase rate': 0.4,
      'repurchase rate if bought': 0.4,
      orders: log1p(3),
      'days since last order': log(11),
      'repeat share': 1 / 3,
    });
  });

  it('sum what shared orders with the two newest items, and with an older one', () => {
    check(namesOf(sales, companions), [bought(0, at(2)), bought(2, at(2)), bought(1, at(1))], {
      'sales 3 days': 1,
      'sales 10 days': 2,
      'sales 30 days': 3,
      'sales 120 days': 4,
      'small orders 7 days': 5,
      'small orders 45 days': 6,
      'companion all': sqrt(0.7 / 3),
      'companion recent': sqrt((0.5 + 0.49 * 0.2) / 2.49),
      'companion last': sqrt(0.5 / 2),
      'late companion all': sqrt(0.1 / 3),
      'late companion recent': sqrt(0.1 / 2.49),
      'late companion last': sqrt(0.1 / 2),
      'closest companion': 0.5,
      'companion votes': 1 / 2,
    });
  });

  it('describe what goes with a basket of two, of which one reads like an item that has sold', () => {
    // Item 0 reads like item 1 by 0.5. That has 2 buyers, and each count is taken with 3 more.
    const textNeighbours = matrixOf(5, [{ 1: [0.5] }, {}, {}, {}, {}]);
    const expected = {
      'share of buyers': sqrt((0.4 + 0.2) / 2),
      'lent share of buyers': sqrt((0.5 * (2 + 3) * 0.2) / (0.5 * 2 + 3) / 2),
      'proven companion': sqrt(0.3 / 2),
      'category companion': sqrt(0.5 / 2),
      'buyers by basket size': log(2) * log1p(5),
      'same maker': log(5 / 2) / 2,
      'same price': ((1 / 4) ** 8 + (1 / 2) ** 8) / 2,
    };
    check(namesOf(basket), [bought(0, at(2)), bought(1, at(2))], expected, { ...ARRAYS, textNeighbours });
  });

  it('compare prices, and the attributes that some items share and others lack', () => {
    const { red, wool } = ATTRIBUTE_COSINES;
    check(namesOf(attributes), [bought(0, at(2)), bought(1, at(1))], {
      price: log(40 / 40),
      'price likeness all': (1 / 4 + 1 / 2) / 2,
      'price likeness last': 1 / 4,
      'attributes all': (red + wool) / 2,
      'attributes recent': (red + 0.7 * wool) / 1.7,
      'attributes last': red,
    });
  });

  it('follow a visit in which the item was seen twice, and then another', () => {
    const spans = (name: string, strength: number) => ({
      [`${name} all`]: sqrt(strength / 2),
      [`${name} recent`]: sqrt(strength / 1.7),
      [`${name} last`]: sqrt(strength),
    });
    check(namesOf(visits), [viewed(3, 10), viewed(3, 20), viewed(0, 30)], {
      ...spans('next', 0.1),
      ...spans('previous', 0.2),
      ...spans('beside', 0.3),
      'two steps': sqrt(0.6 / 3),
      seen: 1,
      'seen last': 0,
      'seen lately': 1 / 2,
      'times seen': log(2),
      'return rate if seen': 0.25,
      'return rate': 0.25,
      'return share': 1 / 3,
    });
  });
});

it('describes a pair of items', () => {
  const values = new PairFeatureMaker(ARRAYS).describe(0, Int32Array.of(3));
  const trust = (buyers: number) => sqrt(buyers / (buyers + 4));
  const expected = {
    factors: (trust(Math.expm1(9)) * trust(Math.expm1(3))) / 3,
    text: 0.6,
    'shared users': 0.6,
    'viewed after': sqrt(0.1),
    'viewed before': sqrt(0.2),
    'viewed beside': sqrt(0.3),
    'same categories': 1,
    'same brand': 1,
    price: 1 / 4,
    attributes: ATTRIBUTE_COSINES.red,
  };
  expect([...values]).toEqual([
    ...PAIR_FEATURES.map((name) => expect.closeTo(expected[name], 4)),
    ...PAIR_FEATURES.map(() => 0),
  ]);
});
