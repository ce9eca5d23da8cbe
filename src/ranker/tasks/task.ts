/** A task is a question with a ranker of its own. It says what the learner needs to know about that question. */
import { ndcg } from '../../evaluation/metrics.js';
import type { SignalArrays } from '../../signals/index.js';
import type { Fold } from '../cases.js';
import type { Cuts } from '../cuts.js';
import type { CaseBatch, Example, Excluded } from '../examples.js';
import type { Holdout } from '../holdout.js';
import type { Prior } from '../network/fit.js';
import type { Mlp } from '../network/mlp.js';
import { K } from '../task-scores.js';

/** The tasks whose rankers a model keeps under `taskRankers`. */
export const LIST_TASKS = ['next-order', 'next-new', 'cart', 'bought-together', 'next-click'] as const;
export type ListTask = (typeof LIST_TASKS)[number];
export type TaskName = ListTask | 'general' | 'similar';

export type TaskRankers = Partial<Record<ListTask, Mlp>>;

/** What a shop's events tell about it. */
export interface ShopTraits {
  /** Its purchases are orders, which customers place again and again, and not a review site's single purchases. */
  hasCustomers: boolean;
  hasViews: boolean;
  /** It has reviews and no events, so the general ranker knows more of a basket than a prior does. */
  hasOnlyReviews: boolean;
}

/** The two ways in which a run keeps rows from a first stage. */
export interface Splits {
  /** Whether most times are known. */
  ordered: boolean;
  holdout: Holdout & { signals: () => Promise<SignalArrays> };
  /** Null in a shop without events. */
  cuts: Cuts | null;
}

export interface Task {
  name: TaskName;
  /** The list that it ranks, and which of the shopper's items stay out of that. */
  kind: 'for-you' | 'cart' | 'bought-together' | 'similar';
  excluded: Excluded;
  appliesTo(shop: ShopTraits): boolean;
  features: string[];
  prior: Prior;
  /** What a shop could do in a page of code, as weights of features. Null for the factors alone. */
  baseline: Partial<Record<string, number>> | null;
  foldsOf(splits: Splits): Fold[];
  mostCases: number;
  examplesOf(batch: CaseBatch): Iterable<Example>;
  /** How much an example counts, where its candidates hold `hits` of the `wanted` items. */
  weightOf(hits: number, wanted: number): number;
  /** Of the loss: see `descent.ts`. */
  focus: number;
  scoreOf(list: Int32Array, wanted: number[]): number;
}

/** Learns the top of a list at the cost of its tail. That pays on orders and visits, and not on sparse histories. */
export const TOP_FOCUS = 0.3;

export const SAMPLING = { negatives: 56, randomNegatives: 6 };

export const scoreAllWanted: Task['scoreOf'] = (list, wanted) => ndcg(list, new Set(wanted), K);
