/** The terms of an item's text, as 32-bit hashes: a million terms then take four megabytes and no strings. */
import type { ItemText } from '../domain.js';
import { fold, letterRuns, visibleText, words } from './words.js';

export const Field = {
  title: 0,
  brand: 1,
  finestCategory: 2,
  broaderCategory: 3,
  description: 4,
  number: 5,
  firstWord: 6,
  firstLetters: 7,
  letters: 8,
} as const;

/** Whether a field holds runs of a title's letters. */
export const isLetters = (field: number): boolean => field >= Field.firstLetters;

/** Item r holds the entries from `offsets[r]` up to `offsets[r + 1]`. A term has one entry for each field it is in. */
export interface TermLists {
  offsets: Uint32Array;
  hashes: Uint32Array;
  fields: Uint8Array;
  /** Times that the term occurs in the field, up to 255. */
  counts: Uint8Array;
}

// Text past these limits is ignored, so that no item costs much more than another.
const MAX_MARKUP_LENGTH = 50_000;
const MAX_TEXT_LENGTH = 3_000;
const MAX_TITLE_WORDS = 60;
const MAX_DESCRIPTION_WORDS = 300;
const MAX_CATEGORIES = 20;

/** In a title, a count, a size or a place in a series. However rare, it says little of what the item is. */
const BARE_NUMBER = /^\d{1,3}$/;

/**
 * Words that only join others, as `words` gives them. A small catalogue has too few titles to show that they are common.
 * One that is a product's word in another language (thé, die, pan, van) is not listed.
 */
const JOINING_WORDS = new Set(
  'and with for of mit und fur aus ohne avec et du con para y com em voor och til dla для'.split(' '),
);

/** FNV-1a over UTF-16 code units. */
function hashOf(term: string): number {
  let hash = 0x811c9dc5;
  for (let i = 0; i < term.length; i++) hash = Math.imul(hash ^ term.charCodeAt(i), 0x01000193);
  return hash;
}

export function plainText(markup: string | null): string {
  return markup ? visibleText(markup.slice(0, MAX_MARKUP_LENGTH)).trim().slice(0, MAX_TEXT_LENGTH) : '';
}

/** The levels of `Makeup > Nails`, broadest first. */
export function levelsOf(category: string): string[] {
  return category
    .split('>')
    .map((level) => level.trim())
    .filter(Boolean);
}

/** A name is one term, apart from the words of titles: the brand Apple is not the fruit. */
function nameTerm(kind: string, name: string): string[] {
  const letters = fold(plainText(name)).replace(/[^\p{L}\p{N}\p{M}]+/gu, '');
  return letters ? [`${kind}:${letters}`] : [];
}

const runsOf = (some: string[]): string[] => some.flatMap(letterRuns).map((run) => `~${run}`);

/** The terms of each field, in the order of `Field`. */
function termsByField(text: ItemText, withLetters: boolean): string[][] {
  const paths = text.categories.slice(0, MAX_CATEGORIES).map((path) => levelsOf(path).slice(-MAX_CATEGORIES));
  const broader = new Set(paths.flatMap((levels) => levels.slice(0, -1)).flatMap((name) => nameTerm('in', name)));
  const last = paths.flatMap((levels) => levels.slice(-1)).flatMap((name) => nameTerm('in', name));
  const title = words(plainText(text.title), MAX_TITLE_WORDS).filter((word) => !JOINING_WORDS.has(word));
  return [
    title.filter((word) => !BARE_NUMBER.test(word)),
    // Several authors come as one list, and each of them is a brand.
    plainText(text.brand)
      .split(/[;,|]/, MAX_CATEGORIES)
      .flatMap((name) => nameTerm('by', name)),
    [...new Set(last)].filter((term) => !broader.has(term)),
    [...broader],
    words(plainText(text.description), MAX_DESCRIPTION_WORDS),
    title.filter((word) => BARE_NUMBER.test(word)),
    ...(withLetters ? [title.slice(0, 1), runsOf(title.slice(0, 1)), runsOf(title.slice(1))] : []),
  ];
}

export function listTerms({ texts, withLetters }: { texts: ItemText[]; withLetters: boolean }): TermLists {
  const offsets = new Uint32Array(texts.length + 1);
  const hashes: number[] = [];
  const fields: number[] = [];
  const counts: number[] = [];
  texts.forEach((text, item) => {
    termsByField(text, withLetters).forEach((terms, field) => {
      const sorted = new Uint32Array(terms.map(hashOf)).sort();
      for (let i = 0; i < sorted.length; i++) {
        if (i > 0 && sorted[i] === sorted[i - 1]) {
          counts[counts.length - 1] = Math.min(255, counts[counts.length - 1] + 1);
          continue;
        }
        hashes.push(sorted[i]);
        fields.push(field);
        counts.push(1);
      }
    });
    offsets[item + 1] = hashes.length;
  });
  return { offsets, hashes: new Uint32Array(hashes), fields: new Uint8Array(fields), counts: new Uint8Array(counts) };
}
