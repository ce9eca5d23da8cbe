// An experiment on made-up shoppers, whose true lift is known.

const BUYER_SHARE = 0.03;
const CART_SHARE = 0.1;
const REORDER_CHANCE = 0.25;
/** One order in this many is fifty times as large. */
const HUGE_ONE_IN = 500;

/** Log-normal around 50, with σ = 1. */
function orderValue(random) {
  const normal = Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
  return 50 * Math.exp(normal) * (random() < 1 / HUGE_ONE_IN ? 50 : 1);
}

/**
 * Gives the two arms as they stand at the end of each day. The second has `lift` more buyers, or with `of: 'value'`
 * that much larger orders. Buyers order some days after they first came, and some order again. For the `goal` of
 * `orders` each buyer counts 1; for `carts`, each who puts something in the cart does.
 */
export function* simulateExperiment(random, { days, shoppersPerDay, lift = 0, of = 'buyers', goal = 'revenue' }) {
  const share = goal === 'carts' ? CART_SHARE : BUYER_SHARE;
  const arms = [0, 1].map(() => ({ weight: 1, shoppers: 0, spends: [] }));
  const due = Array.from({ length: days }, () => []);
  const wait = (mean) => Math.floor(-mean * Math.log(1 - random()));
  for (let day = 0; day < days; day++) {
    for (let shopper = 0; shopper < shoppersPerDay; shopper++) {
      const place = random() < 0.5 ? 0 : 1;
      arms[place].shoppers++;
      if (random() < share * (of === 'buyers' ? 1 + place * lift : 1)) due[day + wait(1)]?.push({ place });
    }
    for (const buyer of due[day]) {
      const { spends } = arms[buyer.place];
      if (goal !== 'revenue') {
        spends.push(1);
        continue;
      }
      buyer.at ??= spends.push(0) - 1;
      spends[buyer.at] += orderValue(random) * (of === 'value' ? 1 + buyer.place * lift : 1);
      if (random() < REORDER_CHANCE) due[day + 1 + wait(10)]?.push(buyer);
    }
    yield arms;
  }
}

/** Looks every day, and stops at the first winner, as a merchant would. */
export function firstVerdict(judge, days) {
  let warned = false;
  for (const arms of days) {
    const { winner, splitMismatch } = judge(arms);
    warned ||= splitMismatch;
    if (winner !== null) return { winner, warned, shoppers: arms[0].shoppers + arms[1].shoppers };
  }
  return { winner: null, warned, shoppers: Infinity };
}
