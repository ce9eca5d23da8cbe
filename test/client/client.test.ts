import { once } from 'node:events';
import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { expect, expectTypeOf, onTestFinished, test } from 'vitest';
import { ApiError, createClient, unwrap, type Client } from '../../src/client/index.js';
import { startProgram } from '../support/cli.js';
import { startTestServer, STOREFRONT_KEY } from '../support/server.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));

type Answer = (response: ServerResponse) => void;
const status =
  (code: number, headers = {}): Answer =>
  (response) =>
    response.writeHead(code, headers).end('{}');
const hangUp: Answer = (response) => response.destroy();
const silence: Answer = () => {};
const halfAReply: Answer = (response) => response.writeHead(200).write('{"items":');

/** Stands where a proxy would, and gives these answers in turn. */
async function startProxy(answers: Answer[]) {
  const bodies: string[] = [];
  const proxy = createServer((request, response) => {
    void text(request).then((body) => (answers[bodies.push(body) - 1] ?? answers.at(-1))(response));
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void proxy.close().closeAllConnections());
  const baseUrl = `http://127.0.0.1:${(proxy.address() as AddressInfo).port}`;
  return { baseUrl, bodies, client: createClient({ baseUrl, key: 'key' }) };
}

test('writes and reads a real server, with awkward ids, repeated filters and errors', async () => {
  const server = await startTestServer();
  onTestFinished(() => server.close());
  const client = createClient({ baseUrl: server.url, key: STOREFRONT_KEY });
  const [id, ...others] = ['gid://shopify/Product/1', 'a b+c%', '图书,&', 'wanted'];
  await unwrap(client.POST('/v1/items', { body: { items: [id, ...others].map((itemId) => ({ itemId })) } }));

  const params = { path: { id }, query: { exclude: others.slice(0, 2) } };
  const list = await unwrap(client.GET('/v1/items/{id}/similar', { params }));
  expectTypeOf(list.modelVersion).toEqualTypeOf<number | null>();
  expect(list.items.map(({ itemId }) => itemId)).toEqual(['wanted']);

  await unwrap(client.DELETE('/v1/items/{id}', { params: { path: { id } } }));
  const failure = await unwrap(client.GET('/v1/items/{id}/similar', { params })).catch((error: unknown) => error);
  expect(failure).toBeInstanceOf(ApiError);
  expect(failure).toMatchObject({ status: 404, code: 'item_not_found', message: expect.stringContaining(id) });
  // @ts-expect-error The types know the strategies.
  const { error } = await client.POST('/v1/recommendations', { body: { strategy: 'magic' } });
  expect(error?.path).toBe('strategy');
});

const event = { userId: 'u', itemId: 'i', type: 'view' } as const;
const review = { userId: 'u', itemId: 'i', rating: 5 };
const marked = { ...event, eventId: 'e' };
const CALLS: [string, number, (client: Client) => Promise<unknown>][] = [
  ['a list', 3, (client) => client.GET('/v1/trending')],
  ['a posted list', 3, (client) => client.POST('/v1/recommendations', { body: { limit: 3 } })],
  ['events that all have ids', 3, (client) => client.POST('/v1/events', { body: { events: [marked] } })],
  ['events of which one has no id', 1, (client) => client.POST('/v1/events', { body: { events: [marked, event] } })],
  ['a timed review', 3, (client) => client.POST('/v1/reviews', { body: { reviews: [{ ...review, timestamp: 1 }] } })],
  ['a review without a time', 1, (client) => client.POST('/v1/reviews', { body: { reviews: [review] } })],
  ['a new key', 1, (client) => client.POST('/v1/admin/keys', { body: { role: 'admin' } })],
  ['a training', 1, (client) => client.POST('/v1/admin/trainings', { body: {} })],
  ['a removal', 1, (client) => client.DELETE('/v1/items/{id}', { params: { path: { id: 'i' } } })],
];

test.each(CALLS)('%s is sent %d times through faults', async (_name, times, call) => {
  for (const fault of [hangUp, status(503)]) {
    const { client, bodies } = await startProxy([fault]);
    await call(client).catch(() => {});
    expect(bodies).toEqual(Array(times).fill(bodies[0]));
  }
});

test('a 429 is repeated after Retry-After, whatever the request, unless the wait is long', async () => {
  const send = (client: Client) => client.POST('/v1/events', { body: { events: [event] } });
  const brief = await startProxy([status(429, { 'retry-after': '1' }), status(200)]);
  const began = performance.now();
  expect((await send(brief.client)).response.status).toBe(200);
  expect(performance.now() - began).toBeGreaterThan(900);
  const long = await startProxy([status(429, { 'retry-after': '60' }), status(200)]);
  expect((await send(long.client)).response.status).toBe(429);
});

test("a refusal is not repeated, and a proxy's page is an ApiError too", async () => {
  const { client, bodies } = await startProxy([(response) => response.writeHead(403).end('<h1>No</h1>')]);
  await expect(unwrap(client.GET('/v1/trending'))).rejects.toMatchObject({ status: 403, code: 'http_error' });
  expect(bodies).toHaveLength(1);
});

test("the caller's signal ends a call, with no retry", async () => {
  const stop = new AbortController();
  const { client, bodies } = await startProxy([() => stop.abort()]);
  await expect(client.GET('/v1/trending', { signal: stop.signal })).rejects.toMatchObject({ name: 'AbortError' });
  expect(bodies).toHaveLength(1);
});

test('a reply that never comes, or stalls half way, times out, also while garbage is collected', async () => {
  const proxies = [await startProxy([silence]), await startProxy([halfAReply])];
  const script = `
    import { createClient } from 'alsobought/client';
    setInterval(gc, 20).unref();
    setTimeout(() => process.exit(1), 20_000).unref();
    for (const baseUrl of process.argv.slice(1)) {
      await createClient({ baseUrl, key: 'key', timeoutMs: 300, retries: 0 }).GET('/v1/trending').catch((error) => console.log(error.name));
    }`;
  const args = ['--expose-gc', '--input-type=module', '--eval', script, ...proxies.map(({ baseUrl }) => baseUrl)];
  const result = await startProgram(process.execPath, args, { cwd: ROOT }).finished;
  expect(result).toMatchObject({ status: 0, stdout: 'TimeoutError\nTimeoutError\n' });
});

test("bundles for a browser, with none of the server's code or dependencies", async () => {
  const { metafile } = await build({
    stdin: { contents: `export * from 'alsobought/client'`, resolveDir: ROOT },
    absWorkingDir: ROOT,
    bundle: true,
    platform: 'browser',
    write: false,
    metafile: true,
  });
  const loaded = Object.keys(metafile.inputs);
  expect(loaded).toContain('dist/client/index.js');
  expect(loaded.filter((file) => !/^<stdin>|^dist\/client\/|\/openapi-fetch\//.test(file))).toEqual([]);
});
