import { expect, test } from 'vitest';
import { colourCategories } from '../../../src/http/map/colour-categories.js';
import { layOut } from '../../../src/http/map/layout.js';

const fan = (count: number) => Array.from({ length: count }, (_, at) => [Math.cos(at / 9), Math.sin(at / 9)]);

test.each([0, 1, 2, 3, 4, 5, 16, 40])(
  '%i vectors, distinct or all alike, get places within the unit square',
  (count) => {
    for (const vectors of [fan(count), fan(count).map(() => [1, 0])]) {
      const places = layOut(vectors).flat();
      expect(places.filter((place) => place >= 0 && place <= 1)).toHaveLength(2 * count);
    }
  },
);

test('the same vectors always get the same places', () => {
  expect(layOut(fan(30))).toEqual(layOut(fan(30)));
});

test('an item is coloured by its broadest category that not most items share', () => {
  const paths = [['Toys > Games > Cards'], ['toys', 'GAMES'], ['Toys > Dolls'], ['Toys'], []];
  expect(colourCategories(paths.map((categories) => ({ categories })))).toEqual([
    'Games',
    'Games',
    'Dolls',
    'Toys',
    null,
  ]);
});
