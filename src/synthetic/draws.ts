/** Random draws, and the long-tailed curve that users' and items' counts follow. */

export type Random = () => number;

export const pick = <T>(random: Random, choices: readonly T[]): T => choices[Math.floor(random() * choices.length)];

/** Bell-shaped, with mean 0 and deviation 1, and never beyond ±3. */
export const bell = (random: Random): number => 2 * (random() + random() + random()) - 3;

export function shuffle<T extends Int32Array | Float64Array>(random: Random, values: T): T {
  for (let i = values.length - 1; i > 0; i--) {
    const j = Math.floor(random() * (i + 1));
    const value = values[i];
    values[i] = values[j];
    values[j] = value;
  }
  return values;
}

/** Entry i is the sum of the weights before i; the last entry is their total. */
export function runningTotals(weights: Float64Array): Float64Array {
  const totals = new Float64Array(weights.length + 1);
  weights.forEach((weight, i) => (totals[i + 1] = totals[i] + weight));
  return totals;
}

/** A number from `start` up to `end`, in proportion to its weight. */
export function drawWeighted(random: Random, totals: Float64Array, start = 0, end = totals.length - 1): number {
  const target = totals[start] + random() * (totals[end] - totals[start]);
  let low = start;
  let high = end - 1;
  while (low < high) {
    const middle = (low + high + 1) >>> 1;
    if (totals[middle] <= target) low = middle;
    else high = middle - 1;
  }
  return low;
}

const TAIL_EXPONENT = 0.85;

/**
 * `count` falling values that sum to `total` and start near `largest`, on the Zipf–Mandelbrot curve
 * least + a·(1 + rank / q)^−0.85. None is below `least`.
 */
export function longTail(count: number, total: number, least: number, largest: number): Float64Array {
  const height = (rank: number, q: number): number => (1 + rank / q) ** -TAIL_EXPONENT;
  const area = (q: number): number => {
    let sum = 0;
    for (let rank = 0; rank < count;) {
      const step = Math.min(count - rank, 1 + (rank >> 6));
      sum += step * height(rank + (step - 1) / 2, q);
      rank += step;
    }
    return sum;
  };
  const spare = total - least * count;
  let [low, high] = [1e-3, 1e12];
  for (let round = 0; round < 40; round++) {
    const q = Math.sqrt(low * high);
    if (area(q) * (largest - least) < spare) low = q;
    else high = q;
  }
  const heights = new Float64Array(count).map((_, rank) => height(rank, high));
  const scale = spare / heights.reduce((sum, value) => sum + value, 0);
  return heights.map((value) => least + scale * value);
}
