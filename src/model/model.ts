/**
 * One trained version, as it is stored. The shapes are spelled out here rather than borrowed from the code that fits
 * them, so that a change which would stop old versions from opening is a type error. Items are numbered by row; a
 * version holds no user.
 */
import type { SparseMatrix } from '../domain.js';

export interface InterestWeights {
  view: number;
  cart: number;
  purchase: number;
  /** For one to five stars. A half star lies between its neighbours. */
  stars: [number, number, number, number, number];
  /** Multiplies the weight of a review of a verified purchase. */
  verified: number;
}

export interface Model {
  /** Row → item key. */
  itemKeys: Int32Array;
  interest: InterestWeights;
  /** Items × items, each row best first. */
  together: SparseMatrix;
}
