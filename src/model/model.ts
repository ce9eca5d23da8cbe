/**
 * One trained version, as it is stored. The shapes are spelled out here rather than borrowed from the code that fits
 * them, so that a change which would stop old versions from opening is a type error. Items are numbered by row; a
 * version holds no user.
 */
import type { RankedItems, SparseMatrix } from '../domain.js';

export interface InterestWeights {
  view: number;
  cart: number;
  purchase: number;
  /** For one to five stars. A half star lies between its neighbours. */
  stars: [number, number, number, number, number];
  /** Multiplies the weight of a review of a verified purchase. */
  verified: number;
}

/** A link has three strengths: its item came after the row's, before it, or anywhere in the same history. */
export const LINK_WIDTH = 3;

/** Items × items, like a `SparseMatrix` but with `LINK_WIDTH` values an entry. Each row is strongest first. */
export type Links = SparseMatrix;

/** The columns of `Signals.traits`. */
export const Trait = { popularity: 0, shortTrend: 1, longTrend: 2, meanRating: 3, age: 4 } as const;
export const TRAIT_WIDTH = 5;

/** The first stage: all that candidates and their features are made of. */
export interface Signals {
  /** Whether the data had times. Without them, the order of a history is ignored. */
  ordered: boolean;
  /** Evenly spaced quantiles of the times of all entries, in Unix seconds. */
  pace: Float64Array;
  factors: {
    rank: number;
    /** Items × rank, row-major, in the eigenbasis of their Gramian. Zero for an item that was not fitted. */
    itemFactors: Float32Array;
    gramian: Float32Array;
    objective: { kind: 'local' | 'spark'; regularization: number; alpha: number };
  };
  /** By row: one over the length of the item's factors, or 0. */
  inverseNorms: Float32Array;
  links: Links;
  /** Items × terms, with rows of length 1. */
  textVectors: SparseMatrix;
  /** Items × items, each row best first. */
  textNeighbours: SparseMatrix;
  /** By row: a number for each brand, and one for each combination of categories. 0 is none. */
  brands: Int32Array;
  shelves: Int32Array;
  /** Items × `TRAIT_WIDTH`. */
  traits: Float32Array;
  /** The rows that sold most of late, best first. */
  rising: Int32Array;
}

/** The second stage: one hidden layer of rectified units, beside a linear term. */
export interface Network {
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

export const PRIOR_WIDTH = 2;

/** What predicts stars. */
export interface Ratings {
  factors: {
    rank: number;
    mean: number;
    itemBiases: Float32Array;
    /** Items × rank. */
    itemFactors: Float32Array;
    objective: { kind: 'local' | 'spark'; regularization: number; biasRegularization: number };
  };
  /** Items × `PRIOR_WIDTH`: the biases of items with like text, and of items that the same people chose. */
  priors: Float32Array;
  /** The weights of the terms that correct the factorisation's stars. A term without one is left out. */
  corrections: number[];
  /** The bottom of the shop's scale: 1, or 0.5 where that was ever given. */
  lowest: number;
}

export interface Model {
  /** Row → item key. */
  itemKeys: Int32Array;
  interest: InterestWeights;
  signals: Signals;
  /** Null where held-out rows showed that ALS alone ranks better. */
  ranker: Network | null;
  /** An inner-product HNSW index of the item factors. Null where an exact scan serves instead. */
  index: Uint8Array | null;
  /** Null where the shop has no ratings. */
  ratings: Ratings | null;
  vocabulary: { hashes: Uint32Array; idf: Float32Array; slots: Int32Array };
  /** Terms × items. */
  textIndex: SparseMatrix;
  /** Rows, by how many users showed interest in them. */
  bestSellers: RankedItems;
  /** Items × items, each row best first. */
  similar: SparseMatrix;
  together: SparseMatrix;
}
