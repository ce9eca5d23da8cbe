/** One sheet of a workbook as lines of CSV, with the values that its cells show. A formula gives its stored result. */
import { csvCell, type OutputCell } from '../output/csv-output.js';
import { FileFault } from '../faults.js';
import { MAX_COLUMNS, MAX_PACKING, packedTooTightly } from '../limits.js';
import type { Text } from './records.js';
import { XmlReader } from './xml.js';

export interface Book {
  from1904: boolean;
  texts: string[];
  /** Whether each style shows a number as a date or a time, and to how many digits it fills one with zeros. */
  styles: { isDate: boolean; digits: number }[];
  /** Unpacked. */
  bytes: number;
}

const LAST_ROW = 2 ** 20;
/** The day number of 1 January 1970, in a workbook that counts from 1900 and in one that counts from 1904. */
const UNIX_DAY = { from1900: 25_569, from1904: 24_107 };

/** Joins the runs of a text, without the phonetic guides that stand above them. */
export class RichText {
  private gathered = '';
  private inText = false;
  private inGuide = false;

  open(name: string): void {
    if (name === 'rPh') this.inGuide = true;
    else if (name === 't' || name === 'v') this.inText = !this.inGuide;
  }

  text(text: string): void {
    if (this.inText) this.gathered += text;
  }

  close(name: string): void {
    this.inText = false;
    if (name === 'rPh') this.inGuide = false;
  }

  /** What XML cannot hold is written as `_x000D_`. */
  take(): string {
    const text = this.gathered;
    this.gathered = '';
    if (!text.includes('_x') && !text.includes('\r')) return text.trim();
    const unescaped = text.replace(/_x([\dA-F]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
    return unescaped.replace(/\r+\n?/g, '\n').trim();
  }
}

export async function* linesOf(xml: Text, book: Book): AsyncGenerator<string> {
  const rich = new RichText();
  let cell: Record<string, string | undefined> = {};
  let [text, written, rowNumber] = ['', 0, 0];
  /** Of the cell that is being read, and of the last that was written. */
  let [column, filled] = [-1, -1];
  const write = (more: string): void => {
    text += more;
    // A few bytes can name a far column, or a long text once more.
    if (packedTooTightly(book.bytes, (written += more.length))) {
      throw new FileFault('file_too_large', `a sheet unpacks to over ${MAX_PACKING} times its size. Save it as CSV.`);
    }
  };
  const reader = new XmlReader({
    open(name, attributes) {
      if (name === 'c') {
        cell = attributes;
        column = attributes.r ? columnOf(attributes.r) : column + 1;
        if (column >= MAX_COLUMNS) throw new FileFault('file_too_large', `it has more than ${MAX_COLUMNS} columns.`);
      } else if (name === 'row') {
        // Rows that the sheet leaves out stay as empty lines, so that a line's number is its row's.
        const skipped = Math.max(0, Math.min(Number(attributes.r) || 0, LAST_ROW) - rowNumber - 1);
        write('\n'.repeat(skipped));
        [column, filled, rowNumber] = [-1, -1, rowNumber + Math.floor(skipped) + 1];
      } else rich.open(name);
    },
    text: (more) => rich.text(more),
    close(name) {
      if (name === 'c') {
        const value = valueOf(rich.take(), cell, book);
        if (value === null) return;
        if (column <= filled) throw new FileFault('unreadable_file', "a row's cells are out of order. Save it again.");
        write(','.repeat(column - Math.max(0, filled)) + csvCell(value));
        filled = column;
      } else if (name === 'row') write('\n');
      else rich.close(name);
    },
  });
  const chunks = reader.read(xml);
  while (!(await chunks.next()).done) {
    yield text;
    text = '';
  }
}

/** Counted from 0, of a reference such as `AB12`. */
function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; at < reference.length && reference.charCodeAt(at) > 64; at++) {
    column = 26 * column + (reference.charCodeAt(at) & 31);
  }
  return Math.max(0, column - 1);
}

function valueOf(
  text: string,
  { t: type = 'n', s: style }: Record<string, string | undefined>,
  book: Book,
): OutputCell {
  if (text === '') return null;
  if (type === 's') {
    const shared = book.texts.at(Number(text));
    if (shared === undefined) throw new FileFault('unreadable_file', 'the workbook lacks a text. Save it again.');
    return shared;
  }
  if (type === 'b') return text === '1' || text === 'true';
  const number = type === 'n' ? Number(text) : NaN;
  if (!Number.isFinite(number)) return text;
  const { isDate = false, digits = 0 } = book.styles.at(Number(style ?? 0)) ?? {};
  if (digits > 0 && /^\d{1,15}$/.test(text)) return text.padStart(digits, '0');
  if (isDate) {
    // A time of day counts from no year.
    const days = number - (book.from1904 && number >= 1 ? UNIX_DAY.from1904 : UNIX_DAY.from1900);
    return new Date(Math.round(days * 86_400_000)).toJSON() ?? text;
  }
  // A spreadsheet keeps 15 digits: write a longer number as it shows it, so that the damage is noticed.
  return Math.abs(number) < 1e15 ? Number(number.toPrecision(15)) : number.toExponential().toUpperCase();
}
