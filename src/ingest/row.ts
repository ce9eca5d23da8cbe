import { createHash } from 'node:crypto';
import { isSerialDay, readDate, type DateOrder } from './cells/dates.js';
import { readAmount, readCount, readFlag, readNumber, readRating, type DecimalMark } from './cells/numbers.js';
import { categoriesOf, listOf, storable, textOf, withoutHtml } from './cells/text.js';
import { Rejection } from './faults.js';
import { idFault, MAX_VOTES, RATING_RULE } from './fields.js';
import type { Guesses } from './guesses.js';
import type { RatingScale } from './ratings.js';
import type { Tally } from './tally.js';

/** What holds for every row of one file. */
export interface Conventions {
  /** Field → column, counted from 0. */
  places: Map<string, number>;
  /** The columns' names. */
  names: string[];
  /** Every cell means just what it says, as in our own exports. */
  verbatim: boolean;
  scale: RatingScale;
  dateOrder?: DateOrder;
  serialDays: boolean;
  decimalMark?: DecimalMark;
  /** Whether the user column is called an id, so that an address in it is the shop's own id. */
  userIsId: boolean;
  /** Whether it holds people's names. Else only a cell with a space is taken for one. */
  usersAreNames: boolean;
  /** The words for statuses that are given as numbers. */
  statuses?: Record<string, string | undefined>;
  /** The columns' plain names. */
  plainNames: string[];
  /** The fields whose ids pandas wrote as `17850.0`. */
  floatIds: Set<string>;
  warnings: Tally;
  guesses: Guesses;
  /** When the import began, in Unix milliseconds. */
  now: number;
}

/** What databases, spreadsheets and data frames write for a missing value. */
const NO_VALUE = new Set([
  'NULL',
  'null',
  '\\N',
  'NaN',
  'nan',
  '#N/A',
  'N/A',
  'n/a',
  'NA',
  'None',
  '<NA>',
  'NaT',
  'undefined',
  '(not set)',
]);
const ALSO_A_WORD = /^(NA|None|n\/a)$/;
const SCIENTIFIC = /^\d([.,]\d+)?E\+\d+$/i;
const SPREADSHEET_ERROR = /^#(REF!|VALUE!|NAME\?|DIV\/0!|NUM!|#+)$/;
export const ADDRESS = /^[^\s@]+@[^\s@]+$/;
/** What a download of rejected rows has in the place of an address. */
const HASHED = /^[\da-f]{64}$/;
const MONGO_WRAPPERS = ['$oid', '$date', '$numberLong', '$numberInt', '$numberDouble', '$numberDecimal'];
/** A comma with a space behind it may be part of a name, as in "Health, Mind & Body". */
const BETWEEN_ENTRIES = /[|;]|(?<!\d),(?=\S)/;
/** Outside brackets, a comma marks thousands. */
const TWO_COUNTS = /^\[?(\d{1,9})(?:\/|\n|, ?(?=\d+\]))(\d{1,9})\]?$/;
const EARLY = Date.UTC(1972, 0, 1);
const NO_VOTES = [null, null] as const;
const DAY_MS = 86_400_000;

/** MongoDB exports `{"$oid": "…"}` and `{"$date": {"$numberLong": "…"}}`. */
function unwrapped(cell: unknown): unknown {
  let value = cell;
  for (const key of MONGO_WRAPPERS) {
    if (typeof value !== 'object' || value === null) break;
    if (key in value) value = Reflect.get(value, key);
  }
  return value;
}

/** What spoils one field of a row, as a warning about all such rows and as the reason of one. */
const FLAWS = {
  price: ['Prices that are no amount were left out', 'the price is no amount of 0 or more'],
  quantity: ['Quantities that are no number were left out', 'the quantity is no number'],
  currency: ['Currencies that are no code of three letters were left out', 'the currency is no code of three letters'],
};
export type Flaw = keyof typeof FLAWS;
export const warningOf = (flaw: Flaw): string => FLAWS[flaw][0];
export const reasonOf = (flaws: Flaw[]): string =>
  `${flaws.map((flaw) => FLAWS[flaw][1]).join(', and ')}; the rest of the row was stored`;

export function userIdOfAddress(address: string): string {
  return createHash('sha256').update(address.trim().toLowerCase()).digest('hex');
}

/**
 * The row that a layout is reading, with its cells by field. A blank or absent cell gives null. A cell that spoils the
 * row sets `rejection`; one that spoils only an optional field gives null, and a warning or one of `flaws`.
 */
export class Row {
  cells: unknown[] = [];
  line = 0;
  rejection: Rejection | undefined;
  flaws: Flaw[] | undefined;

