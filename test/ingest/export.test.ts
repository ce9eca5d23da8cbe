import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { exportRows } from '../../src/ingest/output/export.js';
import { writeEvents } from '../../src/store/activity/events.js';
import { putOrder, readOrder } from '../../src/store/activity/orders.js';
import { readItem } from '../../src/store/catalogue/find-items.js';
import { upsertItems } from '../../src/store/catalogue/items.js';
import type { ExportKind } from '../../src/store/imports/export.js';
import { createTestFolder } from '../support/folder.js';
import { fixture, lines } from './files.js';
import { useShop } from './shop.js';

const shop = useShop();
const KINDS = ['reviews', 'events', 'items'] as const;
const everything = () => Promise.all(KINDS.map((kind) => shop[kind]()));

async function exported(extension: string, kinds: readonly ExportKind[] = KINDS): Promise<string[]> {
  const folder = createTestFolder();
  const paths = kinds.map((kind) => join(folder, `${kind}.${extension}`));
  await Promise.all(kinds.map((kind, at) => exportRows(shop.db, kind, paths[at])));
  return paths;
}

/** Each text serves as a user, an item and every text field. */
async function fillWith(texts: string[]): Promise<void> {
  const each = 'users JOIN items USING (external_id)';
  const time = `CASE WHEN items.id % 3 > 0 THEN timestamptz '1969-12-31 23:59:58.123Z' + items.id * interval '1 day' END`;
  await shop.db.pool.query('INSERT INTO users (external_id) SELECT DISTINCT unnest($1::text[])', [texts]);
  await shop.db.pool.query(`
    INSERT INTO items (external_id, title, description, categories, brand, price, image_url, url, available, deleted)
    SELECT text, text, text, ARRAY[text, 'A > B'], text, id * 1.001, text, text, id % 2 = 0, id % 7 = 0
    FROM users AS named (id, text);
    INSERT INTO reviews SELECT users.id, items.id, ${time}, 0.5 + items.id % 45 / 10.0, 0, 3, false, title, title FROM ${each};
    INSERT INTO events (user_id, item_id, type, occurred_at, order_id, event_id, recommendation_id)
    SELECT CASE WHEN items.id % 5 > 0 THEN users.id END, items.id, 'purchase', ${time}, title,
           CASE WHEN items.id % 2 = 0 THEN title END, title FROM ${each}`);
}

const AWKWARD = [
  ...['007', '7', '7.0', '9.78E+12', '9007199254740993', 'gid://shopify/Product/1', 'a b+c%', '图书', 'x'.repeat(300)],
  ...['NULL', 'N/A', ' padded ', '<b>&amp;</b>', 'ann@example.com', '["a"]', '#REF!', 'user_id', 'a\r\nb', 'a\rb'],
  ...['=1+1', "'=1+1", '-5', '@cell', '\ttab', 'a,b,c,d,e,f,g,h,i\nj,k,l,m,n,o,p,q,r', ',,,,,,\n,,'],
];
const RANDOM = fc.sample(fc.string({ unit: fc.constantFrom(...'a1,;"\'\\\n\r\t =-|é\u00a0\ufeff😀'), minLength: 1 }), {
  seed: 4,
  numRuns: 300,
});

it.each(['csv', 'jsonl.gz'])('gives back the same data through %s, whatever its texts', async (extension) => {
  await fillWith([...AWKWARD, ...RANDOM]);
  const before = await everything();
  const files = await exported(extension);
  expect(await shop.load(files)).toMatchObject(KINDS.map(() => ({ imported: 0, rejected: 0 })));
  await shop.empty();
  await shop.load(files, { strict: true });
  expect(await everything()).toEqual(before);
});

it('writes no cell that a spreadsheet would run', async () => {
  await fillWith(['=HYPERLINK("x")', '+1+1', '-1+1', '@SUM(A1)', '\t=1', ' =1']);
  for (const file of await exported('csv')) {
    const cells = parse(readFileSync(file)).flat();
    expect(cells).toContain(`'=HYPERLINK("x")`);
    expect(cells.filter((cell) => /^\s*[=+\-@]/.test(cell))).toEqual([]);
  }
});

it('carries SKUs and names along, so that later orders still find their products', async () => {
  await shop.load([fixture('shopify/products_export.csv')]);
  const files = await exported('csv');
  await shop.empty();
  await shop.load([...files, fixture('shopify/orders_export.csv')]);
  expect(await shop.counts()).toMatchObject({ items: 4, events: 6 });
});

it.each(['csv', 'jsonl'])(
  "gives back orders, every field of an item, and what is only a browser's claim, through %s",
  async (extension) => {
    const attributes = { size: 42, tags: ['=a', 'b,"c"'], washable: false };
    const fields = {
      title: 'Mug',
      hidden: true,
      available: false,
      group: 'mugs',
      attributes,
      createdAt: Date.UTC(2031, 0),
    };
    await upsertItems(shop.db, [{ itemId: 'mug', ...fields, aliases: ['M-1'] }]);
    const line = { itemId: 'M-1', quantity: 1.5, price: '123456789012.10' };
    const order = {
      userId: 'ann',
      currency: 'EUR',
      updatedAt: Date.UTC(2026, 0),
      lines: [line, line, { itemId: 'cap' }],
    };
    await putOrder(shop.db, 'paid', order);
    await putOrder(shop.db, 'refunded', { ...order, status: 'refunded' });
    await putOrder(shop.db, 'empty', { ...order, userId: null, lines: [] });
    await writeEvents(shop.db, [{ userId: 'ann', itemId: 'cap', type: 'dismiss' }]);
    await writeEvents(shop.db, [{ userId: 'ann', itemId: 'mug', type: 'view' }], 7);
    const stored = async () => [
      await readItem(shop.db.pool, 'M-1'),
      await Promise.all(['paid', 'refunded', 'empty'].map((id) => readOrder(shop.db.pool, id))),
      await shop.rows('SELECT type, sender, price FROM events ORDER BY 1, 3'),
    ];
    const before = await stored();
    const files = await exported(extension, ['events', 'items', 'orders']);
    for (const given of [files, files.toReversed()]) {
      await shop.empty();
      await shop.load(given, { strict: true });
      expect(await stored()).toEqual(before);
    }
  },
);

it('reads the files that release 1.0.0 wrote', async () => {
  const items = lines(
    'item_id,title,description,categories,brand,price,image_url,url,available,deleted,aliases',
    'NULL,Cap,,,,,,,false,false,',
  );
  const events = lines('user_id,item_id,type,timestamp,order_id,event_id,recommendation_id', 'N/A,NULL,view,,,,');
  expect([(await shop.add(items)).format, (await shop.add(events)).format]).toEqual([
    'alsobought-items',
    'alsobought-events',
  ]);
  expect(await shop.items()).toMatchObject([{ item: 'NULL', available: false }]);
});
