import type { RankedItems } from '../../domain.js';
import { topRows } from '../../linalg/dense.js';
import { Tally } from '../../linalg/tally.js';
import type { SignalArrays } from '../../signals/index.js';
import { gatherFactors } from '../../signals/similar/cells.js';
import { NEAREST } from '../../signals/similar/nearest-items.js';
import { PAIR_FEATURES, type PairFeature, PairFeatureMaker } from '../../signals/similar/pair-features.js';
import { linearMlp, type Mlp, MlpRunner } from '../network/mlp.js';

/** What a model without a ranker for similar items was made with. */
const PLAIN_BLEND = { factors: 0.45, text: 0.3, 'shared users': 0.25 } satisfies Partial<Record<PairFeature, number>>;

/** A learned network gives logits. This many more than an unrelated item's score 0.76. */
export const SIMILARITY_LOGITS = 8;

/** The learner's network as `Similarity` reads it: a linear one gives the score itself, and not logits. */
export function asSimilarity(network: Mlp): Mlp {
  return network.units > 1
    ? network
    : { ...network, weights: network.weights.map((weight) => weight / SIMILARITY_LOGITS) };
}

/** For each of a few rows, those whose factors have the largest cosine with its own. */
export function nearestToEach(signals: SignalArrays, rows: Int32Array, among?: Int32Array): Int32Array[] {
  const { itemFactors, rank } = signals.factors;
  const options = { rows: among, scale: signals.inverseNorms };
  return topRows(itemFactors, rank, gatherFactors(signals, rows), NEAREST, options).map(({ items, scores }) =>
    items.filter((_, place) => scores[place] > 0),
  );
}

/** How alike two items are, from 0 to 1. */
export class Similarity {
  readonly #maker: PairFeatureMaker;
  readonly #runner: MlpRunner;
  readonly #learned: boolean;
  readonly #tally: Tally;

  constructor(signals: SignalArrays, network: Mlp = linearMlp(PLAIN_BLEND)) {
    this.#maker = new PairFeatureMaker(signals);
    this.#runner = new MlpRunner(network, [...PAIR_FEATURES]);
    this.#learned = network.units > 1;
    this.#tally = new Tally(signals.inverseNorms.length);
  }

  /** The best `count` accepted rows among the candidates for `row`. `nearest` are those by its factors. */
  rank(row: number, nearest: Int32Array, count: number, accepts: (row: number) => boolean): RankedItems {
    const rows = this.#maker.candidates(row, nearest);
    const logits = this.#runner.logits(this.#maker.describe(row, rows));
    for (let at = 0; at < rows.length; at++) {
      const gain = logits[at] - logits[rows.length];
      this.#tally.add(rows[at], this.#learned ? Math.tanh(gain / SIMILARITY_LOGITS) : gain);
    }
    return this.#tally.drain(count, accepts);
  }
}
