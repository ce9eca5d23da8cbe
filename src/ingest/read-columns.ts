/** Reads a file of user ids, item ids or pairs of them, in any syntax that `import` reads. */
import { FileFault } from './faults.js';
import { idFault, isRating, RATING_RULE } from './fields.js';
import { ITEM, ITEM_OR_NAME, RATING, SKU, USER } from './layouts/names.js';
import { plainName, spellingsOf, type RawRow } from './read/records.js';
import { Scratch } from './read/scratch.js';
import { findSources } from './read/sources.js';
import { openTable, type Table } from './read/table.js';

type Column = 'user' | 'item';

const NAMES = { user: USER.map(plainName), item: [...ITEM, ...ITEM_OR_NAME, ...SKU].map(plainName) };
const isName = (plain: string): boolean => plain === 'id' || NAMES.user.includes(plain) || NAMES.item.includes(plain);

/**
 * Batches of rows, each with one id for each of `columns`. A file with just those columns needs no header. `withRating` adds
 * the stars, where the file has such a column: a number as text, or empty.
 */
export async function* readColumns(
  path: string,
  columns: Column[],
  { withRating = false } = {},
): AsyncGenerator<string[][]> {
  const scratch = new Scratch();
  try {
    const sources = await findSources(path, scratch);
    if (sources.length > 1) throw new FileFault('ambiguous_file', 'it holds several files or sheets. Give one.');
    const table = await openTable(sources[0], { isName });
    const places = columns.map((column, at) => placeOf(table, column, columns.length, at));
    const rated = withRating ? findColumn(table, RATING.map(plainName)) : -1;
    const cellsOf = (row: RawRow): string[] =>
      places.map((place, at) => idOf(table, row, place, columns[at])).concat(rated < 0 ? [] : ratingOf(row, rated));
    for await (const rows of table.rows()) if (rows.length > 0) yield rows.map(cellsOf);
  } catch (error) {
    throw error instanceof FileFault ? error.in(path === '-' ? 'standard input' : path) : error;
  } finally {
    await scratch.remove();
  }
}

/** The place of the column with the first of these names that the table has, or −1. */
function findColumn({ names }: Table, wanted: string[]): number {
  const places = wanted.map((name) => names.findIndex((other) => spellingsOf(other).includes(name)));
  return places.find((place) => place >= 0) ?? -1;
}

function placeOf(table: Table, column: Column, wanted: number, at: number): number {
  if (!table.hasHeader && table.names.length === wanted) return at;
  const place = findColumn(table, wanted === 1 ? [...NAMES[column], 'id'] : NAMES[column]);
  if (place >= 0) return place;
  throw new FileFault('unknown_format', `it has no column ${column}_id. Name the columns in its first line.`);
}

function idOf(table: Table, { cells, line, fault }: RawRow, place: number, column: Column): string {
  if (fault) throw new FileFault('bad_rows', `${fault}.`, line);
  if (table.delimiter !== null && cells.slice(table.names.length).some(Boolean)) {
    throw new FileFault(
      'bad_rows',
      `the row has more cells than there are columns. Quote an id that holds "${table.delimiter}".`,
      line,
    );
  }
  const id = cells[place] ?? '';
  const wrong = typeof id === 'string' || typeof id === 'number' ? idFault(id) : 'must be text';
  if (wrong) throw new FileFault('bad_rows', `${column}_id ${wrong}.`, line);
  return typeof id === 'string' ? id : JSON.stringify(id);
}

function ratingOf({ cells, line }: RawRow, place: number): string {
  const cell = cells[place] ?? '';
  if (cell === '') return '';
  const stars = typeof cell === 'string' ? Number(cell.replace(',', '.')) : cell;
  if (typeof stars === 'number' && isRating(stars)) return String(stars);
  throw new FileFault('bad_rows', `rating ${RATING_RULE}.`, line);
}
