/** NDCG@10 of the factorisation alone on held-out rows: the quick way to score what `strategy=als` serves, for tuning. */
import { foldIn } from '../als/fold-in.js';
import type { ImplicitFactors } from '../als/implicit.js';
import { ndcg } from '../evaluation/metrics.js';
import { defineTask, type Pool, type RowRange } from '../pool/pool.js';
import { interestsOf, mergeHistory } from '../signals/history.js';
import type { InterestWeights } from '../signals/interest.js';
import { historyIn } from '../signals/log.js';
import type { Holdout } from './holdout.js';
import { nearestFor } from './nearest.js';
import { K } from './task-scores.js';

const USERS_PER_TASK = 256;

/** The users to score are `holdout.users`. */
export interface HeldOut {
  pool: Pool;
  holdout: Holdout;
  interest: InterestWeights;
}

export function factorScoreRows(job: Omit<HeldOut, 'pool'> & RowRange & { factors: ImplicitFactors }): number[] {
  const { factors, interest } = job;
  const { train, test } = job.holdout;
  const users = job.holdout.users.subarray(job.start, job.end);
  const questions = Array.from(users, (user) => {
    const interactions = mergeHistory(historyIn(train, train.offsets[user], train.offsets[user + 1]));
    const ruledOut = new Set(interactions.map(({ item }) => item));
    return { interests: interestsOf(interactions, interest, (row) => row), ruledOut };
  });
  const vector = new Float32Array(factors.rank);
  const lists = nearestFor(questions, factors, { count: K }, (interests) => {
    const rows = new Int32Array(interests.map(({ row }) => row));
    foldIn(factors, rows, new Float32Array(interests.map(({ weight }) => weight)), rows.length, vector);
    return vector;
  });
  return Array.from(users, (user, at) =>
    ndcg(lists[at], new Set(test.item.subarray(test.offsets[user], test.offsets[user + 1])), K),
  );
}

const factorTask = defineTask(import.meta.url, factorScoreRows);

export async function scoreFactors(
  { pool, ...heldOut }: HeldOut,
  { rank, itemFactors, gramian, objective }: ImplicitFactors,
): Promise<number[]> {
  const job = { ...heldOut, factors: { rank, itemFactors, gramian, objective } };
  return (await pool.overRows(factorTask, job, heldOut.holdout.users.length, { chunk: USERS_PER_TASK })).flat();
}
