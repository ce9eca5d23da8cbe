/** Finds rank, regularization and alpha for the implicit factorisation. */
import { fitImplicit } from '../../als/implicit.js';
import type { SparseMatrix } from '../../domain.js';
import { meanWithInterval } from '../../evaluation/interval.js';
import { type HeldOut, scoreFactors } from '../../ranker/factor-scores.js';
import { sampleUsers } from '../../signals/matrices.js';
import { Climb, workOf } from './climb.js';
import type { ImplicitSettings, Trial } from './types.js';

const RANKS = [4, 8, 16, 32, 64, 128];
const REGULARIZATIONS = [0.3, 1, 3, 10, 30, 100, 300, 1000, 3000];
const ALPHAS = [1, 3, 10, 30, 100, 300];
const ITERATIONS = 10;
/** A few iterations already show which settings are better. */
const TRIAL_ITERATIONS = 6;
/** Each scored user costs a scan of the catalogue, so a large catalogue has fewer. */
const SCORED_USERS = { most: 6000, fewest: 1500, scannedItems: 300e6 };

/** For data too small to search on. A low rank makes the fit generalise where a high one would only memorise. */
export function guessImplicit({ rows, columns }: SparseMatrix): ImplicitSettings {
  const rank = Math.max(2, Math.min(32, Math.round(Math.sqrt(Math.min(rows, columns)))));
  return { rank, regularization: 3, alpha: 10, iterations: ITERATIONS };
}

interface Search {
  trainingUsers: HeldOut;
  /** Without the held-out rows. */
  weights: SparseMatrix;
  given: Partial<ImplicitSettings>;
  seed: number;
  onProgress: (fraction: number) => void;
}

export async function searchImplicit(search: Search): Promise<{ settings: ImplicitSettings; trials: Trial[] }> {
  const { trainingUsers, given, seed } = search;
  const weights = sampleUsers(search.weights, seed);
  const items = weights.columns;
  const count = Math.max(
    SCORED_USERS.fewest,
    Math.min(SCORED_USERS.most, Math.floor(SCORED_USERS.scannedItems / items)),
  );
  const { holdout } = trainingUsers;
  const scored = { ...trainingUsers, holdout: { ...holdout, users: holdout.users.subarray(0, count) } };
  const climb = new Climb<ImplicitSettings>(
    {
      settingsAt: ([r, l, a]) =>
        RANKS[r] && REGULARIZATIONS[l] && ALPHAS[a]
          ? { rank: RANKS[r], regularization: REGULARIZATIONS[l], alpha: ALPHAS[a], iterations: ITERATIONS, ...given }
          : undefined,
      workOf: ({ rank }) =>
        workOf(weights.values.length, weights.rows + items, { rank, iterations: TRIAL_ITERATIONS }) +
        (scored.holdout.users.length * items * rank) / 40,
      score: async (settings) => {
        const iterations = Math.min(settings.iterations, TRIAL_ITERATIONS);
        const factors = await fitImplicit(trainingUsers.pool, weights, { ...settings, iterations, seed });
        return meanWithInterval(await scoreFactors(scored, factors)).mean;
      },
    },
    search.onProgress,
  );
  const rank = Math.max(
    0,
    RANKS.findLastIndex((candidate) => candidate <= Math.min(64, items / 8)),
  );
  // Sparse data wants much confidence in what it has seen, dense data little: one start for each.
  await climb.visit([rank, REGULARIZATIONS.indexOf(100), ALPHAS.indexOf(30)]);
  await climb.visit([rank, REGULARIZATIONS.indexOf(10), ALPHAS.indexOf(3)]);
  // prettier-ignore
  const sideways = [[0, 1, 0], [0, -1, 0], [0, 0, 1], [0, 0, -1], [0, 1, 1], [0, -1, -1]];
  await climb.ascend(sideways);
  // prettier-ignore
  await climb.ascend([[1, 0, 0], [-1, 0, 0], ...sideways.slice(0, 3)]);
  return {
    settings: climb.best ?? { ...guessImplicit(weights), ...given },
    trials: climb.tried.map(({ settings, score }) => ({ objective: 'implicit', settings, ndcg: score })),
  };
}
