import { csvLine, type OutputRow } from './csv-output.js';
import type { Table } from '../read/table.js';
import type { RawRow } from '../read/records.js';
import type { Recognised } from '../recognition/recognise.js';

export interface RejectedRow {
  file: string;
  line: number;
  reason: string;
  /** The row's cells, as a line of CSV or as a JSON object. */
  content: string;
  /** The same, one for each of the file's columns, which `names` has. */
  cells: string[];
  names: string[];
  /** Whose row it is, where that can be read. An erasure finds it by this. */
  userId?: string;
}

export const REJECTED_COLUMNS = ['file', 'line', 'reason', 'row'];

export function rejectedRow(
  { source, table }: Recognised,
  raw: RawRow,
  reason: string,
  userId?: string | null,
): RejectedRow {
  const { line, cells, fault } = raw;
  let content: string;
  if (fault) content = String(cells[0]);
  else if (table.delimiter !== null) content = csvLine(cells.map(String)).trimEnd();
  else content = jsonOf(Object.fromEntries(cells.flatMap((cell, place) => [[table.names[place], cell]])));
  const texts = Array.from(fault ? splitPlainly(raw, table) : cells, (cell) =>
    typeof cell === 'string' ? cell : cell == null ? '' : jsonOf(cell),
  );
  return { file: source.name, line, reason, content, cells: texts, names: table.names, userId: userId ?? undefined };
}

/** The cells of a row whose quotes are broken. */
export const splitPlainly = ({ cells: [text] }: RawRow, { delimiter }: Table): string[] =>
  delimiter === null ? [] : String(text).split(delimiter);

/** Our own four columns, and after them those of the files, of which several may share a name. */
export class RejectedColumns {
  private readonly shared: string[] = [];
  private readonly places = new Map<string, number[]>();

  constructor(files: Map<string, string[]>) {
    for (const [file, names] of files) {
      const taken = new Set<number>();
      for (const name of names) {
        const place = this.shared.findIndex((other, at) => other === name && !taken.has(at));
        taken.add(place >= 0 ? place : this.shared.push(name) - 1);
      }
      this.places.set(file, [...taken]);
    }
  }

  get names(): string[] {
    return [...REJECTED_COLUMNS, ...this.shared];
  }

  /** A row with too many cells still has them. */
  rowOf(file: string, line: number, reason: string, content: string | null, cells: string[] | null): OutputRow {
    const places = this.places.get(file) ?? [];
    const spread = this.shared.map(() => '');
    places.forEach((place, at) => (spread[place] = cells?.[at] ?? ''));
    return [file, line, reason, content, ...spread, ...(cells?.slice(places.length).filter(Boolean) ?? [])];
  }
}

function jsonOf(record: unknown): string {
  try {
    return JSON.stringify(record);
  } catch {
    return '(nested too deeply to be shown)';
  }
}
