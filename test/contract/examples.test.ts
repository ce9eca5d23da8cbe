import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { userOfToken } from '../../src/access/shopper-token.js';
import type { ListReply } from '../../src/http/schemas/lists.js';
import { examplesOf, PAGES } from '../docs/pages.js';
import { startProgram } from '../support/cli.js';
import { STOREFRONT_KEY, type TestServer } from '../support/server.js';
import { ORIGIN, startDemoShop } from '../http/shop.js';

let server: TestServer;
beforeAll(async () => void (server = await startDemoShop()));
afterAll(() => server.close());

test('the examples of docs/api.md do what the page says', async () => {
  const code = examplesOf('docs/api.md', 'js').join('');
  const names = [...code.matchAll(/^const (\w+) = /gm)].map(([, name]) => name);
  const { body } = await server.admin.post('/v1/admin/keys').send({ role: 'public', origins: [ORIGIN] });
  const { status, stdout, stderr } = await startProgram(
    process.execPath,
    ['--input-type=module', '--eval', `${code}console.log(JSON.stringify({ ${names.join()} }));`],
    {
      cwd: fileURLToPath(new URL('../..', import.meta.url)),
      env: { ALSOBOUGHT_URL: server.url, ALSOBOUGHT_KEY: STOREFRONT_KEY, ALSOBOUGHT_PUBLIC_KEY: body.key },
    },
  ).finished;
  expect(status, stderr).toBe(0);

  const results = JSON.parse(stdout);
  const items = (name: string): ListReply['items'] => results[name].items;
  const ids = (...lists: string[]) => new Set(lists.flatMap(items).map(({ itemId }) => itemId));
  const each = (length: number, fields: object) => Array(length).fill(fields);
  expect(items('forYou')).toMatchObject(each(10, { source: 'personal', title: expect.any(String) }));
  expect(items('forYou')[0].because).not.toEqual([]);
  expect(results.favourites.categories).not.toEqual([]);
  expect(ids('forYou', 'favourites').size).toBe(20);
  expect(items('trending')).toMatchObject(each(10, { source: 'trending' }));
  for (const category of items('trending').flatMap(({ categories }) => categories))
    expect(category).toMatch(/^Outdoors/);
  expect(items('alternatives').filter(({ price }) => (price ?? Infinity) <= 100)).toHaveLength(10);
  expect(items('dueAgain').map(({ because }) => because)).toEqual([...ids('dueAgain')].map((itemId) => [itemId]));
  expect(items('dueAgain')).toHaveLength(3);
  expect(items('companions')).toHaveLength(3);
  expect(items('addOns')).toMatchObject(each(4, { source: 'personal' }));
  for (const name of ['ordered', 'reranked']) expect([...ids(name)].sort()).toEqual(results.found);
  expect(ids('firstPage', 'secondPage').size).toBe(24);
  expect(results.moved).toEqual({ reviews: 0, events: 1 });
  expect(results.held.events).toContainEqual(expect.objectContaining({ orderId: '1042' }));
  expect(items('inBrowser')).toHaveLength(4);
  await server.storefront.get(`/v1/users/${results.shopper.id}`).expect(404);
});

test('the Python example prints the list that the same history gets when it is posted', async () => {
  const [code] = examplesOf('docs/data-science.md', 'python');
  const check = 'print(*(item["itemId"] for item in imagined))';
  const env = { ALSOBOUGHT_URL: server.url, ALSOBOUGHT_KEY: STOREFRONT_KEY, no_proxy: '*' };
  const { status, stdout, stderr } = await startProgram('python3', ['-c', code + check], { env }).finished;
  expect(status, stderr).toBe(0);
  const lines = stdout.trim().split('\n');
  const imagined = lines.pop()!.split(' ');
  expect(lines).toEqual(Array(5).fill(expect.stringMatching(/^P\d+\t\d\.\d\t\w/)));
  expect(lines.map((line) => line.split('\t')[0])).toEqual(imagined);
});

test("the docs' requests and filters are accepted", async () => {
  const examples = (language: string) => PAGES.flatMap((page) => examplesOf(page, language));
  const [requests, filters] = [examples('http'), examples('filter').join('').trim().split('\n')];
  expect(requests.length).toBeGreaterThan(5);
  for (const request of requests) {
    const [line, body] = request.split('\n\n');
    const [method, path] = line.split(' ');
    const { ok, text } = await server.admin[method.toLowerCase() as 'put'](path).type('json').send(body);
    expect(ok, `${line}: ${text}`).toBe(true);
  }
  await server.admin.delete('/v1/admin/experiments/does-it-pay').expect(204);
  expect(filters).toHaveLength(3);
  for (const filter of filters) await server.storefront.get('/v1/items/P0001/similar').query({ filter }).expect(200);
});

test('the token of docs/storefront.md is the one that the server takes', async () => {
  const [code] = examplesOf('docs/storefront.md', 'js');
  const script = `const [userId, secret] = ['a.b ü', 'secret']; ${code} process.stdout.write(token);`;
  const { stdout } = await startProgram(process.execPath, ['--input-type=module', '--eval', script]).finished;
  expect(userOfToken({ headers: { 'x-shopper-token': stdout } }, 'secret')).toBe('a.b ü');
});

interface Schema {
  $ref?: string;
  example?: unknown;
}

interface Operation {
  operationId: string;
  parameters?: { name: string; in: string; schema: Schema }[];
  requestBody?: { content: Record<string, { schema: Schema }> };
}

/** These need a file, a signature, a password, a shop, or an id that only an earlier reply can give. */
const WITHOUT_EXAMPLE = [
  'receiveShopifyWebhook',
  'receiveWooCommerceWebhook',
  'revokeKey',
  'cancelTraining',
  'startImport',
  'getImport',
  'getRejectedRows',
  'makeMailing',
  'connectShop',
  'disconnectShop',
  'getShopifySnippet',
  'makeEmbedding',
  'pairShop',
  'checkPairing',
  'endPairing',
  'claimServer',
  'signIn',
  'changePassword',
  'createAccount',
  'changeAccount',
  'deleteAccount',
];

test('Swagger UI loads, has the Authorize button, and its examples succeed from top to bottom', async () => {
  await server.as().get('/docs').redirects(1).expect(200).expect('content-type', /html/);
  await server.as().get('/docs/static/swagger-ui-bundle.js').expect(200);
  const { paths, components, security } = (await server.as().get('/docs/json').expect(200)).body;
  expect(components.securitySchemes[Object.keys(security[0])[0]]).toEqual({ type: 'http', scheme: 'bearer' });

  const exampleOf = ({ $ref, example }: Schema) =>
    example ?? components.schemas[$ref?.replace(/.*\//, '') ?? '']?.example;
  const outcomes: string[] = [];
  for (const [template, methods] of Object.entries<Record<'get', Operation>>(paths)) {
    for (const [method, { operationId, parameters = [], requestBody }] of Object.entries(methods)) {
      if (WITHOUT_EXAMPLE.includes(operationId)) continue;
      const path = parameters.reduce(
        (text, { name, schema }) => text.replace(`{${name}}`, exampleOf(schema)),
        template,
      );
      const schema = requestBody?.content['application/json'].schema;
      if (schema) expect(exampleOf(schema), operationId).toBeDefined();
      const { ok, text } = await server.admin[method as 'get'](path).send(schema && exampleOf(schema));
      outcomes.push(ok ? 'ok' : `${operationId}: ${text}`);
    }
  }
  expect(outcomes.length).toBeGreaterThan(25);
  expect(outcomes.filter((outcome) => outcome !== 'ok')).toEqual([]);
});
