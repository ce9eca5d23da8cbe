export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[Math.floor((sorted.length - 1) / 2)] + sorted[Math.floor(sorted.length / 2)]) / 2;
}

export async function timed(work) {
  const start = performance.now();
  const result = await work();
  return { seconds: (performance.now() - start) / 1000, result };
}

/**
 * Runs the sides in turn, `rounds` times, so that a slow spell of the machine falls on all of them. Each side gives
 * one measurement, and the median of each comes back under the side's name.
 */
export async function alternate(sides, rounds) {
  const entries = Object.entries(sides).map(([name, measure]) => ({ name, measure, values: [] }));
  for (let round = 0; round < rounds; round++) {
    for (const { measure, values } of entries) values.push(await measure());
  }
  return Object.fromEntries(entries.map(({ name, values }) => [name, median(values)]));
}
