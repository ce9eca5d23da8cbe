import { DAY } from '../log.js';

/** The days on which an item was bought, newest first, each once. Purchases of unknown time share −Infinity. */
export function purchaseDays(times: readonly number[]): number[] {
  if (times.length === 1) return [Math.floor(times[0] / DAY)];
  const days = times.map((time) => Math.floor(time / DAY)).sort((a, b) => b - a || 0);
  return days.filter((day, at) => day !== days[at - 1]);
}

/** The mean number of days between the purchases, or NaN without two of known time. */
export function meanInterval(days: number[]): number {
  const known = days.length - Number(days.at(-1) === -Infinity);
  return known < 2 ? NaN : (days[0] - days[known - 1]) / (known - 1);
}
