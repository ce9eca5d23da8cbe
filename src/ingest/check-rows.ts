/** Reads a recognised file row by row through its layout. It needs no database. */
import { detached } from './cells/text.js';
import { Columns } from './columns.js';
import { FileFault, Rejection } from './faults.js';
import type { Context, Draft, Mention } from './layouts/layout.js';
import { MAX_ROWS } from './limits.js';
import type { CheckedOptions } from './options.js';
import type { RawRow } from './read/records.js';
import type { Recognised } from './recognise.js';
import { Row } from './row.js';
import { settle } from './settle.js';
import { Tally } from './tally.js';

export interface CheckedRow {
  raw: RawRow;
  outcome: Draft | Rejection;
  mention?: Mention;
}

export interface Watch {
  signal?: AbortSignal;
  /** Bytes of the file that have been read. */
  onRead?(bytes: number): void;
}

const MENTIONED = ['name', 'categories', 'brand', 'price'];

export async function* checkRows(
  file: Recognised,
  options: CheckedOptions,
  watch: Watch,
): AsyncGenerator<CheckedRow[]> {
  const { table, layout, conventions } = file;
  const quotes = layout.quotes !== false || table.delimiter !== '\t' || table.beginsWithQuote;
  async function* allRows(onRead?: Watch['onRead']): AsyncGenerator<RawRow[]> {
    let known = 0;
    for await (const batch of table.rows({ quotes, onRead })) {
      watch.signal?.throwIfAborted();
      if (table.delimiter === null && table.names.length > known) addLateColumns(file);
      known = table.names.length;
      yield batch;
    }
  }
  const context: Context = { notes: await takeNotes(file, allRows), type: options.type };
  const row = new Row(conventions);
  const shapeFault = shapeChecker(file);
  const carry = carrier(file);
  let count = 0;
  for await (const batch of allRows(watch.onRead)) {
    if ((count += batch.length) > MAX_ROWS)
      throw new FileFault('file_too_large', `it has over ${MAX_ROWS} rows. Split it.`);
    await settle(file, batch, allRows);
    const mentions = layout.mention && MENTIONED.some((field) => conventions.places.has(field));
    const checked = batch.map((raw): CheckedRow => {
      const fault = shapeFault(raw);
      if (fault) return { raw, outcome: fault };
      const draft = layout.read(row.moveTo(carry(raw.cells), raw.line), context);
      const outcome = row.rejection ?? draft ?? new Rejection('the row cannot be read');
      return { raw, outcome, mention: mentions ? layout.mention?.(row) : undefined };
    });
    conventions.scale.check(false);
    yield checked;
  }
  conventions.scale.check(true);
}

/** Records name their own fields, and an optional one may first appear anywhere. Fields keep the columns they have. */
function addLateColumns({ table, layout, mapped, conventions }: Recognised): void {
  conventions.places = new Columns(table.names).placesFor(layout, new Map([...mapped, ...conventions.places]));
}

async function takeNotes(
  { layout, conventions }: Recognised,
  allRows: () => AsyncIterable<RawRow[]>,
): Promise<Context['notes']> {
  const notes: Context['notes'] = new Map();
  if (!layout.note) return notes;
  const row = new Row({ ...conventions, warnings: new Tally() });
  for await (const batch of allRows()) {
    for (const { cells, line, fault } of batch) {
      const note = fault ? null : layout.note(row.moveTo(cells, line));
      if (note && !notes.has(note[0])) notes.set(detached(note[0]), { line, text: detached(note[1]) });
    }
  }
  return notes;
}

const TOO_LONG = new Rejection('the row has more cells than there are columns: a separator may lack its quotes');
const TOO_SHORT = new Rejection('the row has fewer cells than there are columns: it may be cut short');
const HEADER_AGAIN = new Rejection('the row repeats the header', true);
const TOTAL = new Rejection("the row is a spreadsheet's total", true);

function isTotal(cells: unknown[]): boolean {
  const isFigure = (cell: unknown): boolean => !/\p{L}/u.test(String(cell));
  return (
    cells.includes('') && /^((grand )?totals?|summe|sum):?$/i.test(String(cells[0])) && cells.slice(1).every(isFigure)
  );
}

/** Cells that have slipped into other columns would be read as what they are not. */
function shapeChecker({ table, source, conventions }: Recognised): (row: RawRow) => Rejection | undefined {
  const { names, delimiter, hasHeader, sample } = table;
  const width = names.findLastIndex(Boolean) + 1;
  // Some programs leave out the empty cells at a row's end, and then do so in every row.
  const writesEmptyEnds = !source.sheet && sample.some(({ cells }) => cells[width - 1] === '');
  return ({ cells, fault, line }) => {
    if (fault) return new Rejection(fault);
    if (delimiter === null) return undefined;
    if (hasHeader && cells[0] === names[0] && names.every((name, at) => cells[at] === name)) return HEADER_AGAIN;
    if (!conventions.verbatim && isTotal(cells)) return TOTAL;
    if (cells.length === width || source.sheet) return undefined;
    if (cells.length > width) {
      if (cells.slice(names.length).some(Boolean)) return TOO_LONG;
      if (cells.slice(width).some(Boolean))
        conventions.warnings.add('Cells in a last column without a name were not read', line);
      return undefined;
    }
    if (writesEmptyEnds || cells.length === 1) return TOO_SHORT;
    conventions.warnings.add('Rows that end early were read as if their last cells were empty', line);
    return undefined;
  };
}

/** Fills a line's blanks from the line before it, where both are of one order. */
function carrier({ layout, conventions }: Recognised): (cells: unknown[]) => unknown[] {
  const order = conventions.places.get('order');
  const columns = (layout.carried ?? []).flatMap((field) => conventions.places.get(field) ?? []);
  if (order === undefined || columns.length === 0) return (cells) => cells;
  let previous: unknown[] = [];
  return (cells) => {
    const filled = cells[order] && cells[order] === previous[order] ? [...cells] : cells;
    if (filled !== cells)
      for (const column of columns) if ((filled[column] ?? '') === '') filled[column] = previous[column];
    return (previous = filled);
  };
}
