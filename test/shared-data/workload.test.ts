import { expect, it } from 'vitest';
import { generateShop } from '../../src/synthetic/shop.js';
import { choicesOf } from '../../src/synthetic/shoppers.js';
import { PRESETS } from '../../src/synthetic/size.js';

it('gives the reference workload its long tails and its five stars', () => {
  const shop = generateShop(PRESETS.reference);
  const byItem = new Int32Array(368_000);
  let [reviews, fives, busiestUser] = [0, 0, 0];
  for (let user = 0; user < 604_000; user++) {
    const choices = choicesOf(shop, user);
    reviews += choices.length;
    busiestUser = Math.max(busiestUser, choices.length);
    for (const { slot, rating } of choices) {
      byItem[slot]++;
      if (rating === 5) fives++;
    }
  }
  expect(reviews).toBe(8_900_000);
  expect(busiestUser / 23_000).toBeCloseTo(1, 1);
  expect(byItem.sort()[367_999] / 7_400).toBeCloseTo(1, 1);
  expect(fives / reviews).toBeGreaterThan(0.5);
});
