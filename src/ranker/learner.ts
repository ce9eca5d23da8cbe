/** The one learner: from a task's folds to the ranker that serves it. */
import { seededHash } from '../evaluation/random.js';
import { defineTask, type Pool } from '../pool/pool.js';
import { toShared } from '../pool/shared.js';
import { reachableRows } from '../signals/factors/user-index.js';
import { FEATURES } from '../signals/index.js';
import type { InterestWeights } from '../signals/interest.js';
import type { Case, Fold } from './cases.js';
import type { CaseBatch } from './examples.js';
import { fitNetwork } from './network/fit.js';
import { type Group, groupOf, releaseGroups, shareGroups } from './network/groups.js';
import { linearMlp, type Mlp } from './network/mlp.js';
import type { Outcome } from './task-scores.js';
import { TASKS } from './tasks/index.js';
import type { Task, TaskName } from './tasks/task.js';

/** A trial of settings learns from so many cases, and is scored on as many others. */
const TRIAL_CASES = 1500;
const CASES_PER_CALL = 256;
/**
 * The baseline serves where its NDCG, summed over the validation cases, is higher by this much. A ranker is expected to
 * lead by about 0.02 ± 0.02 a case, and one case varies by about 0.25: by Bayes' rule it takes 0.02 · 0.25² / 0.02² to
 * reverse that belief. So luck among 20 cases changes nothing, and among 3,000 a lead of 0.001 decides.
 */
const DECISIVE_LEAD = 3;

export interface Learning {
  pool: Pool;
  interest: InterestWeights;
  seed: number;
  /** How many validation cases score a task. */
  mostScored: number;
  /** By network and then by case: the top ten that a server would give. A null network is the factors alone. */
  serve: (task: Task, fold: Fold, cases: Case[], networks: (Mlp | null)[]) => Promise<Int32Array[][]>;
  /** Groups of features to hide, to measure what they are worth. */
  without?: readonly string[];
}

export interface LearnedTask {
  /** Null for the factors alone. */
  network: Mlp | null;
  /** Which it is. A `learned` one started from the prior; with no examples, the `prior` is all there is. */
  origin: 'learned' | 'prior' | 'baseline';
  /** On the validation cases. */
  served: Outcome;
  baseline: Outcome;
}

export function groupsOf(batch: CaseBatch & { task: TaskName }): Group[] {
  const task = TASKS[batch.task];
  return shareGroups(
    Array.from(task.examplesOf(batch), ({ asked, hits, features }) => {
      const weight = (asked.weight ?? 1) * task.weightOf(hits, asked.wanted.length);
      return groupOf({ shopper: asked.shopper, weight, hits }, features);
    }),
  );
}

const groupTask = defineTask(import.meta.url, groupsOf);

/** About `most` of all the folds' cases, drawn evenly. */
function sampled(folds: Fold[], side: 'training' | 'validation', most: number, seed: number): Case[][] {
  const total = folds.reduce((sum, fold) => sum + fold[side].length, 0);
  return folds.map((fold) => fold[side].filter((_, at) => seededHash(seed, at, -3) * total < most));
}

export function inCalls<Each>(all: Each[], size = CASES_PER_CALL): Each[][] {
  return Array.from({ length: Math.ceil(all.length / size) }, (_, call) => all.slice(call * size, (call + 1) * size));
}

async function learnNetwork(learning: Learning, task: Task, folds: Fold[], quick: boolean): Promise<Mlp> {
  const { pool, interest, seed, without = [] } = learning;
  let groups: Group[] = [];
  for (const [at, cases] of sampled(folds, 'training', quick ? TRIAL_CASES : task.mostCases, seed).entries()) {
    if (cases.length === 0) continue;
    const signals = await folds[at].signals();
    const among = toShared(reachableRows(signals).sort());
    const batch = { task: task.name, signals, among, entries: folds[at].entries, interest };
    groups = groups.concat(
      ...(await Promise.all(inCalls(cases).map((some) => pool.run(groupTask, { ...batch, cases: some })))),
    );
  }
  const hidden = FEATURES.filter(({ group }) => without.includes(group)).map(({ name }) => name);
  const prior = Object.fromEntries(Object.entries(task.prior).filter(([name]) => !hidden.includes(name)));
  const network = await fitNetwork(pool, { groups, features: task.features, prior, focus: task.focus, seed, quick });
  releaseGroups(groups);
  return network;
}

/** By network. */
export async function scoreNetworks(
  { serve, seed, mostScored }: Learning,
  task: Task,
  folds: Fold[],
  networks: (Mlp | null)[],
  most = mostScored,
): Promise<Outcome[]> {
  const outcomes = networks.map((): Outcome => ({ lists: [], scores: [] }));
  for (const [at, cases] of sampled(folds, 'validation', most, seed).entries()) {
    if (cases.length === 0) continue;
    (await serve(task, folds[at], cases, networks)).forEach((lists, network) => {
      outcomes[network].lists.push(...lists);
      outcomes[network].scores.push(...lists.map((list, place) => task.scoreOf(list, cases[place].wanted)));
    });
  }
  return outcomes;
}

export async function learnTask(learning: Learning, task: Task, folds: Fold[]): Promise<LearnedTask> {
  const network = await learnNetwork(learning, task, folds, false);
  const weights = task.baseline;
  // It reads the task's features, and so has the same candidates.
  const plain = weights && linearMlp(Object.fromEntries(task.features.map((name) => [name, weights[name] ?? 0])));
  const [own, baseline] = await scoreNetworks(learning, task, folds, [network, plain]);
  const lead = baseline.scores.reduce((sum, score, at) => sum + score - own.scores[at], 0);
  return lead > DECISIVE_LEAD
    ? { network: plain, origin: 'baseline', served: baseline, baseline }
    : { network, origin: network.units > 1 ? 'learned' : 'prior', served: own, baseline };
}

/** For a trial of settings: the first fold's training shoppers, in two halves. Those who score the run are in neither. */
export function trialFolds(folds: Fold[], seed: number): Fold[] {
  const trains = ({ shopper }: Case): boolean => seededHash(seed, shopper, -5) < 0.5;
  return folds.slice(0, 1).map((fold) => ({
    ...fold,
    training: fold.training.filter(trains),
    validation: fold.training.filter((each) => !trains(each)),
  }));
}

/** NDCG@10, case by case, of the lists that a quickly learned ranker serves. */
export async function tryTask(learning: Learning, task: Task, folds: Fold[]): Promise<number[]> {
  const network = await learnNetwork(learning, task, folds, true);
  const [{ scores }] = await scoreNetworks(learning, task, folds, [network], TRIAL_CASES);
  return scores;
}
