import { once } from 'node:events';
import { request, type ClientRequest, type IncomingMessage } from 'node:http';
import { connect } from 'node:net';
import { json, text } from 'node:stream/consumers';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { Limits } from '../../src/http/limits.js';
import { startTestServer, STOREFRONT_KEY, type TestServer } from '../support/server.js';
import { range, whileHolding, write } from './shop.js';

let server: TestServer;
beforeAll(async () => void (server = await startTestServer()));
afterAll(() => server.close());

async function startAnother(settings: Parameters<typeof startTestServer>[0]): Promise<TestServer> {
  const another = await startTestServer({ db: server.db, ...settings });
  onTestFinished(() => another.close());
  return another;
}

/** A POST whose body is yet to be written. Without a length, it goes in chunks. */
function begin({ url }: TestServer, length?: number): ClientRequest & { reply: Promise<unknown> } {
  const headers = { authorization: `Bearer ${STOREFRONT_KEY}`, 'content-type': 'application/json' };
  const post = request(`${url}/v1/reviews`, { method: 'POST', headers, agent: false });
  if (length !== undefined) post.setHeader('content-length', length);
  post.on('error', () => {}).flushHeaders();
  const reply = new Promise<IncomingMessage>((resolve) => post.once('response', resolve)).then(json);
  return Object.assign(post, { reply });
}

const post = (body: string | Buffer) =>
  server.storefront
    .post('/v1/reviews')
    .type('json')
    .serialize((same) => same)
    .send(body);

test.each([
  ['broken JSON', '{"reviews": [', 400, 'invalid_json'],
  ['bytes that are not UTF-8', Buffer.from('{"reviews":"\xe9"}', 'latin1'), 400, 'invalid_json'],
  ['no body', '', 400, 'invalid_request'],
  ['a list for a body', '[]', 400, 'invalid_request'],
  ['a prototype', '{"reviews":[],"__proto__":{"a":1}}', 400, 'invalid_request'],
  ['deep nesting', '['.repeat(100_000), 400, 'body_too_deep'],
  ['a flood of values', `{"reviews":[${'{},'.repeat(Limits.jsonValues)}{}]}`, 413, 'body_too_large'],
])('%s gets a problem with a stable code', async (_name, body, status, code) => {
  const reply = await post(body)
    .expect(status)
    .expect('content-type', /^application\/problem\+json/);
  expect(reply.body).toMatchObject({ status, code, type: 'about:blank', title: expect.any(String) });
});

test('a byte-order mark, and brackets within text, are no fault', async () => {
  const reviews = [{ userId: 'u', itemId: 'a', rating: 5, text: `\\"${'['.repeat(100)}\\` }];
  await post(`\uFEFF${JSON.stringify({ reviews })}`).expect(200);
});

test('a wrong type, method or address says what is right', async () => {
  expect((await server.storefront.post('/v1/reviews').send('a=1').expect(415)).body.detail).toContain(
    'application/json',
  );
  await server.storefront.put('/v1/items/a').expect(405).expect('allow', 'GET, HEAD, PATCH, DELETE');
  expect((await server.storefront.get('/v1/nothing').expect(404)).body.code).toBe('route_not_found');
  await server.as().get('/dashboard/absent.js').expect(404);
});

test('the type of a body that is not there does not matter', async () => {
  const { body } = await server.admin.post('/v1/admin/models/7/activate').type('form').send('').expect(404);
  expect(body.code).toBe('model_not_found');
});

test('a full batch is stored, and one more row is refused with the limit', async () => {
  const reviews = range(Limits.batch + 1).map((at) => ({ userId: `u${at % 100}`, itemId: `i${at % 101}`, rating: 5 }));
  const { body } = await server.storefront.post('/v1/reviews').send({ reviews }).expect(400);
  expect(body).toMatchObject({ path: 'reviews', detail: expect.stringContaining(String(Limits.batch)) });
  await write(server, 'reviews', reviews.slice(1));
});

test('a body over the limit is refused, before it is sent where its length is declared', async () => {
  const declared = begin(server, Limits.bodyBytes + 1);
  const chunked = begin(server);
  chunked.write(Buffer.alloc(Limits.bodyBytes + 1, ' '));
  for (const sent of [declared, chunked]) {
    expect(await sent.reply).toMatchObject({ status: 413, code: 'body_too_large' });
    sent.destroy();
  }
});

test('many small bodies may come in chunks at once', async () => {
  const posts = range(30).map(() => begin(server));
  for (const sent of posts) sent.write('{"reviews":');
  await server.as().get('/healthz').expect(200);
  for (const sent of posts) sent.end('[]}');
  expect(await Promise.all(posts.map(({ reply }) => reply))).toEqual(Array(30).fill({ accepted: 0 }));
});

test('too many large bodies at once get 503, and their room comes back', async () => {
  const posts = range(9).map(() => begin(server, Limits.bodyBytes));
  expect(await Promise.race(posts.map(({ reply }) => reply))).toMatchObject({ status: 503, code: 'overloaded' });
  const chunked = begin(server).end('{"reviews":[]}');
  expect(await chunked.reply).toMatchObject({ status: 503, code: 'overloaded' });
  for (const sent of posts) sent.destroy();
  await expect.poll(async () => (await post('{"reviews":[]}')).status).toBe(200);
});

test('a client that stalls in its body or its headers gets 408', async () => {
  const impatient = await startAnother({ requestTimeoutSeconds: 1 / 3 });
  const stalled = begin(impatient, 100);
  const socket = connect(Number(new URL(impatient.url).port), '127.0.0.1');
  socket.write('GET /healthz HTTP/1.1\r\nHost: a\r\n');
  expect(await text(socket)).toMatch(/^HTTP\/1.1 408/);
  expect(await stalled.reply).toMatchObject({ status: 408, code: 'request_timeout' });
});

test('a URL over the limit gets 431 that names the way round it', async () => {
  const socket = connect(Number(new URL(server.url).port), '127.0.0.1');
  socket.write(`GET /v1/trending?exclude=${'x'.repeat(Limits.headerBytes)}`);
  expect(String(await once(socket, 'data'))).toMatch(/^HTTP\/1.1 431[^]*POST \/v1\/recommendations/);
  socket.destroy();
});

test('with the queue for the database full, more requests get 503 and lists of items go on', async () => {
  const narrow = await startAnother({ connections: 1, maxQueue: 1 });
  const waiting = await whileHolding(server, 'users', async () => {
    const held = range(2).map(() => narrow.storefront.get('/v1/users/u1').then(({ status }) => status));
    await expect.poll(() => narrow.service.databaseQueue).toBe(1);
    const refused = await narrow.storefront.get('/v1/users/u1/recommendations');
    const fromMemory = await narrow.storefront.get('/v1/trending');
    expect(refused).toMatchObject({ status: 503, body: { code: 'overloaded' }, headers: { 'retry-after': '1' } });
    expect(fromMemory.status).toBe(200);
    return held;
  });
  expect(await Promise.all(waiting)).toContain(200);
});
