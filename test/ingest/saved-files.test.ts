import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import type { ImportOptions } from '../../src/ingest/options.js';
import { lines, preview, repeated, workbook, zip, type Content } from './files.js';

const HEADER = 'user_id,item_id,rating,date,text';
const BODY = ['Zoë,007,4.5,2026-03-14,"Café, 5 €\nand ""more"""', 'u2,B-2,3,2026-11-02,Fine'];
const CLEAN = lines(HEADER, ...BODY);
const TEXT = 'Café, 5 €\nand "more"';
const RECORDS = [
  { userId: 'Zoë', itemId: '007', rating: 4.5, date: '2026-03-14', text: TEXT },
  { userId: 'u2', itemId: 'B-2', rating: 3, date: '2026-11-02', text: 'Fine' },
];
const READ = [
  { kind: 'review', userId: 'Zoë', item: '007', rating: 4.5, time: '2026-03-14T00:00:00.000Z', text: TEXT },
  { kind: 'review', userId: 'u2', item: 'B-2', rating: 3, time: '2026-11-02T00:00:00.000Z', text: 'Fine' },
];
const GERMAN = lines(
  HEADER.replaceAll(',', ';'),
  'Zoë;007;4,5;14.03.2026;"Café, 5 €\nand ""more"""',
  'u2;B-2;3;02.11.2026;Fine',
);
const SHEET = [HEADER.split(','), ...RECORDS.map((row) => Object.values({ ...row, date: new Date(row.date) }))];

const SAVED: Record<string, Content | (() => Promise<Content>)> = {
  clean: CLEAN,
  'a byte-order mark': `\ufeff${CLEAN}`,
  'UTF-16 with a mark': iconv.encode(CLEAN, 'utf16le', { addBOM: true }),
  'UTF-16, big-endian and unmarked': iconv.encode(CLEAN, 'utf16be'),
  'Windows-1252': iconv.encode(CLEAN, 'windows-1252'),
  CRLF: CLEAN.replaceAll('\n', '\r\n'),
  'CR alone': CLEAN.replaceAll('\n', '\r'),
  'no last line end': CLEAN.trimEnd(),
  'semicolons and decimal commas': GERMAN,
  'a sep= line': `sep=;\r\n${GERMAN}`,
  tabs: GERMAN.replaceAll(';', '\t'),
  'other case and spacing in the header': lines(' User ID , ITEM-ID,Rating (1-5),Date,Review Text', ...BODY),
  'a title above the header': lines('Reviews of March,,,,', 'Exported by Ann, on Monday', '', HEADER, ...BODY),
  'empty rows': lines('', HEADER, ',,,,', BODY[0], '  ', BODY[1], ',,,,', ''),
  'trailing commas': lines(`${HEADER},`, ...BODY.map((row) => `${row},`)),
  "a data frame's index": lines(`,${HEADER}`, ...BODY.map((row, at) => `${at},${row}`)),
  gzip: gzipSync(CLEAN),
  "a zip with macOS's litter": zip({ 'reviews.csv': CLEAN, '__MACOSX/._reviews.csv': '\0\x05' }),
  'JSON Lines': lines(...RECORDS.map((record) => JSON.stringify(record))),
  'a JSON array': JSON.stringify(RECORDS, null, 2),
  'a JSON array in an object': JSON.stringify({ page: 1, reviews: RECORDS }),
  xlsx: () => workbook({ Reviews: SHEET }),
  'xlsx with a title, after a sheet of notes': () =>
    workbook({ Notes: [['Ask Ann']], Data: [['March'], [], ...SHEET] }),
  'xlsx in a zip': async () => zip({ 'reviews.xlsx': await workbook({ Reviews: SHEET }) }),
};

it.each(Object.entries(SAVED))('gives the same rows for: %s', async (_name, content) => {
  const { firstRows, rows, rejected } = await preview(typeof content === 'function' ? await content() : content);
  expect({ firstRows, rows, rejected }).toEqual({ firstRows: READ, rows: 2, rejected: 0 });
});

