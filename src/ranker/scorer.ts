import { dotRows } from '../linalg/dense.js';
import { FeatureMaker } from '../signals/features.js';
import type { SignalArrays } from '../signals/index.js';
import type { UserProfile } from '../signals/user-profile.js';
import { type Mlp, MlpRunner } from './network/mlp.js';

/** Scores distinct rows for a profile, into `out`. */
export type Scorer = (profile: UserProfile, rows: Int32Array, out: Float32Array) => void;

/** A gain of this many logits over an unrelated item scores 0.73. It spreads a list's scores over most of the scale. */
const LOGIT_SCALE = 4;

/** The dot product, which ALS fits to be 1 for an item that the user wants and 0 for any other. */
export function factorScorer({ factors }: SignalArrays): Scorer {
  return (profile, rows, out) =>
    dotRows(factors.itemFactors, factors.rank, rows, rows.length, profile.vectors.user, out);
}

/**
 * The ranker's opinion, from 0 to 1. A softmax fixes logits only up to a constant for each history, so each is taken
 * against that of an unrelated item: scores for different histories can then be compared.
 */
export function blendScorer(signals: SignalArrays, network: Mlp): Scorer {
  const maker = new FeatureMaker(signals, network.features);
  const runner = new MlpRunner(network, maker.names);
  return (profile, rows, out) => {
    const logits = runner.logits(maker.describe(profile, rows));
    const unrelated = logits[rows.length];
    for (let at = 0; at < rows.length; at++) out[at] = 1 / (1 + Math.exp((unrelated - logits[at]) / LOGIT_SCALE));
  };
}
