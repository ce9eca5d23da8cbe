/** What the first cells of a column look like. */
import { readDate } from '../cells/dates.js';
import { readFlag, readNumber } from '../cells/numbers.js';
import { textOf } from '../cells/text.js';
import { isTotal } from '../read/records.js';
import type { Table } from '../read/table.js';
import { wordsIn } from '../words/words.js';

/** Enough to tell what a cell is. */
const LONGEST = 300;
const BLANK = /^(?:null|nan|\\N|n\/a|none)?$/i;
const IMAGE = /^(?:https?:)?\/\/\S+\.(?:jpe?g|png|webp|gif|avif)\b/i;

export class Values {
  /** The header's words, in lower case and without accents, with spaces between them. */
  readonly words: string;
  /** One for each row of the sample, apart from notes, totals and broken rows. */
  readonly all: string[];
  /** Those that are not blank. */
  readonly cells: string[];

  constructor(
    { sample, names, delimiter }: Table,
    readonly place: number,
    readonly name: string,
  ) {
    this.words = wordsIn(name).join(' ');
    this.all = sample.flatMap(({ cells, fault }) => {
      const text = textOf(cells[place]).slice(0, LONGEST).trim();
      const isNote = delimiter !== null && cells.length === 1 && names.length > 1;
      return fault || isNote || isTotal(cells) ? [] : BLANK.test(text) ? '' : text;
    });
    this.cells = this.all.filter(Boolean);
  }

  /** Of the cells that are not blank; 0 where all are. */
  share(fits: RegExp | ((cell: string) => boolean)): number {
    const test = fits instanceof RegExp ? (cell: string) => fits.test(cell) : fits;
    return this.cells.filter(test).length / (this.cells.length || 1);
  }

  get filled(): number {
    return this.cells.length / (this.all.length || 1);
  }

  get distinct(): number {
    return new Set(this.cells).size / (this.cells.length || 1);
  }

  get areNumbers(): boolean {
    return this.share((cell) => readNumber(cell) !== undefined) >= 0.8;
  }

  get hasPositive(): boolean {
    return this.cells.some((cell) => (readNumber(cell) ?? 0) > 0);
  }

  get areAmounts(): boolean {
    return this.share((cell) => readNumber(cell) !== undefined && !/^\d{10}|%/.test(cell)) >= 0.6 && this.hasPositive;
  }

  /** Whatever the header says: they have a currency's sign, or end as prices do. */
  get lookLikeMoney(): boolean {
    const endLikePrices = this.share(/\d[.,](?:[0459]9|[59]0|95|00)$/) >= 0.6 && this.share(/[.,]\d\d$/) >= 0.8;
    return this.areAmounts && (this.share(/\p{Sc}/u) >= 0.8 || endLikePrices);
  }

  get areFlags(): boolean {
    return this.share((cell) => readFlag(cell) !== undefined) >= 0.95;
  }

  get areTexts(): boolean {
    return this.share(/\p{L}/u) >= 0.7 && !this.areFlags && this.share(/^https?:/) < 0.5;
  }

  get areCodes(): boolean {
    return (
      this.share((cell) => cell.length <= 60 && cell.split(' ').length <= 3) >= 0.9 &&
      !(this.areFlags && this.distinct < 1)
    );
  }

  get areDates(): boolean {
    const isDate = (cell: string): boolean => Boolean(readDate(cell, 'dmy') ?? readDate(cell, 'mdy'));
    return this.share((cell) => /\d\D+\d.*\D\d|\p{L}{3}/u.test(cell) && isDate(cell)) >= 0.9;
  }

  get areImages(): boolean {
    return this.share(IMAGE) >= 0.8;
  }

  get meanLength(): number {
    return this.cells.reduce((sum, { length }) => sum + length, 0) / (this.cells.length || 1);
  }

  isSameAs(other: Values): boolean {
    return this.all.every((cell, row) => cell === other.all[row]);
  }

  /** Whether two rows that agree in this column differ in the other. */
  repeatsWithOther(other: Values): boolean {
    const seen = new Map<string, string>();
    return this.all.some((cell, row) => {
      const before = seen.get(cell);
      if (cell !== '') seen.set(cell, other.all[row]);
      return before !== undefined && before !== other.all[row];
    });
  }
}

/** Wide tables of figures have nothing that a shop needs so far to the right. */
const MOST_COLUMNS = 500;

export const valuesOf = (table: Table, names = table.names): Values[] =>
  names.slice(0, MOST_COLUMNS).map((name, place) => new Values(table, place, name));
