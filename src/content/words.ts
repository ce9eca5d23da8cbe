/** Cuts text in any script into the units that are compared. */
import { decodeHTML } from 'entities';

const TAG_START = /<(?:!--|(script|style)\b|\/?[a-z][a-z0-9:-]*(?=[\s/>])|[!?][a-z])/gi;

/** What a browser would show of `html`. A `<` that opens no tag is text. Takes linear time on any input. */
export function visibleText(html: string): string {
  if (!html.includes('<') && !html.includes('&')) return html;
  let text = '';
  let position = 0;
  TAG_START.lastIndex = 0;
  for (let tag = TAG_START.exec(html); tag; tag = TAG_START.exec(html)) {
    const closing = new RegExp(tag[0] === '<!--' ? '-->' : tag[1] ? `</${tag[1]}\\s*>` : '>', 'gi');
    closing.lastIndex = TAG_START.lastIndex;
    text += `${html.slice(position, tag.index)} `;
    position = closing.test(html) ? closing.lastIndex : html.length;
    TAG_START.lastIndex = position;
  }
  return decodeHTML(text + html.slice(position));
}

const NOT_ASCII = /[\u0080-\uffff]/;
/** Latin, Greek and Cyrillic accents; Hebrew and Arabic vowel points; soft hyphens and variation selectors. */
const OPTIONAL_MARKS = /[\u0300-\u036f]|[\u0591-\u05bd]|[\u064b-\u065f]|[\ufe00-\ufe0f]|\u00ad/g;

const HIRAGANA = /[\u3041-\u3096]/g;
const toKatakana = (character: string): string => String.fromCharCode(character.charCodeAt(0) + 0x60);

/** Removes the differences of case, accent, width and Japanese syllabary that do not change a word. */
export function fold(text: string): string {
  if (!NOT_ASCII.test(text)) return text.toLowerCase();
  const plain = text
    .replace(/[™®©℠]/g, ' ')
    .normalize('NFKD')
    .replace(OPTIONAL_MARKS, '')
    .normalize('NFC')
    .replace(HIRAGANA, toKatakana);
  return plain.toLowerCase().replaceAll('ß', 'ss').replaceAll('ς', 'σ').replaceAll('’', "'");
}

const SYLLABIC = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}ー`;
const UNSPACED = String.raw`\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}`;
const RUN = new RegExp(
  String.raw`([${SYLLABIC}]+)|([${UNSPACED}]+)|(?:(?![${SYLLABIC}${UNSPACED}])[\p{L}\p{N}\p{M}])+`,
  'gu',
);
const HAN = /\p{sc=Han}/u;

/**
 * The first `limit` words of plain text. Scripts written without spaces give overlapping runs of characters instead:
 * unlike a dictionary's cuts, these are the same on every version of Node, so a stored model stays valid.
 */
export function words(text: string, limit: number): string[] {
  const folded = fold(text).replaceAll("'", '');
  if (!NOT_ASCII.test(folded)) return (folded.match(/[a-z0-9]+/g) ?? []).slice(0, limit).map(singular);
  const found: string[] = [];
  for (const [run, syllabic, unspaced] of folded.matchAll(RUN)) {
    if (syllabic) found.push(...syllableRuns(run));
    else if (unspaced) found.push(...overlappingRuns(Array.from(run), 3));
    else found.push(singular(run));
    if (found.length >= limit) break;
  }
  return found.slice(0, limit);
}

const RUN_LETTERS = 4;
const MOST_LETTERS = 40;
const LETTER = /\p{L}/u;

/**
 * The runs of four letters in a word, with a space at each end of it. They link a compound to its parts (Ecksofa, Sofa)
 * and one inflection to another (чашка, чашки), in any language and without a dictionary.
 */
export function letterRuns(word: string): string[] {
  const letters = Array.from(word.slice(0, MOST_LETTERS));
  return letters.length < RUN_LETTERS || !LETTER.test(word) ? [] : overlappingRuns([' ', ...letters, ' '], RUN_LETTERS);
}

/** Pairs of characters; a Han character is often a word, so it counts alone too. */
function syllableRuns(run: string): string[] {
  const characters = Array.from(run);
  if (characters.length === 1) return characters;
  const pairs = overlappingRuns(characters, 2);
  return characters.flatMap((character, i) => [...(HAN.test(character) ? [character] : []), ...pairs.slice(i, i + 1)]);
}

function overlappingRuns(characters: string[], length: number): string[] {
  const count = Math.max(1, characters.length - length + 1);
  return Array.from({ length: count }, (_, start) => characters.slice(start, start + length).join(''));
}

/** A final s marks the plural in English, French, Spanish and Portuguese; elsewhere, dropping it does little harm. */
function singular(word: string): string {
  return word.length > 3 && word.endsWith('s') && !word.endsWith('ss') ? word.slice(0, -1) : word;
}
