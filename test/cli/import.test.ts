import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { expect, it } from 'vitest';
import { fixture, lines, saved } from '../ingest/files.js';
import { NOTHING, useShop } from '../ingest/shop.js';
import { runCli, type CliOptions } from '../support/cli.js';
import { createTestFolder } from '../support/folder.js';

const shop = useShop();
const run = (args: string[], options?: CliOptions) => runCli(args, { env: { DATABASE_URL: shop.db.url }, ...options });
const REVIEWS = lines('user,item,rating,colour', 'a,x,5,red', '=1+1,x,none,red');

it('reports in words, and writes rejected rows with line and reason as text', async () => {
  const [cwd, file] = [createTestFolder(), saved(REVIEWS, 'march.csv')];
  const { status, stdout } = await run(['import', file], { cwd });
  expect(status).toBe(0);
  expect(stdout).toMatch(/2 rows, 1 imported, 0 duplicates, 1 rejected[^]*not read: colour[^]*march\.rejected\.csv/);
  expect(parse(readFileSync(join(cwd, 'march.rejected.csv')), { columns: true })).toMatchObject([
    { file, line: '3', reason: 'the rating must be a number from 0.5 to 5', row: "''=1+1,x,none,red" },
  ]);
});

it('reads standard input with flags, and exports to standard output', async () => {
  const flags = ['--map', 'user=Who,item=What', '--map', 'rating=Points', '--scale', '10', '--date-format', 'dmy'];
  const { stdout } = await run(['import', '-', '--json', ...flags], {
    input: 'Who;What;Points;Date\na;x;7;03/04/2026',
  });
  expect(JSON.parse(stdout).files).toMatchObject([
    { file: 'standard input', format: 'reviews', kind: 'reviews', rows: 1, imported: 1, duplicates: 0, rejected: 0 },
  ]);
  expect((await run(['export', 'reviews'])).stdout).toBe(
    lines(
      'user_id,item_id,rating,timestamp,title,text,helpful_votes,total_votes,verified',
      'a,x,3.5,2026-04-03T00:00:00.000Z,,,,,',
    ),
  );
});

it('prints its guesses, takes the flags that change them, and makes URLs', async () => {
  const files = [
    'shopify/products_export.csv',
    'exports/fee-lines/invoices.csv',
    'exports/orders-not-bought/orders.csv',
  ];
  const flags = ['--not-fees', 'Manual', '--statuses', 'Pending payment=paid', '--replace', '--force'];
  const env = { DATABASE_URL: shop.db.url, ALSOBOUGHT_SHOP_URL: 'https://shop.example/uk/' };
  const { stdout } = await run(['import', ...files.map(fixture), ...flags], { cwd: createTestFolder(), env });
  expect(stdout).toMatch(/left out as fees .*: POSTAGE \(1\), Gift wrap \(1\), Shipping Protection \(1\)\n/);
  expect(stdout).toMatch(/statuses left out .*: Refunded as refunded \(1\), Abgebrochen as cancelled/);
  expect(stdout).toMatch(/statuses kept .*Pending payment as paid/);
  expect(stdout).toMatch(/prices from .*: UnitPrice as price \(8\)/);
  expect(stdout).toContain('that are now unavailable: 6');
  expect((await shop.catalogue())['trail-cap'].url).toBe('https://shop.example/uk/products/trail-cap');
});

it('shows format, columns and first rows in a dry run, which starts no database and writes nothing', async () => {
  const cwd = createTestFolder();
  const { stdout } = await runCli(['import', '--dry-run', saved(REVIEWS)], { cwd });
  expect(stdout).toMatch(
    /reviews \(CSV\)[^]*user=user, product=item, rating=rating[^]*"userId":"a"[^]*Nothing was stored/,
  );
  expect(readdirSync(cwd)).toEqual([]);
});

it.each([
  [['--strict'], 1, 'line 3: the rating must be'],
  [['missing.csv'], 1, 'missing.csv: there is no such file'],
  [['--format', 'xml'], 2, '--format must be one of'],
])('stores nothing and fails with %j', async (more, status, message) => {
  expect(await run(['import', saved(REVIEWS), ...more])).toEqual({
    status,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
  expect(await shop.counts()).toEqual(NOTHING);
});
