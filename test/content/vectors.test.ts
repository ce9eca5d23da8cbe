import { afterAll, describe, expect, it } from 'vitest';
import { indexText, searchText, textNeighbours } from '../../src/content/neighbours.js';
import { fitTextVectors, rowOf, vectorOf } from '../../src/content/vectors.js';
import type { SparseVector } from '../../src/content/weighting.js';
import type { ItemText } from '../../src/domain.js';
import { seededRandom } from '../../src/evaluation/random.js';
import { Pool } from '../../src/pool/pool.js';
import { itemText } from './texts.js';

const pool = new Pool(2);
afterAll(() => pool.close());

function dot(a: SparseVector, b: SparseVector): number {
  return a.values.reduce((sum, value, i) => sum + value * (b.values[b.indices.indexOf(a.indices[i])] ?? 0), 0);
}

async function nearestToFirst(texts: ItemText[]): Promise<number[]> {
  const { vectors } = await fitTextVectors(pool, texts);
  return [...rowOf(await textNeighbours(pool, indexText(vectors), vectors, 5), 0).indices];
}

/** Words whose frequencies fall off as in real text. */
function randomTexts(count: number): ItemText[] {
  const random = seededRandom(3);
  const phrase = (length: number): string => Array.from({ length }, () => `w${Math.floor(3000 ** random())}`).join(' ');
  return Array.from({ length: count }, () => itemText(phrase(6), { brand: phrase(1), description: phrase(50) }));
}

describe('text vectors', () => {
  it('weigh a word by (1 + ln count) × ln((items + 1) / items with it)^0.75', async () => {
    const { vectors } = await fitTextVectors(pool, [itemText('red red hat'), itemText('red coat'), itemText('blue')]);
    const [common, rare] = [Math.log(4 / 2) ** 0.75, Math.log(4 / 1) ** 0.75];
    const [red, hat] = [(1 + Math.LN2) * common, rare];
    const expected = (red / Math.hypot(red, hat)) * (common / Math.hypot(common, rare));
    expect(dot(rowOf(vectors, 0), rowOf(vectors, 1))).toBeCloseTo(expected, 6);
  });

  it('are the same on one thread and on two, of length 1, and of at most 32 words and 20 runs of letters', async () => {
    const texts = randomTexts(2_500);
    const single = new Pool(1);
    const [one, two] = await Promise.all([fitTextVectors(single, texts), fitTextVectors(pool, texts)]);
    await single.close();
    expect(Buffer.from(two.vectors.values.buffer).equals(Buffer.from(one.vectors.values.buffer))).toBe(true);
    expect(two.vectors.indices.join()).toBe(one.vectors.indices.join());
    for (const item of [0, 1_999, 2_000, 2_499]) {
      const row = rowOf(two.vectors, item);
      expect(dot(row, row)).toBeCloseTo(1, 5);
      expect(row.indices.length).toBeLessThanOrEqual(52);
      expect(vectorOf(two.vocabulary, texts[item])).toEqual(row);
    }
  });

  it('do not let a long description outweigh the title and brand', async () => {
    const prose = Array.from({ length: 250 }, (_, i) => `word${i}`).join(' ');
    const texts = [
      itemText('Argan shampoo', { brand: 'Verda', description: prose }),
      itemText('Garden hose', { brand: 'Flowmax', description: prose }),
      itemText('Argan conditioner', { brand: 'Verda' }),
    ];
    expect(await nearestToFirst(texts)).toEqual([2, 1]);
  });

  it('count the finest category for more than a broader one', async () => {
    const paths = ['Makeup > Nails', 'Makeup > Lips', 'Tools > Nails', 'Tools > Saws'];
    expect(await nearestToFirst(paths.map((path) => itemText(null, { categories: [path] })))).toEqual([2, 1]);
  });

  it.each([
    ['Chinese', '无线蓝牙耳机', '不锈钢炒锅', '运动蓝牙耳机黑色'],
    ['Thai', 'รองเท้าวิ่งผู้ชาย', 'กาแฟคั่วบด', 'รองเท้าแตะ'],
    ['French', 'Crème hydratante', 'Poêle', 'CREME de nuit'],
    ['HTML', '<span style="color">Tea</span>', '<span style="color">Saw</span>', 'Green tea'],
  ])('link the titles that share a word in %s', async (_, ...titles) => {
    expect(await nearestToFirst(titles.map((title) => itemText(title)))).toEqual([2]);
  });

  it('take an empty catalogue, and items without text', async () => {
    expect((await fitTextVectors(pool, [])).vectors.rows).toBe(0);
    expect(await nearestToFirst([itemText(null), itemText('!!!'), itemText('Hat')])).toEqual([]);
  });
});

describe('text neighbours', () => {
  it('never hold the item itself, even among identical ones', async () => {
    expect(await nearestToFirst(Array.from({ length: 9 }, () => itemText('Plain mug')))).toEqual([1, 2, 3, 4, 5]);
  });

  it('are found for an item that arrives after the fit', async () => {
    const { vocabulary, vectors } = await fitTextVectors(pool, [itemText('Steel pan'), itemText('Dune, book one')]);
    const found = searchText(indexText(vectors), vectors, vectorOf(vocabulary, itemText('Dune Messiah')), 5);
    expect([...found.items]).toEqual([1]);
  });

  it('agree with a comparison of all pairs', async () => {
    const { vectors } = await fitTextVectors(pool, randomTexts(3_000));
    const neighbours = await textNeighbours(pool, indexText(vectors), vectors, 10);
    const rows = Array.from({ length: vectors.rows }, (_, item) => rowOf(vectors, item));
    for (let item = 0; item < vectors.rows; item += 100) {
      const cosines = rows.map((row, other) => (other === item ? 0 : dot(rows[item], row)));
      const best = cosines.toSorted((a, b) => b - a).slice(0, 10);
      const found = rowOf(neighbours, item);
      expect([...found.values]).toEqual(best.map((cosine) => expect.closeTo(cosine, 5)));
      expect([...found.indices].map((other) => cosines[other])).toEqual(
        best.map((cosine) => expect.closeTo(cosine, 5)),
      );
    }
  });
});
