/** What every reader gives, and the splitting into lines that most begin with. */
import { FileFault } from '../faults.js';
import { formatBytes, MAX_COLUMNS, MAX_RECORD_LENGTH } from '../limits.js';

export interface RawRow {
  /** Where it starts, counted from 1. */
  line: number;
  cells: unknown[];
  /** Why it could not be split into cells. Its text is then the only cell. */
  fault?: string;
}

export type Text = AsyncIterable<string> | Iterable<string>;

/** A column's name without letter case, accents, spacing or punctuation: `User ID`, `user_id` and `userId` are one. */
export function plainName(name: string): string {
  return name
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
}

/** A column's plain name, then the same without a unit, a type or Google's prefix: `Price (USD)`, `user_id:token`, `g:id`. */
export function spellingsOf(given: string): string[] {
  if (given.length > 200) return [];
  const name = given.normalize('NFKC');
  const unit = /[)\]]$/.test(name) ? name.search(/[([]/) : -1;
  const bare = unit >= 0 ? name.slice(0, unit) : name.replace(/^g:|:(?:token|float)(?:_seq)?$/, '');
  return [plainName(name), plainName(bare)];
}

/** The row of sums that somebody has put below a spreadsheet's table. */
export function isTotal(cells: unknown[]): boolean {
  const [label] = cells;
  if (typeof label !== 'string' || !/^((grand )?totals?|summe|sum):?$/i.test(label)) return false;
  return cells.includes('') && cells.slice(1).every((cell) => !/\p{L}/u.test(String(cell)));
}

/** The columns of a file whose records name their own fields. They grow as new names turn up. */
export class NamedColumns {
  readonly names: string[] = [];
  private readonly places = new Map<string, number>();

  rowOf(line: number, record: unknown, text: string): RawRow {
    if (typeof record !== 'object' || record === null || Array.isArray(record)) {
      return { line, cells: [text], fault: 'the line is not an object with named fields' };
    }
    const cells: unknown[] = [];
    for (const [name, value] of Object.entries(record)) cells[this.places.get(name) ?? this.add(name, line)] ??= value;
    return { line, cells };
  }

  private add(name: string, line: number): number {
    if (this.places.size >= MAX_COLUMNS) {
      throw new FileFault('file_too_large', `it has more than ${MAX_COLUMNS} different field names.`, line);
    }
    const plain = `\0${plainName(name)}`;
    const place = this.places.get(plain) ?? this.names.push(name) - 1;
    this.places.set(plain, place).set(name, place);
    return place;
  }
}

export function recordTooLong(line: number): FileFault {
  return new FileFault('file_too_large', `a line or record is longer than ${formatBytes(MAX_RECORD_LENGTH)}.`, line);
}

export function countLines(text: string, start = 0, end = text.length): number {
  let count = 0;
  for (let at = text.indexOf('\n', start); at >= 0 && at < end; at = text.indexOf('\n', at + 1)) count++;
  return count;
}

/**
 * The text in pieces that each end in a line feed. Where the first line ends in CRLF or CR, those become line feeds
 * throughout; in other files a carriage return inside quotes is data. `nextLine` says where the reader is.
 */
export async function* wholeLines(text: Text, nextLine: () => number): AsyncGenerator<string> {
  let rest = '';
  let last = '';
  let ending: string | undefined;
  const unified = (lines: string): string => (ending === '\n' ? lines : lines.replace(/\r+\n?/g, lineFeeds));
  for await (const chunk of text) {
    ending ??= /\n|\r(?=[^])/.exec(last + chunk)?.[0];
    last = chunk.at(-1) ?? last;
    const lastReturn = ending === '\r' && chunk.length > 1 ? chunk.lastIndexOf('\r', chunk.length - 2) : -1;
    const end = Math.max(chunk.lastIndexOf('\n'), /[\r\n]/.test(chunk[lastReturn + 1]) ? -1 : lastReturn) + 1;
    if (end > 0) yield unified(rest + chunk.slice(0, end));
    rest = end > 0 ? chunk.slice(end) : rest + chunk;
    if (rest.length > MAX_RECORD_LENGTH) throw recordTooLong(nextLine());
  }
  if (rest) yield unified(`${rest}\n`);
}

function lineFeeds(ending: string): string {
  return ending.endsWith('\n') ? '\n' : '\n'.repeat(ending.length);
}
