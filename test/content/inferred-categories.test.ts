/** From a training to the routes. */
import { afterAll, beforeAll, expect, it } from 'vitest';
import { idsOf, write } from '../http/shop.js';
import { runCli } from '../support/cli.js';
import { createTestFolder } from '../support/folder.js';
import { startTestServer, type TestServer } from '../support/server.js';

const TITLES = {
  Tea: ['Green tea leaves', 'Black tea bags', 'Jasmine tea leaves', 'Mint tea bags'],
  Tools: ['Steel claw hammer', 'Steel hand saw', 'Rubber hammer', 'Cordless drill'],
};

let server: TestServer;
beforeAll(async () => {
  server = await startTestServer();
  await write(server, 'items', [
    ...Object.entries(TITLES).flatMap(([name, titles]) =>
      titles.map((title) => ({ itemId: title, title, categories: [name] })),
    ),
    { itemId: 'clear', title: 'White tea leaves' },
    { itemId: 'relabelled', title: 'White tea bags' },
    { itemId: 'torn', title: 'Tea hammer' },
  ]);
  await write(server, 'reviews', [{ userId: 'ann', itemId: 'Rubber hammer', rating: 5 }]);
  await server.train();
});
afterAll(() => server.close());

const itemOf = async (id: string) => (await server.storefront.get(`/v1/items/${id}`).expect(200)).body;
const listed = (category: string, at = server) =>
  idsOf(at.storefront.get('/v1/users/nobody/recommendations').query({ category, limit: 50 }));

it("shows a guess apart from the shop's own categories, and filters by it", async () => {
  expect(await itemOf('clear')).toMatchObject({ categories: [], inferredCategory: { name: 'Tea' } });
  expect(await itemOf('Mint tea bags')).toMatchObject({ categories: ['Tea'], inferredCategory: null });
  await expect.poll(() => listed('tea')).toContain('clear');
  expect(await listed('Tools')).not.toContain('clear');
});

it('filters by a guess only from the confidence that is set, and shows it all the same', async () => {
  const { name, confidence } = (await itemOf('torn')).inferredCategory;
  for (const step of [-0.01, 0.01]) {
    const other = await startTestServer({ db: server.db, inferredConfidence: confidence + step });
    try {
      expect((await listed(name, other)).includes('torn')).toBe(step < 0);
      expect((await other.storefront.get('/v1/items/torn')).body.inferredCategory).toEqual({ name, confidence });
    } finally {
      await other.close();
    }
  }
});

it("lets the shop's own category win at once, and drops the guess at the next training", async () => {
  await expect.poll(() => listed('Tea')).toContain('relabelled');
  await write(server, 'items', [{ itemId: 'relabelled', categories: ['Gifts'] }]);
  expect(await listed('Tea')).not.toContain('relabelled');
  expect(await listed('Gifts')).toEqual(['relabelled']);
  await server.train();
  expect(await itemOf('relabelled')).toMatchObject({ categories: ['Gifts'], inferredCategory: null });
});

it.each([
  [
    'their runtime is not installed',
    () => 'all-MiniLM-L6-v2',
    'npm install --ignore-scripts @huggingface/transformers',
  ],
  ['their folder holds no model', createTestFolder, 'A folder needs config.json'],
])('says what to do when embeddings are asked for and %s, and keeps the guesses', async (_, model, remedy) => {
  const before = await itemOf('clear');
  const env = { DATABASE_URL: server.db.url, ALSOBOUGHT_EMBEDDINGS: model(), NODE_PATH: '' };
  expect(await runCli(['train'], { env })).toMatchObject({ status: 1, stderr: expect.stringContaining(remedy) });
  expect(await itemOf('clear')).toEqual(before);
});
