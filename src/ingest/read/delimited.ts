/**
 * CSV and its kin. csv-parse reads the records that hold a quote. Lines without one are split here, several times as
 * fast, and so is the search for where records end: that lets one broken quote cost one line instead of swallowing
 * the rows after it.
 */
import { parse } from 'csv-parse/sync';
import { unguardFormula } from '../output/formula-guard.js';
import { MAX_RECORD_LENGTH } from '../limits.js';
import { countLines, wholeLines, type RawRow, type Text } from './records.js';

export interface Dialect {
  delimiter: string;
  /** False where a `"` is just a character. */
  quotes: boolean;
  /** The number of columns, where it is known. */
  width?: number;
}

const BROKEN = -1;
const UNFINISHED = -2;

/** Batches of rows, empty ones left out. Spaces around a cell are dropped unless they are inside its quotes. */
export async function* readDelimited(text: Text, dialect: Dialect): AsyncGenerator<RawRow[]> {
  const splitter = new Splitter(dialect);
  for await (const lines of wholeLines(text, () => splitter.line)) yield splitter.rowsOf(lines, false);
  yield splitter.rowsOf('', true);
}

class Splitter {
  line = 1;
  /** The start of a record whose quote is still open. */
  private open = '';
  private readonly delimiter: string;
  private readonly quotes: boolean;
  private readonly width: number;

  constructor(dialect: Dialect) {
    this.delimiter = dialect.delimiter;
    // MovieLens has titles that begin with a quote.
    this.quotes = dialect.quotes && dialect.delimiter !== '::';
    this.width = dialect.width ?? 0;
  }

  rowsOf(lines: string, last: boolean): RawRow[] {
    const text = this.open + lines;
    const rows: RawRow[] = [];
    const quoted: RawRow[] = [];
    let start = 0;
    let quote = this.quotes ? text.indexOf('"') : -1;
    while (start < text.length) {
      let end = text.indexOf('\n', start);
      if (quote < 0 || quote > end) {
        rows.push({ line: this.line++, cells: this.split(text.slice(start, end)) });
      } else {
        const recordEnd = this.recordEnd(text, start, quote);
        if (recordEnd === UNFINISHED && !last && text.length - start < MAX_RECORD_LENGTH) break;
        if (recordEnd >= 0) end = recordEnd;
        const record = text.slice(start, end);
        const row = recordEnd >= 0 ? { line: this.line, cells: [record] } : this.mend(record);
        if (recordEnd >= 0) quoted.push(row);
        rows.push(row);
        this.line += 1 + countLines(record);
        quote = text.indexOf('"', end);
      }
      start = end + 1;
    }
    this.open = text.slice(start);
    this.parseQuoted(quoted);
    return rows.filter(hasContent);
  }

  private split(line: string): string[] {
    const cells: string[] = [];
    for (let start = 0; ;) {
      const end = line.indexOf(this.delimiter, start);
      cells.push(unguardFormula((end < 0 ? line.slice(start) : line.slice(start, end)).trim()));
      if (end < 0) return cells;
      start = end + this.delimiter.length;
    }
  }

  /** The line feed that ends the record at `start`, whose first quote is at `quote`. */
  private recordEnd(text: string, start: number, quote: number): number {
    let end = text.indexOf('\n', quote);
    for (let at = quote; at >= 0 && at < end; at = text.indexOf('"', at + 1)) {
      const before = this.skipSpaces(text, at - 1, -1) + 1;
      if (before > start && !text.endsWith(this.delimiter, before)) continue;
      at = text.indexOf('"', at + 1);
      while (at >= 0 && text[at + 1] === '"') at = text.indexOf('"', at + 2);
      if (at < 0) return UNFINISHED;
      const after = this.skipSpaces(text, at + 1, 1);
      if (text[after] !== '\n' && !text.startsWith(this.delimiter, after)) return BROKEN;
      if (at > end) end = text.indexOf('\n', at);
    }
    return text.indexOf('\n', quote) < end && this.isRowsOfItsOwn(text.slice(start, end)) ? BROKEN : end;
  }

  /** Two stray quotes, lines apart, look like one quoted cell. But then each line between them is a whole row. */
  private isRowsOfItsOwn(record: string): boolean {
    return this.width > 2 && record.split('\n').every((line) => line.split(this.delimiter).length === this.width);
  }

  private skipSpaces(text: string, from: number, step: number): number {
    let at = from;
    while (text[at] === ' ' || text[at] === '\r' || (text[at] === '\t' && this.delimiter !== '\t')) at += step;
    return at;
  }

  /** One call for the whole batch, since setting csv-parse up costs more than a record. */
  private parseQuoted(rows: RawRow[]): void {
    if (rows.length === 0) return;
    const records = this.parse(rows.map(({ cells }) => cells[0]).join('\n'));
    rows.forEach((row, at) => {
      const record = String(row.cells[0]);
      const [cells] = records.length === rows.length ? [records[at]] : this.parse(record);
      Object.assign(row, cells ? { cells } : this.mend(record, row.line));
    });
  }

  /** A line that breaks the rules of quoting may escape its quotes with backslashes, or mean them as characters. */
  private mend(record: string, line = this.line): RawRow {
    if (this.delimiter === '\t' || this.delimiter === '|') return { line, cells: this.split(record) };
    const [cells] = this.parse(record, record.includes('\\"') ? '\\' : '"');
    return cells ? { line, cells } : { line, cells: [record], fault: 'a quote is opened and not closed' };
  }

  /** No records at all where csv-parse finds fault. */
  private parse(text: string, escape = '"'): string[][] {
    try {
      const options = { record_delimiter: '\n', relax_column_count: true, relax_quotes: true, trim: true };
      return parse(text, { ...options, delimiter: this.delimiter, escape }).map((cells) => cells.map(unguardFormula));
    } catch {
      return [];
    }
  }
}

function hasContent({ cells }: RawRow): boolean {
  return cells.some((cell) => cell !== '');
}
