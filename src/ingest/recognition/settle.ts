/** Settles what one cell leaves open (03/04/2026, or 1,299) by the rest of its file, or stops and names the flag. */
import { orderShownBy, type DateOrder } from '../cells/dates.js';
import { markShownBy, type DecimalMark } from '../cells/numbers.js';
import { FileFault, type Question } from '../faults.js';
import type { RawRow } from '../read/records.js';
import type { Recognised } from './recognise.js';

type Rows = () => AsyncIterable<RawRow[]>;
interface Witness {
  line: number;
  text: string;
}

/** Reads the whole file once more at the first batch that needs it, which most files never do. */
export async function settle(file: Recognised, batch: RawRow[], allRows: Rows): Promise<void> {
  const { conventions } = file;
  const columnsOf = (fields: string[]): number[] => fields.flatMap((field) => conventions.places.get(field) ?? []);
  const times = columnsOf(['time']);
  if (conventions.dateOrder === undefined && witnessesIn(batch, times, dateShows).size > 0) {
    conventions.dateOrder = dateOrder(await witnessesInFile(allRows, times, dateShows), file);
  }
  const others = columnsOf(['createdAt', 'updatedAt', 'saleFrom', 'saleUntil']);
  if (conventions.dateOrder === undefined && !file.datesSeen && witnessesIn(batch, others, dateShows).size > 0) {
    // A row can do without these, so where they stay open they are left out.
    const seen = await witnessesInFile(allRows, [...times, ...others], dateShows);
    if (seen.has('dmy') !== seen.has('mdy')) conventions.dateOrder = seen.has('dmy') ? 'dmy' : 'mdy';
    else if (!seen.has('dmy') && /^\d+\./.test(seen.get('either')?.text ?? ''))
      conventions.dateOrder = dateOrder(seen, file);
    else if (!seen.has('dmy')) conventions.dateOrder = file.layout.dateOrder;
    file.datesSeen = true;
  }
  const prices = conventions.verbatim ? [] : columnsOf(['price', 'salePrice', 'lineTotal']);
  if (conventions.decimalMark === undefined && witnessesIn(batch, prices, markShownBy).has('either')) {
    conventions.decimalMark = decimalMark(await witnessesInFile(allRows, prices, markShownBy), file);
  }
}

/** Spares Unix and ISO times the closer look. */
function dateShows(text: string): DateOrder | 'either' | undefined {
  return /^\d{3}/.test(text) ? undefined : orderShownBy(text);
}

const dateQuestion = (date: string): Question => ({
  text: `What comes first in the date "${date}"?`,
  answers: [
    { label: 'The day', options: { dateFormat: 'dmy' } },
    { label: 'The month', options: { dateFormat: 'mdy' } },
  ],
});

function dateOrder(seen: Map<string, Witness>, { remarks, layout }: Recognised): DateOrder {
  const [dayFirst, monthFirst, either] = [seen.get('dmy'), seen.get('mdy'), seen.get('either')];
  const flags = 'Give --date-format dmy or --date-format mdy';
  if (dayFirst && monthFirst) {
    const message = `"${dayFirst.text}" has the day first, and "${monthFirst.text}" on line ${monthFirst.line} the month.`;
    throw new FileFault(
      'ambiguous_file',
      `${message} ${flags}; rows in the other order are then rejected.`,
      dayFirst.line,
      dateQuestion(dayFirst.text),
    );
  }
  if (!either || dayFirst || monthFirst) return monthFirst ? 'mdy' : 'dmy';
  if (layout.dateOrder && !/^\d+\./.test(either.text)) return layout.dateOrder;
  if (/^\d+\./.test(either.text)) {
    remarks.add('Dates with points were read as day.month.year; if not, give --date-format.');
    return 'dmy';
  }
  const message = `"${either.text}" may have the day or the month first, and no other date tells. ${flags}.`;
  throw new FileFault('ambiguous_file', message, either.line, dateQuestion(either.text));
}

function decimalMark(seen: Map<string, Witness>, { table }: Recognised): DecimalMark {
  if (seen.has('point') !== seen.has('comma')) return seen.has('point') ? 'point' : 'comma';
  const { text = '', line } = seen.get('either') ?? {};
  if (/[$£]/.test(text) || table.syntax === 'xlsx') return 'point';
  const message = `the price "${text}" may have decimals or thousands. Give --decimal-mark point or --decimal-mark comma.`;
  throw new FileFault('ambiguous_file', message, line, {
    text: `How is the price "${text}" written?`,
    answers: [
      { label: 'With a decimal point, as in 1,299.50', options: { decimalMark: 'point' } },
      { label: 'With a decimal comma, as in 1.299,50', options: { decimalMark: 'comma' } },
    ],
  });
}

type Shows = (text: string) => string | undefined;

/** The first cell that shows each thing. */
function witnessesIn(
  rows: RawRow[],
  columns: number[],
  shows: Shows,
  seen = new Map<string, Witness>(),
): Map<string, Witness> {
  for (const column of columns) {
    for (const { cells, line } of rows) {
      const text = cells[column];
      if (typeof text !== 'string') continue;
      const shown = shows(text.trim());
      if (shown !== undefined && !seen.has(shown)) seen.set(shown, { line, text });
    }
  }
  return seen;
}

async function witnessesInFile(allRows: Rows, columns: number[], shows: Shows): Promise<Map<string, Witness>> {
  const seen = new Map<string, Witness>();
  for await (const rows of allRows()) witnessesIn(rows, columns, shows, seen);
  return seen;
}
