/** The exact nearest items by the factors, for many histories at once. */
import type { ImplicitFactors } from '../als/implicit.js';
import { topRows } from '../linalg/dense.js';
import type { Floats } from '../linalg/floats.js';
import type { Interest } from '../signals/history.js';

/** Queries that share one pass over the item factors. */
const BATCH = 64;
/** Past this, a search makes no more room for the items that a user already has. */
const MOST_SEEN = 500;

/** A case in the form that signals read. Items are rows. */
export interface Question {
  interests: Interest[];
  ruledOut: Set<number>;
}

/**
 * For each question, the nearest rows that it does not rule out, best first. `queryOf` gives the vector to search by, which
 * is copied at once.
 */
export function nearestFor(
  questions: Question[],
  { itemFactors, rank }: ImplicitFactors<Floats>,
  { count, among }: { count: number; among?: Int32Array },
  queryOf: (interests: Interest[]) => Float32Array,
): Int32Array[] {
  const nearest: Int32Array[] = [];
  for (let first = 0; first < questions.length; first += BATCH) {
    const batch = questions.slice(first, first + BATCH);
    const queries = new Float32Array(batch.length * rank);
    batch.forEach(({ interests }, at) => queries.set(queryOf(interests), at * rank));
    const extra = Math.min(MOST_SEEN, Math.max(...batch.map(({ ruledOut }) => ruledOut.size)));
    topRows(itemFactors, rank, queries, count + extra, { rows: among }).forEach(({ items, scores }, at) =>
      nearest.push(items.filter((row, place) => scores[place] > 0 && !batch[at].ruledOut.has(row)).subarray(0, count)),
    );
  }
  return nearest;
}
