import { ShopError } from '../../domain.js';
import { addon } from '../../linalg/addon.js';
import { widthFor } from '../../linalg/memory.js';
import { ScratchBuffer } from '../../linalg/scratch-buffer.js';

/** A multilayer perceptron: one hidden layer of rectified units, beside a linear term. */
export interface Mlp {
  /** The names of the features that it reads, in order. */
  features: string[];
  /** Hidden units, and one more for the linear term, which is the last and is not rectified. */
  units: number;
  /** Features × units, row-major. */
  weights: Float32Array;
  biases: Float32Array;
  /** By unit. */
  output: Float32Array;
}

/** From a weight for each of some features. */
export function linearMlp(weights: Record<string, number>): Mlp {
  return {
    features: Object.keys(weights),
    units: 1,
    weights: Float32Array.from(Object.values(weights)),
    biases: Float32Array.of(0),
    output: Float32Array.of(1),
  };
}

export function requireKnownFeatures({ features }: Mlp, known: readonly string[]): void {
  const unknown = features.find((name) => !known.includes(name));
  if (unknown === undefined) return;
  throw new ShopError(
    'model_too_new',
    `This model ranks by "${unknown}", which this release lacks. Upgrade, or train.`,
  );
}

/** Runs a stored network on rows of the features that `names` lists. A feature that it has never seen gets no weight. */
export class MlpRunner {
  readonly #inputs: number;
  /** The units, padded. */
  readonly #width: number;
  readonly #weights: Float32Array;
  /** Each unit's bias, then the least that it passes on, then its weight in the logit. */
  readonly #units: Float32Array;
  readonly #logits = new ScratchBuffer();

  constructor({ features, units, weights, biases, output }: Mlp, names: string[]) {
    const width = (this.#width = widthFor(units));
    this.#inputs = names.length;
    this.#weights = new Float32Array(names.length * width);
    features.forEach((name, at) => {
      this.#weights.set(weights.subarray(at * units, (at + 1) * units), names.indexOf(name) * width);
    });
    this.#units = new Float32Array(3 * width);
    this.#units.set(biases);
    this.#units[width + units - 1] = -Infinity;
    this.#units.set(output, 2 * width);
  }

  /** One logit for each row of features, valid until the next call. */
  logits(features: Float32Array): Float32Array {
    const rows = features.length / this.#inputs;
    const logits = this.#logits.reserve(rows);
    addon.runNetwork(this.#weights, this.#width, this.#units, rows, features, logits);
    return logits;
  }
}
