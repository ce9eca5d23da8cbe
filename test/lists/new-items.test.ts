import fc from 'fast-check';
import { expect, it } from 'vitest';
import type { Candidate } from '../../src/lists/list.js';
import { withNewItems } from '../../src/lists/new-items.js';

const ranked = Array.from({ length: 60 }, (_, at): Candidate => ({
  item: at,
  score: 1 - at / 100,
  source: 'personal',
}));
const isNew = ({ item }: Candidate) => item >= 1000;

/** New item 1000 + n borrows from the n-th of `standIns`. */
function listWith(standIns: number[], share: number, salt: number, borrowed: number) {
  const borrowersOf = ({ item, score }: Candidate) =>
    standIns.flatMap((each, at): Candidate[] =>
      each === item ? [{ item: 1000 + at, score: score * borrowed, source: 'content' }] : [],
    );
  return withNewItems(ranked, { share, salt, borrowersOf });
}

it('keeps every item, the order of the known ones and falling scores, and never passes the share', () => {
  const cases = fc.tuple(fc.array(fc.nat(59), { maxLength: 80 }), fc.nat(10), fc.nat(), fc.constantFrom(0.1, 0.99));
  fc.assert(
    fc.property(cases, ([standIns, tenths, salt, borrowed]) => {
      const list = listWith(standIns, tenths / 10, salt, borrowed);
      expect(list.filter((each) => !isNew(each))).toEqual(ranked);
      expect(list.filter(isNew)).toHaveLength(standIns.length);
      expect(list.map(({ score }) => score)).toEqual(list.map(({ score }) => score).sort((a, b) => b - a));
      expect(isNew(list[0])).toBe(false);
      for (const length of [1, 4, 10, 25, 60])
        expect(list.slice(0, length).filter(isNew).length).toBeLessThanOrEqual(Math.ceil((tenths * length) / 10));
    }),
    { seed: 1 },
  );
});

it('gives short rows their share too, and each of several like items its turn', () => {
  const shown = Array.from({ length: 2000 }, (_, salt) => listWith([3, 3, 3, 3], 0.1, salt, 0.1).slice(0, 5))
    .flat()
    .filter(isNew);
  // Places two to five are each kept for one shopper in ten.
  expect(shown.length / 2000).toBeCloseTo(0.4, 1);
  for (const item of [1000, 1001, 1002, 1003])
    expect(shown.filter((each) => each.item === item).length / shown.length).toBeCloseTo(0.25, 1);
});

it('keeps no place for an item that is like nothing near the top', () => {
  expect(listWith([40], 0.5, 1, 0.1).findIndex(isNew)).toBe(60);
});
