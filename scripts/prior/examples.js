// Each task's examples, from every shop at several ages. They are made by the code that a training runs.
import { fitImplicit } from '../../dist/als/implicit.js';
import { Action } from '../../dist/domain.js';
import { seededHash } from '../../dist/evaluation/random.js';
import { nextOrderCases } from '../../dist/ranker/cuts.js';
import { historyExamples } from '../../dist/ranker/examples.js';
import { groupOf } from '../../dist/ranker/network/groups.js';
import { TASKS } from '../../dist/ranker/tasks/index.js';
import { SAMPLING } from '../../dist/ranker/tasks/task.js';
import { fitSignals } from '../../dist/signals/index.js';
import { DEFAULT_INTEREST as interest } from '../../dist/signals/interest.js';
import { logUntil, mergeLog } from '../../dist/signals/log.js';
import { interestMatrix } from '../../dist/signals/matrices.js';
import { fitText } from '../../dist/signals/text/model.js';
import { guessImplicit } from '../../dist/training/fit/search-implicit.js';
import { logOf, youngShop } from './shops.js';

/** In orders. */
const AGES = [0, 30, 100, 300, 1000, 3000];
const ORDERS_AFTER = 1500;
/** Where each shop's time is cut. `retail` is one shop, where the other sources give several, so it is cut more often. */
const CUTS = { retail: [0.45, 0.65, 0.89], toys: [0.8], beauty: [0.85] };
const MOST_CASES = 400;
/** A shop at one age counts in full from this many examples on. */
const FULL_EXAMPLES = 80;

function stageOf(pool, text, log, tasks) {
  const data = mergeLog(log);
  const input = { pool, data, interests: interestMatrix(data, interest), log, orders: log.orders, ordered: true, text };
  const factorise = (weights) => fitImplicit(pool, weights, { ...guessImplicit(weights), seed: 1 });
  const features = tasks.flatMap((name) => TASKS[name].features);
  return fitSignals({ ...input, factorise, onProgress: () => undefined }, features);
}

function casesOf(name, log, period, { buysAgain }) {
  if (name === 'general' || name === 'next-click') return nextOrderCases(log, period, true);
  const [{ training, validation }] = TASKS[name].foldsOf({ cuts: { log, seed: 1, periods: [period] } });
  const cases = training.concat(validation);
  // Nobody reviews an item twice, so those histories would teach a cart that nothing is bought again.
  return name === 'cart' && !buysAgain ? cases.map((each) => ({ ...each, start: 0, end: 0 })) : cases;
}

function groupsOf(name, signals, entries, all) {
  const task = TASKS[name];
  const cases = all.filter((_, at) => seededHash(1, at, 0) * all.length < MOST_CASES);
  // These visits are made of orders, in which nobody returns to an item.
  const excluded = name === 'next-click' ? 'history' : task.excluded;
  const examples = historyExamples({ signals, entries, interest, cases }, { ...task, excluded }, SAMPLING);
  return Array.from(examples, ({ asked, hits, features }) =>
    groupOf({ shopper: asked.shopper, hits, weight: task.weightOf(hits, asked.wanted.length) }, features),
  );
}

/** `{ source, task, groups }` for each shop, cut, age and task. */
export async function* examplesIn(pool, shop) {
  const text = await fitText(pool, shop.texts);
  const byOrders = ['general', 'next-new', 'cart', 'bought-together', ...(shop.buysAgain ? ['next-order'] : [])];
  for (const share of CUTS[shop.source]) {
    for (const age of AGES) {
      const { past, future, period } = youngShop(shop, share, age, ORDERS_AFTER);
      const log = logOf(shop, past.concat(future));
      // No public views may be learned from, so reviews in their order stand in for them.
      const views = shop.buysAgain ? null : logOf(shop, past.concat(future), Action.view);
      for (const [known, tasks] of [[log, byOrders], ...(views ? [[views, ['next-click']]] : [])]) {
        const signals = await stageOf(pool, text, logUntil(known, period.cut), tasks);
        for (const task of tasks) {
          const groups = groupsOf(task, signals, known.entries, casesOf(task, log, period, shop));
          yield { source: shop.source, task, groups };
        }
      }
    }
  }
}

/** One task's groups, weighed so that each source counts alike, and within it each shop and age. */
export function pooled(parts) {
  const shareOf = ({ groups }) => Math.min(1, groups.length / FULL_EXAMPLES);
  const sum = (values) => values.reduce((total, value) => total + value, 0);
  return parts.flatMap((part) => {
    const ofSource = sum(parts.filter(({ source }) => source === part.source).map(shareOf));
    const scale = shareOf(part) / ofSource / sum(part.groups.map(({ weight }) => weight));
    return part.groups.map((group) => ({ ...group, weight: scale * group.weight }));
  });
}
