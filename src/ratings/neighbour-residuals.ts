import { dotRowPairs } from '../linalg/dense.js';
import { ScratchBuffer } from '../linalg/scratch-buffer.js';
import { MOST_SUMS, sparseDots } from '../linalg/sparse-sums.js';
import type { SignalArrays } from '../signals/index.js';

/** Each mean is taken as if it also held this much weight of ratings that were just as expected. */
const SHRINK = { byPeople: 0.3, byText: 0.3, byCategory: 3 };
export const RESIDUAL_WIDTH = 3;

/** By size: the weights under which each sum is one row. */
const IDENTITIES = Array.from({ length: MOST_SUMS + 1 }, (_, size) =>
  Float32Array.from({ length: size * size }, (_, at) => (at % (size + 1) === 0 ? 1 : 0)),
);

/** How far above expectation one user rated the items that are like given ones, in three senses of "like". */
export class NeighbourResiduals {
  readonly #signals: SignalArrays;
  readonly #dots = new ScratchBuffer();
  readonly #overlaps = new ScratchBuffer();
  readonly #means = new ScratchBuffer();

  constructor(signals: SignalArrays) {
    this.#signals = signals;
  }

  /**
   * For each asked row, the means by who else chose the items, by text and by category. `residuals` are the stars of
   * the `rated` rows, less what the biases expect. The result is valid until the next call.
   */
  describe(rated: Int32Array, residuals: Float32Array, asked: Int32Array): Float32Array {
    const means = this.#means.reserve(asked.length * RESIDUAL_WIDTH);
    if (rated.length === 0) return means.fill(0, 0, asked.length * RESIDUAL_WIDTH);
    const { factors, inverseNorms, categorySets, textVectors } = this.#signals;
    const dots = this.#dots.reserve(rated.length * MOST_SUMS);
    const overlaps = this.#overlaps.reserve(rated.length * MOST_SUMS);
    for (let first = 0; first < asked.length; first += MOST_SUMS) {
      const rows = asked.subarray(first, first + MOST_SUMS);
      const count = rows.length;
      dotRowPairs(factors.itemFactors, factors.rank, rated, rated.length, rows, dots);
      sparseDots(textVectors, { rows, count, weights: IDENTITIES[count], sums: count }, rated, overlaps);
      for (let at = 0; at < count; at++) {
        const [byNorm, categorySet] = [inverseNorms[rows[at]], categorySets[rows[at]]];
        let [people, text, category] = [0, 0, 0];
        let { byPeople, byText, byCategory } = SHRINK;
        for (let place = 0; place < rated.length; place++) {
          const residual = residuals[place];
          const dot = dots[place * count + at];
          // max(0, dot), without a branch that would be guessed wrong half the time.
          const cosine = 0.5 * (dot + Math.abs(dot)) * byNorm * inverseNorms[rated[place]];
          // The powers leave the say to the closest few.
          const near = cosine * cosine * cosine * cosine;
          const alike = overlaps[place * count + at] ** 2;
          people += near * residual;
          byPeople += near;
          text += alike * residual;
          byText += alike;
          if (categorySet === 0 || categorySet !== categorySets[rated[place]]) continue;
          category += residual;
          byCategory++;
        }
        const to = (first + at) * RESIDUAL_WIDTH;
        means[to] = people / byPeople;
        means[to + 1] = text / byText;
        means[to + 2] = category / byCategory;
      }
    }
    return means;
  }
}
