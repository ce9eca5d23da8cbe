/** What comes from the catalogue alone, and so is fitted once for a run, whichever rows are held out. */
import { categorySetKey, foldName } from '../../catalogue/category-names.js';
import { indexText, textNeighbours } from '../../content/neighbours.js';
import { plainText } from '../../content/terms.js';
import { fitTextVectors } from '../../content/vectors.js';
import type { Vocabulary } from '../../content/vocabulary.js';
import { words } from '../../content/words.js';
import type { ItemText, SparseMatrix } from '../../domain.js';
import type { StoredSparse } from '../../linalg/floats.js';
import type { Pool } from '../../pool/pool.js';
import { sharedInt32 } from '../../pool/shared.js';
import { type Descriptions, describeItems } from '../attributes/descriptions.js';
import { listLength } from '../item-lists.js';

export interface TextArrays {
  /** Items × terms, with rows of length 1. */
  textVectors: StoredSparse;
  /** Items × items, each row best first. */
  textNeighbours: StoredSparse;
  /** By row: a number for each brand, and one for each category set. 0 is none. */
  brands: Int32Array;
  categorySets: Int32Array;
}

export interface TextModel {
  vocabulary: Vocabulary;
  /** Terms × items. */
  textIndex: SparseMatrix;
  arrays: TextArrays;
  descriptions: Descriptions;
  /** By row: a number for its brand or, without one, for the first word of its title. 0 is none. */
  makers: Int32Array;
}

/** Numbers the distinct names from 1, after `normal` has made them comparable. An empty one is 0. */
function numberNames(names: string[], normal: (name: string) => string): Int32Array {
  const byNormal = new Map([['', 0]]);
  const byName = new Map([['', 0]]);
  const numbers = sharedInt32(names.length);
  names.forEach((name, row) => {
    let number = byName.get(name);
    if (number === undefined) {
      const key = normal(name);
      number = byNormal.get(key) ?? byNormal.size;
      byNormal.set(key, number);
      byName.set(name, number);
    }
    numbers[row] = number;
  });
  return numbers;
}

export async function fitText(pool: Pool, texts: ItemText[]): Promise<TextModel> {
  const { vocabulary, vectors } = await fitTextVectors(pool, texts);
  const textIndex = indexText(vectors);
  const neighbours = await textNeighbours(pool, textIndex, vectors, listLength(texts.length, 16, 50));
  const brands = numberNames(
    texts.map(({ brand }) => brand ?? ''),
    foldName,
  );
  const categorySets = numberNames(
    texts.map(({ categories }) => categories.join('\0')),
    (paths) => categorySetKey(paths.split('\0')),
  );
  const arrays = { textVectors: vectors, textNeighbours: neighbours, brands, categorySets };
  const makers = numberNames(
    texts.map(({ brand, title }) => brand || (words(plainText(title), 1).at(0) ?? '')),
    foldName,
  );
  return { vocabulary, textIndex, arrays, descriptions: describeItems(texts), makers };
}
