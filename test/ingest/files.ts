/** Makes files, and reads them without a database. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { crc32, deflateRawSync } from 'node:zlib';
import ExcelJS from 'exceljs';
import { ShopError } from '../../src/domain.js';
import type { ImportOptions } from '../../src/ingest/options.js';
import { previewFiles, type Preview } from '../../src/ingest/preview.js';
import { createTestFolder } from '../support/folder.js';

export type Content = string | Uint8Array;

export const fixture = (name: string): string => fileURLToPath(new URL(`fixtures/${name}`, import.meta.url));

export const lines = (...rows: string[]): string => `${rows.join('\n')}\n`;

export const repeated = (count: number, row: (at: number) => string): string =>
  Array.from({ length: count }, (_, at) => `${row(at)}\n`).join('');

/** The default name says nothing of the format. */
export function saved(content: Content, name = 'data'): string {
  const path = join(createTestFolder(), name);
  writeFileSync(path, content);
  return path;
}

export async function preview(content: Content, options: ImportOptions = {}): Promise<Preview> {
  const { files, unreadable } = await previewFiles([saved(content)], options);
  const [problem] = [...files, ...unreadable].flatMap(({ problem }) => problem ?? []);
  if (problem) throw new ShopError(problem.code, problem.reason);
  return files[0];
}

export async function workbook(sheets: Record<string, ExcelJS.CellValue[][]>): Promise<Buffer> {
  const book = new ExcelJS.Workbook();
  for (const [name, rows] of Object.entries(sheets)) book.addWorksheet(name).addRows(rows);
  return Buffer.from(await book.xlsx.writeBuffer());
}

/** A zip archive, by section 4.3 of PKWARE's APPNOTE. `statedSize` stands in for each file's true size. */
export function zip(files: Record<string, Content>, statedSize?: number): Buffer {
  const words = (...values: number[]): Buffer => Buffer.from(Uint16Array.from(values).buffer);
  const longs = (...values: number[]): Buffer => Buffer.from(Uint32Array.from(values).buffer);
  const entries: Buffer[] = [];
  const directory: Buffer[] = [];
  let offset = 0;
  for (const [path, content] of Object.entries(files)) {
    const [name, bytes, packed] = [Buffer.from(path), Buffer.from(content), deflateRawSync(content)];
    const sizes = longs(crc32(bytes), packed.length, statedSize ?? bytes.length);
    const described = Buffer.concat([words(20, 0x800, 8, 0, 0x21), sizes, words(name.length, 0)]);
    directory.push(Buffer.concat([longs(0x02014b50), words(20), described, words(0, 0, 0), longs(0, offset), name]));
    const entry = Buffer.concat([longs(0x04034b50), described, name, packed]);
    entries.push(entry);
    offset += entry.length;
  }
  const listing = Buffer.concat(directory);
  const end = [longs(0x06054b50), words(0, 0, entries.length, entries.length), longs(listing.length, offset), words(0)];
  return Buffer.concat([...entries, listing, ...end]);
}
