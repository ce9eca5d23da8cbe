/** What every kind of evidence offers. index.ts lists them. */
import type { ImplicitFactors } from '../als/implicit.js';
import type { Interactions, SparseMatrix } from '../domain.js';
import type { Pool } from '../pool/pool.js';
import type { CandidateSet } from './candidate-set.js';
import type { ShopLog } from './log.js';
import type { Interests } from './matrices.js';
import type { TextModel } from './text/model.js';
import type { Timeline } from './time-quantiles.js';
import type { UserProfile } from './user-profile.js';

/** The questions that a shop with orders or visits learns a ranker for, beside the general one. */
export const TASKS = ['next-order', 'next-new', 'cart', 'next-click'] as const;
export type Task = (typeof TASKS)[number];

export interface Feature<Name extends string = string> {
  /** A stored ranker finds its features by name, so a name never changes its meaning. */
  name: Name;
  /** The features of a group are left out together, to measure what they are worth. */
  group: string;
  /** Its weight in the linear ranker that serves where there is too little data to learn one. */
  preset?: number;
  /** The same for a task's ranker, where that differs. */
  presets?: Partial<Record<Task, number>>;
}

/** What a signal is fitted from: all of a shop's rows, or all but the held-out ones. */
export interface FitInput extends Timeline {
  pool: Pool;
  data: Interactions;
  interests: Interests;
  text: TextModel;
  /** Null for a signal that none of the shop's tasks reads. */
  log: ShopLog | null;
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
  /** The tasks whose rankers read it. Unless given: all, and the general ranker. */
  tasks?: readonly Task[];
  /** Plain data and typed arrays in shared memory. */
  fit(input: FitInput): Promise<Stored>;
  /** Gives the function that puts its candidates forward. */
  proposer?(arrays: Stored & Reads): (profile: UserProfile, candidates: CandidateSet) => void;
  writer(arrays: Stored & Reads, columnOf: (name: Name) => number): FeatureWriter;
}

/** The names in a list of features. */
export type NameIn<Features extends readonly Feature[]> = Features[number]['name'];
