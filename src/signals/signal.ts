/** What every kind of evidence offers. index.ts lists them. */
import type { ImplicitFactors } from '../als/implicit.js';
import type { Interactions, SparseMatrix } from '../domain.js';
import type { Pool } from '../pool/pool.js';
import type { CandidateSet } from './candidate-set.js';
import type { Orders, ShopLog } from './log.js';
import type { Interests } from './matrices.js';
import type { TextModel } from './text/model.js';
import type { Timeline } from './time-quantiles.js';
import type { UserProfile } from './user-profile.js';

export interface Feature<Name extends string = string> {
  /** A stored ranker finds its features by name, so a name never changes its meaning. */
  name: Name;
  /** The features of a group are left out together, to measure what they are worth. */
  group: string;
}

/** What a signal is fitted from: all of a shop's rows, or all but the held-out ones. */
export interface FitInput extends Timeline {
  pool: Pool;
  data: Interactions;
  interests: Interests;
  text: TextModel;
  /** Null in a shop without events. */
  log: ShopLog | null;
  /** Each customer's stand together. */
  orders: Orders;
  /** Whether a ranker will read any of the signal's features. If not, its fit may be empty. */
  isRead: boolean;
  /** Implicit ALS, with the run's engine and settings. */
  factorise: (weights: SparseMatrix) => Promise<ImplicitFactors>;
  onProgress: (fraction: number) => void;
}

/** The candidates that are being described. */
interface FeatureTable {
  /** Distinct rows of the model. */
  rows: Int32Array;
  /** By row of the model: one more than its place in `rows`, or 0. */
  places: Int32Array;
  /** (rows + 1) × width, zeros at first. The last is for an item that nobody bought and that is unlike the history. */
  values: Float32Array;
  width: number;
}

export type FeatureWriter = (profile: UserProfile, table: FeatureTable) => void;

/** `Stored` is what it adds to a model, and `Reads` what it needs of other signals besides. */
export interface Signal<Stored, Reads = unknown, Name extends string = string> {
  features: readonly Feature<Name>[];
  /** Plain data and typed arrays in shared memory. */
  fit(input: FitInput): Promise<Stored>;
  /** Gives the function that puts its candidates forward. */
  proposer?(arrays: Stored & Reads): (profile: UserProfile, candidates: CandidateSet) => void;
  /** The features that the ranker does not read all have one spare column. */
  writer(arrays: Stored & Reads, columnOf: (name: Name) => number): FeatureWriter;
}

/** The names in a list of features. */
export type NameIn<Features extends readonly Feature[]> = Features[number]['name'];
