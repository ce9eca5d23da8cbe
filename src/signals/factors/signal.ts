/** Implicit ALS: how close an item's factors are to the user's, and to those of their newest items. */
import type { ImplicitFactors } from '../../als/implicit.js';
import { dotRows } from '../../linalg/dense.js';
import { prefetch } from '../../linalg/prefetch.js';
import { ScratchBuffer } from '../../linalg/scratch-buffer.js';
import { sharedFloat32 } from '../../pool/shared.js';
import type { NameIn, Signal } from '../signal.js';
import { type FactorArrays, QUERIES, Query } from './user-vectors.js';

/** How many candidates the factors put forward. */
export const FROM_FACTORS = 60;

const FEATURES = [
  { name: 'dot', group: 'factors' },
  { name: 'dot over spread', group: 'factors' },
  { name: 'cosine', group: 'factors' },
  { name: 'broad dot', group: 'factors' },
  { name: 'middle dot', group: 'factors' },
  { name: 'recent dot over spread', group: 'recency' },
  { name: 'recent cosine', group: 'recency' },
  { name: 'last cosine', group: 'recency' },
] as const;

function inverseNormsOf({ itemFactors, rank }: ImplicitFactors): Float32Array {
  const inverseNorms = sharedFloat32(itemFactors.length / rank);
  for (let row = 0; row < inverseNorms.length; row++) {
    let squares = 0;
    for (let at = row * rank; at < (row + 1) * rank; at++) squares += itemFactors[at] * itemFactors[at];
    inverseNorms[row] = squares > 1e-24 ? 1 / Math.sqrt(squares) : 0;
  }
  return inverseNorms;
}

/** Factors that know no item. */
function unfitted(items: number): ImplicitFactors {
  const objective = { kind: 'local', regularization: 1, alpha: 1 } as const;
  return { rank: 1, itemFactors: sharedFloat32(items), gramian: sharedFloat32(1), objective };
}

/** Tames a long tail, as a logarithm would, at a fraction of its cost. */
function signedRoot(value: number): number {
  return value < 0 ? -Math.sqrt(-value) : Math.sqrt(value);
}

export const factors: Signal<FactorArrays, unknown, NameIn<typeof FEATURES>> = {
  features: FEATURES,

  async fit({ isRead, interests, factorise }) {
    const fitted = isRead ? await factorise(interests) : unfitted(interests.columns);
    // Named one by one: a fit also gives the users' factors, and a model must not keep those.
    const { rank, itemFactors, gramian, objective } = fitted;
    return { factors: { rank, itemFactors, gramian, objective }, inverseNorms: inverseNormsOf(fitted) };
  },

  proposer: () => (_, candidates) => {
    const { nearest } = candidates;
    for (let at = 0; at < Math.min(nearest.length, FROM_FACTORS); at++) candidates.add(nearest[at]);
  },

  writer({ factors: { itemFactors, rank }, inverseNorms }, columnOf) {
    const [dot, overSpread, cosine] = [columnOf('dot'), columnOf('dot over spread'), columnOf('cosine')];
    const [broad, middle] = [columnOf('broad dot'), columnOf('middle dot')];
    const recent = columnOf('recent dot over spread');
    const [recentCosine, lastCosine] = [columnOf('recent cosine'), columnOf('last cosine')];
    const scratch = new ScratchBuffer();
    return ({ vectors }, { rows, values, width }) => {
      const dots = scratch.reserve(rows.length * QUERIES);
      const { inverseNorms: byLength, inverseSpreads: bySpread } = vectors;
      prefetch(inverseNorms, rows);
      dotRows(itemFactors, rank, rows, rows.length, vectors.queries, dots);
      for (let at = 0, from = 0, to = 0; at < rows.length; at++, from += QUERIES, to += width) {
        const byNorm = inverseNorms[rows[at]];
        const product = dots[from + Query.user];
        values[to + dot] = product;
        values[to + overSpread] = signedRoot(product * bySpread[Query.user]);
        values[to + cosine] = product * byLength[Query.user] * byNorm;
        values[to + broad] = signedRoot(dots[from + Query.broadUser] * bySpread[Query.broadUser]);
        values[to + middle] = signedRoot(dots[from + Query.middleUser] * bySpread[Query.middleUser]);
        values[to + recent] = signedRoot(dots[from + Query.recentUser] * bySpread[Query.recentUser]);
        values[to + recentCosine] = dots[from + Query.recentMean] * byNorm;
        values[to + lastCosine] = dots[from + Query.lastMean] * byNorm;
      }
    };
  },
};
