import {
  beginRun,
  DEFAULT_TRAINING,
  FEATURES,
  holdOutRows,
  learningOf,
  learnTask,
  Pool,
  readSnapshot,
  startTraining,
  TASKS,
} from './support/product.js';
import { printTable, progress } from './support/report.js';
import { withSplitShop } from './support/split-shop.js';
import { timed } from './support/timing.js';
import { sharedData } from './support/workload.js';

export const summary = 'lists and predicted stars on public splits, and the ranker without each group of features';
export const options = { 'skip-ablation': { type: 'boolean' }, sets: { type: 'string' } };

const SPLITS = {
  beauty: { ndcg: { must: 0.084, aim: 0.085 } },
  'toys/by-time': { ndcg: { must: 0.035, aim: 0.036 } },
  movielens: { ndcg: { must: 0.375, aim: 0.38 }, rmse: { must: 0.85, aim: 0.835 } },
  'toys/random': { rmse: { must: 0.895, aim: 0.88 } },
};

const SHOPS = {
  retail: {
    'next-order': { must: 0.315, aim: 0.35 },
    'next-new': { must: 0.149, aim: 0.16 },
    cart: { must: 0.121, aim: 0.14 },
  },
  sessions: { 'next-click': { must: 0.247, aim: 0.27 }, 'next-click-new': { must: 0.192, aim: 0.21 } },
};

const fixed = (value) => value.toFixed(4);

function resultRow(split, measure, value, { must, aim }) {
  const reaches = (bar) => (must > aim ? value <= bar : value >= bar);
  const outcome = reaches(aim) ? 'reaches the aim' : reaches(must) ? 'reaches the bar' : 'MISSES the bar';
  return { split, measure, result: fixed(value), bar: String(must), aim: String(aim), outcome };
}

const groupsOf = ({ features }) => [
  ...new Set(FEATURES.filter(({ name }) => features.includes(name)).map(({ group }) => group)),
];

async function trainWithout(shop, group) {
  progress(`without ${group}`);
  const settings = { ...DEFAULT_TRAINING, withoutFeatures: [group] };
  const { status, reason } = await (await startTraining(shop.db, { settings, trigger: 'command' })).finished;
  if (status !== 'succeeded') throw new Error(`The training without ${group} ${status}: ${reason}`);
}

async function ablate(split, shop, ndcg) {
  const row = { split, all: fixed(ndcg), 'ALS alone': fixed((await shop.scoreLists('--strategy', 'als')).ndcg) };
  for (const group of groupsOf(TASKS.general)) {
    await trainWithout(shop, group);
    row[`no ${group}`] = fixed((await shop.scoreLists()).ndcg);
  }
  return row;
}

/** On the run's own cuts in the training rows, so that a signal can be dropped without a look at the test cases. */
async function ablateTasks(set, shop, chosen, threads) {
  const pool = new Pool(threads);
  try {
    const run = await beginRun(await readSnapshot(shop.db), DEFAULT_TRAINING, { pool, tuned: null });
    const [learning, splits] = [learningOf(run), holdOutRows(run).splitsFor(chosen)];
    const rows = [];
    for (const task of run.tasks.filter(({ name }) => name !== 'general' && name !== 'similar')) {
      progress(`${task.name} without each group`);
      const folds = task.foldsOf(splits);
      const row = { task: `${set} ${task.name}` };
      for (const without of [[], ...groupsOf(task).map((group) => [group])]) {
        const { scores } = (await learnTask({ ...learning, without }, task, folds)).served;
        row.cases = scores.length;
        row[without.length > 0 ? `no ${without}` : 'all'] = fixed(
          scores.reduce((sum, each) => sum + each, 0) / scores.length,
        );
      }
      rows.push(row);
    }
    return rows;
  } finally {
    await pool.close();
  }
}

export default async function quality(settings) {
  const chosen = (sets) => Object.entries(sets).filter(([name]) => settings.sets?.split(',').includes(name) ?? true);
  const names = chosen({ ...SPLITS, ...SHOPS }).map(([name]) => name);
  if (names.length === 0) throw new Error(`--sets takes some of ${Object.keys({ ...SPLITS, ...SHOPS })}.`);
  for (const path of [...names, '../tools/score.mjs', '../tools/replay.mjs']) sharedData(path);
  const [results, trainings, ablations] = [[], [], []];
  for (const [split, bars] of chosen(SPLITS)) {
    progress(split);
    await withSplitShop(split, async (shop) => {
      const first = await timed(shop.train);
      const lists = bars.ndcg && (await shop.scoreLists());
      if (lists) results.push(resultRow(split, 'NDCG@10', lists.ndcg, bars.ndcg));
      if (bars.rmse) results.push(resultRow(split, 'RMSE', (await shop.scorePredictions()).rmse, bars.rmse));
      const { rank, regularization, alpha } = first.result.report.settings;
      trainings.push({
        split,
        'rank, λ, α': `${rank}, ${regularization}, ${alpha}`,
        'first training, s': first.seconds,
        'later training, s': (await timed(shop.train)).seconds,
      });
      if (lists && !settings['skip-ablation']) ablations.push(await ablate(split, shop, lists.ndcg));
    });
  }
  const [ownScores, taskAblations] = [[], []];
  for (const [set, bars] of chosen(SHOPS)) {
    progress(set);
    await withSplitShop(set, async (shop) => {
      const tasks = Object.keys(bars);
      const { seconds, result } = await timed(shop.train);
      const { rank, regularization, alpha } = result.report.settings;
      trainings.push({
        split: set,
        'rank, λ, α': `${rank}, ${regularization}, ${alpha}`,
        'first training, s': seconds,
      });
      for (const { task, cases, served, baseline } of result.report.tasks) {
        ownScores.push({
          'by its own cuts': `${set} ${task}`,
          cases,
          served: fixed(served.mean),
          baseline: fixed(baseline.mean),
        });
      }
      const scores = await shop.replay(tasks);
      progress(tasks.map((task) => `${task} ${fixed(scores[task])}`).join(', '));
      results.push(...tasks.map((task) => resultRow(`${set} ${task}`, 'NDCG@10', scores[task], bars[task])));
      if (settings['skip-ablation']) return;
      taskAblations.push(...(await ablateTasks(set, shop, result.report.settings, settings.threads)));
    });
  }
  for (const table of [results, trainings, ownScores, ablations, taskAblations]) {
    printTable(table);
    console.log();
  }
}
