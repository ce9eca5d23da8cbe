/** How well a task is served, beside its plain baseline. */
import { type Estimate, meanWithInterval } from '../evaluation/interval.js';

/** Lists are scored by NDCG at this depth. */
export const K = 10;
/** With fewer cases, a score is noise and is not reported. */
export const FEWEST_SCORED = 30;

/** One ranker's top ten and its NDCG, by case. */
export interface Outcome {
  lists: Int32Array[];
  scores: number[];
}

/** NDCG@10 after cuts in time, for shoppers whom the ranker did not learn from. Plain JSON. */
export interface TaskScore {
  task: string;
  /** `preset` is any fixed weights: the prior alone, or the baseline. */
  ranker: 'learned' | 'preset';
  /** Whether the baseline scored higher than the ranker, and serves in its place. */
  servesBaseline: boolean;
  cases: number;
  served: Estimate;
  baseline: Estimate;
  /** `served` less `baseline`, case by case. */
  gain: Estimate;
  /** How many different items stood in those cases' top tens. */
  distinctItems: number;
}

export function gainOf(scores: number[], others: number[]): Estimate {
  return meanWithInterval(scores.map((score, at) => score - others[at]));
}
