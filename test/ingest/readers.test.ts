import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { FileFault } from '../../src/ingest/faults.js';
import { readBlocks } from '../../src/ingest/read/blocks.js';
import { readDelimited } from '../../src/ingest/read/delimited.js';
import { readJsonObjects } from '../../src/ingest/read/json.js';
import { parsePythonLiteral } from '../../src/ingest/read/python-literal.js';
import { NamedColumns, type RawRow, type Text } from '../../src/ingest/read/records.js';

const SEEDED = { seed: 4, numRuns: 300 };
const FUZZED = { seed: 4, numRuns: 3000 };
const chunkLength = fc.integer({ min: 1, max: 40 });
const madeOf = (...pieces: string[]) => fc.string({ unit: fc.constantFrom(...pieces), maxLength: 30, size: 'max' });

function* inChunks(text: string, length: number): Generator<string> {
  for (let at = 0; at < text.length; at += length) yield text.slice(at, at + length);
}

async function rowsOf(batches: AsyncIterable<RawRow[]>): Promise<RawRow[]> {
  const rows: RawRow[] = [];
  for await (const batch of batches) rows.push(...batch);
  return rows;
}

async function recordsOf(read: (text: Text, columns: NamedColumns) => AsyncIterable<RawRow[]>, text: Text) {
  const columns = new NamedColumns();
  const rows = await rowsOf(read(text, columns));
  return rows.map(({ cells }) => Object.fromEntries(cells.flatMap((cell, at) => [[columns.names[at], cell]])));
}

/** As Python's `ascii` writes it. */
function repr(value: unknown): string {
  if (typeof value === 'string') {
    const quote = value.includes("'") && !value.includes('"') ? '"' : "'";
    const escaped = value.replaceAll('\\', '\\\\').replaceAll(quote, `\\${quote}`);
    const coded = escaped.replace(/[^ -~]/gu, (character) => {
      const code = character.codePointAt(0) ?? 0;
      const [letter, digits] = code < 0x100 ? ['x', 2] : code < 0x10000 ? ['u', 4] : ['U', 8];
      return `\\${letter}${code.toString(16).padStart(digits, '0')}`;
    });
    return quote + coded + quote;
  }
  if (Array.isArray(value)) return `[${value.map(repr).join(', ')}]`;
  if (value === null) return 'None';
  if (typeof value === 'boolean') return value ? 'True' : 'False';
  if (typeof value !== 'object') return JSON.stringify(value);
  return `{${Object.entries(value)
    .map(([key, entry]) => `${repr(key)}: ${repr(entry)}`)
    .join(', ')}}`;
}

describe('Python literals', () => {
  const values = fc.jsonValue({ stringUnit: 'binary', maxDepth: 4 });

  it('gives back any value, written as Python or as JSON', () => {
    const property = fc.property(values, (value) => {
      const json = JSON.stringify(value);
      for (const text of [repr(value), json]) expect(JSON.stringify(parsePythonLiteral(text))).toBe(json);
    });
    fc.assert(property, SEEDED);
  });

  it("reads Python 2's spellings", () => {
    expect(parsePythonLiteral(`(u'a\\n', 12L, -1.5e3, nan, '\\101\\d',)`)).toEqual(['a\n', 12, -1500, null, 'A\\d']);
  });

  it.each(["{'a': len('b')}", '1 + 1', '[x for x in y]', "{'a': 1} {'b': 2}", "{['a']: 1}", "'\\U00110000'", ''])(
    'refuses %s',
    (text) => expect(() => parsePythonLiteral(text)).toThrow(SyntaxError),
  );

  it('keeps __proto__ as a plain key', () => {
    expect(Object.entries(Object(parsePythonLiteral("{'__proto__': 1}")))).toEqual([['__proto__', 1]]);
  });

  it('refuses every list that is cut short', () => {
    const property = fc.property(values, fc.nat(), (value, cut) => {
      const text = repr([value]);
      expect(() => parsePythonLiteral(text.slice(0, cut % text.length))).toThrow(SyntaxError);
    });
    fc.assert(property, SEEDED);
  });

  it('answers noise and damaged literals with a value or a SyntaxError', () => {
    const noise = madeOf(...'{}[]():,\'"\\ \0-.eLuxU019', 'None', 'inf', '\ud800');
    const damaged = fc
      .tuple(values.map(repr), fc.nat(60), noise)
      .map(([text, at, more]) => text.slice(0, at) + more.slice(0, 2) + text.slice(at + 1));
    const property = fc.property(fc.oneof(noise, damaged), (text) => {
      try {
        return parsePythonLiteral(text) !== undefined;
      } catch (error) {
        return error instanceof SyntaxError;
      }
    });
    fc.assert(property, FUZZED);
  });
});

