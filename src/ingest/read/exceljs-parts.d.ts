/** The steps of exceljs' streaming reader, which its own types leave out. */
declare module 'exceljs/lib/stream/xlsx/workbook-reader.js' {
  import type { Readable } from 'node:stream';
  import type { Row } from 'exceljs';

  export default class WorkbookReader {
    constructor(input: undefined, options: { styles: 'cache' });
    model: { sheets?: { name: string; rId: string; state?: string }[] };
    workbookRels: { Id: string; Target: string }[];
    _parseRels(xml: Readable): Promise<void>;
    _parseWorkbook(xml: Readable): Promise<void>;
    _parseStyles(xml: Readable): Promise<void>;
    _parseSharedStrings(xml: Readable): AsyncGenerator<never>;
    _parseWorksheet(xml: Readable, id: string): Iterable<{ value: AsyncIterable<Row> }>;
  }
}
