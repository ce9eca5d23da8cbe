import fc from 'fast-check';
import { expect, it } from 'vitest';
import { lines, repeated } from './files.js';
import { NOTHING, tallyOf, useShop } from './shop.js';

const shop = useShop();
const HEADER = 'user,item,rating,time';

it('accounts for every row, and groups the reasons with their first line', async () => {
  const report = await shop.add(
    lines(
      `${HEADER},text`,
      'a,x,5,2026-01-01,"Two\nlines"',
      'a,x,4,2025-01-01,',
      ',x,5,,',
      ',y,5,,',
      'b,x,five,,',
      'b,x,5,2026-02-30,',
      'b,x,5,,one, two',
      'b,x,5,,"never closed',
      'b,..,5,,',
      'c,x,3,,',
      'd,x',
    ),
  );
  expect(tallyOf(report)).toEqual([11, 2, 1, 8]);
  expect(report.reasons.map(({ reason, count, firstLine }) => [firstLine, count, reason])).toEqual([
    [5, 2, 'the row has no user'],
    [7, 1, 'the rating must be a number from 0.5 to 5'],
    [8, 1, expect.stringContaining('the time is not a date')],
    [9, 1, expect.stringContaining('more cells than there are columns')],
    [10, 1, 'a quote is opened and not closed'],
    [11, 1, expect.stringContaining('id must not be')],
    [13, 1, expect.stringContaining('fewer cells than there are columns')],
  ]);
  expect(await shop.reviews()).toMatchObject([
    { user: 'a', rating: 5 },
    { user: 'c', time: null },
  ]);
});

it('fails a file of which no row can be read, and shows how it was read', async () => {
  await expect(shop.add(lines(HEADER, ',x,5,'))).rejects.toThrow(/line 2: the row has no user.*user=user.*--map/);
});

it('stores nothing under --strict where a late row is bad', async () => {
  const file = `${lines(HEADER)}${repeated(10_000, (at) => `u${at},x,5,`)}v,x,9,\n`;
  await expect(shop.add(file, { strict: true })).rejects.toThrow('line 10002: the rating must be');
  expect(await shop.counts()).toEqual(NOTHING);
});

it('keeps the latest review, or on a tie the last, however the rows are shared among files', async () => {
  const row = fc.record({
    user: fc.constantFrom('7', '007'),
    item: fc.constantFrom('x', 'X'),
    rating: fc.integer({ min: 2, max: 5 }),
    year: fc.constantFrom(0, 2024, 2025),
  });
  const files = fc.array(fc.array(row, { minLength: 1, maxLength: 6 }), { minLength: 1, maxLength: 3 });
  const property = fc.asyncProperty(files, async (given) => {
    await shop.empty();
    for (const rows of given) {
      const written = rows.map(({ user, item, rating, year }) =>
        [user, item, rating, year ? `${year}-01-01` : ''].join(),
      );
      await shop.add(lines(HEADER, ...written));
    }
    const byTime = given.flat().toSorted((a, b) => a.year - b.year);
    const expected = new Map(byTime.map(({ user, item, rating }) => [`${user} ${item}`, rating]));
    expect(new Map((await shop.reviews()).map(({ user, item, rating }) => [[user, item].join(' '), rating]))).toEqual(
      expected,
    );
  });
  await fc.assert(property, { seed: 4, numRuns: 12 });
});

it('knows an event by its id, or else by user, item, type, order and time', async () => {
  const file = lines(
    'user,item,type,time,order,event_id',
    ...['a,x,view,,,', 'a,x,view,,,', 'a,x,cart,,,', 'a,x,view,2026-01-01,,', 'a,x,view,,o1,', ',x,view,,o1,'],
    ...['b,x,view,,,e1', 'b,x,view,,,e2', 'b,y,view,,,e1'],
  );
  expect(tallyOf(await shop.add(file))).toEqual([9, 7, 2, 0]);
  const events = await shop.events();
  expect(tallyOf(await shop.add(file))).toEqual([9, 0, 9, 0]);
  expect(await shop.events()).toEqual(events);
});

it('changes only the fields of an item that a file gives, and writes no unchanged item', async () => {
  await shop.add(lines('item_id,title,brand,price', 'a,Cap,Acme,5', 'b,Mug,Acme,7'));
  expect(tallyOf(await shop.add(lines('item_id,price', 'a,6', 'b,7')))).toEqual([2, 1, 1, 0]);
  await shop.add(lines('user,item_id,product_name,category,rating', 'u,a,Old cap,Hats,5'));
  expect((await shop.items())[0]).toMatchObject({ title: 'Cap', brand: 'Acme', price: 6, categories: ['Hats'] });
});

it('stores each event once where two imports of one file run at the same time', async () => {
  const file = lines('user,item,type') + repeated(2000, (at) => `u${at % 100},i${at},view`);
  const reports = await Promise.all([shop.add(file), shop.add(file)]);
  expect(reports[0].imported + reports[1].imported).toBe(2000);
  expect(await shop.counts()).toEqual({ users: 100, items: 2000, reviews: 0, events: 2000 });
});

it("has the same indexes after a shop's first large file, which builds them anew", async () => {
  const indexes = () =>
    shop.rows(`SELECT indexdef, indexname::regclass::oid AS id FROM pg_indexes WHERE tablename = 'reviews' ORDER BY 1`);
  const before = await indexes();
  const report = await shop.add(
    `${lines(HEADER)}${repeated(50_000, (at) => `u${at % 500},i${at % 101},4,`)}u0,i0,1,\n`,
  );
  expect(tallyOf(report)).toEqual([50_001, 50_000, 1, 0]);
  expect(await indexes()).toEqual(
    before.map(({ indexdef, id }) => ({ indexdef, id: expect.toSatisfy((now) => now !== id) })),
  );
  expect(tallyOf(await shop.add(lines(HEADER, 'u0,i0,1,', 'u1,i1,2,')))).toEqual([2, 1, 1, 0]);
});