describe('text blocks', () => {
  const value = fc.string({ unit: 'grapheme' }).map((text) => text.trim());
  const block = fc.record({ 'product/productId': value, 'review/score': value, 'review/text': value });

  it('gives back any blocks, with any line end and gap, however the text arrives', async () => {
    const parts = [fc.array(block), fc.constantFrom('\n', '\r\n', '\r'), fc.nat(2), chunkLength] as const;
    const property = fc.asyncProperty(...parts, async (blocks, end, gap, length) => {
      const written = blocks.map((fields) => Object.entries(fields).map(([name, text]) => `${name}: ${text}${end}`));
      const text = written.map((fields) => fields.join('')).join(end.repeat(gap));
      expect(await recordsOf(readBlocks, inChunks(text, length))).toEqual(blocks);
    });
    await fc.assert(property, SEEDED);
  });

  it('reads noise the same in pieces as whole, and gives each block a line of its own', async () => {
    const noise = madeOf('review/text: ', 'product/title:', 'review/', ':', '\n', '\n\n', '\r\n', ' ', 'a', '\0');
    const property = fc.asyncProperty(noise, chunkLength, async (text, length) => {
      const rows = await rowsOf(readBlocks([text], new NamedColumns()));
      expect(await rowsOf(readBlocks(inChunks(text, length), new NamedColumns()))).toEqual(rows);
      expect(new Set(rows.map(({ line }) => line)).size).toBe(rows.length);
    });
    await fc.assert(property, FUZZED);
  });
});

describe('delimited text', () => {
  it('gives back any cells, however the text arrives', async () => {
    const row = fc
      .array(madeOf(...'a,;"\n\t é\\'), { minLength: 1, maxLength: 4 })
      .filter((cells) => cells.some(Boolean));
    const parts = [fc.array(row), fc.constantFrom(',', ';', '\t'), chunkLength] as const;
    const property = fc.asyncProperty(...parts, async (rows, delimiter, length) => {
      const quoted = (cell: string): string => (/^[aé]*$/.test(cell) ? cell : `"${cell.replaceAll('"', '""')}"`);
      const text = rows.map((cells) => cells.map(quoted).join(delimiter)).join('\n');
      const read = await rowsOf(readDelimited(inChunks(text, length), { delimiter, quotes: true }));
      expect(read.map(({ cells }) => cells)).toEqual(rows);
    });
    await fc.assert(property, SEEDED);
  });

  it('reads noise the same in pieces as whole', async () => {
    const property = fc.asyncProperty(madeOf(...'a,"\n \\'), chunkLength, async (text, length) => {
      const read = (chunks: Text) => rowsOf(readDelimited(chunks, { delimiter: ',', quotes: true }));
      expect(await read(inChunks(text, length))).toEqual(await read([text]));
    });
    await fc.assert(property, { ...FUZZED, numRuns: 1000 });
  });
});

describe('JSON arrays', () => {
  const readArray = (text: Text, columns: NamedColumns) => readJsonObjects(text, columns, 1);

  it('gives back any records, however the text arrives, and notices any cut', async () => {
    const records = fc.array(fc.record({ text: madeOf(...'{}[]"\\,\na'), more: fc.array(fc.nat()) }));
    const property = fc.asyncProperty(records, chunkLength, fc.nat(), async (given, length, cut) => {
      const text = JSON.stringify(given, null, length % 3);
      expect(await recordsOf(readArray, inChunks(text, length))).toEqual(given);
      await expect(recordsOf(readArray, [text.slice(0, 1 + (cut % (text.length - 1)))])).rejects.toThrow(FileFault);
    });
    await fc.assert(property, SEEDED);
  });
});
