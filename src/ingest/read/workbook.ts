/** Writes a workbook's sheets out as CSV, so that they are recognised like any other table. The format is ECMA-376's. */
import { posix } from 'node:path';
import { FileFault } from '../faults.js';
import { formatBytes, MAX_WORKBOOK_BYTES, MAX_WORKBOOK_TEXT_BYTES } from '../limits.js';
import { decode } from './decode.js';
import type { Text } from './records.js';
import { linesOf, RichText, type Book } from './sheet.js';
import { readXml } from './xml.js';
import type { PackedFile } from './zip.js';

/** The built-in number formats of dates and times, those of East Asia included. */
const DATE_FORMATS = [
  [14, 22],
  [27, 36],
  [45, 47],
  [50, 58],
];

export async function* sheetsOf(
  files: Map<string, PackedFile>,
): AsyncGenerator<{ name: string; csv: AsyncIterable<string> }> {
  const part = (path: string, limit = MAX_WORKBOOK_TEXT_BYTES): Text => {
    const file = files.get(path);
    if (!file) throw new FileFault('unreadable_file', `the workbook has no ${path}. Save it again, or as CSV.`);
    if (file.size > limit) {
      throw new FileFault('file_too_large', `its ${path} unpacks to more than ${formatBytes(limit)}. Save it as CSV.`);
    }
    return decode(file.read(), {});
  };
  const parts = await readRelationships(part('xl/_rels/workbook.xml.rels'));
  const optional = (type: string): Text => {
    const path = [...parts.values()].find((related) => related.type === type)?.path ?? `xl/${type}.xml`;
    return files.has(path) ? part(path) : [];
  };
  const { sheets, from1904 } = await readContents(part('xl/workbook.xml'));
  const book: Book = {
    from1904,
    texts: await readTexts(optional('sharedStrings')),
    styles: await readStyles(optional('styles')),
    bytes: [...files.values()].reduce((sum, { size }) => sum + size, 0),
  };
  for (const { name, id } of sheets) {
    const related = parts.get(id);
    // Each part is read once, however many sheets name it.
    parts.delete(id);
    if (related?.type === 'worksheet') yield { name, csv: linesOf(part(related.path, MAX_WORKBOOK_BYTES), book) };
  }
}

async function readRelationships(xml: Text): Promise<Map<string, { type: string; path: string }>> {
  const ids = new Map<string, { id: string; type: string }>();
  await readXml(xml, {
    open(name, { Id: id = '', Type: type = '', Target: target = '' }) {
      if (name === 'Relationship') ids.set(posix.resolve('/xl', target).slice(1), { id, type: posix.basename(type) });
    },
  });
  return new Map([...ids].map(([path, { id, type }]) => [id, { type, path }]));
}

/** The visible sheets, and the year from which dates count. */
async function readContents(xml: Text): Promise<{ sheets: { name: string; id: string }[]; from1904: boolean }> {
  const sheets: { name: string; id: string }[] = [];
  let from1904 = false;
  await readXml(xml, {
    open(name, attributes) {
      if (name === 'workbookPr') from1904 ||= ['1', 'true'].includes(attributes.date1904 ?? '');
      if (name !== 'sheet' || (attributes.state ?? 'visible') !== 'visible') return;
      const id = Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1];
      sheets.push({ name: attributes.name ?? '', id: id ?? '' });
    },
  });
  return { sheets, from1904 };
}

async function readTexts(xml: Text): Promise<string[]> {
  const texts: string[] = [];
  const rich = new RichText();
  await readXml(xml, {
    open: (name) => rich.open(name),
    text: (text) => rich.text(text),
    close: (name) => (name === 'si' ? texts.push(rich.take()) : rich.close(name)),
  });
  return texts;
}

async function readStyles(xml: Text): Promise<Book['styles']> {
  const declared = new Map<number, string>();
  const formats: number[] = [];
  let within = '';
  await readXml(xml, {
    open(name, { numFmtId = '0', formatCode = '' }) {
      if (name === 'numFmts' || name === 'cellXfs') within = name;
      else if (name === 'numFmt' && within === 'numFmts') declared.set(Number(numFmtId), formatCode);
      else if (name === 'xf' && within === 'cellXfs') formats.push(Number(numFmtId));
    },
    close(name) {
      if (name === within) within = '';
    },
  });
  return formats.map((id) => {
    const format = declared.get(id);
    return {
      isDate:
        format === undefined ? DATE_FORMATS.some(([first, last]) => id >= first && id <= last) : showsDate(format),
      digits: /^0{2,40}$/.exec(format ?? '')?.[0].length ?? 0,
    };
  });
}

/** Quoted, escaped and bracketed parts of a format, as in `0.00 "days"` or `[Red]0`, are no placeholders. */
function showsDate(format: string): boolean {
  return /[dhmsy]/i.test(format.slice(0, 255).replace(/"[^"]{0,255}"|\[[^\]]{0,255}\]|[\\_*]./g, ''));
}
