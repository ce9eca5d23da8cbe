import { GOALS, judge, seededRandom, shoppersToFind } from './support/product.js';
import { printTable } from './support/report.js';
import { firstVerdict, simulateExperiment } from './support/simulated-experiment.js';

export const summary = 'simulated experiments, looked at daily: false winners, and the shoppers that a true lift takes';

const DAYS = 30;

function simulate(runs, options) {
  const random = seededRandom(1);
  return Array.from({ length: runs }, () =>
    firstVerdict(judge, simulateExperiment(random, { days: DAYS, ...options })),
  );
}

/** What the dashboard would say beforehand, from 28 days of such a shop without an experiment. */
function forecast(goal, lift) {
  const arms = [...simulateExperiment(seededRandom(2), { days: 28, shoppersPerDay: 2000, goal })].at(-1);
  const usual = { shoppers: arms[0].shoppers + arms[1].shoppers, spends: arms.flatMap(({ spends }) => spends) };
  return shoppersToFind(usual, lift, 0.5);
}

export default async function run() {
  printTable(
    GOALS.flatMap((goal) =>
      [100, 1000, 10_000].map((shoppersPerDay) => {
        const verdicts = simulate(1000, { shoppersPerDay, goal });
        return {
          goal,
          'A/A, shoppers a day': shoppersPerDay.toLocaleString('en'),
          'of 1,000, ever named a winner': `${verdicts.filter(({ winner }) => winner !== null).length}`,
          'ever warned of the split': `${verdicts.filter(({ warned }) => warned).length}`,
        };
      }),
    ),
  );
  console.log();
  printTable(
    [
      ['revenue', 0.1, 'buyers', 50_000],
      ['revenue', 0.1, 'value', 50_000],
      ['revenue', 0.3, 'buyers', 5000],
      ['orders', 0.1, 'buyers', 12_000],
      ['orders', 0.3, 'buyers', 1500],
      ['carts', 0.1, 'buyers', 4000],
      ['carts', 0.3, 'buyers', 500],
    ].map(([goal, lift, of, shoppersPerDay]) => {
      const verdicts = simulate(200, { shoppersPerDay, lift, of, goal });
      const taken = verdicts.map(({ winner, shoppers }) => (winner === 1 ? shoppers : Infinity)).sort((a, b) => a - b);
      return {
        goal,
        'true lift': `${100 * lift}% in ${goal === 'carts' ? goal : of}`,
        'shoppers until half of 200 are found': taken[99],
        'until four in five are': taken[159],
        forecast: forecast(goal, lift),
        'wrong winners': `${verdicts.filter(({ winner }) => winner === 0).length}`,
      };
    }),
  );
}
