/**
 * Writes a workbook's sheets out as CSV, so that they are recognised like any other table. We feed exceljs' streaming
 * reader part by part: left to itself, it depends on the parts' order in the archive, and it garbles a character that
 * straddles two chunks.
 */
import { Readable } from 'node:stream';
import type { CellValue, Row } from 'exceljs';
import WorkbookReader from 'exceljs/lib/stream/xlsx/workbook-reader.js';
import { csvLine, type OutputCell } from '../csv-output.js';
import { FileFault } from '../faults.js';
import { formatBytes, MAX_WORKBOOK_BYTES, MAX_WORKBOOK_TEXT_BYTES } from '../limits.js';
import type { PackedFile } from './zip.js';

const LAST_ROW = 2 ** 20;

export async function* sheetsOf(
  files: Map<string, PackedFile>,
): AsyncGenerator<{ name: string; csv: AsyncIterable<string> }> {
  const xml = (path: string, limit = MAX_WORKBOOK_TEXT_BYTES): Readable => {
    const file = files.get(path);
    if (!file) throw new Error(`it has no ${path}`);
    if (file.size > limit) {
      throw new FileFault('file_too_large', `its ${path} unpacks to more than ${formatBytes(limit)}. Save it as CSV.`);
    }
    return Readable.from(file.read(), { objectMode: false }).setEncoding('utf8');
  };
  const reader = new WorkbookReader(undefined, { styles: 'cache' });
  try {
    await reader._parseRels(xml('xl/_rels/workbook.xml.rels'));
    await reader._parseWorkbook(xml('xl/workbook.xml'));
    if (files.has('xl/styles.xml')) await reader._parseStyles(xml('xl/styles.xml'));
    if (files.has('xl/sharedStrings.xml')) await reader._parseSharedStrings(xml('xl/sharedStrings.xml')).next();
    for (const { name, rId, state = 'visible' } of reader.model.sheets ?? []) {
      const part = /worksheets\/[^/]+$/.exec(reader.workbookRels.find(({ Id }) => Id === rId)?.Target ?? '');
      if (!part || state !== 'visible') continue;
      const [sheet] = reader._parseWorksheet(xml(`xl/${part[0]}`, MAX_WORKBOOK_BYTES), rId);
      yield { name, csv: linesOf(sheet.value) };
    }
  } catch (error) {
    damaged(error);
  }
}

async function* linesOf(rows: AsyncIterable<Row>): AsyncGenerator<string> {
  let text = '';
  let number = 0;
  try {
    for await (const row of rows) {
      const cells = Array.from({ length: row.cellCount }, (_, column) => plainValue(row.findCell(column + 1)?.value));
      // Rows that the sheet leaves out stay as empty lines, so that a line's number is its row's.
      text += '\n'.repeat(Math.max(0, Math.min(row.number, LAST_ROW) - number - 1)) + csvLine(cells);
      number = row.number;
      if (text.length < 1 << 16) continue;
      yield text;
      text = '';
    }
  } catch (error) {
    damaged(error);
  }
  yield text;
}

function plainValue(value: CellValue): OutputCell {
  if (value === null || value === undefined) return null;
  // A spreadsheet keeps 15 digits: write a longer number as it shows it, so that the damage is noticed.
  if (typeof value === 'number') return Math.abs(value) < 1e15 ? value : value.toExponential().toUpperCase();
  if (typeof value === 'string') return value.trim();
  if (typeof value === 'boolean') return value;
  if (value instanceof Date) return value.toJSON();
  if ('richText' in value) return plainValue(value.richText.map(({ text }) => text).join(''));
  if ('error' in value) return value.error;
  return plainValue('text' in value ? value.text : value.result);
}

function damaged(error: unknown): never {
  if (error instanceof FileFault) throw error;
  const cause = error instanceof Error ? error.message : String(error);
  throw new FileFault('unreadable_file', `the workbook cannot be read (${cause}). Save it again, or as CSV.`);
}
