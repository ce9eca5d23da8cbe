/** Trains as a real run does, but without some rows, and scores what would be served against those rows. */
import { randomUUID } from 'node:crypto';
import { fitExplicit } from '../../als/explicit.js';
import type { CatalogueFacts } from '../../catalogue/catalogue.js';
import { inferCategories } from '../../content/category-vote.js';
import type { EmbeddingSettings } from '../../content/embeddings/sentence-model.js';
import { rowOf } from '../../content/vectors.js';
import type { Estimate } from '../../evaluation/interval.js';
import { mae, rmse } from '../../evaluation/metrics.js';
import type { GivenTest } from './given-test.js';
import { countSplits, type Plan, testSplits } from '../../evaluation/plan.js';
import type { Split } from '../../evaluation/splits.js';
import type { Pool } from '../../pool/pool.js';
import type { Strategy } from '../../lists/options.js';
import type { listSettings } from '../../settings/lists.js';
import { logUntil, type ShopLog, withoutOrders } from '../../signals/log.js';
import { catalogueOf } from '../fit/catalogue.js';
import { fitModel } from '../fit/fit-model.js';
import { FIT_PHASES, type FitReport, type FitSettings, type Snapshot, type Tuned } from '../fit/types.js';
import { checkIndex, type IndexCheck } from './index-check.js';
import { fitItemToItem } from './item-to-item.js';
import { type ListScore, ListScores, testUsersOf } from './list-scores.js';
import { heldOutRatings, ratingErrors } from './rating-errors.js';
import { type Served, servedErrorTask } from './served.js';

export interface EvaluationRequest {
  plan: Plan;
  /** The test rows of the split `file`. */
  given?: GivenTest;
  settings: FitSettings & { embeddings?: EmbeddingSettings };
  tuned: Tuned | null;
  strategies: Strategy[];
  ks: number[];
  compareIndex: boolean;
  /** The shop's settings for its lists. */
  lists: ReturnType<typeof listSettings.read>;
  onProgress?: (label: string, fraction: number) => void;
}

const PREDICTORS = ['model', 'biases', 'mean'] as const;
type Errors = Record<(typeof PREDICTORS)[number], number[]>;

/** Plain JSON. */
export interface Evaluation {
  plan: Plan;
  items: number;
  /** Of a file's test rows, how many could not be scored, and why. */
  leftOut?: GivenTest['leftOut'];
  /** One, unless the split is k-fold. */
  folds: (Pick<FitReport, 'settings' | 'ranker' | 'tasks'> &
    Record<'trainRows' | 'testRows' | 'users' | 'newUsers', number>)[];
  lists: ListScore[];
  /** Empty with fewer than two held-out reviews. */
  ratings: { predictor: keyof Errors; rmse: Estimate; mae: Estimate }[];
  /** On the first fold. */
  index: IndexCheck | null;
}

/** The share of a fold's progress that its training takes. */
const TRAINING_SHARE = 0.8;

/** What self-tuning saved was chosen with the test rows in view, so only the winners of `tune --apply` are used. */
function appliedOf(tuned: Tuned | null): Tuned {
  return {
    implicit: tuned?.implicit?.applied ? tuned.implicit : undefined,
    explicit: tuned?.explicit?.applied ? tuned.explicit : undefined,
  };
}

/** Only a file and a split in time leave a log that holds no test row. With the others, the general ranker serves alone. */
function logBefore({ log }: Snapshot, { train }: Split, plan: Plan): ShopLog | null {
  if (plan.split === 'file') return log ?? null;
  if (!log || plan.split !== 'time') return null;
  return logUntil(
    log,
    train.time.reduce((latest, time) => (time > latest ? time : latest), -Infinity),
  );
}

async function factsOf(pool: Pool, snapshot: Snapshot, request: EvaluationRequest): Promise<CatalogueFacts> {
  const texts = [...snapshot.texts];
  const { embeddings } = request.settings;
  const votes = request.strategies.includes('hybrid') ? await inferCategories(pool, texts, { embeddings }) : [];
  for (const { item, name, confidence } of votes) {
    if (confidence >= request.lists.inferredConfidence) texts[item] = { ...texts[item], categories: [name] };
  }
  return catalogueOf({ ...snapshot, texts }).facts;
}

async function errorsOf(pool: Pool, served: Served, split: Split, plan: Plan): Promise<Errors> {
  if (!served.model.ratings) return { model: [], biases: [], mean: [] };
  const held = heldOutRatings(split, plan);
  const { users } = held;
  const settings = { ...served.model.ratings.factors.objective, rank: 0, iterations: 10, seed: plan.seed };
  const biases = await fitExplicit(pool, held.train, settings);
  return {
    model: (await pool.overRows(servedErrorTask, { served, test: split.test, users }, users.length)).flat(),
    biases: await ratingErrors(pool, held, biases),
    mean: [...users].flatMap((user) => Array.from(rowOf(held.test, user).values, (stars) => biases.mean - stars)),
  };
}

export async function evaluate(pool: Pool, snapshot: Snapshot, request: EvaluationRequest): Promise<Evaluation> {
  const { plan, given, settings, ks } = request;
  const { interactions: data } = snapshot;
  const lists = new ListScores(data.users, [...request.strategies, 'item-to-item', 'popular'], ks);
  const defaults = { repeat: request.lists.repeatPurchases, newItemShare: request.lists.newItemShare };
  const errors: Errors[] = [];
  const folds: Evaluation['folds'] = [];
  let index: IndexCheck | null = null;
  let facts: CatalogueFacts | undefined;
  const tell = (label: string, done: number): void =>
    request.onProgress?.(label, (folds.length + done) / countSplits(plan));

  for (const split of given ? [{ train: data, test: given.test }] : testSplits(data, plan)) {
    const { train } = split;
    const testUsers = testUsersOf(split, plan);
    const log = logBefore(snapshot, split, plan);
    const baskets = given ? snapshot.baskets : (log?.orders ?? withoutOrders(snapshot.baskets));
    const { model, report } = await fitModel({ ...snapshot, interactions: train, baskets, log }, settings, {
      pool,
      tuned: appliedOf(request.tuned),
      onProgress: (phase, done) =>
        tell(phase, (TRAINING_SHARE * (FIT_PHASES.indexOf(phase) + done)) / FIT_PHASES.length),
    });
    facts ??= await factsOf(pool, snapshot, request);
    const itemToItem = await fitItemToItem(pool, train, settings.interest);
    const served = { id: randomUUID(), model, facts, train, itemToItem, defaults };
    await lists.add(pool, served, testUsers, (done) => tell('lists', TRAINING_SHARE + (1 - TRAINING_SHARE) * done));
    errors.push(await errorsOf(pool, served, split, plan));
    if (request.compareIndex && folds.length === 0) {
      tell('HNSW beside exact search', 1);
      index = await checkIndex(pool, served, { users: testUsers.users, ks, seed: plan.seed });
    }
    folds.push({
      trainRows: train.item.length,
      testRows: split.test.item.length,
      users: testUsers.users.length,
      newUsers: testUsers.newUsers,
      settings: report.settings,
      ranker: report.ranker,
      tasks: report.tasks,
    });
  }

  const ratings = PREDICTORS.flatMap((predictor) => {
    const all = errors.flatMap((fold) => fold[predictor]);
    return all.length < 2 ? [] : [{ predictor, rmse: rmse(all), mae: mae(all) }];
  });
  return { plan, items: data.items, leftOut: given?.leftOut, folds, lists: lists.scores(), ratings, index };
}
