/** What can be set for a run. The environment gives the base; flags and the admin route's body override it. */
import { z } from 'zod';
import { usableThreads } from '../pool/machine.js';
import type { EmbeddingSettings } from '../content/embeddings/sentence-model.js';
import { DEFAULT_INTEREST } from '../signals/interest.js';
import type { FitSettings } from './fit/types.js';

export interface SparkSettings {
  /** The `spark-submit` program. */
  submit: string;
  /** Left to Spark's own configuration when missing. */
  master?: string;
  /** Passed to `spark-submit` as they are. */
  args: string[];
  blocks?: number;
  /** A folder that every executor can reach. */
  checkpointDir?: string;
  jdbcJar?: string;
  /** The database as the executors see it, where that differs from `DATABASE_URL`. */
  jdbcUrl?: string;
  /** A file to which Spark's output is appended. */
  log?: string;
}

/** Plain JSON. */
export interface TrainingSettings extends FitSettings {
  threads: number;
  engine: 'local' | 'spark';
  /** Search again, whatever was saved. */
  retune: boolean;
  keepModels: number;
  /** How far below the server's the run's priority is, as `nice` counts. */
  nice: number;
  /** The run is ended when its process holds more than this. */
  memoryLimitMb?: number;
  spark: SparkSettings;
  /** A sentence model that helps to infer categories. */
  embeddings?: EmbeddingSettings;
}

export const DEFAULT_TRAINING: TrainingSettings = {
  interest: DEFAULT_INTEREST,
  seed: 1,
  index: 'auto',
  threads: usableThreads(),
  engine: 'local',
  retune: false,
  keepModels: 5,
  nice: 10,
  spark: { submit: 'spark-submit', args: [] },
};

const weight = z.number().min(0).max(1000);
const minimumCount = z.int().min(1).max(1_000_000);

export const trainingFields = {
  rank: z.int().min(1).max(512).describe('Factors for each item'),
  regularization: z.number().min(0).describe('λ of the implicit fit'),
  alpha: z.number().positive().describe('The confidence in an interaction is α times its weight'),
  iterations: z.int().min(1).max(1000).describe('Sweeps of the implicit fit'),
  minUserCount: minimumCount.describe('Users with fewer interactions are left out of the fit, and still served'),
  minItemCount: minimumCount.describe('Items with fewer interactions are left out of the fit, and still served'),
  viewWeight: weight.describe('The interest that a view shows'),
  cartWeight: weight.describe('The interest that a cart event shows'),
  purchaseWeight: weight.describe('The interest that a purchase shows'),
  starWeights: z.array(weight).length(5).describe('The interest that one to five stars show'),
  verifiedWeight: weight.describe('Multiplies the weight of a review of a verified purchase'),
  seed: z.int().min(0).max(0x7fffffff).describe('The same data and seed give the same factors'),
  threads: z.int().min(1).max(256).describe('Worker threads'),
  index: z.enum(['auto', 'hnsw', 'exact']).describe('HNSW indexes or exact scans; auto goes by the number of items'),
  engine: z.enum(['local', 'spark']).describe('What fits the factorisations'),
  retune: z.boolean().describe('Search for settings again, and replace the saved ones'),
};

export const trainingOverridesSchema = z.strictObject(trainingFields).partial();
export type TrainingOverrides = z.infer<typeof trainingOverridesSchema>;

export function withOverrides(base: TrainingSettings, overrides: TrainingOverrides): TrainingSettings {
  const { interest } = base;
  const [one, two, three, four, five] = overrides.starWeights ?? interest.stars;
  return {
    ...base,
    rank: overrides.rank ?? base.rank,
    regularization: overrides.regularization ?? base.regularization,
    alpha: overrides.alpha ?? base.alpha,
    iterations: overrides.iterations ?? base.iterations,
    minUserCount: overrides.minUserCount ?? base.minUserCount,
    minItemCount: overrides.minItemCount ?? base.minItemCount,
    interest: {
      view: overrides.viewWeight ?? interest.view,
      cart: overrides.cartWeight ?? interest.cart,
      purchase: overrides.purchaseWeight ?? interest.purchase,
      stars: [one, two, three, four, five],
      verified: overrides.verifiedWeight ?? interest.verified,
    },
    seed: overrides.seed ?? base.seed,
    threads: overrides.threads ?? base.threads,
    index: overrides.index ?? base.index,
    engine: overrides.engine ?? base.engine,
    retune: overrides.retune ?? base.retune,
  };
}
