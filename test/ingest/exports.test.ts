import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { fixture } from './files.js';
import { useShop } from './shop.js';

const shop = useShop();
const CASES = readdirSync(fixture('exports'));

const HELD = `
  SELECT (SELECT count(*)::int FROM items) AS items,
         (SELECT count(*)::int FROM items WHERE available) AS available,
         (SELECT count(*)::int FROM items WHERE price > 0) AS priced,
         (SELECT count(*)::int FROM reviews) AS reviews,
         (SELECT count(*)::int FROM users) AS users,
         count(*) FILTER (WHERE type = 'view')::int AS views,
         count(*) FILTER (WHERE type = 'cart')::int AS carts,
         count(*) FILTER (WHERE type = 'purchase')::int AS purchases,
         count(DISTINCT order_id) FILTER (WHERE type = 'purchase')::int AS orders,
         sum(coalesce(quantity, 1) * price) FILTER (WHERE type = 'purchase')::float8 AS revenue,
         array_agg(DISTINCT to_char(occurred_at AT TIME ZONE 'UTC', 'YYYY-MM-DD')) AS days
  FROM events`;

const ITEMS = `
  SELECT external_id AS id, title, price, available, string_to_array(array_to_string(categories, ' > '), ' > ') AS categories,
         (SELECT count(*)::int FROM events WHERE item_id = items.id AND type = 'purchase') AS purchases
  FROM items`;

it('has 29 cases', () => expect(CASES).toHaveLength(29));

// Each folder's expected.json names the files of one command, and what an empty shop then holds.
it.each(CASES)('loads %s, and changes nothing a second time', async (name) => {
  const expected = JSON.parse(readFileSync(fixture(`exports/${name}/expected.json`), 'utf8'));
  const { files, fields = {}, fieldsByTitle = {}, ...counts } = expected;
  for (const run of [1, 2]) {
    const reports = await shop.load(
      files.map((file: string) => fixture(`exports/${name}/${file}`)),
      { strict: true },
    );
    if (run === 2) expect(reports.map(({ imported }) => imported)).toEqual(files.map(() => 0));
    expect((await shop.rows(HELD))[0]).toMatchObject(counts);
    const items = await shop.rows(ITEMS);
    for (const [key, wanted] of Object.entries({ id: fields, title: fieldsByTitle })) {
      for (const [value, { categories, ...rest }] of Object.entries<{ categories?: string[] }>(wanted)) {
        const levels = categories && { categories: expect.arrayContaining(categories) };
        expect(items.filter((item) => item[key] === value)).toMatchObject([{ ...rest, ...levels }]);
      }
    }
  }
});
