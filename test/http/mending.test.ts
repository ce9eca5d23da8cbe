/** Preview, mend and undo, over HTTP. */
import { parse } from 'csv-parse/sync';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { csvLine } from '../../src/ingest/output/csv-output.js';
import { previewFiles } from '../../src/ingest/preview.js';
import { userIdOfAddress } from '../../src/ingest/row.js';
import { lines, repeated, saved } from '../ingest/files.js';
import { startTestServer, type TestServer } from '../support/server.js';

const ROUTE = '/v1/admin/imports';

let server: TestServer;
beforeAll(async () => void (server = await startTestServer()));
afterAll(() => server.close());

function send(files: Record<string, string>, query: object) {
  const request = server.admin.post(ROUTE).query(query);
  for (const [name, content] of Object.entries(files)) request.attach('file', Buffer.from(content), name);
  return request;
}
const preview = async (files: Record<string, string>, query = {}) =>
  (await send(files, { ...query, preview: true }).expect(200)).body;
async function upload(files: Record<string, string>, query = {}) {
  const { id } = (await send(files, query).expect(202)).body;
  const read = async () => (await server.admin.get(`${ROUTE}/${id}`)).body;
  await expect.poll(async () => (await read()).status).not.toBe('running');
  return read();
}
const get = (path: string) => server.admin.get(`/v1/${path}`);
const linesOf = async (id: string) =>
  (await get(`orders/${id}`)).body.lines.map(({ itemId, quantity, price }) => `${quantity} ${itemId} at ${price}`);

it('previews without storing, asks, remembers the answer, and counts what would be retired', async () => {
  const file = (...rows: string[]) => ({ 'a.csv': lines('id,title,Price A,Price B', ...rows) });
  const first = await preview({ ...file('p,Pan,1,2'), 'b.csv': 'foo,bar\nx,1\n' });
  expect(first).toMatchObject({
    files: [
      {
        effects: { newItems: 1 },
        firstRows: [{ title: 'Pan' }],
        headers: [{ field: 'item', examples: ['p'] }, {}, {}, { field: null }],
      },
    ],
    unreadable: [{ file: 'b.csv', headers: [{ name: 'foo' }, { name: 'bar' }], problem: { code: 'unknown_format' } }],
    questions: [{ file: 'a.csv' }],
  });
  expect([(await get('items/p')).status, (await get('admin/imports')).body]).toEqual([404, { imports: [] }]);
  const perFile = JSON.stringify({ 'a.csv': first.questions[0].answers[1].options });
  await upload(file('p,Pan,1,2', 'q,Quilt,3,4', 'r,Rug,5,6'), { perFile, replace: true });
  expect(await preview(file('p,Pan,1,7', 's,Sieve,1,8'), { replace: true })).toMatchObject({
    files: [{ firstRows: [{ price: 7 }, { price: 8 }], effects: { newItems: 1, replacedItems: 1 } }],
    questions: [],
    retired: 2,
  });
  await upload(file('p,Pan,1,7'));
  expect([(await get('items/p')).body.price, (await get('items/q')).body.available]).toEqual([7, true]);
});

