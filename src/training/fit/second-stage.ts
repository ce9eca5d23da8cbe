/** Chooses the ranker, on a first stage that has not seen the held-out rows, and says how well it does on them. */
import type { Interactions } from '../../domain.js';
import { meanWithInterval } from '../../evaluation/interval.js';
import { type Network, type Signals, Trait } from '../../model/model.js';
import { toShared } from '../../pool/shared.js';
import type { FeatureGroup } from '../../recommend/feature-list.js';
import { presetNetwork } from '../../recommend/network.js';
import { collectExamples, type Examples } from './examples.js';
import { type Jury, scoreBestSellers, scoreBlend, scoreFactors } from './held-out-scores.js';
import { learnNetwork } from './learn-network.js';
import { rankByTrait } from './traits.js';
import type { FitReport } from './types.js';
import { reachableRows } from './user-index.js';

/** This share of the held-out users judges the ranker, which learns from the others. */
const JURY_SHARE = 0.2;
const LARGEST_JURY = 3000;
/** With fewer users to judge by, a score is noise. */
const SMALLEST_JURY = 30;
/** With fewer examples, the preset weights do better than learned ones. */
const FEWEST_EXAMPLES = 150;
/** The latest example weighs e to this power as much as the earliest. */
const LATENESS = 3;

export interface SecondStage extends Pick<FitReport, 'ranker' | 'scores'> {
  network: Network | null;
}

/** Trusts the factors by the share of the entries whose user has others. */
export function presetStage({ users, offsets }: Interactions): SecondStage & { network: Network } {
  let alone = 0;
  for (let user = 0; user < users; user++) if (offsets[user + 1] - offsets[user] === 1) alone++;
  return { network: presetNetwork(1 - alone / Math.max(1, offsets[users])), ranker: 'preset', scores: null };
}

export function canBeJudged({ holdout }: Jury): boolean {
  return holdout.users.length * JURY_SHARE >= SMALLEST_JURY;
}

export function withUsers(jury: Jury, start: number, end?: number): Jury {
  return { ...jury, holdout: { ...jury.holdout, users: jury.holdout.users.subarray(start, end) } };
}

/** The held-out users in two parts: the first may be learned from and tuned on, the second only judges. */
export function divide(everyone: Jury): { pupils: Jury; jury: Jury } {
  const size = Math.min(LARGEST_JURY, Math.floor(everyone.holdout.users.length * JURY_SHARE));
  return { pupils: withUsers(everyone, size), jury: withUsers(everyone, 0, size) };
}

/** The ranker will serve tomorrow's visits, so an example counts for more the later its visit was. */
function weighByLateness({ holdout: { test } }: Jury, { users, wanted }: Examples, ordered: boolean): Float64Array {
  const weights = Float64Array.from(wanted, (count) => Math.sqrt(count));
  if (!ordered) return weights;
  const times = Float64Array.from(users, (user) => test.time[test.offsets[user + 1] - 1] || 0);
  const order = Array.from(times.keys()).sort((a, b) => times[a] - times[b]);
  order.forEach((group, place) => (weights[group] *= Math.exp((LATENESS * place) / order.length)));
  return weights;
}

export async function fitSecondStage(
  everyone: Jury,
  signals: Signals,
  {
    seed,
    without,
    onProgress,
  }: { seed: number; without: readonly FeatureGroup[]; onProgress: (fraction: number) => void },
): Promise<SecondStage> {
  const { pupils, jury } = divide({ ...everyone, among: toShared(reachableRows(signals).sort()) });
  const examples = await collectExamples(pupils, signals);
  onProgress(0.4);
  const learned = examples.users.length >= FEWEST_EXAMPLES;
  const weights = weighByLateness(pupils, examples, signals.ordered);
  const network = learned
    ? await learnNetwork(everyone.pool, { examples, weights, without, seed })
    : presetStage(everyone.holdout.train).network;
  onProgress(0.8);
  const blend = await scoreBlend(jury, signals, network);
  const als = await scoreFactors(jury, signals.factors);
  const popular = scoreBestSellers(jury, rankByTrait(signals.traits, Trait.popularity, 1000).items);
  // ALS alone cannot place an item that nobody has bought, so it must win by more than chance to be preferred.
  const helps = meanWithInterval(blend.map((score, at) => score - als[at])).high >= 0;
  const served = helps ? blend : als;
  return {
    network: helps ? network : null,
    ranker: !helps ? 'none' : learned ? 'learned' : 'preset',
    scores: {
      users: served.length,
      blend: meanWithInterval(served),
      als: meanWithInterval(als),
      popular: meanWithInterval(popular),
      gain: meanWithInterval(served.map((score, at) => score - popular[at])),
    },
  };
}
