import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { preview, repeated, zip, type Content } from './files.js';

const MIB = 2 ** 20;
const HEADER = 'user,item,rating,text\n';
const RECORD = '{"user":"u","item":"i","rating":4';
const many = (count: number): string[] => Array.from({ length: count }, (_, at) => `c${at}`);

const TOO_LARGE: [name: string, file: () => Content, message: string][] = [
  ['a line', () => `${HEADER}u,i,4,${'x'.repeat(17 * MIB)}\n`, 'line 2: a line or record is longer than 16 MiB'],
  ['an element of an array', () => `[${RECORD},"text":"${'x'.repeat(17 * MIB)}"}]`, 'longer than 16 MiB'],
  ['a block', () => `review/text: a\n${repeated(17, () => 'x'.repeat(MIB))}`, 'longer than 16 MiB'],
  ['nesting', () => `[${RECORD},"a":${'['.repeat(100_000)}`, 'nested more than 64 deep'],
  ['columns', () => `user,item,${many(17_000).join()}\n`, 'more than 16384 columns'],
  ['field names', () => repeated(17_000, (at) => `${RECORD},"c${at}":1}`), 'more than 16384 different field names'],
  ['gzip', () => gzipSync(HEADER + repeated(70, () => `u,i,4,${'x'.repeat(MIB)}`), { level: 4 }), 'over 300 times'],
  ['a zip', () => zip({ a: HEADER }, 2 ** 30), 'over 300 times'],
  ['files in a zip', () => zip(Object.fromEntries(many(1001).map((name) => [name, '']))), 'more than 1000 files'],
];

it.each(TOO_LARGE)('refuses what is too large: %s', async (_name, file, message) => {
  await expect(preview(file())).rejects.toMatchObject({
    code: 'file_too_large',
    message: expect.stringContaining(message),
  });
});

it('refuses a zip that holds more than it states, or another zip', async () => {
  await expect(preview(zip({ a: HEADER }, 3))).rejects.toThrow('damaged');
  await expect(preview(zip({ a: zip({ b: HEADER }) }))).rejects.toThrow('an archive inside an archive');
});

it('reads a text of a megabyte, and loses only the row that is nested too deeply', async () => {
  const deep = `{'user': 'u', 'a': ${'['.repeat(100_000)}}`;
  expect(await preview(`${RECORD},"text":"${'x'.repeat(MIB)}"}\n${deep}\n`)).toMatchObject({ rows: 2, rejected: 1 });
});
