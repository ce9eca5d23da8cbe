import fc from 'fast-check';
import { parquetWriteBuffer } from 'hyparquet-writer';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { NamedColumns } from '../../src/ingest/read/records.js';
import { readXmlRecords } from '../../src/ingest/read/xml-records.js';
import { preview, zip } from './files.js';

const feed = (...items: string[]): string =>
  `<rss xmlns:g="http://base.google.com/ns/1.0">\n<channel><title>Shop</title>\n${items.map((item) => `<item>${item}</item>\n`).join('')}</channel></rss>`;

describe('XML', () => {
  it('gives back any texts with their lines, however the file arrives, and notices any cut', async () => {
    const text = fc.string({ unit: fc.constantFrom(...'a<>&"é;]') });
    const parts = [fc.array(text, { minLength: 1 }), fc.integer({ min: 1, max: 40 }), fc.nat()] as const;
    const property = fc.asyncProperty(...parts, async (titles, length, cut) => {
      const escaped = titles.map((title) => title.replace(/[<&]/g, (mark) => `&#${mark.charCodeAt(0)};`));
      const xml = feed(...escaped.map((title) => `<title>${title}</title>`));
      const read = async (whole: string) => {
        const rows = [];
        const chunks = whole.match(new RegExp(`[^]{1,${length}}`, 'g')) ?? [];
        for await (const batch of readXmlRecords(chunks, new NamedColumns())) rows.push(...batch);
        return rows;
      };
      expect(await read(xml)).toEqual(titles.map((title, at) => ({ line: at + 3, cells: [title] })));
      await expect(read(xml.slice(0, cut % (xml.length - 1)))).rejects.toThrow(/cut short|no records/);
    });
    await fc.assert(property, { seed: 4, numRuns: 200 });
  });

  it("reads an Atom entry: Google's id over the feed's, a link's address, repeated types and unescaped HTML", async () => {
    const entry = `<id>tag:1</id><g:id>a</g:id><title>Cap</title><link href="https://example.com/a"/>
      <summary>Light.<br>Dries <b>fast</b>.</summary><g:image_link>i.jpg</g:image_link>
      <g:shipping><g:price>4 EUR</g:price></g:shipping><g:price>9,50 EUR</g:price>
      <g:product_type>Hats</g:product_type><g:product_type>Sale</g:product_type>`;
    expect((await preview(`<?xml version="1.0"?><feed><entry>${entry}</entry></feed>`)).firstRows).toMatchObject([
      {
        itemId: 'a',
        url: 'https://example.com/a',
        description: 'Light.\nDries fast.',
        price: 9.5,
        categories: ['Hats', 'Sale'],
      },
    ]);
  });

  it('reads the encoding that it declares', async () => {
    const xml = `<?xml version="1.0" encoding="windows-1251"?>${feed('<g:id>a</g:id><title>Шапка</title>')}`;
    expect((await preview(iconv.encode(xml, 'windows-1251'))).firstRows).toMatchObject([{ title: 'Шапка' }]);
  });

  it.each(
    [
      [`<!DOCTYPE rss [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]>${feed('<id>&b;</id>')}`, 'declares entities'],
      [feed(`<id>a</id>${'<x>'.repeat(100_000)}`), 'nested more than 64 deep'],
      [feed(`<id>a</id><title>${'x'.repeat(17 * 2 ** 20)}</title>`), 'longer than 16 MiB'],
      [feed(`<id>a</id>${`<x>${'x'.repeat(2 ** 20)}</x>`.repeat(17)}`), 'longer than 16 MiB'],
      [feed('<id>a</id><item><id>b</id>'), 'is not closed'],
    ].map(([xml, message]) => ({ xml, message })),
  )('refuses a file: $message', async ({ xml, message }) => {
    await expect(preview(xml)).rejects.toThrow(message);
  });
});

