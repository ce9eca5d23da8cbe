/** Infers a category for each item without one, by a vote of its nearest categorised items. */
import type { ItemText, SparseMatrix } from '../domain.js';
import { defineTask, type Pool, type RowRange } from '../pool/pool.js';
import { indexText, searchText, type TextIndex } from './neighbours.js';
import { fitTextVectors, rowOf } from './vectors.js';
import type { Weighting } from './weighting.js';

export interface CategoryVote {
  /** A place in the texts. */
  item: number;
  name: string;
  /** From 0 to 1. */
  confidence: number;
}

const VOTERS = 10;
const FOR_CATEGORIES: Weighting = {
  fieldWeights: [1, 1.5, 0, 0, 1],
  maxDescriptionRatio: 3,
  maxTerms: 96,
  descriptionTerms: 64,
};

/** The voters of each row from `first + start`, best first. */
export function findVoters(input: { index: TextIndex; vectors: SparseMatrix; first: number } & RowRange) {
  const { index, vectors, first, start, end } = input;
  return Array.from({ length: end - start }, (_, i) =>
    searchText(index, vectors, rowOf(vectors, first + start + i), VOTERS),
  );
}

const votersTask = defineTask(new URL('../../dist/content/category-vote.js', import.meta.url), findVoters);

/** An item that shares no term with a categorised one gets no vote. */
export async function inferCategories(pool: Pool, texts: ItemText[]): Promise<CategoryVote[]> {
  const known = texts.filter((text) => text.categories.length > 0);
  const unknown = texts.flatMap((text, item) => (text.categories.length > 0 ? [] : [item]));
  if (known.length === 0 || unknown.length === 0) return [];
  const ordered = [...known.map((text) => ({ ...text, categories: [] })), ...unknown.map((item) => texts[item])];
  const { vectors } = await fitTextVectors(pool, ordered, FOR_CATEGORIES);
  const size = vectors.offsets[known.length];
  const index = indexText({ ...vectors, rows: known.length, indices: vectors.indices.subarray(0, size) });
  const found = await pool.overRows(votersTask, { index, vectors, first: known.length }, unknown.length);
  return found.flat().flatMap(({ items, scores }, i) => {
    const tally = new Map<string, number>();
    items.forEach((voter, place) => {
      for (const name of new Set(known[voter].categories)) tally.set(name, (tally.get(name) ?? 0) + scores[place]);
    });
    const total = scores.reduce((sum, score) => sum + score, 0);
    const winners = [...tally].sort((a, b) => b[1] - a[1]).slice(0, 1);
    return winners.map(([name, weight]) => ({ item: unknown[i], name, confidence: Math.min(1, weight / total) }));
  });
}
