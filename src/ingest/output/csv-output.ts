/** Rows to a file or to standard output, as CSV that is safe to open in a spreadsheet, or as JSON Lines. */
import { randomBytes } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import { lstat, rename, rm } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { ShopError } from '../../domain.js';
import { guardFormula } from './formula-guard.js';

/** A list is written as JSON, in CSV too, since its entries may hold any separator. */
export type OutputCell = string | number | boolean | null | readonly string[] | readonly number[];
export type OutputRow = readonly OutputCell[];
export type OutputFormat = 'csv' | 'jsonl';
type Batches = AsyncIterable<readonly OutputRow[]> | Iterable<readonly OutputRow[]>;

/** Quotes also keep spaces at either end, which readers drop otherwise, and separators that they might guess. */
const NEEDS_QUOTES = /[",;\t\r\n]|^\s|\s$/;

export function csvCell(cell: OutputCell): string {
  if (cell === null) return '';
  if (typeof cell === 'number' || typeof cell === 'boolean') return String(cell);
  const text = typeof cell === 'string' ? guardFormula(cell) : JSON.stringify(cell);
  return NEEDS_QUOTES.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function csvLine(row: OutputRow): string {
  return `${row.map(csvCell).join(',')}\n`;
}

function jsonLine(columns: readonly string[], row: OutputRow): string {
  return `${JSON.stringify(Object.fromEntries(columns.map((name, at) => [name, row[at]])))}\n`;
}

/** The text of a whole file, a batch of rows at a time. */
export async function* formatRows(
  format: OutputFormat,
  columns: readonly string[],
  batches: Batches,
): AsyncGenerator<string> {
  if (format === 'csv') yield csvLine(columns);
  for await (const rows of batches) {
    yield rows.map((row) => (format === 'csv' ? csvLine(row) : jsonLine(columns, row))).join('');
  }
}

/**
 * Writes batches of rows to the file `out`, or to standard output without one. The name settles the format: `.jsonl`,
 * `.ndjson` and `.json` give JSON Lines, all others CSV, and a further `.gz` compresses. A file appears only once it
 * is whole, so a failure leaves an earlier one of that name as it was.
 */
export async function writeRows(
  out: string | undefined,
  columns: readonly string[],
  batches: Batches,
  options: { signal?: AbortSignal; format?: OutputFormat } = {},
): Promise<void> {
  const { signal, format = /\.(jsonl|ndjson|json)(\.gz)?$/i.test(out ?? '') ? 'jsonl' : 'csv' } = options;
  const text = formatRows(format, columns, batches);
  if (out === undefined || out === '-') return pipeline(text, process.stdout, { signal, end: false });

  // A rename would replace a link, a pipe or /dev/stdout instead of writing to it.
  const inPlace = (await lstat(out).catch(() => undefined))?.isFile() === false;
  const path = inPlace ? out : `${out}.${randomBytes(4).toString('hex')}.part`;
  const file = createWriteStream(path);
  try {
    await (/\.gz$/i.test(out) ? pipeline(text, createGzip(), file, { signal }) : pipeline(text, file, { signal }));
    if (!inPlace) await rename(path, out);
  } catch (error) {
    if (!inPlace) await rm(path, { force: true }).catch(() => undefined);
    if (!isFileError(error)) throw error;
    throw new ShopError('cannot_write', `Cannot write ${out}: ${error.message.split(',')[0]}.`, { cause: error });
  }
}

function isFileError(error: unknown): error is Error {
  return (
    error instanceof Error &&
    'syscall' in error &&
    (error.syscall === 'open' || ('code' in error && error.code === 'ENOSPC'))
  );
}
