import { createHash } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import { parse } from 'csv-parse/sync';
import { afterAll, beforeAll, expect, it } from 'vitest';
import type { Upload } from '../../src/store/imports/upload-records.js';
import { cutJobLocks, holdJob } from '../support/jobs.js';
import { startTestServer } from '../support/server.js';

type Server = Awaited<ReturnType<typeof startTestServer>>;
const ROUTE = '/v1/admin/imports';

let server: Server;
let other: Server;
beforeAll(async () => {
  server = await startTestServer({ shopUrl: 'https://shop.example' });
  other = await startTestServer({ db: server.db });
});
afterAll(async () => {
  await other.close();
  await server.close();
});

/** As the server that did not take the upload sees it. */
async function ended(id: number): Promise<Upload> {
  const read = async (): Promise<Upload> => (await other.admin.get(`${ROUTE}/${id}`).expect(200)).body;
  await expect.poll(async () => (await read()).status).not.toBe('running');
  return read();
}

it('imports the files of a form, and reports on them at every server without keeping an address', async () => {
  const reviews = 'email,sku,rating\nann@example.com,CAP-S,8\nBob@example.com,CAP-S,=1+1\n';
  const { body, headers } = await server.admin
    .post(ROUTE)
    .attach('file', Buffer.from(reviews), 'reviews.csv')
    .attach('file', gzipSync('id,sku,title\ncap,CAP-S,Trail Cap\n'), 'items.csv.gz')
    .field('scale', '10')
    .expect(202);
  expect(headers.location).toBe(`${ROUTE}/${body.id}`);
  expect(await ended(body.id)).toMatchObject({
    status: 'succeeded',
    name: 'reviews.csv, items.csv.gz',
    rejectedRows: 1,
    files: [
      {
        file: 'reviews.csv',
        kind: 'reviews',
        rows: 2,
        imported: 1,
        rejected: 1,
        reasons: [{ count: 1, firstLine: 3 }],
      },
      { file: 'items.csv.gz', kind: 'items', rows: 1, imported: 1 },
    ],
  });
  expect((await other.admin.get('/v1/items/cap')).body.title).toBe('Trail Cap');
  expect((await server.db.pool.query('SELECT rating FROM reviews')).rows).toEqual([{ rating: 4 }]);
  expect((await other.admin.get(ROUTE)).body.imports[0].id).toBe(body.id);

  const rejected = async () =>
    parse((await other.admin.get(`${ROUTE}/${body.id}/rejected`).expect('content-type', /csv/)).text, {
      columns: true,
    });
  const bob = createHash('sha256').update('bob@example.com').digest('hex');
  const row = { file: 'reviews.csv', line: '3', reason: expect.stringContaining('rating') };
  expect(await rejected()).toEqual([{ ...row, row: `${bob},CAP-S,'=1+1`, email: bob, sku: 'CAP-S', rating: "'=1+1" }]);
  await server.admin.delete(`/v1/users/${bob}`);
  expect(await rejected()).toEqual([{ ...row, row: '', email: '', sku: '', rating: '' }]);
});

it('reports guesses, takes the parameters that change them, and replaces the catalogue', async () => {
  await server.admin
    .post('/v1/items')
    .send({ items: ['gone', 'too'].map((itemId) => ({ itemId, title: itemId })) })
    .expect(200);
  const upload = async (query: string): Promise<Upload> => {
    const { body } = await server.admin
      .post(`${ROUTE}?${query}`)
      .attach('file', Buffer.from('Handle,Title,Variant SKU\nmug,Mug,M\n'), 'products.csv')
      .attach('file', Buffer.from('order,name,sku,status\n1,,M,Lost\n2,,Postage,Sent\n'), 'orders.csv');
    return ended(body.id);
  };
  expect(await upload('replace=true')).toMatchObject({ status: 'failed', code: 'too_many_retired' });
  const { files } = await upload('replace=true&force=true&statuses=Lost%3Dcancelled');
  expect(files[0].retired).toBeGreaterThanOrEqual(2);
  expect(files[1].guesses).toEqual(
    expect.arrayContaining([
      { about: 'status', value: 'Lost', takenAs: 'cancelled', leftOut: true, rows: 1, override: 'statuses' },
      { about: 'fee', value: 'Postage', takenAs: 'fee', leftOut: true, rows: 1, override: 'notFees' },
    ]),
  );
  expect((await other.admin.get('/v1/items/gone')).body.available).toBe(false);
  expect((await other.admin.get('/v1/items/M')).body.url).toBe('https://shop.example/products/mug');
});

it('takes a bare body of any type, larger than a batch may be, and fails with the remedy', async () => {
  const line = (n: number) =>
    JSON.stringify({ user: `u${n}`, item: 'p', rating: 5, date: '03/04/2026', text: 'x'.repeat(1 << 20) });
  const lines = Array.from({ length: 17 }, (_, n) => line(n)).join('\n');
  const { body } = await server.admin.post(`${ROUTE}?name=big.jsonl`).type('application/json').send(lines).expect(202);
  expect(await ended(body.id)).toMatchObject({
    status: 'failed',
    code: 'ambiguous_file',
    reason: expect.stringMatching(/^big.jsonl, line 1: .*--date-format/),
    files: [],
  });
});

it('refuses an upload without a file, a broken form and wrong parameters at once', async () => {
  const before = (await server.admin.get(ROUTE)).body.imports.length;
  await server.admin.post(ROUTE).expect(400);
  await server.admin.post(ROUTE).field('scale', '10').expect(400);
  await server.admin.post(ROUTE).type('multipart/form-data').send('x').expect(400);
  const cut = '--b\r\nContent-Disposition: form-data; name="file"; filename="a.csv"\r\n\r\nuser,item,rating\nu,i,5';
  await server.admin.post(ROUTE).type('multipart/form-data; boundary=b').send(cut).expect(400);
  for (const query of [
    'scale=0',
    'format=nothing',
    'map=nonsense',
    'dateFormat=x',
    'statuses=x',
    'shopUrl=x',
    'dryRun=true',
  ]) {
    await server.admin.post(`${ROUTE}?${query}`).type('text/csv').send('user,item,rating\nu,i,5').expect(400);
  }
  await server.admin.get(`${ROUTE}/99999999999`).expect(404);
  expect((await server.admin.get(ROUTE)).body.imports).toHaveLength(before);
});

it('shows an upload as failed once its server is gone', async () => {
  const { id, release } = await holdJob(server.db, 'import', { name: 'orders.csv' });
  expect((await other.admin.get(`${ROUTE}/${id}`)).body.status).toBe('running');
  await cutJobLocks(server.db);
  expect(await ended(id)).toMatchObject({ status: 'failed', code: 'interrupted' });
  await release();
});
