import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { runCli } from '../support/cli.js';
import { createTestDatabase } from '../support/database.js';
import { createTestFolder } from '../support/folder.js';
import { insertTwoTastes } from '../support/rows.js';
import { startTestServer, type TestServer } from '../support/server.js';

async function succeed(args: string[], env: NodeJS.ProcessEnv): Promise<string> {
  const { status, stdout, stderr } = await runCli(args, { env });
  expect(status, stderr).toBe(0);
  return stdout;
}

/** Posts batches of two views until `until` settles, and counts those acknowledged. */
async function writeMeanwhile(server: TestServer, until: Promise<unknown>): Promise<number> {
  let [done, batches] = [false, 0];
  void until.finally(() => (done = true)).catch(() => {});
  for (; !done && batches < 5000; batches++) {
    const events = ['i0', 'i1'].map((itemId) => ({ userId: `late ${batches}`, itemId, type: 'view' }));
    await server.storefront.post('/v1/events').send({ events }).expect(200);
    await new Promise((resolve) => setTimeout(resolve, 10));
  }
  return batches;
}

test('a backup taken while serving moves to the embedded database and out again, with the same lists and keys', async () => {
  const folder = createTestFolder();
  const [first, second] = [join(folder, 'first.backup'), join(folder, 'second.backup')];
  const source = await startTestServer();
  onTestFinished(() => source.close());
  await insertTwoTastes(source.db);
  await source.train();
  const { key } = (await source.admin.post('/v1/admin/keys').send({ role: 'storefront' }).expect(201)).body;

  const backingUp = succeed(['backup', first, '--json'], { DATABASE_URL: source.db.url });
  const batches = await writeMeanwhile(source, backingUp);
  const { rows } = JSON.parse(await backingUp);
  expect(rows).toMatchObject({ items: 60, reviews: 120 * 8, models: 1, api_keys: 1 });
  expect(rows.events).toBe(2 * (rows.users - 120));
  expect(rows.events).toBeLessThanOrEqual(2 * batches);

  const embedded = { ALSOBOUGHT_DATA_DIR: join(folder, 'data') };
  const external = await createTestDatabase({ migrated: false });
  onTestFinished(() => external.close());
  expect(await succeed(['restore', first], embedded)).toMatch(/^Restored .* 60 items, 960 reviews/);
  await succeed(['backup', second], embedded);
  await succeed(['restore', second], { DATABASE_URL: external.url });

  const recommend = ['recommend', '--user', 'u0', '--user', 'u1', '--threads', '1'];
  const lists = await succeed(recommend, { DATABASE_URL: source.db.url });
  expect(lists.trim().split('\n')).toHaveLength(21);
  expect(await succeed(recommend, embedded)).toBe(lists);

  const restored = await startTestServer({ db: external });
  onTestFinished(() => restored.close());
  for (const path of ['/v1/users/u0/recommendations', '/v1/items/i1/similar']) {
    const { items } = (await source.as(key).get(path).expect(200)).body;
    expect((await restored.as(key).get(path).expect(200)).body).toMatchObject({ modelVersion: 1, items });
  }
});
