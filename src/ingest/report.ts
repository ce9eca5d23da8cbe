import { storable } from './cells/text.js';
import type { Guess } from './guesses.js';
import type { Layout } from './layouts/layout.js';
import type { Recognised } from './recognition/recognise.js';
import type { Tallied } from './tally.js';

/** How a file was read. It quotes only the words of its guesses, so it holds nothing personal. */
export interface Reading {
  file: string;
  /** The layout's name, as `--format` takes it. */
  format: string;
  /** Such as `CSV` or `JSON Lines`. */
  syntax: string;
  kind: Layout['kind'];
  /** Field → the column that it was read from. */
  columns: Record<string, string>;
  unreadColumns: string[];
  warnings: string[];
  /** What was decided by a word or a name. */
  guesses: Guess[];
}

/** `rows` is the sum of `imported`, `duplicates`, `rejected` and `leftOut`. */
export interface FileReport extends Reading {
  rows: number;
  /** Rows that added or changed something. */
  imported: number;
  /** Rows that changed nothing: already stored, outdone by a later row, or a variant folded into its product. */
  duplicates: number;
  /** Rows with a fault. */
  rejected: number;
  reasons: Tallied[];
  /** Sound rows that are no purchase, product or review, such as fees and the lines of cancelled orders. */
  leftOut: number;
  leftOutReasons: Tallied[];
}

export interface ImportReport {
  files: FileReport[];
  /** What lay beside the data in a folder, an archive or a workbook. */
  skipped: { file: string; reason: string }[];
  /** With `replace`, the items that became unavailable because the files lack them. */
  retired?: number;
}

export function readingOf({ source, table, layout, conventions, remarks }: Recognised): Reading {
  const read = [...conventions.places.values()];
  const counted = ({ reason, count, firstLine }: Tallied): string =>
    `${reason} (${count === 1 ? 'line' : `${count.toLocaleString('en-US')} times, first on line`} ${firstLine}).`;
  const nameOf = (place: number): string => storable(table.names[place].slice(0, 100));
  return {
    file: source.name,
    format: layout.name,
    syntax: table.syntax,
    kind: layout.kind,
    columns: Object.fromEntries([...conventions.places].map(([field, place]) => [field, nameOf(place)])),
    unreadColumns: table.names.flatMap((name, place) => (name === '' || read.includes(place) ? [] : [nameOf(place)])),
    warnings: [...remarks, ...conventions.warnings.list().map(counted)],
    guesses: conventions.guesses.list(),
  };
}
