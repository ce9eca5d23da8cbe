/** Fits each cell of a grid, and scores it on validation rows. */
import { fitExplicit } from '../../als/explicit.js';
import { fitImplicit } from '../../als/implicit.js';
import { type Interactions, ShopError } from '../../domain.js';
import { type Estimate, shareWithInterval } from '../../evaluation/interval.js';
import { rmse } from '../../evaluation/metrics.js';
import { countSplits, type Plan, requireEnough, validationSplits } from '../../evaluation/plan.js';
import type { Split } from '../../evaluation/splits.js';
import { UserMeans } from '../../evaluation/user-means.js';
import type { Pool } from '../../pool/pool.js';
import { scoreFactors } from '../../ranker/factor-scores.js';
import type { InterestWeights } from '../../signals/interest.js';
import { interestMatrix, ratingMatrix, withMinimumCounts } from '../../signals/matrices.js';
import { testUsersOf } from '../evaluate/list-scores.js';
import { heldOutRatings, ratingErrors } from '../evaluate/rating-errors.js';
import type { Tuned } from '../fit/types.js';
import type { ExplicitCell, ImplicitCell } from './grid.js';

export interface Search {
  pool: Pool;
  data: Interactions;
  plan: Plan;
  interest: InterestWeights;
  onProgress?: (fits: number, of: number) => void;
}

export interface GridTrial<Cell> {
  settings: Cell;
  score: Estimate;
  /** To fit and score it, over all folds. */
  seconds: number;
}

export interface GridResult<Cell> {
  metric: string;
  /** Best first. */
  trials: GridTrial<Cell>[];
  /** The winner, as later trainings read it. */
  winner: Tuned;
}

/** `prepare` is called once for each fold, and what it returns once for each cell. Results are by cell, then by fold. */
async function runGrid<Cell, Result>(
  { data, plan, onProgress }: Search,
  cells: Cell[],
  prepare: (split: Split) => (cell: Cell) => Promise<Result>,
): Promise<{ settings: Cell; folds: Result[]; seconds: number }[]> {
  const runs = cells.map((settings) => ({ settings, folds: new Array<Result>(), seconds: 0 }));
  let fits = 0;
  for (const split of validationSplits(data, plan)) {
    const score = prepare(split);
    for (const run of runs) {
      onProgress?.(fits++, cells.length * countSplits(plan));
      const start = performance.now();
      run.folds.push(await score(run.settings));
      run.seconds += (performance.now() - start) / 1000;
    }
  }
  return runs;
}

/** By NDCG@10 of the factorisation alone. */
export async function tuneImplicit(search: Search, cells: ImplicitCell[]): Promise<GridResult<ImplicitCell>> {
  const { pool, data, plan, interest } = search;
  const runs = await runGrid(search, cells, (split) => {
    const { test, users } = testUsersOf(split, plan);
    const heldOut = { pool, interest, holdout: { train: split.train, test, users } };
    const interests = interestMatrix(split.train, interest);
    return async (cell) => {
      const factors = await fitImplicit(pool, withMinimumCounts(interests, cell), { ...cell, seed: plan.seed });
      return { users, scores: Float32Array.from(await scoreFactors(heldOut, factors)) };
    };
  });
  const trials = runs.map(({ settings, folds, seconds }) => {
    const means = new UserMeans(data.users);
    for (const { users, scores } of folds) means.add(users, scores);
    return { settings, score: shareWithInterval(means.column(0)), seconds };
  });
  trials.sort((a, b) => b.score.mean - a.score.mean);
  const interactions = interestMatrix(data, interest).values.length;
  return {
    metric: 'NDCG@10',
    trials,
    winner: { implicit: { settings: trials[0].settings, interactions, applied: true } },
  };
}

export async function tuneExplicit(search: Search, cells: ExplicitCell[]): Promise<GridResult<ExplicitCell>> {
  const { pool, data, plan } = search;
  const interactions = ratingMatrix(data).values.length;
  if (interactions === 0) {
    throw new ShopError('no_ratings', 'The explicit objective predicts stars, and this shop has no reviews.');
  }
  const runs = await runGrid(search, cells, (split) => {
    const held = heldOutRatings(split, plan);
    requireEnough(held.users.length, 'user with a review');
    return async (cell) => {
      const kept = withMinimumCounts(held.train, cell);
      // As in a training, minimum counts that leave nothing are ignored.
      const factors = await fitExplicit(pool, kept.values.length > 0 ? kept : held.train, { ...cell, seed: plan.seed });
      return Float32Array.from(await ratingErrors(pool, held, factors));
    };
  });
  const trials = runs.map(({ settings, folds, seconds }) => {
    return { settings, score: rmse(folds.flatMap((errors) => [...errors])), seconds };
  });
  trials.sort((a, b) => a.score.mean - b.score.mean);
  const { minUserCount, minItemCount, ...settings } = trials[0].settings;
  return { metric: 'RMSE', trials, winner: { explicit: { settings, interactions, applied: true } } };
}
