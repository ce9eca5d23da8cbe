import { sharedFloat32, sharedInt32, toShared } from '../pool/shared.js';
import { Field, isLetters, type TermLists } from './terms.js';

/** The terms of a catalogue, numbered from 0 in order of first appearance. */
export interface Vocabulary {
  /** By term. */
  hashes: Uint32Array;
  /** By term: ln((items + 1) / (items with the term)), which is near 0 for a term that every item has. */
  idf: Float32Array;
  /** An open-addressing table from hash to term, at most half full; -1 marks a free slot. */
  slots: Int32Array;
  /** The idf of a term that one item has. Models before 1.2 lack it, and the runs of letters too. */
  rarest?: number;
}

function slotOf(slots: Int32Array, hashes: Uint32Array, hash: number): number {
  const mask = slots.length - 1;
  let slot = (hash ^ (hash >>> 15)) & mask;
  while (slots[slot] >= 0 && hashes[slots[slot]] !== hash) slot = (slot + 1) & mask;
  return slot;
}

function tableOf(hashes: Uint32Array, terms: number): Int32Array {
  const slots = sharedInt32(2 ** Math.ceil(Math.log2(2 * hashes.length + 2))).fill(-1);
  for (let term = 0; term < terms; term++) slots[slotOf(slots, hashes, hashes[term])] = term;
  return slots;
}

function doubled(array: Uint32Array): Uint32Array {
  const larger = new Uint32Array(array.length * 2);
  larger.set(array);
  return larger;
}

/** The term's number, or -1. */
export function findTerm(vocabulary: Vocabulary, hash: number): number {
  return vocabulary.slots[slotOf(vocabulary.slots, vocabulary.hashes, hash)];
}

/**
 * A word of a single description, or a run of letters of a single title, links no two items and is left out. A word of a
 * single title or brand stays: an item that arrives later may share it.
 */
export function buildVocabulary(parts: TermLists[]): Vocabulary {
  let hashes: Uint32Array = new Uint32Array(1023);
  let holders: Uint32Array = new Uint32Array(hashes.length);
  let lastHolder: Uint32Array = new Uint32Array(hashes.length);
  let named: Uint32Array = new Uint32Array(hashes.length);
  let slots = tableOf(hashes, 0);
  let terms = 0;
  let items = 0;
  for (const part of parts) {
    for (let row = 0; row < part.offsets.length - 1; row++) {
      items++;
      for (let entry = part.offsets[row]; entry < part.offsets[row + 1]; entry++) {
        if (terms === hashes.length) {
          [hashes, holders, lastHolder, named] = [hashes, holders, lastHolder, named].map(doubled);
          slots = tableOf(hashes, terms);
        }
        const slot = slotOf(slots, hashes, part.hashes[entry]);
        if (slots[slot] < 0) {
          hashes[terms] = part.hashes[entry];
          slots[slot] = terms++;
        }
        const term = slots[slot];
        if (lastHolder[term] !== items) holders[term]++;
        lastHolder[term] = items;
        if (part.fields[entry] !== Field.description && !isLetters(part.fields[entry])) named[term] = 1;
      }
    }
  }
  const kept = Uint32Array.from({ length: terms }, (_, term) => term).filter(
    (term) => named[term] || holders[term] > 1,
  );
  const keptHashes = toShared(kept.map((term) => hashes[term]));
  const idf = sharedFloat32(kept.length);
  kept.forEach((term, i) => (idf[i] = Math.log((items + 1) / holders[term])));
  return { hashes: keptHashes, idf, slots: tableOf(keptHashes, kept.length), rarest: Math.fround(Math.log(items + 1)) };
}
