/** The results of `evaluate` and `tune`, for a person to read. */
import { describeLeftOut } from '../../training/evaluate/given-test.js';
import type { Estimate } from '../../evaluation/interval.js';
import type { Plan } from '../../evaluation/plan.js';
import type { TuningGrid } from '../../store/models/tuning-grids.js';
import type { Evaluation } from '../../training/evaluate/evaluate.js';
import type { IndexCheck } from '../../training/evaluate/index-check.js';
import { formatCount, formatTable } from '../output.js';
import { flagOf } from './flags.js';

const NAMES = { popular: 'best sellers', biases: 'biases alone', mean: 'mean rating', model: 'model' };

/** An interval that was cut at 0 or 1 is shown by its longer side. */
function withMargin({ mean, low, high }: Omit<Estimate, 'count'>): string {
  return `${mean.toFixed(4)} ±${Math.max(high - mean, mean - low).toFixed(4)}`;
}

function splitName({ split, folds, sample }: Plan): string {
  const sampled = sample < 1 ? `, scoring ${Number((100 * sample).toPrecision(3))}% of the users` : '';
  return (split === 'k-fold' ? `${folds}-fold` : split) + sampled;
}

function summary({ plan, folds, items, lists, leftOut: unscored }: Evaluation): string {
  const [{ trainRows, testRows, newUsers, settings, ranker }] = folds;
  const ofFirst = folds.length > 1 ? ' in the first fold' : '';
  const leftOut = newUsers > 0 ? `; ${formatCount(newUsers)} without a history are left out${ofFirst}` : '';
  return formatTable([
    [
      'Split',
      `${splitName(plan)}: ${formatCount(trainRows)} training rows, ${formatCount(testRows)} test rows${ofFirst}`,
    ],
    ...(unscored ? [['Left out', describeLeftOut(unscored) || 'no test rows']] : []),
    ['Relevant', `${plan.relevantRating} stars or more, or an unrated ${unscored ? 'row' : plan.relevantEvent}`],
    ['Scored', `${formatCount(lists[0].ndcg.count)} users over all ${formatCount(items)} items${leftOut}`],
    [
      'Model',
      `rank ${settings.rank}, regularization ${settings.regularization}, alpha ${settings.alpha}, ` +
        `${settings.iterations} iterations, ranker ${ranker}${ofFirst}`,
    ],
  ]);
}

function listTable(lists: Evaluation['lists'], k: number): string {
  const scores = lists.filter((score) => score.k === k);
  const row = (name: string, cell: (score: (typeof scores)[number]) => string): string[] => [name, ...scores.map(cell)];
  return formatTable([
    row('', ({ strategy }) => (strategy === 'popular' ? NAMES.popular : strategy)),
    row(`NDCG@${k}`, ({ ndcg }) => withMargin(ndcg)),
    row('  gain', ({ strategy, gain }) => (strategy === 'popular' ? '' : withMargin(gain))),
    row(`precision@${k}`, ({ precision }) => withMargin(precision)),
    row(`recall@${k}`, ({ recall }) => withMargin(recall)),
    row(`MAP@${k}`, ({ map }) => withMargin(map)),
    row(`hit rate@${k}`, ({ hitRate }) => withMargin(hitRate)),
    row(`coverage@${k}`, ({ coverage }) => coverage.toFixed(4)),
  ]);
}

function taskTable(tasks: Evaluation['folds'][number]['tasks']): string {
  return formatTable([
    ['NDCG@10 at earlier cuts', 'served', 'plain baseline', 'gain', 'cases'],
    ...tasks.map(({ task, served, baseline, gain, cases }) => [
      task,
      ...[served, baseline, gain].map(withMargin),
      formatCount(cases),
    ]),
  ]);
}

function ratingTable(ratings: Evaluation['ratings']): string {
  return formatTable([
    [`${formatCount(ratings[0].rmse.count)} ratings`, ...ratings.map(({ predictor }) => NAMES[predictor])],
    ['RMSE', ...ratings.map(({ rmse }) => withMargin(rmse))],
    ['MAE', ...ratings.map(({ mae }) => withMargin(mae))],
  ]);
}

function indexTable({ served, queries, searches }: IndexCheck): string {
  const table = formatTable([
    [`${queries} searches`, 'HNSW recall', 'HNSW ms', 'exact ms', 'speed-up'],
    ...searches.map(({ k, recall, hnswMs, exactMs }) => {
      return [
        `top ${k}`,
        withMargin(recall),
        hnswMs.toFixed(3),
        exactMs.toFixed(3),
        `${(exactMs / hnswMs).toFixed(1)}×`,
      ];
    }),
  ]);
  return `${table}\nThis model is served by ${served === 'hnsw' ? 'HNSW' : 'exact search'}.`;
}

export function describeEvaluation(evaluation: Evaluation): string {
  const { lists, ratings, index } = evaluation;
  const [{ tasks }] = evaluation.folds;
  return [
    summary(evaluation),
    ...[...new Set(lists.map(({ k }) => k))].map((k) => listTable(lists, k)),
    ...(tasks.length > 0 ? [taskTable(tasks)] : []),
    ...(ratings.length > 0 ? [ratingTable(ratings)] : []),
    ...(index ? [indexTable(index)] : []),
    '± gives the 95% confidence interval. The gain is NDCG less that of best sellers, user by user.',
  ].join('\n\n');
}

export function describeGrid({
  plan,
  metric,
  trials,
  applied,
}: Omit<TuningGrid, 'createdAt'> & { plan: Plan }): string {
  const names = Object.keys(trials[0].settings).map((name) => flagOf(name).slice(2));
  const rows = trials.map(({ settings, score, seconds }) => [
    withMargin(score),
    ...Object.values(settings),
    seconds.toFixed(1),
  ]);
  return [
    `Validation rows of the split: ${splitName(plan)}. Best first; ± gives the 95% confidence interval.`,
    formatTable([[metric, ...names, 'seconds'], ...rows]),
    applied
      ? 'The first row is saved. The next training uses it.'
      : 'Add --apply to save the first row for later trainings.',
  ].join('\n\n');
}