const column = (name: string, ...cells: string[]): string =>
  lines(`user,item,rating,${name}`, ...cells.map((cell, at) => `u${at},i,4,"${cell}"`));
const ratings = (...values: number[]): string =>
  lines('user,item,rating', ...values.map((value, at) => `u${at},i,${value}`));

it.each([
  '1773498600',
  '1773498600000',
  '2026-03-14 14:30',
  '2026-03-14T16:30:00+02:00',
  '2026-03-14 09:30:00 -0500',
  '2026/03/14 14:30:00',
  '20260314143000',
  '3/14/2026 2:30 PM',
  '14/03/26 14:30',
  '14-Mar-2026 14:30',
  'March 14th, 2026 at 2:30 pm',
  'Sat, 14 Mar 2026 14:30:00 GMT',
  '14. März 2026, 15:30 Uhr CET(UTC+1)',
  '14 de marzo de 2026 14:30',
  '14 mars 2026 à 14:30',
  'Sat Mar 14 2026 15:30:00 GMT+0100 (Central European Standard Time)',
  '46095.6041666667',
])('reads the time %s', async (time) => {
  expect((await preview(column('date', time))).firstRows).toMatchObject([{ time: '2026-03-14T14:30:00.000Z' }]);
});

it.each(['1299.5', '$1,299.50', '1.299,50 €', '1 299,50', "CHF 1'299.50", '1299.50 USD'])(
  'reads the price %s',
  async (price) => {
    expect((await preview(lines('sku,price', `a,"${price}"`))).firstRows).toMatchObject([{ price: 1299.5 }]);
  },
);

it.each(['4', '4.0', '4.000000e+00', '４', '4 stars', '8/10', '4.0 out of 5 stars', '★★★★☆'])(
  'reads the rating %s',
  async (rating) => {
    expect((await preview(lines('user,item,rating', `u,i,${rating}`))).firstRows).toMatchObject([{ rating: 4 }]);
  },
);

describe('a file that leaves something open', () => {
  const russian = iconv.encode(column('text', 'Очень хороший товар'), 'windows-1251');
  const cases: [cause: string, file: Content, asks: string, options: ImportOptions, first: object][] = [
    [
      'day or month',
      column('date', '03/04/2026'),
      '--date-format dmy',
      { dateFormat: 'DD/MM/YYYY' },
      { time: '2026-04-03T00:00:00.000Z' },
    ],
    [
      'both orders',
      column('date', '04/13/2026', '13/04/2026'),
      'has the day first',
      { dateFormat: 'mdy' },
      { time: '2026-04-13T00:00:00.000Z' },
    ],
    ['ratings up to 10', ratings(3, 9, 10), '--scale 10', { scale: 10 }, { rating: 1.5 }],
    ['ratings up to 100', ratings(80, 60), '--scale 100', { scale: 100 }, { rating: 4 }],
    ['likes', ratings(...Array<number>(10).fill(1)), '--scale 1', { scale: 1 }, { rating: 5 }],
    ['decimals or thousands', 'sku;price\na;1,299\n', '--decimal-mark', { decimalMark: 'point' }, { price: 1299 }],
    ['a code page', russian, '--encoding', { encoding: 'windows-1251' }, { text: 'Очень хороший товар' }],
    [
      'two columns of one name',
      column('Rating', '2'),
      '--map rating=3 or --map rating=4',
      { map: 'rating=4' },
      { rating: 2 },
    ],
    ['what users did', 'user,item\nu,i\n', '--type purchase', { type: 'cart' }, { type: 'cart' }],
    [
      'unknown names',
      'Who,What,Points\nu,i,4\n',
      '--map user=COLUMN',
      { map: 'user=Who,item=What,rating=Points' },
      { userId: 'u', item: 'i', rating: 4 },
    ],
    [
      'no header',
      'x,4,i,y,u\n',
      '--map user=1',
      { map: 'user=5,item=3,rating=2' },
      { userId: 'u', item: 'i', rating: 4 },
    ],
    [
      'a catalogue with an address',
      'sku,title,email\na,Cap,\n',
      '--',
      { format: 'items' },
      { itemId: 'a', title: 'Cap' },
    ],
  ];

  it.each(cases)('stops at %s, and the flag that it names settles it', async (_cause, file, asks, options, first) => {
    await expect(preview(file)).rejects.toThrow(asks);
    expect((await preview(file, options)).firstRows[0]).toMatchObject(first);
  });

  it('is settled by one date far down', async () => {
    const file = column('date', '03/04/2026') + repeated(6000, (at) => `v${at},i,4,01/02/2026`) + 'w,i,4,25/02/2026\n';
    expect((await preview(file)).firstRows[0]).toMatchObject({ time: '2026-04-03T00:00:00.000Z' });
  });

  it('takes one stray 6 for a bad row', async () => {
    expect(await preview(ratings(5, 4, 6, 1))).toMatchObject({ rows: 4, rejected: 1 });
  });
});

