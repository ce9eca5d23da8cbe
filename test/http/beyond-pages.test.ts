/** Reordering a search, audiences and mailings. Even users like tea, the even items, and odd ones tools. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import ExcelJS from 'exceljs';
import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { userIdOfAddress } from '../../src/ingest/row.js';
import { noteAddresses } from '../../src/store/activity/addresses.js';
import { runCli } from '../support/cli.js';
import { createTestFolder } from '../support/folder.js';
import type { TestServer } from '../support/server.js';
import { idsOf, isTea, publicCaller, range, startTrainedShop, write } from './shop.js';

let server: TestServer;
const ALL = range(60).map((n) => `i${n}`);
const GUEST = 'guest@mail.example';

beforeAll(async () => {
  server = await startTrainedShop();
  await write(
    server,
    'items',
    ALL.map((itemId) => ({ itemId, url: `https://shop.example/p?id=${itemId}#top` })),
  );
  await write(
    server,
    'reviews',
    ['i1', 'i3', 'i5'].map((itemId) => ({ userId: userIdOfAddress(GUEST), itemId, rating: 5 })),
  );
  await noteAddresses(server.db.pool, [{ customerId: 'u2', addressId: userIdOfAddress('ann@mail.example') }]);
});
afterAll(() => server.close());

const cli = (...args: string[]) => runCli(args, { env: { DATABASE_URL: server.db.url } });

describe('rerank', () => {
  const rerank = async (body: object): Promise<string[]> =>
    (await server.storefront.post('/v1/rerank').send(body).expect(200)).body.items.map(({ itemId }) => itemId);

  test('gives every id back; strength 0 keeps their order, and 1 ignores it', async () => {
    const ids = fc.array(fc.constantFrom(...ALL, 'unknown', 'also unknown'), { maxLength: 40 });
    const property = fc.asyncProperty(ids, fc.constantFrom('u0', 'nobody'), async (items, userId) => {
      expect((await rerank({ items, userId })).sort()).toEqual(items.toSorted());
      expect(await rerank({ items, userId, strength: 0 })).toEqual(items);
      expect(await rerank({ items, userId, strength: 1 })).toEqual(
        await rerank({ items: items.toReversed(), userId, strength: 1 }),
      );
    });
    await fc.assert(property, { seed: 1, numRuns: 15 });
  });

  test("follows the shopper's taste, while by default the given order counts most", async () => {
    expect((await rerank({ items: ALL, userId: 'u1', strength: 1 })).slice(0, 10).some(isTea)).toBe(false);
    const history = ['i0', 'i2', 'i4'].map((itemId) => ({ itemId, type: 'purchase' }));
    expect((await rerank({ items: ALL, history, strength: 1 })).slice(0, 10).every(isTea)).toBe(true);
    const usual = await rerank({ items: ALL, userId: 'u1' });
    expect(usual).not.toEqual(ALL);
    expect(usual.indexOf('i0')).toBeLessThan(6);
  });

  test('takes 5,000 ids and no more, and no user from a public key', async () => {
    const items = range(5001).map((n) => `i${n}`);
    expect(await rerank({ items: items.slice(1), userId: 'u0' })).toHaveLength(5000);
    expect((await server.storefront.post('/v1/rerank').send({ items }).expect(400)).body.detail).toMatch(
      /items.*5,?000/,
    );
    const visitor = await publicCaller(server);
    await visitor.post('/v1/rerank').send({ items: ALL }).expect(200);
    await visitor.post('/v1/rerank').send({ items: ALL, userId: 'u0' }).expect(403);
  });
});

describe('an audience', () => {
  const audience = async (limit: number): Promise<string[]> =>
    (await server.storefront.get('/v1/items/i10/audience').query({ limit }).expect(200)).body.users.map(
      ({ userId }) => userId,
    );

  test('holds those with a taste for the item who do not have it, by route and by command', async () => {
    const found = await audience(20);
    // By chance it would be 9.
    expect(found.filter((userId) => /^u\d*[02468]$/.test(userId)).length).toBeGreaterThan(16);
    const { rows: owners } = await server.db.pool.query(
      `SELECT users.external_id AS id FROM reviews JOIN users ON users.id = user_id JOIN items ON items.id = item_id WHERE items.external_id = 'i10'`,
    );
    const everyone = await audience(1000);
    expect(everyone).toHaveLength(121 - owners.length);
    expect(owners.filter(({ id }) => everyone.includes(id))).toEqual([]);
    const { stdout } = await cli('audience', '--item', 'i10', '--limit', '20');
    expect(parse(stdout, { columns: true }).map(({ user_id }) => user_id)).toEqual(found);
    expect((await server.storefront.get('/v1/items/i10/audience?limit=20&format=csv')).text).toBe(stdout);
  });

  test('loses a buyer and an erased user at once, and has no visitor', async () => {
    const [buyer, erased] = (await audience(20)).filter((userId) => !['u0', 'u2'].includes(userId));
    await write(server, 'events', [
      { userId: buyer, itemId: 'i10', type: 'purchase' },
      { visitorId: 'a-visitor-of-this-test', itemId: 'i10', type: 'cart' },
    ]);
    await server.storefront.delete(`/v1/users/${erased}`).expect(204);
    expect((await audience(1000)).filter((id) => id === buyer || id === erased || id.startsWith('visitor'))).toEqual(
      [],
    );
  });

  test('is refused to a public key, and for an unknown item', async () => {
    await (await publicCaller(server)).get('/v1/items/i10/audience').expect(403);
    await server.storefront.get('/v1/items/none/audience').expect(404);
  });
});

describe('a mailing', () => {
  const HEAD = 'Member ID,Email Address,Phone';
  const LINES = ['u1, Ann@Mail.example ,+44 20', `u0,${GUEST},007`, 'u0,new@mail.example,', 'x,,"a, b"'];
  const FILE = [HEAD, ...LINES].join('\n');
  const post = (file: string | Buffer, after?: string, query = {}) => {
    const request = server.admin.post('/v1/admin/mailings').query({ placement: 'for-you', limit: 3, ...query });
    if (after) void request.attach('after', Buffer.from(after), 'earlier.csv');
    return request.attach('file', Buffer.from(file), 'recipients');
  };
  const rowsOf = (text: string): Record<string, string>[] => parse(text, { columns: true });
  const itemsOf = (row: Record<string, string>) => [row.item1_id, row.item2_id, row.item3_id];
  const mail = async (...given: Parameters<typeof post>) => rowsOf((await post(...given).expect(200)).text);
  const listFor = (userId: string, limit = 3) =>
    idsOf(server.storefront.get(`/v1/users/${userId}/recommendations`).query({ limit }));

  test("gives each recipient their own list by their address, and never by the newsletter's own id", async () => {
    const rows = await mail(FILE);
    const wanted = ['u2', userIdOfAddress(GUEST), 'nobody', 'nobody'];
    expect(rows.map(itemsOf)).toEqual(await Promise.all(wanted.map((userId) => listFor(userId))));
    expect(Object.keys(rows[0]).slice(0, 9).join()).toBe(
      `${HEAD},item1_id,item1_title,item1_url,item1_image_url,item1_price,item2_id`,
    );
    expect(rows.map(({ Phone }) => Phone)).toEqual(["'+44 20", '007', '', 'a, b']);
    expect((await mail('user_id\nu1\n')).map(itemsOf)).toEqual([await listFor('u1')]);
    const { rows: stored } = await server.db.pool.query(`SELECT FROM users WHERE external_id = $1`, [
      userIdOfAddress('new@mail.example'),
    ]);
    expect(stored).toEqual([]);
    expect(server.log.join()).not.toContain('mail.example');
  });

  test('reads the file however it was saved', async () => {
    const book = new ExcelJS.Workbook();
    book.addWorksheet('List').addRows(parse(FILE));
    const semicolons = FILE.replace(/,(?! b)/g, ';').replaceAll('\n', '\r\n');
    const saved = [
      `\uFEFF${semicolons}\r\n\r\n`,
      Buffer.from(`\uFEFF${semicolons.replaceAll(';', '\t')}`, 'utf16le'),
      Buffer.from(await book.xlsx.writeBuffer()),
      rowsOf(FILE)
        .map((row) => JSON.stringify(row))
        .join('\n'),
      FILE.replace('Email Address', 'Abonnent').replace('Phone', 'Name'),
    ];
    // The last two are strangers. They get what is trending, which has yet to follow the writes of the tests above.
    await server.service.activity.refresh();
    const mailed = async (file: string | Buffer) => (await mail(file)).map(itemsOf);
    const wanted = await mailed(FILE);
    for (const file of saved) expect(await mailed(file)).toEqual(wanted);
    expect((await mail(`ann@mail.example\n${GUEST}\n`)).map(itemsOf)).toEqual(wanted.slice(0, 2));
    await server.storefront.post('/v1/reviews').send({ reviews: [{ userId: '17', itemId: 'i1', rating: 5 }] });
    expect((await mail('customer_id\n17.0\n')).map(itemsOf)).toEqual([await listFor('17')]);
    expect(await listFor('17')).not.toEqual(await listFor('nobody'));
  });

  test('leaves out what a person got in an earlier one, by command too', async () => {
    const folder = createTestFolder();
    const [list, first, second] = ['list', 'first', 'second'].map((name) => join(folder, `${name}.csv`));
    writeFileSync(list, FILE);
    const flags = ['--placement', 'for-you', '--limit', '3', '--out'];
    expect((await cli('mailing', list, ...flags, first)).stdout).toContain('The shop knows 2 of them');
    await cli('mailing', first, ...flags, second, '--after', first);
    const [earlier, later] = [first, second].map((path) => readFileSync(path, 'utf8'));
    expect(later.split('\n')[0]).toBe(earlier.split('\n')[0]);
    expect([earlier, later].flatMap((text) => itemsOf(rowsOf(text)[0]))).toEqual(await listFor('u2', 6));
    expect((await mail(FILE, earlier)).map(itemsOf)).toEqual(rowsOf(later).map(itemsOf));
  });

  test('has links whose click is credited, and no title that is a formula', async () => {
    const [itemId] = await listFor('u2');
    await write(server, 'items', [{ itemId, title: '=HYPERLINK("x")' }]);
    const [{ item1_url, item1_title }] = await mail(FILE);
    expect(item1_title).toBe(`'=HYPERLINK("x")`);
    const { searchParams, hash } = new URL(item1_url);
    expect([searchParams.get('id'), hash]).toEqual([itemId, '#top']);
    const lines = [{ itemId, price: 5 }];
    await write(server, 'events', [
      { userId: 'u2', itemId, type: 'view', recommendationId: searchParams.get('alsobought') },
    ]);
    await server.storefront.put('/v1/orders/mailed').send({ userId: 'u2', lines }).expect(200);
    const { body } = await server.admin.get('/v1/admin/revenue').expect(200);
    expect(body.placements).toContainEqual(expect.objectContaining({ placement: 'for-you', orders: 1, revenue: 5 }));
  });

  test('says what is wrong with a file or a placement', async () => {
    const refusal = async (...given: Parameters<typeof post>) => (await post(...given).expect(400)).body.detail;
    expect(await refusal('name,town\nAnn,Leeds\n')).toContain('no column email or user_id');
    expect(await refusal(FILE, FILE)).toContain('no earlier mailing');
    expect(await refusal(FILE, undefined, { placement: 'similar' })).toContain("needs a page's item");
  });
});
