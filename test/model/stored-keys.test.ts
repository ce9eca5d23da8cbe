import { afterAll, expect, it } from 'vitest';
import { decodeModel, encodeModel } from '../../src/model/format.js';
import { Pool } from '../../src/pool/pool.js';
import { departmentShop, fitShop } from '../support/fitted-shop.js';

const pool = new Pool(1);
afterAll(() => pool.close());

it('a model is stored under the keys of its format, whatever the code calls them', async () => {
  const { model } = await fitShop(pool, departmentShop(20));
  const chunks = [...encodeModel(model)];
  const manifest = JSON.parse(Buffer.from(chunks[0]).toString('utf8', 20));
  expect(Object.keys(manifest).join(' ')).toBe(
    'itemKeys interest signals ranker index ratings vocabulary textIndex bestSellers similar similarity together taskRankers',
  );
  expect(Object.keys(manifest.signals).join(' ')).toBe(
    'textVectors textNeighbours brands shelves ordered pace factors inverseNorms links traits rising attributes',
  );
  expect(manifest.ranker.features).toContain('shelf all');
  expect(await decodeModel(chunks)).toEqual(model);
});
