import type { Catalogue } from '../catalogue/catalogue.js';
import type { ItemKey } from '../domain.js';
import { dotRows } from '../linalg/dense.js';
import type { Candidate } from './list.js';
import type { OpenModel } from './ranking/open-model.js';

/** How many of a tier's best candidates are reordered for variety. */
export const DIVERSITY_WINDOW = 200;

/** For a set of items, gives a function that says how alike each is to one of them, from 0 to 1. */
export type Likeness = (items: ItemKey[]) => (position: number) => Float32Array;

/** Items are alike when the same people like them, and when they share their categories or their brand. */
export function likenessIn(catalogue: Catalogue, model: OpenModel | null): Likeness {
  return (items) => {
    const categorySets = items.map((item) => catalogue.categorySetNumberOf(item));
    const brands = items.map((item) => catalogue.brandNumberOf(item));
    const rows = Int32Array.from(items, (item) => model?.rowOf(item) ?? -1);
    const inRange = rows.map((row) => Math.max(0, row));
    const likeness = new Float32Array(items.length);
    return (position) => {
      const row = rows[position];
      likeness.fill(0);
      if (model && row >= 0) {
        const { factors, inverseNorms } = model.signals;
        dotRows(factors.itemFactors, factors.rank, inRange, items.length, model.factorsOf(row), likeness);
        rows.forEach((other, at) => {
          likeness[at] = other < 0 ? 0 : Math.max(0, likeness[at] * inverseNorms[row] * inverseNorms[other]);
        });
      }
      for (let at = 0; at < items.length; at++) {
        const sameCategories = categorySets[at] !== 0 && categorySets[at] === categorySets[position];
        const sameBrand = brands[at] !== 0 && brands[at] === brands[position];
        likeness[at] = 0.45 * likeness[at] + (sameCategories ? 0.45 : 0) + (sameBrand ? 0.1 : 0);
      }
      return likeness;
    };
  };
}

/**
 * Maximal marginal relevance (Carbonell and Goldstein 1998): each place goes to the candidate with the best
 * (1 − diversity) · score − diversity · likeness to those already placed. Only the first `wanted` places are chosen so.
 */
export function diversify(found: Candidate[], wanted: number, diversity: number, likeness: Likeness): Candidate[] {
  const window = found.slice(0, DIVERSITY_WINDOW);
  const likenessTo = likeness(window.map(({ item }) => item));
  const top = window[0].score || 1;
  const closest = new Float32Array(window.length);
  const waiting = new Set(window.keys());
  const placed: Candidate[] = [];
  while (placed.length < wanted && waiting.size > 0) {
    let best = -1;
    let bestValue = -Infinity;
    for (const at of waiting) {
      const value = ((1 - diversity) * window[at].score) / top - diversity * closest[at];
      if (value > bestValue) [best, bestValue] = [at, value];
    }
    waiting.delete(best);
    placed.push(window[best]);
    const alike = likenessTo(best);
    for (const at of waiting) closest[at] = Math.max(closest[at], alike[at]);
  }
  return [...placed, ...[...waiting].map((at) => window[at]), ...found.slice(DIVERSITY_WINDOW)];
}
