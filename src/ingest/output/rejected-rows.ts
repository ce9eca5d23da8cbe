import { csvLine } from './csv-output.js';
import type { RawRow } from '../read/records.js';
import type { Recognised } from '../recognise.js';

export interface RejectedRow {
  file: string;
  line: number;
  reason: string;
  /** The row's cells, as a line of CSV or as a JSON object. */
  content: string;
  /** Whose row it is, where that can be read. An erasure finds it by this. */
  userId?: string;
}

export const REJECTED_COLUMNS = ['file', 'line', 'reason', 'row'];

export function rejectedRow(
  { source, table }: Recognised,
  { line, cells, fault }: RawRow,
  reason: string,
  userId?: string | null,
): RejectedRow {
  let content: string;
  if (fault) content = String(cells[0]);
  else if (table.delimiter !== null) content = csvLine(cells.map(String)).trimEnd();
  else content = jsonOf(Object.fromEntries(cells.flatMap((cell, place) => [[table.names[place], cell]])));
  return { file: source.name, line, reason, content, userId: userId ?? undefined };
}

function jsonOf(record: object): string {
  try {
    return JSON.stringify(record);
  } catch {
    return '(nested too deeply to be shown)';
  }
}
