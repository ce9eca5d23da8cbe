/**
 * Implicit ALS (Hu, Koren and Volinsky 2008). It minimises
 *
 *   Σ c·(p − x·y)² + λ·(Σ |x|² + Σ |y|²)
 *
 * over all users and items, with p = 1 and c = α·weight where there is an entry, and p = 0 and c = 1 elsewhere.
 */
import type { SparseMatrix } from '../domain.js';
import type { Pool } from '../pool/pool.js';
import type { EntryTerms } from '../linalg/addon.js';
import type { Floats } from '../linalg/floats.js';
import { widthFor, withWidth } from '../linalg/memory.js';
import { MAX_RANK, requireNotNegative, requireWhole } from './checks.js';
import { Gramian, mostDrift } from './gramian.js';
import { countParts, DEFAULT_STEPS, layOutSides, MAX_ITERATIONS, runStep } from './sides.js';
import type { Start } from './start.js';
import type { PartedFactors, Side } from './tasks.js';

/** What the factors minimise. Spark's confidence is 1 + α·weight, and its λ is multiplied by each row's count. */
export interface ImplicitObjective {
  kind: 'local' | 'spark';
  regularization: number;
  alpha: number;
}

export interface ImplicitFactors<Numbers extends Floats = Float32Array> {
  rank: number;
  /** items × rank, in the eigenbasis of their own Gramian. An item without entries has zeros. */
  itemFactors: Numbers;
  /** The diagonal of itemFactorsᵀ·itemFactors, largest first, without λ. The rest of that matrix is zero. */
  gramian: Float32Array;
  objective: ImplicitObjective;
}

export interface ImplicitSettings {
  rank: number;
  regularization: number;
  alpha: number;
  iterations: number;
  seed: number;
  /** Of conjugate gradient, for each row in each iteration. */
  steps?: number;
}

function unpadded({ factors, width }: PartedFactors, rank: number): Float32Array {
  return width === rank ? factors : withWidth(factors, factors.length / width, width, rank);
}

/** The item factors that a fit starts from. */
export function implicitStart({ rank, seed }: ImplicitSettings): Start {
  return { rank, seed, spread: 0.1 / Math.sqrt(rank) };
}

/** `weights` is users × items, with values above zero. The result is the same, bit for bit, on any number of threads. */
export async function fitImplicit(
  pool: Pool,
  weights: SparseMatrix,
  settings: ImplicitSettings,
  onProgress?: (fraction: number) => void,
): Promise<ImplicitFactors & { userFactors: Float32Array }> {
  const { rank, regularization, alpha, iterations, steps = DEFAULT_STEPS } = settings;
  requireWhole('rank', rank, 1, MAX_RANK);
  requireWhole('number of iterations', iterations, 1, MAX_ITERATIONS);
  requireNotNegative('regularization', regularization);
  requireNotNegative('alpha', alpha);

  const width = widthFor(rank);
  const { users, items } = await layOutSides(pool, weights, width, implicitStart(settings));
  const gramian = new Gramian(width, rank, [users, items]);
  const allowed = mostDrift(alpha, weights.values);
  // Equation 4 of the paper: (YᵀY + λI + Σ (c − 1)·y·yᵀ)·x = Σ c·y.
  const terms: EntryTerms = [alpha, -1, alpha, 0];
  const solve = async (side: Side, fixed: Side, { isZero = false, isLast = false }): Promise<void> => {
    const rotates = isLast || !(gramian.drift(regularization) < allowed);
    if (rotates) await gramian.enterEigenbasis(pool, fixed);
    await runStep(pool, {
      kind: 'solve',
      side,
      fixed: fixed.factors,
      diagonal: gramian.diagonal.map((value) => value + regularization),
      terms,
      frozen: null,
      steps,
      rotation: rotates && !isZero ? gramian.rotation : null,
      coupling: rotates || isZero ? null : gramian.coupling,
      gramians: gramian.partsOf(side),
    });
    gramian.sum(side);
  };

  await gramian.measure(pool, items);
  for (let iteration = 1; iteration <= iterations; iteration++) {
    await solve(users, items, { isZero: iteration === 1 });
    await solve(items, users, { isLast: iteration === iterations });
    onProgress?.(iteration / iterations);
  }
  await gramian.enterEigenbasis(pool, items);
  await runStep(pool, { kind: 'rotate', side: users, rotation: gramian.rotation });

  return {
    rank,
    itemFactors: unpadded(items, rank),
    userFactors: unpadded(users, rank),
    gramian: gramian.diagonal.subarray(0, rank),
    objective: { kind: 'local', regularization, alpha },
  };
}

/** Makes item factors (items × rank) that were fitted elsewhere ready for fold-in. The input is left as it is. */
export async function implicitFromItemFactors(
  pool: Pool,
  itemFactors: Float32Array,
  rank: number,
  objective: ImplicitObjective,
): Promise<ImplicitFactors> {
  requireWhole('rank', rank, 1, MAX_RANK);
  const rows = itemFactors.length / rank;
  if (!Number.isInteger(rows)) throw new RangeError(`${itemFactors.length} numbers are not whole rows of rank ${rank}`);
  const width = widthFor(rank);
  const parts = countParts(0, rows, width);
  const bounds = Array.from({ length: parts + 1 }, (_, part) => Math.round((part * rows) / parts));
  const items = { factors: withWidth(itemFactors, rows, rank, width), width, bounds };
  const gramian = new Gramian(width, rank, [items]);
  await gramian.measure(pool, items);
  await gramian.enterEigenbasis(pool, items);
  return { rank, itemFactors: unpadded(items, rank), gramian: gramian.diagonal.subarray(0, rank), objective };
}