  constructor(private readonly file: Conventions) {}

  get guesses(): Guesses {
    return this.file.guesses;
  }

  moveTo(cells: unknown[], line: number): this {
    this.cells = cells;
    this.line = line;
    this.rejection = this.flaws = undefined;
    return this;
  }

  /** The first reason counts. */
  reject(reason: string): null {
    this.rejection ??= new Rejection(reason);
    return null;
  }

  /** For a sound row that is no review or purchase. It overrides the row's faults. */
  leaveOut(reason: string): null {
    this.rejection = new Rejection(reason, true);
    return null;
  }

  warn(reason: string): null {
    this.file.warnings.add(reason, this.line);
    return null;
  }

  /** The row is stored without this field, and goes among the rejected ones too, where it can be mended. */
  flaw(flaw: Flaw): null {
    if (!this.flaws?.includes(flaw)) this.flaws = [...(this.flaws ?? []), flaw];
    return null;
  }

  /** The plain name of a field's column. */
  nameOf(field: string): string {
    return this.file.plainNames[this.file.places.get(field) ?? -1] ?? '';
  }

  hasColumn(field: string): boolean {
    return this.file.places.has(field);
  }

  cell(field: string): unknown {
    const place = this.file.places.get(field);
    const cell = place === undefined ? null : (this.cells[place] ?? null);
    if (typeof cell !== 'string') return unwrapped(cell);
    if (this.file.verbatim) return cell === '' ? null : cell;
    // Most cells of a large file are numbers.
    if (cell.charCodeAt(0) > 47 && cell.charCodeAt(0) < 58 && cell.charCodeAt(cell.length - 1) > 32) return cell;
    const text = cell.trim();
    return text === '' || (text.length < 10 && NO_VALUE.has(text)) ? null : text;
  }

  text(field: string): string | null {
    const place = this.file.places.get(field);
    if (place === undefined) return null;
    const raw = this.cells[place];
    return storable(textOf(typeof raw === 'string' && ALSO_A_WORD.test(raw) ? raw : this.cell(field))) || null;
  }

  /** Text that may be written in HTML. */
  prose(field: string): string | null {
    const text = this.text(field);
    return text === null || this.file.verbatim ? text : withoutHtml(text) || null;
  }

  id(field: string): string | null {
    const given = this.cell(field);
    const cell = typeof given === 'object' && given !== null && 'id' in given ? given.id : given;
    if (cell === null) return null;
    if (typeof cell !== 'string' && typeof cell !== 'number') return this.reject(`the ${field} id must be text`);
    const fault = idFault(cell);
    if (fault) return this.reject(`the ${field} id ${fault}`);
    const id = String(cell);
    if (this.file.verbatim) return id;
    if (id[0] === '#' && SPREADSHEET_ERROR.test(id)) return this.reject(`the ${field} id is a spreadsheet's error`);
    if (id.includes('+') && SCIENTIFIC.test(id)) {
      this.warn(
        `A spreadsheet has rounded ${field} ids, as in 9.78E+12, so different ones may have become one. Import the original file`,
      );
    }
    return id.endsWith('.0') && this.file.floatIds.has(field) ? id.slice(0, -2) : id;
  }

  /** By the `user` field, else by the hash of `email`. Shops write the id 0 beside the address of a guest. */
  user(): string | null {
    const id = this.id('user');
    if ((id === null || id === '0') && this.text('email') !== null) return this.userByAddress();
    return id !== null && !this.file.userIsId && ADDRESS.test(id) ? userIdOfAddress(id) : id;
  }

  userByAddress(): string | null {
    const address = this.text('email');
    if (address === null || HASHED.test(address)) return address;
    return ADDRESS.test(address) ? userIdOfAddress(address) : this.reject('the e-mail address is not one');
  }

  /** The address beside a customer's own id. One that is faulty does not spoil the row. */
  addressOf(userId: string): string | undefined {
    const address = this.text('email');
    return address !== null && userId === this.text('user') && ADDRESS.test(address) ? address : undefined;
  }

  /** Whether what `user` gave is a person's name. */
  isNamed(user: string): boolean {
    return (this.file.usersAreNames && !HASHED.test(user)) || (!this.file.userIsId && /\p{L}\.? \p{L}/u.test(user));
  }

  status(): string | null {
    const word = this.text('status');
    return word !== null && this.file.statuses && Object.hasOwn(this.file.statuses, word)
      ? (this.file.statuses[word] ?? null)
      : word;
  }