describe('Parquet', () => {
  const parquet = (options: Parameters<typeof parquetWriteBuffer>[0]) => Buffer.from(parquetWriteBuffer(options));

  it('reads every row group, with long ids exact and 32-bit prices as they were meant', async () => {
    const file = parquet({
      rowGroupSize: 2,
      columnData: [
        { name: 'user_id', type: 'INT64', data: [2n ** 62n + 1n, 2n, 3n] },
        { name: 'item_id', type: 'STRING', data: ['a', null, 'c'] },
        { name: 'order_id', type: 'INT32', data: [1, 2, 3] },
        { name: 'price', type: 'FLOAT', data: [19.99, 1, 1299.95] },
        { name: 'time', type: 'TIMESTAMP', data: [1, 2, 3].map((day) => new Date(Date.UTC(2026, 0, day))) },
      ],
    });
    expect(await preview(file)).toMatchObject({
      syntax: 'Parquet',
      reasons: [{ reason: 'the row has no item', firstLine: 2 }],
      firstRows: [
        { userId: '4611686018427387905', price: '19.99', time: '2026-01-01T00:00:00.000Z' },
        { userId: '3', item: 'c', price: '1299.95' },
      ],
    });
  });

  it('refuses a small file that stands for very many values', async () => {
    const data = Array(2 ** 19).fill(1);
    const columnData = Array.from({ length: 20 }, (_, at) => ({
      name: ['user_id', 'item_id', 'rating'][at] ?? `c${at}`,
      type: 'INT32' as const,
      data,
    }));
    await expect(preview(parquet({ rowGroupSize: 2 ** 19, columnData }))).rejects.toThrow('unpacks to over 300 times');
  });

  it('refuses a small file whose rows all stand for one long text', async () => {
    const column = (name: string, value: string) => ({ name, type: 'STRING' as const, data: Array(1000).fill(value) });
    const columnData = [
      column('user_id', 'u'),
      column('item_id', 'i'),
      column('rating', '5'),
      column('text', 'a'.repeat(80_000)),
    ];
    await expect(preview(parquet({ columnData }))).rejects.toThrow('unpacks to over 300 times');
  });

  it('refuses a file by what its footer states', async () => {
    // Thrift writes the count 1,048,577 as these bytes, and 134,217,727 as the others.
    const [stated, huge] = ['82808001', 'feffff7f'];
    const file = parquet({
      rowGroupSize: 2 ** 21,
      columnData: [{ name: 'id', type: 'BOOLEAN', data: Array(2 ** 20 + 1).fill(true) }],
    });
    await expect(preview(Buffer.from(file.toString('hex').replaceAll(stated, huge), 'hex'))).rejects.toThrow(
      'a row group holds more than 64000000 values',
    );
    await expect(preview(Buffer.from('PAR1\x15\0\0\0\x7fPAR1', 'latin1'))).rejects.toThrow('its footer has more than');
    const nested = Array.from({ length: 70 }, () => ({
      name: 'a',
      num_children: 1,
      repetition_type: 'OPTIONAL' as const,
    }));
    const schema = [...nested, { name: 'a', type: 'INT32' as const, repetition_type: 'OPTIONAL' as const }];
    await expect(preview(parquet({ schema, columnData: [{ name: 'a', data: [null] }] }))).rejects.toThrow(
      'nested more',
    );
  });
});

describe('a workbook', () => {
  const book = (rows: string, styles = ''): Buffer =>
    zip({
      'xl/workbook.xml': '<x:workbook><x:sheets><x:sheet name="A" r:id="r1"/></x:sheets></x:workbook>',
      'xl/_rels/workbook.xml.rels':
        '<Relationships><Relationship Id="r1" Type="a/worksheet" Target="s.xml"/></Relationships>',
      'xl/styles.xml': `<styleSheet>${styles}</styleSheet>`,
      'xl/s.xml': `<x:worksheet><x:sheetData>${rows}</x:sheetData></x:worksheet>`,
    });
  const text = (value: string): string => `<x:c t="str"><x:f>A1</x:f><x:v>${value}</x:v></x:c>`;

  it('may have prefixed tags, cells without addresses, and a number format with letters', async () => {
    const styles =
      '<numFmts><numFmt numFmtId="164" formatCode="[Red]0.00 &quot;days&quot;"/></numFmts><cellXfs><xf numFmtId="164"/></cellXfs>';
    const rows = `<x:row>${['sku', 'title', 'price'].map(text).join('')}</x:row>
      <x:row>${text('a')}${text('Cap_x000D_&#10;Red')}<x:c><x:v>0.30000000000000004</x:v></x:c></x:row>`;
    expect((await preview(book(rows, styles))).firstRows).toMatchObject([{ title: 'Cap\nRed', price: 0.3 }]);
  });

  it('is refused where a few bytes stand for very many', async () => {
    const rows = Array.from({ length: 5000 }, () => '<row><c r="XFD1"><v>1</v></c></row>').join('');
    await expect(preview(book(rows))).rejects.toThrow('a sheet unpacks to over 300 times');
  });
});
