/** Reads a recognised file row by row through its layout. It needs no database. */
import type { OrderEntry } from '../store/imports/entries.js';
import { Columns } from './recognition/columns.js';
import { FileFault, Rejection } from './faults.js';
import type { Context, Draft, Mention } from './layouts/layout.js';
import { MAX_ROWS } from './limits.js';
import { splitPlainly } from './output/rejected-rows.js';
import { isTotal, type RawRow } from './read/records.js';
import { contextOf, quietly, type Recognised } from './recognition/recognise.js';
import { Row, type Flaw } from './row.js';
import { settle } from './recognition/settle.js';

export interface CheckedRow {
  raw: RawRow;
  outcome: Draft | Rejection;
  mention?: Mention;
  /** What the row says of its order as a whole. */
  order?: OrderEntry;
  /** What it said, where its outcome is that no product was found for it. */
  draft?: Draft;
  /** What the row was stored without. */
  flaws?: Flaw[];
  /** The order or the product that it shares with other rows. */
  family?: string | null;
  /** Whose row it is, for one that is rejected. */
  userId?: string | null;
  /** The e-mail address that stands beside its customer's id. */
  address?: string;
}

export interface Watch {
  signal?: AbortSignal;
  /** Each pass over the file ends at the batch that reaches one of these. */
  bound?: { rows: number; bytes: number; onReached(): void };
  /** Every row is to say whose it is, and not only the faulty ones. */
  namesUsers?: boolean;
  /** Bytes of the file that have been read. */
  onRead?(bytes: number): void;
}

const MENTIONED = ['name', 'categories', 'brand', 'price'];
const OF_THE_ORDER = ['status', 'payment', 'cancelled', 'currency', 'updatedAt', 'test', 'renewal'];

export async function* checkRows(file: Recognised, watch: Watch): AsyncGenerator<CheckedRow[]> {
  const { table, layout, conventions } = file;
  const quotes = layout.quotes !== false || table.delimiter !== '\t' || table.beginsWithQuote;
  let known = table.names.length;
  async function* allRows(onRead?: Watch['onRead']): AsyncGenerator<RawRow[]> {
    let [rows, bytes] = [0, 0];
    const noteRead = (read: number): void => {
      bytes = read;
      onRead?.(read);
    };
    for await (const batch of table.rows({ quotes, onRead: noteRead })) {
      if (watch.bound && rows > 0 && batch.length > 0 && (rows >= watch.bound.rows || bytes >= watch.bound.bytes))
        return watch.bound.onReached();
      rows += batch.length;
      watch.signal?.throwIfAborted();
      if (table.delimiter === null && table.names.length > known) addLateColumns(file, known);
      known = table.names.length;
      yield batch;
    }
  }
  const context = contextOf(file.options);
  await survey(file, context, allRows);
  const row = new Row(conventions);
  const again = new Row(quietly(conventions));
  const shapeFault = shapeChecker(file);
  const carry = carrier(file);
  let count = 0;
  for await (const batch of allRows(watch.onRead)) {
    if ((count += batch.length) > MAX_ROWS)
      throw new FileFault('file_too_large', `it has over ${MAX_ROWS} rows. Split it.`);
    await settle(file, batch, allRows);
    const mentions = layout.mention && MENTIONED.some((field) => conventions.places.has(field));
    const orders = layout.order && (layout.surveys ?? OF_THE_ORDER.some((field) => conventions.places.has(field)));
    const hasAddresses = conventions.places.has('user') && conventions.places.has('email');
    const checked = batch.map((raw): CheckedRow => {
      const fault = shapeFault(raw);
      if (fault) {
        again.moveTo(raw.fault ? splitPlainly(raw, table) : raw.cells, raw.line);
        return { raw, outcome: fault, family: again.id('order'), userId: again.user() };
      }
      const draft = layout.read(row.moveTo(carry(raw.cells), raw.line), context);
      const outcome = row.rejection ?? draft ?? new Rejection('the row cannot be read');
      const mention = mentions ? layout.mention?.(row) : undefined;
      const order = orders ? layout.order?.(row, context) : undefined;
      if (outcome instanceof Rejection || watch.namesUsers) {
        again.moveTo(row.cells, raw.line);
        return {
          raw,
          outcome,
          mention,
          order,
          flaws: row.flaws,
          family: again.id('order') ?? familyOf(outcome, file),
          userId: again.user(),
        };
      }
      const address = hasAddresses && 'userId' in outcome && outcome.userId ? row.addressOf(outcome.userId) : undefined;
      return { raw, outcome, mention, order, flaws: row.flaws, family: familyOf(outcome, file), address };
    });
    conventions.scale.check(false);
    yield checked;
  }
  conventions.scale.check(true);
}

function familyOf(outcome: Draft | Rejection, { layout }: Recognised): string | null {
  if (outcome instanceof Rejection) return null;
  if (outcome.kind === 'item') return layout.surveys?.length ? outcome.itemId : null;
  return outcome.kind === 'event' && outcome.type === 'purchase' ? outcome.orderId : null;
}

/** Records name their own fields, and an optional one may first appear anywhere. Fields keep the columns they have. */
function addLateColumns({ table, layout, mapped, conventions }: Recognised, known: number): void {
  const { places } = conventions;
  const late = new Columns(table.names.map((name, place) => (place < known ? '' : name)));
  for (const [field, place] of late.placesFor(layout, new Map([...mapped, ...places]))) places.set(field, place);
}

async function survey(file: Recognised, { notes }: Context, allRows: () => AsyncIterable<RawRow[]>): Promise<void> {
  for (const note of file.layout.surveys ?? []) {
    const shapeFault = shapeChecker({ ...file, conventions: quietly(file.conventions) });
    for await (const batch of allRows()) {
      await settle(file, batch, allRows);
      const row = new Row(quietly(file.conventions));
      for (const raw of batch) if (!shapeFault(raw)) note(row.moveTo(raw.cells, raw.line), notes);
    }
    notes.previous = null;
    notes.titles.clear();
  }
}

const TOO_LONG = new Rejection('the row has more cells than there are columns: a separator may lack its quotes');
const TOO_SHORT = new Rejection('the row has fewer cells than there are columns: it may be cut short');
const HEADER_AGAIN = new Rejection('the row repeats the header', true);
const TOTAL = new Rejection("the row is a spreadsheet's total", true);

/** Cells that have slipped into other columns would be read as what they are not. */
function shapeChecker({ table, source, layout, conventions }: Recognised): (row: RawRow) => Rejection | undefined {
  const { names, delimiter, hasHeader, sample } = table;
  const width = names.findLastIndex(Boolean) + 1;
  // Some programs leave out the empty cells at a row's end, and then do so in every row.
  const writesEmptyEnds = !source.sheet && sample.some(({ cells }) => cells[width - 1] === '');
  const enough = (conventions.places.get(layout.endsAfter ?? '') ?? Infinity) + 1;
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
    if (cells.length >= enough) return undefined;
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