  time(field = 'time'): number | null {
    const cell = this.cell(field);
    if (cell === null) return null;
    const clock = this.text('clock');
    const day = clock ? textOf(cell).replace(/T00:00:00.000Z$/, '') : textOf(cell);
    // A workbook holds a time of day as one in 1899.
    const hour = clock && !day.includes(':') ? /^(?:1899-12-3.T)?(\d\d?:\d\d.*)/.exec(clock)?.[1] : undefined;
    const time = readDate(hour ? `${day} ${hour}` : day, this.file.dateOrder, this.file.serialDays);
    if (time === undefined) return this.reject('the time is not a date from 1900 to 2199 in a known spelling');
    // Taken as now, it would be another event at each import.
    if (time !== null && time > this.file.now + DAY_MS) return this.reject('the time is more than a day in the future');
    if (time !== null && time >= 0 && time < EARLY)
      this.warn('Small numbers were read as Unix seconds, which puts them in 1970 or 1971');
    return time;
  }

  /** A time that the row can do without. One in the future is no record of anything, and gives null. */
  pastTime(field: string): number | null {
    const time = this.date(field) ?? null;
    return time !== null && time > this.file.now + DAY_MS ? null : time;
  }

  /** Whether now lies between two dates, either of which may be blank. An end without an hour counts its whole day. */
  isNowBetween(from: string | null, until: string | null): boolean {
    const [start, end] = [from, until].map((text) => this.dateIn(text, 'a sale'));
    if (start === undefined || end === undefined) return false;
    const { now } = this.file;
    return (start ?? now) <= now && now < (end ?? now) + (end !== null && end % DAY_MS !== 0 ? 0 : DAY_MS);
  }

  private date(field: string): number | null | undefined {
    return this.dateIn(this.text(field), field);
  }

  private dateIn(text: string | null, of: string): number | null | undefined {
    if (text === null || text.startsWith('0000-')) return null;
    const time = readDate(text, this.file.dateOrder, isSerialDay(text));
    if (time === undefined) this.warn(`Dates of ${of} that cannot be read were left out; --date-format may help`);
    return time;
  }

  /** Stars on our scale, or 0 for "not rated". */
  rating(): number | null {
    const cell = this.cell('rating');
    if (cell === null) return null;
    const rating = readRating(textOf(cell));
    if (!rating) return this.reject(`the rating ${RATING_RULE}`);
    const stars = this.file.scale.stars(rating.value, rating.outOf, this.line);
    return stars instanceof Rejection ? this.reject(stars.reason) : stars;
  }

  price(field = 'price'): number | null {
    const cell = this.cell(field);
    if (cell === null || cell === 'unknown' || cell === 'variable') return null;
    const plain = typeof cell === 'number' || this.file.verbatim;
    const price = plain ? Number(cell) : readAmount(textOf(cell), this.file.decimalMark ?? 'point');
    return price !== undefined && price >= 0 && price < Infinity ? price : this.flaw('price');
  }

  /** Notes for the report that this field's column gave the row's price. */
  pricedBy(field: string): void {
    this.file.guesses.countPrice(this.file.names[this.file.places.get(field) ?? -1], field);
  }

  /** A quantity or a sum, which may be a fraction or below 0. Undefined for a cell that holds none. */
  number(field: string): number | null | undefined {
    const cell = this.cell(field);
    return cell === null || typeof cell === 'number' ? cell : readNumber(textOf(cell), this.file.decimalMark);
  }

  count(field: string): number | null {
    const cell = this.cell(field);
    return cell === null
      ? null
      : (readCount(textOf(cell)) ?? this.warn(`Values of ${field} that are no whole number were left out`));
  }

  /** Helpful and total votes, from a field each or from one such as `[2, 3]` or `2/3`. */
  votes(): readonly [number | null, number | null] {
    if (!this.hasColumn('helpfulVotes') && !this.hasColumn('totalVotes')) return NO_VOTES;
    const helpful = textOf(this.cell('helpfulVotes'));
    const both = helpful.length > 2 ? TWO_COUNTS.exec(helpful) : null;
    if (both) return [Number(both[1]), Number(both[2])];
    const counted = (field: string): number | null => {
      const count = this.count(field);
      return count !== null && count >= 0 && count <= MAX_VOTES ? count : null;
    };
    return [counted('helpfulVotes'), counted('totalVotes')];
  }

  flag(field: string): boolean | null {
    const cell = this.cell(field);
    return cell === null
      ? null
      : (readFlag(textOf(cell)) ?? this.warn(`Values of ${field} that are neither yes nor no were left out`));
  }

  list(field: string, separator: RegExp | null = BETWEEN_ENTRIES): unknown[] {
    const cell = this.cell(field);
    return cell === null ? [] : listOf(cell, separator);
  }

  categories(field = 'categories'): string[] | null {
    return categoriesOf(this.list(field));
  }
}
