import { foldInRatings, predictRating, type RatingProfile } from '../als/explicit.js';
import { bitsOf } from '../linalg/floats.js';
import { prefetch } from '../linalg/prefetch.js';
import { ScratchBuffer } from '../linalg/scratch-buffer.js';
import type { SignalArrays } from '../signals/index.js';
import { NeighbourResiduals, RESIDUAL_WIDTH } from './neighbour-residuals.js';
import { PRIOR_WIDTH, type Ratings } from './ratings.js';

/**
 * What corrects the factorisation's stars, in the order in which `RatingTerms` writes it. A model stores a weight for
 * each, so a term may be added at the end, and none may move or change its meaning.
 */
export const RATING_TERMS = [
  'constant',
  'user bias',
  'item bias',
  'factors',
  // The scale has an end, so biases do not simply add up, and an item matters less to one who rates all alike.
  'user bias squared',
  'item bias squared',
  'both biases',
  'item bias by user spread',
  'user bias by certainty',
  'bias of text neighbours',
  'bias of co-occurring items',
  'residual by people',
  'residual by text',
  'residual by category',
] as const;

const PRIORS = RATING_TERMS.indexOf('bias of text neighbours');
const RESIDUALS = RATING_TERMS.indexOf('residual by people');
/** A user's spread is taken as if they had this many more ratings, each a star from their mean. */
const PRIOR_RATINGS = 2;
const HALF_CERTAIN = 5;
const STRANGER: RatingProfile = { bias: 0, factors: new Float32Array(0) };

/** Predicts one user's stars at a time. */
export class RatingTerms {
  /** Of the last call of `describe`. */
  readonly terms = new Float64Array(RATING_TERMS.length);
  readonly #ratings: Pick<Ratings, 'factors' | 'priors'>;
  readonly #neighbours: NeighbourResiduals;
  readonly #residuals = new ScratchBuffer();
  #asked: Int32Array = new Int32Array(0);
  #means: Float32Array = new Float32Array(0);
  #profile = STRANGER;
  #spread = 1;
  #certainty = 0;

  constructor(signals: SignalArrays, ratings: Pick<Ratings, 'factors' | 'priors'>) {
    this.#ratings = ratings;
    this.#neighbours = new NeighbourResiduals(signals);
  }

  /** Takes on a user, by the rows that they rated, and the rows that will be asked about. −1 is an unknown item. */
  read(rows: Int32Array, stars: Float32Array, asked: Int32Array): void {
    const { factors, priors } = this.#ratings;
    const count = rows.length;
    prefetch(factors.itemBiases, asked);
    prefetch(priors, asked, PRIOR_WIDTH);
    if (count > 0 && factors.rank > 0) prefetch(bitsOf(factors.itemFactors), asked, factors.rank);
    const profile = (this.#profile = count > 0 ? foldInRatings(factors, rows, stars, count) : STRANGER);
    const mean = stars.reduce((sum, star) => sum + star / count, 0);
    const squares = stars.reduce((sum, star) => sum + (star - mean) * (star - mean), PRIOR_RATINGS);
    this.#spread = Math.sqrt(squares / (count + PRIOR_RATINGS));
    this.#certainty = count / (count + HALF_CERTAIN);
    const residuals = this.#residuals.reserve(count);
    for (let at = 0; at < count; at++)
      residuals[at] = stars[at] - factors.mean - profile.bias - factors.itemBiases[rows[at]];
    this.#asked = asked;
    const known = count > 0 && asked.includes(-1) ? asked.map((row) => Math.max(0, row)) : asked;
    this.#means = this.#neighbours.describe(rows, residuals, known);
  }

  /** Fills `terms` for the nth asked row. Gives the factorisation's own stars. */
  describe(place: number): number {
    const row = this.#asked[place];
    const { factors, priors } = this.#ratings;
    const { terms } = this;
    const stars = predictRating(factors, this.#profile, row);
    const user = this.#profile.bias;
    const item = row < 0 ? 0 : factors.itemBiases[row];
    terms[0] = 1;
    terms[1] = user;
    terms[2] = item;
    terms[3] = stars - factors.mean - user - item;
    terms[4] = user * user;
    terms[5] = item * item;
    terms[6] = user * item;
    terms[7] = item * this.#spread;
    terms[8] = user * this.#certainty;
    if (row < 0) {
      terms.fill(0, PRIORS);
    } else {
      for (let at = 0; at < PRIOR_WIDTH; at++) terms[PRIORS + at] = priors[row * PRIOR_WIDTH + at];
      for (let at = 0; at < RESIDUAL_WIDTH; at++) terms[RESIDUALS + at] = this.#means[place * RESIDUAL_WIDTH + at];
    }
    return stars;
  }
}
