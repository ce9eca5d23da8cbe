/** Translates our settings for Spark's objective, so that one set of settings, tuned or given, serves both engines. */
import { type ExplicitFactors, foldInRatings, predictRating } from '../../als/explicit.js';
import type { SparseMatrix } from '../../domain.js';

export function countByItem({ rows, columns, offsets, indices }: SparseMatrix): Uint32Array {
  const counts = new Uint32Array(columns);
  for (let entry = 0; entry < offsets[rows]; entry++) counts[indices[entry]]++;
  return counts;
}

/**
 * Spark multiplies λ by each row's count, so λ is divided by a typical count. Scaling one side's factors up and the
 * other's down changes no score, hence the geometric mean of both sides. It is taken over entries, not rows: on dense
 * data the busy rows carry the fit, and the mean row's count would penalise them far too much.
 */
export function sparkRegularization(regularization: number, matrix: SparseMatrix): number {
  const { rows, offsets } = matrix;
  const logsOf = (count: number): number => (count === 0 ? 0 : count * Math.log(count));
  let logs = countByItem(matrix).reduce((sum, count) => sum + logsOf(count), 0);
  for (let user = 0; user < rows; user++) logs += logsOf(offsets[user + 1] - offsets[user]);
  return regularization / Math.exp(logs / Math.max(1, 2 * offsets[rows]));
}

/** Our confidence is α·weight and Spark's is 1 + α·weight. They agree at weight 1. */
export function sparkAlpha(alpha: number): number {
  return Math.max(0, alpha - 1);
}

/** Each rating less the mean and both biases. */
export function residualsOf(ratings: SparseMatrix, biases: ExplicitFactors): SparseMatrix {
  const { offsets, indices, values } = ratings;
  const residuals = new Float32Array(values.length);
  for (let user = 0; user < ratings.rows; user++) {
    const [start, end] = [offsets[user], offsets[user + 1]];
    const profile = foldInRatings(biases, indices.subarray(start, end), values.subarray(start, end), end - start);
    for (let at = start; at < end; at++) residuals[at] = values[at] - predictRating(biases, profile, indices[at]);
  }
  return { ...ratings, values: residuals };
}
