import { mkdtemp, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { afterEach, beforeEach, expect, it } from 'vitest';
import { csvLine, writeRows } from '../../src/ingest/output/csv-output.js';
import { unguardFormula } from '../../src/ingest/output/formula-guard.js';

let folder: string;
beforeEach(async () => {
  folder = await mkdtemp(join(tmpdir(), 'rows-'));
});
afterEach(() => rm(folder, { recursive: true }));

it('keeps formulas as text, and leaves numbers and ordinary ids alone', () => {
  expect(csvLine(['=1+1', '@a', '-x', '-5', -0.5, '007', 'a b+c%', null])).toBe("'=1+1,'@a,'-x,-5,-0.5,007,a b+c%,\n");
});

it('writes any text so that a CSV parser and the unguarding give it back', () => {
  const text = fc.string({ unit: fc.constantFrom(...Array.from(`'"=+-@,; \t\r\n1é`)) });
  fc.assert(
    fc.property(text, (cell) => {
      const [[, written]] = parse(csvLine(['id', cell]), { trim: true, record_delimiter: '\n' });
      expect(written).not.toMatch(/^([=+@\t\r]|-(?!\d+$))/);
      expect(unguardFormula(written)).toBe(cell);
    }),
    { seed: 1, numRuns: 1000 },
  );
});

it('takes format and compression from the name', async () => {
  const out = join(folder, 'rows.jsonl.gz');
  await writeRows(out, ['id', 'tags'], [[['=a', ['x']]]]);
  expect(gunzipSync(await readFile(out)).toString()).toBe('{"id":"=a","tags":["x"]}\n');
});

it('leaves an earlier file as it was when the rows fail midway', async () => {
  const out = join(folder, 'rows.csv');
  await writeFile(out, 'earlier');
  function* failing(): Generator<string[][]> {
    yield [['a']];
    throw new Error('lost');
  }
  await expect(writeRows(out, ['id'], failing())).rejects.toThrow('lost');
  expect(await readFile(out, 'utf8')).toBe('earlier');
  expect(await readdir(folder)).toEqual(['rows.csv']);
});

it('names a file that it cannot write', async () => {
  await expect(writeRows(join(folder, 'none', 'rows.csv'), ['id'], [])).rejects.toThrow(/Cannot write .*rows\.csv/);
});
