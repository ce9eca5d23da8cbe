/** A model as a server holds it: halved, or mapped from a file that its workers share. */
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { decodeModel, encodeModel } from '../../src/model/format.js';
import { describe as describeModel } from '../../src/model/manifest.js';
import { mapSharedModel } from '../../src/model/mapped-model.js';
import type { Model } from '../../src/model/model.js';
import { Pool } from '../../src/pool/pool.js';
import { departmentShop, fitShop, listsFrom, QUICK } from '../support/fitted-shop.js';
import { createTestFolder } from '../support/folder.js';

const shop = departmentShop();
let fitted: Awaited<ReturnType<typeof fitShop>>;
let chunks: Uint8Array[];

beforeAll(async () => {
  const pool = new Pool(2);
  fitted = await fitShop(pool, shop, { ...QUICK, index: 'hnsw' }).finally(() => pool.close());
  chunks = [...encodeModel(fitted.model)];
});

function listsOf(model: Model) {
  const recommender = listsFrom(model, fitted.catalogue);
  return shop.histories
    .slice(0, 60)
    .flatMap((history) => [
      recommender.list('for-you', history, { limit: 10 }).items,
      recommender.list('similar', history[0].item, { limit: 10 }).items,
      recommender.list('bought-together', history[0].item, { limit: 10 }).items,
    ]);
}

describe('a halved model', () => {
  it('holds its largest arrays in half the room', async () => {
    const { signals, ratings, similar, together } = await decodeModel(chunks, 0);
    const arrays = [signals.factors.itemFactors, ratings?.factors.itemFactors, similar.values, together.values];
    for (const floats of arrays) expect(floats).toHaveProperty('halves', expect.any(Uint16Array));
    expect(
      describeModel(await decodeModel(chunks, 0)).arrays.filter((each) => each instanceof Uint16Array).length,
    ).toBe(describeModel(fitted.model).arrays.filter((each) => each instanceof Uint16Array).length + 7);
  });

  it('gives nearly the lists, scores and stars of the whole one', async () => {
    const [whole, halved] = [listsOf(fitted.model), listsOf(await decodeModel(chunks, 0))];
    const pairs = whole.flatMap((list, at) =>
      list.flatMap((one) => halved[at].filter(({ item }) => item === one.item).map((other) => [one, other])),
    );
    expect(pairs.length / whole.flat().length).toBeGreaterThan(0.99);
    for (const [one, other] of pairs) {
      expect(other.score).toBeCloseTo(one.score, 1);
      expect(other.predictedRating).toBeCloseTo(Number(one.predictedRating), 1);
    }
  });
});

describe('a mapped model', () => {
  it.each([0, Infinity])('gives the lists of one in memory, halved from %d bytes', async (halveFrom) => {
    const mapped = await mapSharedModel(createTestFolder(), 1, chunks, halveFrom);
    expect(listsOf(mapped)).toEqual(listsOf(await decodeModel(chunks, halveFrom)));
  });

  it('is read once, however many ask at a time', async () => {
    const folder = createTestFolder();
    let readings = 0;
    function* counted() {
      readings++;
      yield* chunks;
    }
    const models = await Promise.all([1, 2, 3].map(() => mapSharedModel(folder, 1, counted())));
    expect(readings).toBe(1);
    for (const { itemKeys } of models) expect(itemKeys).toEqual(fitted.model.itemKeys);
  });

  it('goes on serving when the next version has taken its place in the folder', async () => {
    const folder = createTestFolder();
    const first = await mapSharedModel(folder, 1, chunks);
    await mapSharedModel(folder, 2, chunks);
    expect(readdirSync(folder).sort()).toEqual(['2', '2.json', 'lock']);
    expect(listsOf(first)).toEqual(listsOf(fitted.model));
  });

  it('is refused when damaged, and written afresh over what a killed worker left', async () => {
    const folder = createTestFolder();
    await expect(mapSharedModel(folder, 1, chunks.slice(0, -2))).rejects.toMatchObject({ code: 'model_corrupt' });
    expect(readdirSync(folder)).toEqual(['lock']);
    writeFileSync(join(folder, '1'), 'half a model');
    expect(listsOf(await mapSharedModel(folder, 1, chunks))).toEqual(listsOf(fitted.model));
  });
});
