import type { ExplicitFactors } from '../../als/explicit.js';
import type { ImplicitFactors } from '../../als/implicit.js';
import type { Interactions, ItemText, SparseMatrix } from '../../domain.js';
import type { Estimate } from '../../evaluation/interval.js';
import type { Pool } from '../../pool/pool.js';
import type { TaskScore } from '../../ranker/task-scores.js';
import type { Task } from '../../ranker/tasks/task.js';
import type { ExplicitSettings } from '../../ratings/ratings.js';
import type { IndexSettings } from '../../signals/factors/user-index.js';
import type { InterestWeights } from '../../signals/interest.js';
import type { Orders, ShopLog } from '../../signals/log.js';
import type { MinimumCounts } from '../../signals/matrices.js';
import type { TextModel } from '../../signals/text/model.js';

/** All that a training reads, as of one instant. */
export interface Snapshot {
  interactions: Interactions;
  /** Row → key, for every item that is not deleted, in the order of the shop's ids. */
  itemKeys: Int32Array;
  /** By row. */
  texts: ItemText[];
  baskets: Orders;
  /** Without it, only the general ranker has examples to learn from. */
  log?: ShopLog | null;
  /** The rows that have lately gone on sale, newest first. */
  arrivals?: Int32Array;
}

export interface ImplicitSettings {
  rank: number;
  regularization: number;
  alpha: number;
  iterations: number;
}

/** What is left out here comes from `Tuned`, or is searched for. */
export interface FitSettings extends IndexSettings, Partial<ImplicitSettings>, Partial<MinimumCounts> {
  explicit?: Partial<ExplicitSettings>;
  interest: InterestWeights;
  /** Hides groups of features from the ranker, to measure what they are worth. */
  withoutFeatures?: string[];
}

/** The winners of a search, kept for later runs. Plain JSON. */
export interface Tuned {
  implicit?: Searched<ImplicitSettings & Partial<MinimumCounts>>;
  explicit?: Searched<ExplicitSettings>;
}

export interface Searched<Settings> {
  settings: Settings;
  /** The size of the data that was searched on. Once it has doubled, a run searches again. */
  interactions: number;
  /** Saved by `tune --apply`: no run replaces it. */
  applied?: boolean;
}

export type Trial =
  | { objective: 'implicit'; settings: ImplicitSettings; ndcg: number }
  | { objective: 'explicit'; settings: ExplicitSettings; rmse: number };

/** Settings that were judged by the lists that they would serve. */
export interface Finalist {
  settings: ImplicitSettings;
  ndcg: number;
  chosen: boolean;
}

/** Fits the factorisations that the model keeps or the ranker learns from. Searches always run on the pool. */
export interface Engine {
  /** Called without the held-out rows, for each cut in time, and then with everything. */
  fitImplicit(
    weights: SparseMatrix,
    settings: ImplicitSettings & { seed: number },
    onProgress: (fraction: number) => void,
  ): Promise<ImplicitFactors>;
  fitExplicit(
    ratings: SparseMatrix,
    settings: ExplicitSettings & { seed: number },
    onProgress: (fraction: number) => void,
  ): Promise<ExplicitFactors>;
}

/** In the order in which they run. `als` is the final implicit fit. */
export const FIT_PHASES = ['text', 'tuning', 'ranker', 'als', 'cooccurrence', 'ratings', 'indexes'] as const;
export type FitPhase = (typeof FIT_PHASES)[number];

export interface FitContext {
  pool: Pool;
  tuned: Tuned | null;
  /** The native kernel on the pool, unless given. */
  engine?: Engine;
  onProgress?: (phase: FitPhase, fraction: number) => void;
}

/** A fit under way. */
export interface Run extends FitContext {
  snapshot: Snapshot;
  settings: FitSettings;
  /** Announces a phase, and gives the function that takes its progress, from 0 to 1. */
  begin: (phase: FitPhase) => (fraction: number) => void;
  ordered: boolean;
  tasks: Task[];
  text: TextModel;
}

/** NDCG@10 on held-out rows of users that the general ranker did not learn from. */
interface HeldOutScores {
  users: number;
  /** The ranking that the model serves by default. */
  blend: Estimate;
  als: Estimate;
  popular: Estimate;
  /** `blend` less `popular`, user by user. Below zero throughout, the model is worse than best sellers. */
  gain: Estimate;
}

/** Plain JSON. */
export interface FitReport {
  /** The general ranker: `learned` from held-out rows; `preset`, the prior, without any; `none` where ALS alone did better. */
  ranker: 'learned' | 'preset' | 'none';
  /** Null with too little data to judge. */
  scores: HeldOutScores | null;
  settings: ImplicitSettings & MinimumCounts & { explicit: ExplicitSettings | null };
  /** To be handed to the next run. */
  tuned: Tuned;
  /** Empty when nothing was searched. */
  trials: Trial[];
  finalists: Finalist[];
  /** Of those tasks that had enough cases to score. */
  tasks: TaskScore[];
}
