/** What every list promises: for each kind in the registry, each option, each way to ask, and each state of a shop. */
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { kindOf, LIST_NAMES, type ListName, optionsOf } from '../../../src/lists/kinds/index.js';
import { type ListOptions, OPTION_NAMES, type OptionName } from '../../../src/lists/options.js';
import type { TestServer } from '../../support/server.js';
import {
  ALL_ITEMS,
  BOUGHT,
  CART,
  DISMISSED,
  familyOf,
  type Item,
  PAGE_ITEM,
  startShop,
  STATES,
  VIEWED,
} from './shop.js';
import { byPage, byRoute, idsIn, takes, WAYS } from './ways.js';

interface Sample {
  options: ListOptions;
  /** What the options let through, where they narrow a list. */
  passes?: (item: Item) => boolean;
  /** The options to compare with, where the sample shows only beside others. */
  beside?: ListOptions;
}

/** A new option needs its line here. */
const SAMPLES: Record<OptionName, Sample> = {
  category: {
    options: { category: ['toys', 'Shop > Tools'] },
    passes: ({ categories }) => /Toys|Tools/.test(categories[0]),
  },
  brand: { options: { brand: ['brand 1'] }, passes: ({ brand }) => brand === 'Brand 1' },
  minPrice: { options: { minPrice: 15 }, passes: ({ price }) => price !== null && price >= 15 },
  maxPrice: { options: { maxPrice: 11 }, passes: ({ price }) => price !== null && price <= 11 },
  exclude: {
    options: { exclude: ALL_ITEMS.filter((_, at) => at % 4 !== 1).map(({ itemId }) => itemId) },
    passes: (item) => ALL_ITEMS.indexOf(item) % 4 === 1,
  },
  filter: { options: { filter: 'color = "blue"' }, passes: ({ attributes }) => attributes.color === 'blue' },
  diversity: { options: { diversity: 1 } },
  fallback: { options: { fallback: false } },
  explain: { options: { explain: false } },
  predict: { options: { predict: false } },
  attributes: { options: { attributes: ['color'] } },
  strategy: { options: { strategy: 'als' } },
  topCategories: { options: { topCategories: 1 }, beside: { strategy: 'hybrid' } },
  repeat: { options: { repeat: true } },
  due: { options: { due: true } },
  newItemShare: { options: { newItemShare: 1 }, beside: { newItemShare: 0 } },
};

/** Options that have nothing to change in a kind of list, and why. */
const WITHOUT_EFFECT: Partial<Record<OptionName, (list: ListName) => boolean>> = {
  // These have no filler, or in a mature shop evidence for every item.
  fallback: (list) =>
    ['buy-again', 'recently-viewed', 'new', 'trending', 'best-sellers', 'similar', 'hybrid'].includes(list),
  // These give no reasons.
  explain: (list) => !['for-you', 'hybrid', 'cart', 'buy-again'].includes(list),
};

const withoutRepeats = (itemIds: string[]) => [...new Set(itemIds.map(familyOf))];

/** The items that may stand in a list. `favourites` are those of a hybrid list. */
function eligible(list: ListName, { options, passes }: Sample, favourites?: string[]): string[] {
  const { needs } = kindOf(list);
  const owned = [DISMISSED, ...(options.repeat || list === 'buy-again' ? [] : BOUGHT)];
  const ruledOut = { item: [PAGE_ITEM], cart: [...CART, ...owned], history: owned, none: [] }[needs ?? 'none'].map(
    familyOf,
  );
  const own = { 'buy-again': BOUGHT, 'recently-viewed': VIEWED }[list as string];
  const isNarrowed = passes && !options.exclude;
  return ALL_ITEMS.filter((item) => item.available && !item.hidden && (passes?.(item) ?? true))
    .filter(({ itemId }) => !ruledOut.includes(familyOf(itemId)) && (own?.includes(itemId) ?? true))
    .filter(
      ({ categories }) => isNarrowed || !favourites?.length || favourites.some((name) => categories[0].endsWith(name)),
    )
    .map(({ itemId }) => itemId);
}

it('has a sample of every option', () => {
  expect(Object.keys(SAMPLES).sort()).toEqual(OPTION_NAMES.toSorted());
});

