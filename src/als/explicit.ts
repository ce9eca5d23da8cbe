/**
 * Explicit ALS with biases. Over the ratings r alone, it minimises
 *
 *   Σ (r − mean − b_user − b_item − x·y)² + λ·(Σ |x|² + Σ |y|²) + λ_bias·(Σ b_user² + Σ b_item²)
 *
 * During the fit a user's row is [x, b_user, 1] and an item's is [y, 1, b_item]. Their dot product is then the whole
 * prediction less the mean, and the kernel solves for factors and bias together, with the column of ones frozen.
 */
import type { SparseMatrix } from '../domain.js';
import type { Pool } from '../pool/pool.js';
import { sharedFloat32, toShared } from '../pool/shared.js';
import { addon, type EntryTerms } from '../linalg/addon.js';
import { bitsOf, floatAt, type Floats } from '../linalg/floats.js';
import { widthFor, withWidth } from '../linalg/memory.js';
import { MAX_RANK, requireFinite, requireNotNegative, requireWhole } from './checks.js';
import { DEFAULT_STEPS, layOutSides, MAX_ITERATIONS, runStep } from './sides.js';
import type { Start } from './start.js';
import type { Side } from './tasks.js';

export interface ExplicitSettings {
  /** 0 fits the biases alone. */
  rank: number;
  regularization: number;
  biasRegularization: number;
  iterations: number;
  seed: number;
  /** Of conjugate gradient, for each row in each iteration. */
  steps?: number;
}

export interface ExplicitFactors<Numbers extends Floats = Float32Array> {
  rank: number;
  /** Of all ratings; 0 without any. */
  mean: number;
  itemBiases: Float32Array;
  /** items × rank. An item without ratings has zeros, and no bias. */
  itemFactors: Numbers;
  /** Spark multiplies λ by each row's count. */
  objective: { kind: 'local' | 'spark'; regularization: number; biasRegularization: number };
}

/** One user's side of the predictions. */
export interface RatingProfile {
  bias: number;
  /** Empty for a stranger. */
  factors: Float32Array;
}

function meanOf({ rows, offsets, values }: SparseMatrix): number {
  let total = 0;
  for (let entry = 0; entry < offsets[rows]; entry++) total += values[entry];
  return total / Math.max(1, offsets[rows]);
}

function fillColumn({ factors, width }: Side, column: number, value: number): void {
  for (let place = column; place < factors.length; place += width) factors[place] = value;
}

/** The item factors that a fit starts from. */
export function explicitStart({ rank, seed }: ExplicitSettings): Start {
  return { rank, seed, spread: 0.1 };
}

/** `ratings` is users × items. The result is the same, bit for bit, on any number of threads. */
export async function fitExplicit(
  pool: Pool,
  ratings: SparseMatrix,
  settings: ExplicitSettings,
  onProgress?: (fraction: number) => void,
): Promise<ExplicitFactors> {
  const { rank, regularization, biasRegularization, iterations, steps = DEFAULT_STEPS } = settings;
  requireWhole('rank', rank, 0, MAX_RANK);
  requireWhole('number of iterations', iterations, 1, MAX_ITERATIONS);
  requireNotNegative('regularization', regularization);
  requireNotNegative('bias regularization', biasRegularization);

  const width = widthFor(rank + 2);
  const [userBias, itemBias] = [rank, rank + 1];
  const { users, items } = await layOutSides(pool, ratings, width, explicitStart(settings));
  fillColumn(users, itemBias, 1);
  fillColumn(items, userBias, 1);
  const mean = meanOf(ratings);
  const diagonal = new Float32Array(width).fill(regularization, 0, rank).fill(biasRegularization, rank);
  const terms: EntryTerms = [0, 1, 1, -mean];
  const common = { kind: 'solve', diagonal, terms, steps, rotation: null, coupling: null, gramians: null } as const;

  for (let iteration = 1; iteration <= iterations; iteration++) {
    await runStep(pool, { ...common, side: users, fixed: items.factors, frozen: itemBias });
    await runStep(pool, { ...common, side: items, fixed: users.factors, frozen: userBias });
    onProgress?.(iteration / iterations);
  }

  requireFinite(items.factors);
  const itemBiases = sharedFloat32(ratings.columns);
  for (let item = 0; item < itemBiases.length; item++) itemBiases[item] = items.factors[item * width + itemBias];
  const itemFactors = withWidth(items.factors, ratings.columns, width, rank);
  return { rank, mean, itemBiases, itemFactors, objective: { kind: 'local', regularization, biasRegularization } };
}

