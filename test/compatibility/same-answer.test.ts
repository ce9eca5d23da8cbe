import { expect, test } from 'vitest';
import { expectSameAnswer } from './same-answer.js';

const item = (itemId: string, score: number, more = {}) => ({ itemId, score, price: 9.99, ...more });
const [a, b, c] = [item('a', 1), item('b', 0.5001), item('c', 0.5)];
const compare = (items: object[]) => () => expectSameAnswer({ items }, { items: [a, b, c] });

test.each([
  ['rounding', [item('a', 0.9999), b, c]],
  ['a near tie that falls the other way', [a, item('c', 0.5001), item('b', 0.5)]],
  ['a new field', [item('a', 1, { rank: 1 }), b, c]],
])('%s is the same answer', (_, items) => {
  expect(compare(items)).not.toThrow();
});

test.each([
  ['another score', [item('a', 0.998), b, c]],
  ['another order', [b, a, c]],
  ['the same scores for other items', [item('b', 1), item('a', 0.5001), c]],
  ['another item', [a, b, item('d', 0.5)]],
  ['a shorter list', [a, b]],
  ['a longer list', [a, b, c, item('d', 0.1)]],
  ['a price that is a cent off', [item('a', 1, { price: 9.98 }), b, c]],
  ['a lost field', [{ itemId: 'a', score: 1 }, b, c]],
])('%s is another answer', (_, items) => {
  expect(compare(items)).toThrow();
});
