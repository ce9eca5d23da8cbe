/** TF-IDF vectors of items' title, brand, categories and description. */
import type { ItemText, SparseMatrix } from '../domain.js';
import { type SparseRows, stackRows } from '../linalg/stack-rows.js';
import { defineTask, type Pool } from '../pool/pool.js';
import { listTerms, type TermLists } from './terms.js';
import { buildVocabulary, type Vocabulary } from './vocabulary.js';
import { type SparseVector, weighTerms, type Weighting } from './weighting.js';

export interface TextVectors {
  vocabulary: Vocabulary;
  /** Items × terms. Rows have length 1, or are empty; their terms are in rising order. */
  vectors: SparseMatrix;
}

/** What a shopper buys next shares a brand, a title word or a shelf with the last purchase, more than its prose. */
const FOR_RANKING: Weighting = {
  fieldWeights: [1, 1.2, 0.8, 0.6, 0.5, 0.3, 0, 0.2, 0.2],
  idfPower: 0.75,
  maxDescriptionRatio: 0.5,
  maxTerms: 32,
  descriptionTerms: 8,
  letters: { maxTerms: 20, maxRatio: 1.2, loneWord: 1 },
};

const ITEMS_PER_TASK = 2_000;

export function weighPart(input: { vocabulary: Vocabulary; lists: TermLists; weighting: Weighting }): SparseRows {
  return weighTerms(input.vocabulary, input.lists, input.weighting);
}

const listTask = defineTask('content/terms.js', listTerms);
const weighTask = defineTask(import.meta.url, weighPart);

/** The result does not depend on the number of threads. */
export async function fitTextVectors(pool: Pool, texts: ItemText[], weighting = FOR_RANKING): Promise<TextVectors> {
  const withLetters = weighting.letters !== undefined;
  const parts = await Promise.all(
    Array.from({ length: Math.ceil(texts.length / ITEMS_PER_TASK) }, (_, part) =>
      pool.run(listTask, { texts: texts.slice(part * ITEMS_PER_TASK, (part + 1) * ITEMS_PER_TASK), withLetters }),
    ),
  );
  const vocabulary = buildVocabulary(parts);
  const rows = await Promise.all(parts.map((lists) => pool.run(weighTask, { vocabulary, lists, weighting })));
  return { vocabulary, vectors: stackRows(rows, vocabulary.idf.length) };
}

/** The vector of an item that arrived after the fit. Terms that the vocabulary lacks are left out. */
export function vectorOf(vocabulary: Vocabulary, text: ItemText): SparseVector {
  const { indices, values } = weighTerms(vocabulary, listTerms({ texts: [text], withLetters: true }), FOR_RANKING);
  return { indices, values };
}

/** A view of one row. */
export function rowOf(matrix: SparseMatrix, row: number): SparseVector {
  const [start, end] = [matrix.offsets[row], matrix.offsets[row + 1]];
  return { indices: matrix.indices.subarray(start, end), values: matrix.values.subarray(start, end) };
}