/** Joins a fit of the biases alone to item factors (items × rank) that Spark fitted to what those biases left over. */
export function explicitFromItemFactors(
  biases: ExplicitFactors,
  itemFactors: Float32Array,
  rank: number,
  regularization: number,
): ExplicitFactors {
  if (itemFactors.length !== biases.itemBiases.length * rank) {
    throw new RangeError(`${itemFactors.length} numbers are not ${biases.itemBiases.length} rows of rank ${rank}`);
  }
  requireFinite(itemFactors);
  const objective = { ...biases.objective, kind: 'spark', regularization } as const;
  return { ...biases, rank, itemFactors: toShared(itemFactors), objective };
}

/** The bias and factors that best explain the first `count` of a user's ratings. `items` are rows of the factors. */
export function foldInRatings(
  factors: ExplicitFactors<Floats>,
  items: Int32Array,
  ratings: Float32Array,
  count: number,
): RatingProfile {
  const { rank, mean, itemBiases, itemFactors, objective } = factors;
  if (count > items.length || count > ratings.length) throw new RangeError(`There are fewer than ${count} ratings`);
  // The unknowns are [x, b_user], against rows [y, 1]. One buffer, since a request pays for each allocation.
  const width = rank + 1;
  const memory = new ArrayBuffer(4 * ((count + 2) * width + 2 * count));
  const solution = new Float32Array(memory, 0, width);
  const diagonal = new Float32Array(memory, 4 * width, width);
  const rows = new Float32Array(memory, 8 * width, count * width);
  const residuals = new Float32Array(memory, 4 * (count + 2) * width, count);
  const inOrder = new Int32Array(memory, residuals.byteOffset + 4 * count, count);
  for (let entry = 0; entry < count; entry++) {
    const item = items[entry];
    if (item < 0 || item >= itemBiases.length) throw new RangeError(`Item ${item} is outside the model`);
    rows[entry * width + rank] = 1;
    residuals[entry] = ratings[entry] - mean - itemBiases[item];
    inOrder[entry] = entry;
  }
  if (rank > 0) addon.gatherRows(bitsOf(itemFactors), rank, items, count, width, rows);
  if (objective.kind === 'spark' && count > 0) {
    // As in the fit, the bias comes first, and the factors explain what it leaves.
    const bias = residuals.reduce((sum, residual) => sum + residual, 0) / (count + objective.biasRegularization);
    for (let entry = 0; entry < count; entry++) {
      residuals[entry] -= bias;
      rows[entry * width + rank] = 0;
    }
    diagonal.fill(objective.regularization * count)[rank] = 1;
    addon.foldIn(rows, width, inOrder, count, residuals, diagonal, 0, 0, 1, 1, 0, solution);
    return { bias, factors: solution.subarray(0, rank) };
  }
  diagonal.fill(objective.regularization)[rank] = objective.biasRegularization;
  addon.foldIn(rows, width, inOrder, count, residuals, diagonal, 0, 0, 1, 1, 0, solution);
  return { bias: solution[rank], factors: solution.subarray(0, rank) };
}

/** Not clipped to the scale. `item` is a row of the factors, or -1 for an item that the model does not know. */
export function predictRating(factors: ExplicitFactors<Floats>, profile: RatingProfile, item: number): number {
  const { rank, mean, itemBiases, itemFactors } = factors;
  if (item < 0) return mean + profile.bias;
  let rating = mean + profile.bias + itemBiases[item];
  for (let j = 0; j < profile.factors.length; j++) rating += profile.factors[j] * floatAt(itemFactors, item * rank + j);
  return rating;
}