it('takes the mended download as it stands, with whole orders and the dates as its file settled them', async () => {
  const header = 'order_id,email,item_id,quantity,price,currency,date';
  const orders = lines(
    header,
    '1,ann@example.com,p,1,5,EUR,03/04/2026',
    '2,bo@example.com,p,1,5,EUR,13/04/2026',
    '1,ann@example.com,..,two,abc,EURO,03/04/2026',
    '3,cy@example.com,q,two,-16.00,EUR,03/04/2026',
  );
  const report = await upload({ 'o.csv': orders, 'r.csv': 'user_id,item_id,rating\ndi,p,4\ndi,q,superb\n' });
  expect(report.files[0]).toMatchObject({ imported: 3, rejected: 1 });
  expect(report.files[0].warnings.join()).toContain('no number were left out (line 5)');
  const { text } = await get(`admin/imports/${report.id}/rejected`);
  expect(text).not.toContain('@');
  const rows: string[][] = parse(text);
  expect(rows.map((row) => row[1])).toEqual(['line', '3', '2', '4', '5']);

  const lone = await preview({ 'o.csv': lines(header, '1,ann@example.com,q,2,9,EUR,2026-04-03') });
  expect(lone.files[0].effects).toMatchObject({ replacedOrders: 1, lostLines: 1 });
  const mends = { '..': 'q', two: '2', abc: '9', '-16.00': '16', EURO: 'EUR', superb: '5' };
  const mended = rows.map((row) => csvLine(row.map((cell) => mends[cell] ?? cell))).join('');
  expect(await upload({ 'mended.csv': mended })).toMatchObject({ status: 'succeeded', rejectedRows: 0 });
  expect([await linesOf('1'), await linesOf('3')]).toEqual([['1 p at 5', '2 q at 9'], ['2 q at 16']]);
  expect((await get('orders/1')).body).toMatchObject({
    userId: userIdOfAddress('ann@example.com'),
    timestamp: '2026-04-03T00:00:00.000Z',
  });
  expect((await get('users/di')).body.reviews).toHaveLength(2);
});

it('sees the earlier upload of a file without order numbers, and replaces it', async () => {
  const file = (last: string) => ({
    'sales.csv': lines('customer_id,item_id,quantity,date', 'ed,p,1,2026-01-01', 'ed,q,1,2026-01-05', last),
  });
  await upload(file('ed,typo,1,2026-01-03'));
  const mended = file('ed,r,2,2026-01-03');
  const { questions } = await preview(mended);
  expect(await upload(mended)).toMatchObject({
    status: 'failed',
    reason: expect.stringContaining('--earlier replace'),
  });
  await upload(mended, questions[0].answers[0].options);
  expect((await get('users/ed')).body.events.map(({ itemId }) => itemId).sort()).toEqual(['p', 'q', 'r']);
});

it('undoes what the last import added, and says what stays', async () => {
  const header = 'order_id,user_id,item_id,quantity,price';
  await upload({
    'o.csv': lines(header, '7,flo,ghost,1,5', '8,gus,p,1,5', '3,cy,q,9,9'),
    'r.csv': 'user_id,item_id,rating\ndi,p,1\nflo,p,3\n',
  });
  await server.storefront.put('/v1/orders/8').send({ userId: 'gus', lines: [{ itemId: 'p' }] });
  const { last } = (await get('admin/imports')).body;
  await server.admin.post(`${ROUTE}/undo?id=${last.id - 1}`).expect(409);
  const { body } = await server.admin.post(`${ROUTE}/undo?id=${last.id}`).expect(200);
  expect(body).toMatchObject({ orders: 1, events: 1, reviews: 1 });
  expect(body.warnings.join()).toContain('overwrote');
  const statuses = ['orders/7', 'users/flo', 'items/ghost', 'orders/8', 'orders/3', 'orders/1'].map(
    async (path) => (await get(path)).status,
  );
  expect(await Promise.all(statuses)).toEqual([404, 404, 404, 200, 200, 200]);
  await server.admin.post(`${ROUTE}/undo`).expect(409);
  await upload({ 'o.csv': lines(header, '7,flo,ghost,1,5') });
  expect([await linesOf('7'), (await get('items/ghost')).status]).toEqual([['1 ghost at 5'], 200]);
});

it('reads only the start of a large file, and refuses an option that is too long', async () => {
  const file = saved(`user_id,item_id,rating\n${repeated(60_000, (at) => `user-${at},item-${at % 9},4`)}`);
  const [start] = (await previewFiles([file], {}, { bound: { rows: 100, bytes: Infinity } })).files;
  expect([start.isPartial, start.rows < 60_000]).toEqual([true, true]);
  for (const length of [10_001, 100_001])
    await send({ 'a.csv': 'id,title\n1,A\n' }, {}).field('fees', 'x'.repeat(length)).expect(400);
});
