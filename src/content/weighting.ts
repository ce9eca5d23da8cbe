/** Turns lists of terms into unit TF-IDF vectors. */
import type { SparseRows } from '../linalg/stack-rows.js';
import { Field, isLetters, type TermLists } from './terms.js';
import { findTerm, type Vocabulary } from './vocabulary.js';

export interface SparseVector {
  indices: Int32Array;
  values: Float32Array;
}

export interface Weighting {
  /** By `Field`. */
  fieldWeights: number[];
  /** The power to which each term's idf is raised. */
  idfPower: number;
  /** The description's norm is cut to this multiple of the norm of the other fields, however long it is. */
  maxDescriptionRatio: number;
  maxTerms: number;
  /** Places among `maxTerms` that a long title cannot take from the description. */
  descriptionTerms: number;
  /**
   * Runs of the title's letters, if any: how many are kept beside `maxTerms`, and the cut of their norm. A title mostly
   * begins with what the thing is. Where no other item has that word, only its runs can match, and weigh `loneWord`.
   */
  letters?: { maxTerms: number; maxRatio: number; loneWord: number };
}

type Weights = Map<number, number>;

function strongest(weights: Weights, count: number): Weights {
  return weights.size <= count ? weights : new Map([...weights].sort((a, b) => b[1] - a[1]).slice(0, count));
}

function normOf(weights: Weights): number {
  let squares = 0;
  for (const weight of weights.values()) squares += weight * weight;
  return Math.sqrt(squares);
}

/** Adds `more` to `weights`, with its norm cut to `mostNorm`. */
function addWithin(weights: Weights, more: Weights, mostNorm: number): void {
  const scale = weights.size ? Math.min(1, mostNorm / normOf(more)) : 1;
  for (const [term, weight] of more) weights.set(term, (weights.get(term) ?? 0) + scale * weight);
}

/** Each term weighs (1 + ln count) × a power of its idf × its field's weight. */
function weighRow(vocabulary: Vocabulary, lists: TermLists, row: number, weighting: Weighting): Weights {
  const named: Weights = new Map();
  const described: Weights = new Map();
  const spelled: Weights = new Map();
  const { letters, fieldWeights } = weighting;
  let isLone = false;
  for (let entry = lists.offsets[row]; entry < lists.offsets[row + 1]; entry++) {
    const term = findTerm(vocabulary, lists.hashes[entry]);
    const field = lists.fields[entry];
    if (field === Field.firstWord) isLone = term < 0 || vocabulary.idf[term] === vocabulary.rarest;
    if (term < 0) continue;
    const share = letters && isLone && field === Field.firstLetters ? letters.loneWord : fieldWeights[field];
    const rarity = vocabulary.idf[term] ** weighting.idfPower;
    const weight = (1 + Math.log(lists.counts[entry])) * rarity * share;
    if (!(weight > 0)) continue;
    if (isLetters(field)) spelled.set(term, Math.max(weight, spelled.get(term) ?? 0));
    else (field === Field.description ? described : named).set(term, weight);
  }
  const weights = strongest(named, weighting.maxTerms - Math.min(described.size, weighting.descriptionTerms));
  const description = strongest(described, weighting.maxTerms - weights.size);
  const norm = normOf(weights);
  addWithin(weights, description, weighting.maxDescriptionRatio * norm);
  if (letters) addWithin(weights, strongest(spelled, letters.maxTerms), letters.maxRatio * norm);
  return weights;
}

/** One unit row for each item, its terms in rising order. An item without known terms has an empty row. */
export function weighTerms(vocabulary: Vocabulary, lists: TermLists, weighting: Weighting): SparseRows {
  const offsets = new Uint32Array(lists.offsets.length);
  const indices = new Int32Array(lists.hashes.length);
  const values = new Float32Array(lists.hashes.length);
  let size = 0;
  for (let row = 0; row < offsets.length - 1; row++) {
    const weights = weighRow(vocabulary, lists, row, weighting);
    const norm = normOf(weights);
    for (const term of weights.keys()) indices[size++] = term;
    indices.subarray(offsets[row], size).sort();
    for (let entry = offsets[row]; entry < size; entry++) values[entry] = (weights.get(indices[entry]) ?? 0) / norm;
    offsets[row + 1] = size;
  }
  return { offsets, indices: indices.slice(0, size), values: values.slice(0, size) };
}
