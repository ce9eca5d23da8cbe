import type { ExplicitFactors } from '../../als/explicit.js';
import type { ImplicitFactors } from '../../als/implicit.js';
import type { Interactions, ItemText, SparseMatrix } from '../../domain.js';
import type { Estimate } from '../../evaluation/interval.js';
import type { InterestWeights } from '../../model/model.js';
import type { Pool } from '../../pool/pool.js';
import type { FeatureGroup } from '../../recommend/feature-list.js';

/** All that a training reads, as of one instant. */
export interface Snapshot {
  interactions: Interactions;
  /** Row → key, for every item that is not deleted, in the order of the shop's ids. */
  itemKeys: Int32Array;
  /** By row. */
  texts: ItemText[];
  /** Orders × items. An item stands once in an order; the values are not read. */
  baskets: SparseMatrix;
}

export interface ImplicitSettings {
  rank: number;
  regularization: number;
  alpha: number;
  iterations: number;
}

export interface ExplicitSettings {
  rank: number;
  regularization: number;
  biasRegularization: number;
  iterations: number;
}

/** Users and items with fewer interactions are left out of the factorisations, and are still served. */
export interface MinimumCounts {
  minUserCount: number;
  minItemCount: number;
}

/** What is left out here comes from `Tuned`, or is searched for. */
export interface FitSettings extends Partial<ImplicitSettings>, Partial<MinimumCounts> {
  explicit?: Partial<ExplicitSettings>;
  interest: InterestWeights;
  seed: number;
  /** `auto` builds HNSW indexes only where the catalogue is too large for an exact scan to be as quick. */
  index: 'auto' | 'hnsw' | 'exact';
  /** Hides features from the ranker, to measure what they are worth. */
  withoutFeatures?: FeatureGroup[];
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

/** Fits the factorisations that the model keeps or the ranker learns from. Searches always run on the pool. */
export interface Engine {
  /** Called twice in a run: without the held-out rows, then with everything. */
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

/** NDCG@10 on held-out rows of users that the ranker did not learn from. */
export interface HeldOutScores {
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
  settings: ImplicitSettings & MinimumCounts & { explicit: ExplicitSettings | null };
  /** To be handed to the next run. */
  tuned: Tuned;
  /** Empty when nothing was searched. */
  trials: Trial[];
  /** `learned` from held-out rows; `preset` where there were too few; `none` where ALS alone did better. */
  ranker: 'learned' | 'preset' | 'none';
  /** Null with too little data to judge. */
  scores: HeldOutScores | null;
}
