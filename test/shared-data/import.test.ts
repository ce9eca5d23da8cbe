import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { fixture } from '../ingest/files.js';
import { tallyOf, useShop } from '../ingest/shop.js';

const DATA = resolve('../shared/data');
const sample = (name: string): string => join(DATA, 'formats', `${name}.gz`);

/** The figures are those of the data's own README: rows in the file, and what the shop then holds. */
const FORMATS: [file: string, rows: number, holds: Record<string, number>, scale?: number][] = [
  ['amazon-2014-reviews.json', 100, { reviews: 100 }],
  ['amazon-2014-meta.json', 100, { items: 100 }],
  ['amazon-2018-reviews.json', 2972, { reviews: 2965 }],
  ['amazon-2018-repeated-pairs.json', 2277, { reviews: 183 }],
  ['amazon-2018-meta.json', 1547, { items: 1547 }],
  ['amazon-2023-reviews.jsonl', 10, { reviews: 10 }],
  ['amazon-2023-meta.jsonl', 1137, { items: 1137 }],
  ['amazon-ratings-no-header.csv', 64_706, { reviews: 64_706 }],
  ['kaggle-Books_rating.csv', 999, { reviews: 769 }],
  ['kaggle-books_data.csv', 251, { items: 0 }],
  ['snap-2013-blocks.txt', 1000, { reviews: 975 }],
  ['ratings-saved-by-a-spreadsheet.csv', 29_999, { reviews: 29_998 }],
  ['book-crossing-no-header.csv', 15_111 + 24_157, { reviews: 15_111, events: 24_157 }, 10],
  ['shopify-products.csv', 636, { items: 278 }],
  ['woocommerce-products.csv', 24, { items: 15 }],
];

const SPLITS: [file: string, holds: Record<string, number>][] = [
  ['beauty/train.csv.gz', { events: 176_139, users: 22_363 }],
  ['beauty/items.jsonl.gz', { items: 12_101 }],
  ['toys/reviews.csv.gz', { reviews: 167_597, users: 19_412, items: 11_924 }],
  ['toys/by-time/train.csv.gz', { reviews: 150_825 }],
  ['toys/random/train.csv.gz', { reviews: 134_071 }],
  ['toys/items.jsonl.gz', { items: 11_924 }],
  ['movielens/train.csv.gz', { reviews: 80_534 }],
  ['movielens/movies.csv.gz', { items: 9742 }],
  ['books/books.csv.gz', { items: 6810 }],
];

describe.skipIf(!existsSync(DATA))('importing public data', () => {
  const shop = useShop();

  it('covers every sample', () => {
    expect(FORMATS.map(([file]) => `${file}.gz`).sort()).toEqual(readdirSync(join(DATA, 'formats')).sort());
  });

  it.each(FORMATS)('gives the listed counts for %s, and the same a second time', async (file, rows, holds, scale) => {
    const [first] = await shop.load([sample(file)], { scale });
    expect(first.rows).toBe(rows);
    expect(await shop.counts()).toMatchObject(holds);
    const [second] = await shop.load([sample(file)], { scale });
    expect(tallyOf(second)).toEqual([rows, 0, rows - first.rejected - first.leftOut, first.rejected + first.leftOut]);
    expect(await shop.counts()).toMatchObject(holds);
  });

  it.each(SPLITS)('loads every row of %s with no flags', async (file, holds) => {
    const [report] = await shop.load([join(DATA, file)]);
    expect(report).toMatchObject({ rejected: 0, duplicates: 0 });
    expect(await shop.counts()).toMatchObject(holds);
  });

  it('loads the orders of a real shop with their money, and changes nothing a second time', async () => {
    const files = ['items.jsonl.gz', 'train.csv.gz'].map((name) => join(DATA, 'retail', name));
    // Summed in thousandths, apart from the importer.
    const lines = gunzipSync(readFileSync(files[1])).toString().trim().split('\n').slice(1);
    const sum = lines
      .map((line) => line.split(',').slice(5).map(Number))
      .reduce((total, [quantity, price]) => total + quantity * Math.round(1000 * price), 0);
    await shop.load(files, { strict: true });
    expect((await shop.load(files)).map(({ imported }) => imported)).toEqual([0, 0]);
    expect(
      await shop.rows(`SELECT count(*)::int AS lines, (SELECT count(*)::int FROM orders) AS orders,
                              (1000 * sum(quantity * price))::float8 AS sum FROM events`),
    ).toEqual([{ lines: 412_501, orders: 16_206, sum }]);
  });

  it('asks for the scale of Book-Crossing', async () => {
    await expect(shop.load([sample('book-crossing-no-header.csv')])).rejects.toThrow('--scale 10');
  });

  it("joins 112 titles of Kaggle's pair, in either order", async () => {
    const pair = [sample('kaggle-Books_rating.csv'), sample('kaggle-books_data.csv')];
    expect((await shop.load([pair[0]]))[0].reasons).toMatchObject([{ reason: 'the row has no user', count: 223 }]);
    expect((await shop.load([pair[1]]))[0].warnings.join()).toContain(`${251 - 112} of its titles`);
    const items = await shop.items();
    await shop.empty();
    for (const file of pair.toReversed()) await shop.load([file]);
    expect(await shop.items()).toEqual(items);
  });

  it('has the same invented files as test/ingest, which checks their counts', () => {
    const files = readdirSync(join(DATA, 'invented'), { recursive: true, encoding: 'utf8' }).filter(
      (name) => name.includes('.') && !name.endsWith('README.md') && !name.startsWith('languages'),
    );
    expect(files.length).toBeGreaterThan(60);
    for (const name of files) expect(readFileSync(fixture(name))).toEqual(readFileSync(join(DATA, 'invented', name)));
  });
});
