import { expect, test } from 'vitest';
import { seededRandom } from '../../src/evaluation/random.js';
import { decimal } from '../../src/http/lists/decimals.js';

test('a number is written as JSON would write it once rounded', () => {
  const random = seededRandom(1);
  const edges = [0, -0, 1, 0.5, 0.001, 0.000001, 0.0000004, 0.9999996, 4.995, 999.9999996, 1000, 1e21, -0.25, -1e-9];
  const drawn = Array.from({ length: 5000 }, () => (random() - 0.1) * 10 ** Math.floor(random() * 12 - 7));
  for (const places of [0, 2, 6]) {
    const values = [...edges, ...drawn];
    const rounded = values.map((value) => JSON.stringify(Math.round(value * 10 ** places) / 10 ** places));
    expect(values.map((value) => decimal(value, places))).toEqual(rounded);
  }
});

test.each([null, NaN, Infinity, -Infinity])('%s is null', (value) => {
  expect(decimal(value, 2)).toBe('null');
});