describe.each(Object.entries(STATES))('in a shop with %s', (state, size) => {
  let server: TestServer;
  beforeAll(async () => void (server = await startShop(size)));
  afterAll(() => server.close());

  describe.each(LIST_NAMES)('%s', (list) => {
    const samples: Sample[] = [{ options: {} }, ...Object.values(SAMPLES)].filter(({ options }) =>
      takes(list, options),
    );
    const ask = async (options: ListOptions, limit: number) =>
      (await byRoute(server, list, { ...options, limit })) ?? (await byPage(server, list, { ...options, limit }));

    it('holds only eligible items and none twice, and is full unless it has no filler', async () => {
      for (const sample of samples) {
        const reply = await ask(sample.options, 100);
        const [found, allowed] = [idsIn(reply), eligible(list, sample, reply.categories)];
        const asked = JSON.stringify(sample.options).slice(0, 80);
        expect(
          found.filter((itemId) => !allowed.includes(itemId)),
          asked,
        ).toEqual([]);
        expect(withoutRepeats(found), asked).toHaveLength(found.length);
        if (sample.options.fallback !== false && !sample.options.due)
          expect(found, asked).toHaveLength(withoutRepeats(allowed).length);
      }
    });

    it('is the same whichever way it is asked for', async () => {
      for (const { options } of samples) {
        const answers = [];
        for (const [way, ask] of Object.entries(WAYS)) {
          // A batch opens the model anew, which takes long, and its options take the same path in every state.
          if (way === 'batch' && state !== '100 orders' && Object.keys(options).length > 0) continue;
          const found = await ask(server, list, { ...options, limit: 7 });
          if (found) answers.push({ way, options, found });
        }
        expect(answers).toEqual(answers.map((answer) => ({ ...answer, found: answers[0].found })));
        expect(answers.length).toBeGreaterThan(options.strategy || options.topCategories ? 0 : 1);
      }
    });

    it('has pages that join up', async () => {
      for (const { options } of samples) {
        const first = await byRoute(server, list, { ...options, limit: 4 });
        const whole = idsIn(await ask(options, 10));
        // A placement has no pages, but a shorter row is still the start of a longer one.
        const rest = first?.nextCursor
          ? idsIn(await byRoute(server, list, { ...options, limit: 6, cursor: first.nextCursor }))
          : [];
        const start = idsIn(first ?? (await ask(options, 4)));
        expect([...start, ...rest], JSON.stringify(options).slice(0, 80)).toEqual(first ? whole : whole.slice(0, 4));
      }
    });

    const effective = optionsOf(list).filter((name) => !WITHOUT_EFFECT[name]?.(list));
    if (state === 'mature')
      it('changes with every option that it takes', async () => {
        const unchanged = [];
        for (const name of effective) {
          const { options, beside } = SAMPLES[name];
          const [before, after] = [await ask({ ...beside }, 100), await ask({ ...beside, ...options }, 100)];
          if (JSON.stringify(after.items) === JSON.stringify(before.items)) unchanged.push(name);
        }
        expect(unchanged).toEqual([]);
      });
  });

  it('puts favourite categories first in a narrowed hybrid list, and then the rest', async () => {
    for (const { options, passes } of [SAMPLES.category, SAMPLES.brand, SAMPLES.minPrice, SAMPLES.filter]) {
      const { items, categories } = await byRoute(server, 'hybrid', { ...options, limit: 100 });
      const isFavourite = items.map((item: Item) =>
        categories.some((name: string) => item.categories[0].endsWith(name)),
      );
      expect(items).toHaveLength(withoutRepeats(eligible('for-you', { options, passes })).length);
      expect(isFavourite.join(' ')).toMatch(/^(true )+(false ?)+$/);
    }
  });

  it('shows no item twice on a page of every kind of row', async () => {
    const page = { placements: LIST_NAMES, itemId: PAGE_ITEM, cart: CART, userId: 'regular' };
    const { rows } = (await server.storefront.post('/v1/page').send(page).expect(200)).body;
    const shown = [...rows.flatMap(idsIn), PAGE_ITEM, ...CART];
    expect(withoutRepeats(shown)).toHaveLength(shown.length);
    expect(shown.length).toBeGreaterThan(70);
    const preview = await server.admin
      .post('/v1/admin/preview')
      .send({ ...page, placement: 'trending' })
      .expect(200);
    expect(preview.body.rows.map(idsIn)).toEqual(rows.map(idsIn));
    expect(idsIn(preview.body)).toEqual(idsIn(rows[LIST_NAMES.indexOf('trending')]));
  });
});
