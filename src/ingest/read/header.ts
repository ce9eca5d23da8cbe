/** Finds a delimited file's separator and header, from its first lines. */
import { readDelimited } from './delimited.js';
import { spellingsOf, type RawRow } from './records.js';

export interface Heading {
  delimiter: string;
  /** Null where the file has no header. */
  names: string[] | null;
  width: number;
  /** The line of the first row of data. */
  firstLine: number;
  /** Whether rows that look like data stand above the header. */
  dataAbove: boolean;
}

const DELIMITERS = ['\t', '::', ',', ';', '|', ' '];
const DECLARED = /^"?sep=(.)"?[,;\t]*\r?(\n|\r)/i;
const ROWS_SEEN = 60;
const NUMBER_OR_DATE = /^[-+]?\d[\d\s.,:/TZ+-]*$/;

interface Candidate extends Heading {
  known: number;
  /** The share of rows that have the usual width. */
  evenness: number;
}

export async function findHeading(head: string, isName: (plain: string) => boolean): Promise<Heading> {
  const declared = DECLARED.exec(head)?.[1];
  const candidates: (Candidate & { splitsMost: boolean })[] = [];
  for (const delimiter of declared ? [declared] : DELIMITERS) {
    const rows: RawRow[] = [];
    for await (const batch of readDelimited([head], { delimiter, quotes: true }))
      rows.push(...batch.slice(0, ROWS_SEEN));
    const table = withoutComments(declared ? rows.filter(({ line }) => line > 1) : rows, isName);
    const candidate = headingOf(table, delimiter, isName);
    const splitsMost = table.filter(({ cells }) => cells.length > 1).length > table.length / 2;
    // Any sentence splits at its spaces.
    const isTable = candidate.evenness === 1 && (candidate.known > 1 || allNumbers(withoutComments(rows, isName)));
    const splitsWords = delimiter === ' ' && (!isTable || candidates.some(({ known }) => known > 1));
    // A comment may list the columns with another mark between them than the rows have.
    const splitsComment = !splitsMost && candidate.width > 1 && candidate.names?.[0].startsWith('#');
    if (!(splitsWords || splitsComment) || declared) candidates.push({ ...candidate, splitsMost });
  }
  type Rival = (typeof candidates)[number];
  // Rows of any length, as baskets have, still show their separator better than a file of one column does.
  const merit = ({ known, evenness, width, delimiter, splitsMost }: Rival): number =>
    known + Math.max(width > 1 ? evenness / 2 : delimiter === ',' ? 0.3 : 0, splitsMost ? 0.31 : 0);
  // Text holds commas too, so on a tie they give way to what makes more columns.
  const beats = (next: Rival, best: Rival): boolean =>
    merit(next) > merit(best) || (merit(next) === merit(best) && best.delimiter === ',' && next.width > best.width);
  return candidates.reduce((best, next) => (beats(next, best) ? next : best));
}

/** The last comment above the data stays where it names the data's columns, as NumPy writes a header. */
function withoutComments(rows: RawRow[], isName: (plain: string) => boolean): RawRow[] {
  const first = rows.findIndex((row) => !isComment(row));
  if (first <= 0) return rows;
  const last = rows[first - 1];
  const isHeader = last.cells.length === rows[first].cells.length && namesIn(last, isName) > 1;
  return rows.slice(isHeader ? first - 1 : first);
}

function headingOf(rows: RawRow[], delimiter: string, isName: (plain: string) => boolean): Candidate {
  const usual = commonest(rows.map(({ cells }) => cells.length)) ?? 1;
  const evenness = rows.filter(({ cells }) => cells.length === usual).length / (rows.length || 1);
  const usualFilled = commonest(rows.map(filled)) ?? 1;
  // A title, a comment or a note has fewer cells than the table below it.
  const top = Math.max(
    0,
    rows.findIndex((row) => filled(row) >= Math.min(2, usualFilled) && !isComment(row)),
  );
  const scores = rows.map((row) => namesIn(row, isName));
  const best = Math.max(0, ...scores);
  const named = best > 1 || (best === 1 && usual === 1 && scores.indexOf(1) < 5);
  const at = named ? scores.indexOf(best) : top;
  const first = rows.at(at);
  if (!first) return { delimiter, names: null, width: 0, firstLine: 1, dataAbove: false, known: 0, evenness };
  const known = scores[at];
  if (known === 0 && !standsOut(first, rows.slice(at + 1))) {
    const width = Math.max(...rows.filter(({ cells }) => cells.length === usual).map(usedWidth));
    return { delimiter, names: null, width, firstLine: first.line, dataAbove: false, known, evenness };
  }
  const dataAbove = filled(first) > 2 && rows.slice(0, at).some((row) => filled(row) === filled(first));
  return {
    delimiter,
    names: texts(first),
    width: first.cells.length,
    firstLine: first.line + 1,
    dataAbove,
    known,
    evenness,
  };
}

/** A header of unknown names still shows: it has no number, and words stand above a column of numbers or dates. */
function standsOut(first: RawRow, rest: RawRow[]): boolean {
  const cells = texts(first);
  if (cells.length < 2 || rest.length === 0 || cells.some((cell) => NUMBER_OR_DATE.test(cell))) return false;
  const numbersIn = (column: number): number =>
    rest.filter((row) => NUMBER_OR_DATE.test(String(row.cells[column]))).length;
  return cells.some((cell, column) => !/\d{3}/.test(cell) && cell !== '' && numbersIn(column) > 0.8 * rest.length);
}

const texts = (row: RawRow): string[] => row.cells.map(String);
const filled = (row: RawRow): number => texts(row).filter(Boolean).length;
const usedWidth = (row: RawRow): number => texts(row).findLastIndex(Boolean) + 1;
// An order's name, such as #1001, is no comment.
const isComment = (row: RawRow): boolean =>
  texts(row)[0].startsWith('# ') || texts(row).join('') === '#' || (filled(row) === 1 && /^#\D/.test(texts(row)[0]));
const namesIn = (row: RawRow, isName: (plain: string) => boolean): number =>
  new Set(texts(row).filter((cell) => spellingsOf(cell).some(isName))).size;
const allNumbers = (rows: RawRow[]): boolean => rows.every((row) => texts(row).every((cell) => /^[\d.]+$/.test(cell)));

/** Of equally common numbers, the largest. */
function commonest(numbers: number[]): number | undefined {
  const count = (number: number): number => numbers.filter((other) => other === number).length;
  return [...new Set(numbers)].sort((a, b) => count(b) - count(a) || b - a).at(0);
}