it('warns about ids that a spreadsheet has rounded', async () => {
  const sheet = await workbook({
    Data: [
      ['user', 'item', 'rating'],
      ['u', 1234567890123456800, 4],
    ],
  });
  for (const file of ['user,isbn,rating\nu,9.78E+12,4\n', sheet]) {
    expect((await preview(file)).warnings).toEqual([expect.stringContaining('A spreadsheet has rounded')]);
  }
});

it('splits at the separator, not at spaces or decimal commas that happen to be as regular', async () => {
  for (const file of ['user, item, rating, review text\nu, i, 4.5, very good\n', 'u;i;4,5\n']) {
    expect((await preview(file)).firstRows).toMatchObject([{ userId: 'u', item: 'i', rating: 4.5 }]);
  }
});

it('makes no item of a total under the table', async () => {
  expect(await preview(lines('sku,title,price', 'Total,Toothpaste,2', 'Total,,2'), { strict: true })).toMatchObject({
    firstRows: [{ title: 'Toothpaste' }],
    leftOut: 1,
  });
});

it('keeps a character whole where it straddles two chunks', async () => {
  const text = '图'.repeat(60_000);
  for (const file of [column('text', text), await workbook({ Data: [HEADER.split(','), ['u', 'i', 4, null, text]] })]) {
    expect((await preview(file)).firstRows[0].text === text).toBe(true);
  }
});

it.each([
  ['an empty file', '\n', 'it is empty'],
  ['an old workbook', Buffer.from('d0cf11e0a1b11ae1', 'hex'), 'Save it as xlsx or CSV'],
  ['a cut Parquet file', 'PAR1\x15\x04', 'cut short or damaged'],
  ['a cut JSON array', JSON.stringify(RECORDS).slice(0, -20), 'cut short'],
  ['a cut zip', zip({ a: CLEAN }).subarray(0, 80), 'cut short or damaged'],
  ['a zip with no data', zip({ a: 'Dear reader\n', b: 'Yours\n' }), 'its columns are not known'],
])('says what is wrong with %s', async (_name, content, message) => {
  await expect(preview(content)).rejects.toThrow(message);
});

it.each([
  [{ map: 'customer=A' }, 'The fields are'],
  [{ map: 'user=Nobody' }, 'the column "Nobody"'],
  [{ format: 'xml' }, '--format must be one of'],
  [{ format: 'events' }, '--map type=COLUMN'],
  [{ encoding: 'klingon' }, '--encoding must name an encoding'],
  [{ dateFormat: 'soon' }, '--date-format must be'],
])('refuses the options %o', async (options, message) => {
  await expect(preview(CLEAN, options)).rejects.toThrow(message);
});
