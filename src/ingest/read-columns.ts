/** Reads a file of user ids, item ids or pairs of them, in any syntax that `import` reads. */
import { FileFault } from './faults.js';
import { idFault } from './fields.js';
import { ITEM, ITEM_OR_NAME, SKU, USER } from './layouts/names.js';
import { plainName, spellingsOf, type RawRow } from './read/records.js';
import { Scratch } from './read/scratch.js';
import { findSources } from './read/sources.js';
import { openTable, type Table } from './read/table.js';

type Column = 'user' | 'item';

const NAMES = { user: USER.map(plainName), item: [...ITEM, ...ITEM_OR_NAME, ...SKU].map(plainName) };
const isName = (plain: string): boolean => plain === 'id' || NAMES.user.includes(plain) || NAMES.item.includes(plain);

/** Batches of rows, each with one id for each of `columns`. A file with just those columns needs no header. */
export async function* readColumns(path: string, columns: Column[]): AsyncGenerator<string[][]> {
  const scratch = new Scratch();
  try {
    const sources = await findSources(path, scratch);
    if (sources.length > 1) throw new FileFault('ambiguous_file', 'it holds several files or sheets. Give one.');
    const table = await openTable(sources[0], { isName });
    const places = columns.map((column, at) => placeOf(table, column, columns.length, at));
    for await (const rows of table.rows()) {
      if (rows.length > 0) yield rows.map((row) => places.map((place, at) => idOf(table, row, place, columns[at])));
    }
  } catch (error) {
    throw error instanceof FileFault ? error.in(path === '-' ? 'standard input' : path) : error;
  } finally {
    await scratch.remove();
  }
}

function placeOf({ names, hasHeader }: Table, column: Column, wanted: number, at: number): number {
  if (!hasHeader && names.length === wanted) return at;
  for (const name of wanted === 1 ? [...NAMES[column], 'id'] : NAMES[column]) {
    const place = names.findIndex((other) => spellingsOf(other).includes(name));
    if (place >= 0) return place;
  }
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
