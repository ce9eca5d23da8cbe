/**
 * Time by the shop's own pace rather than by the calendar, so that a stray date or a quiet season changes nothing.
 * `marks` are evenly spaced quantiles of the times of all entries. Gives the share of them that came after a time.
 */
export function ageBy(marks: Float64Array, time: number): number {
  let [low, high] = [0, marks.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (marks[middle] <= time) low = middle + 1;
    else high = middle;
  }
  return 1 - low / Math.max(1, marks.length);
}
