/** A mean with its 95% confidence interval. */
export interface Estimate {
  mean: number;
  low: number;
  high: number;
  count: number;
}

const NORMAL_QUANTILE = 1.959964;
const SMALL_SAMPLE_QUANTILES = [12.7062, 4.3027, 3.1824, 2.7764];

/** The 97.5% point of Student's t: from a table, then by Abramowitz and Stegun 26.7.5, to within 0.003. */
function studentQuantile(degrees: number): number {
  if (degrees <= SMALL_SAMPLE_QUANTILES.length) return SMALL_SAMPLE_QUANTILES[degrees - 1];
  const z = NORMAL_QUANTILE;
  const first = (z ** 3 + z) / 4;
  const second = (5 * z ** 5 + 16 * z ** 3 + 3 * z) / 96;
  const third = (3 * z ** 7 + 19 * z ** 5 + 17 * z ** 3 - 15 * z) / 384;
  return z + first / degrees + second / degrees ** 2 + third / degrees ** 3;
}

/** The interval is mean ± t·s/√n. Fewer than two values bound nothing: it is then infinite, and the mean of none is 0. */
export function meanWithInterval(values: ArrayLike<number>): Estimate {
  const count = values.length;
  let sum = 0;
  for (let i = 0; i < count; i++) sum += values[i];
  const mean = count ? sum / count : 0;
  if (count < 2) return { mean, low: -Infinity, high: Infinity, count };
  let squares = 0;
  for (let i = 0; i < count; i++) squares += (values[i] - mean) ** 2;
  const margin = studentQuantile(count - 1) * Math.sqrt(squares / (count - 1) / count);
  return { mean, low: mean - margin, high: mean + margin, count };
}

/** For values from 0 to 1, whose mean cannot lie outside them. */
export function shareWithInterval(values: ArrayLike<number>): Estimate {
  const estimate = meanWithInterval(values);
  return { ...estimate, low: Math.max(0, estimate.low), high: Math.min(1, estimate.high) };
}
