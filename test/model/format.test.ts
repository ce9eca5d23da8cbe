import { Readable } from 'node:stream';
import { crc32 } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { decodeModel, encodeModel, FORMAT } from '../../src/model/format.js';
import type { Model } from '../../src/model/model.js';

/** The format takes any tree of plain data and typed arrays, so these tests need no fitted model. */
const chunksOf = (tree: object): Uint8Array[] => [...encodeModel(tree as Model)];
const refusalOf = (chunks: Uint8Array[]) =>
  decodeModel(chunks).then(
    () => 'accepted',
    (error) => error.code,
  );

const TREE = {
  keys: Int32Array.of(7, 3, -1, 9).subarray(1),
  nested: { names: ['图书', 'a"b'], none: null, yes: true, tiny: 5e-324, lists: [{ odd: Uint8Array.of(1, 2, 3) }] },
  floats: Float32Array.of(0.1, NaN, -Infinity),
  empty: new Uint32Array(0),
  doubles: Float64Array.of(Math.PI),
};

describe("a model's bytes", () => {
  it('give the model back, in shared memory, wherever they are cut into chunks', async () => {
    const bytes = Buffer.concat(chunksOf(TREE));
    await fc.assert(
      fc.asyncProperty(fc.array(fc.nat(bytes.length)), async (places) => {
        const cuts = [0, ...places.sort((a, b) => a - b)];
        const model = await decodeModel(Readable.from(cuts.map((cut, at) => bytes.subarray(cut, cuts[at + 1]))));
        expect(model).toEqual(TREE);
        expect(Reflect.get(model, 'floats').buffer).toBeInstanceOf(SharedArrayBuffer);
      }),
      { seed: 1, numRuns: 30 },
    );
  });

  it('hold a long array in bounded chunks, whose order is checked', async () => {
    const long = new Int32Array(2_500_000).map((_, at) => at);
    const chunks = chunksOf({ long });
    expect(Math.max(...chunks.map((chunk) => chunk.length))).toBe(4 * 2 ** 20);
    const decoded: Int32Array = Reflect.get(await decodeModel(chunks), 'long');
    expect([decoded.length, decoded.every((value, at) => value === at)]).toEqual([long.length, true]);
    expect(await refusalOf(chunks.with(1, chunks[2]).with(2, chunks[1]))).toBe('model_corrupt');
  });

  it('are refused with any one byte changed, or when cut short anywhere', async () => {
    const bytes = new Uint8Array(Buffer.concat(chunksOf(TREE)));
    for (const [at, byte] of bytes.entries()) {
      expect(await refusalOf([bytes.with(at, byte ^ (1 << (at % 8)))]), `byte ${at}`).toBe('model_corrupt');
      expect(await refusalOf([bytes.subarray(0, at)]), `${at} bytes`).toBe('model_corrupt');
    }
  });

  it('are refused with any chunk missing or repeated', async () => {
    const chunks = chunksOf(TREE);
    for (const [at, chunk] of chunks.entries()) {
      expect(await refusalOf(chunks.toSpliced(at, 1))).toBe('model_corrupt');
      expect(await refusalOf(chunks.toSpliced(at, 0, chunk))).toBe('model_corrupt');
    }
  });

  it('of a later format are told from damaged ones', async () => {
    const chunks = chunksOf(TREE);
    const first = Buffer.from(chunks[0]);
    first.writeUInt32LE(FORMAT + 1, 8);
    first.writeUInt32LE(crc32(Buffer.concat([first.subarray(0, 16), first.subarray(20)])), 16);
    expect(await refusalOf(chunks.with(0, first))).toBe('model_too_new');
  });

  it('are not written for a value that would come back changed', () => {
    expect(() => chunksOf({ ratings: { mean: NaN } })).toThrow('model.ratings.mean is NaN');
    expect(() => chunksOf({ ids: [new Map()] })).toThrow('model.ids[0] is not plain data');
  });
});
