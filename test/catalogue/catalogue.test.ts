import { describe, expect, it } from 'vitest';
import { Catalogue } from '../../src/catalogue/catalogue.js';
import { inAnyCategory } from '../../src/catalogue/filters/selection.js';
import { favouriteCategories } from '../../src/lists/ranking/favourites.js';
import { mergeHistory } from '../../src/signals/history.js';
import { bought, catalogueWith, item, rated } from '../support/fitted-shop.js';

const within = (catalogue: Catalogue, name: string) => [1, 2, 3].filter(inAnyCategory(catalogue, [name]).passes);

describe('the catalogue', () => {
  it('counts a path under each level, whatever the case, and matches no part of a name', () => {
    const catalogue = catalogueWith([
      item(1, { categories: ['Makeup > Nails'] }),
      item(2, { categories: ['MAKEUP>Lips', 'Gifts'] }),
      item(3, { categories: ['Hardware > Nails'] }),
    ]);
    expect(within(catalogue, 'makeup')).toEqual([1, 2]);
    expect(within(catalogue, 'nails')).toEqual([1, 3]);
    expect(within(catalogue, 'Makeup > Nails')).toEqual([1]);
    expect(within(catalogue, 'Nail')).toEqual([]);
    expect(catalogue.categories().slice(0, 2)).toEqual([
      { name: 'Makeup', items: 2 },
      { name: 'Nails', items: 2 },
    ]);
  });

  it("filters by an inferred category only when it is confident, and never over the shop's own", () => {
    const inferred = (confidence: number) => ({ inferredCategory: { name: 'Tea', confidence } });
    const catalogue = catalogueWith([
      item(1, inferred(0.9)),
      item(2, inferred(0.2)),
      item(3, { ...inferred(0.9), categories: ['Coffee'] }),
    ]);
    expect(within(catalogue, 'Tea')).toEqual([1]);
    expect(catalogue.get(2)?.inferredCategory).toEqual({ name: 'Tea', confidence: 0.2 });
  });

  it('forgets a removed item, and can be handed to a worker whole', () => {
    const kept = item(2, { title: '图书', brand: 'Acme', price: 0, categories: ['A'] });
    const catalogue = catalogueWith([item(1, { categories: ['B'] }), kept, item(1, { deleted: true })]);
    const copy = Catalogue.fromFacts(catalogue.facts);
    expect([copy.size, copy.keyOf('item-1'), copy.get(1), copy.get(2)]).toEqual([
      1,
      undefined,
      undefined,
      { ...kept, attributes: undefined, createdAt: undefined },
    ]);
    expect(copy.categories()).toEqual([{ name: 'A', items: 1 }]);
  });
});

describe('favourite categories', () => {
  const names = ['Tea', 'Coffee', 'Cocoa', 'Juice'];
  const catalogue = catalogueWith(
    Array.from({ length: 20 }, (_, row) => item(row + 1, { categories: [`Drinks > ${names[Math.floor(row / 5)]}`] })),
  );
  const favourites = (history: Parameters<typeof mergeHistory>[0]) =>
    favouriteCategories(catalogue, mergeHistory(history), 3);

  it('go by the shrunk mean rating, and leave out the disliked and the one that covers everything', () => {
    // Tea: (5 + 2·3) / 3 = 3.67. Coffee: (4·4.5 + 2·3) / 6 = 4. Cocoa: (1 + 2·3) / 3 = 2.33.
    const history = [rated(1, 5), ...[6, 7, 8, 9].map((key) => rated(key, 4.5)), rated(11, 1)];
    expect(favourites(history)).toEqual(['Coffee', 'Tea']);
  });

  it('are different branches: never a category and one within it', () => {
    const paths = ['Building Toys > Building Sets', 'Building Toys > Blocks', 'Games > Cards', 'Dolls', 'Kites'];
    const toys = catalogueWith(
      Array.from({ length: 20 }, (_, row) => item(row + 1, { categories: [`Toys > ${paths[row % 5]}`] })),
    );
    const history = mergeHistory([1, 6, 11, 3, 8, 4].map((key) => bought(key)));
    expect(favouriteCategories(toys, history, 3)).toEqual(['Building Toys', 'Games', 'Dolls']);
  });

  it('go by count where there are no ratings', () => {
    expect(favourites([1, 6, 7, 11, 12, 13].map((key) => bought(key)))).toEqual(['Cocoa', 'Coffee', 'Tea']);
  });
});

it('gives one category set to the same paths in any order, case and spacing, and keeps each spelling', () => {
  const spellings = [['Tea > Green', 'Sale'], ['sale', 'TEA>green', 'Sale'], ['Tea > Green']];
  const catalogue = catalogueWith(spellings.map((categories, at) => item(at + 1, { categories })));
  const [first, second, third] = [1, 2, 3].map((key) => catalogue.categorySetNumberOf(key));
  expect([second === first, third === first]).toEqual([true, false]);
  expect(catalogue.get(2)?.categories).toEqual(spellings[1]);
});

describe("a catalogue's memory follows the items as they are now", () => {
  const sizeOf = (catalogue: Catalogue) => catalogue.facts.bytes.length;
  const inRound = (round: number) =>
    Array.from({ length: 200 }, (_, row) => {
      const mark = `${1000 + round}-${row}`;
      const attributes = { updated: mark, [`name ${mark}`]: [mark], colour: 'red' };
      const inferredCategory = { name: `Guess ${mark}`, confidence: 1 };
      return item(row + 1, { attributes, brand: mark, group: mark, categories: [`A > ${mark}`], inferredCategory });
    });

  it('however often their attributes, brands, groups and categories have changed', () => {
    const changed = catalogueWith(Array.from({ length: 30 }, (_, round) => inRound(round)).flat());
    const fresh = catalogueWith(inRound(29));
    expect(sizeOf(changed)).toBeLessThan(1.2 * sizeOf(fresh));
    expect(changed.categories()).toEqual(fresh.categories());
    expect([...changed.keys].map((key) => changed.get(key))).toEqual([...fresh.keys].map((key) => fresh.get(key)));
  });

  it('however many keys have been used up', () => {
    const catalogue = catalogueWith([...inRound(0), item(20_000_000)]);
    expect([catalogue.size, catalogue.keys.at(-1), catalogue.slotCount]).toEqual([201, 20_000_000, 6 * 64]);
    expect(sizeOf(catalogue)).toBeLessThan(3e6);
  });
});
