/** Backups of a shop that is being served, and restores beside a server. */
import { spawnSync } from 'node:child_process';
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { backUp } from '../../../src/store/backup/backup.js';
import { restore } from '../../../src/store/backup/restore.js';
import { inTransaction } from '../../../src/store/connection/database.js';
import { knownMigrations, migrate } from '../../../src/store/connection/migrate.js';
import { idsOf, listOf, publicCaller, write } from '../../http/shop.js';
import { createTestDatabase } from '../../support/database.js';
import { createTestFolder } from '../../support/folder.js';
import { startTestServer, type TestServer } from '../../support/server.js';

let server: TestServer;
let backup: string;
let recommendationId: string;

const view = async (to: TestServer, visitorId: string) =>
  (await publicCaller(to))
    .post('/v1/events')
    .send({ events: [{ visitorId, itemId: 'tent', type: 'view' }] })
    .expect(200);
const offered = async (by: TestServer) => (await idsOf(by.storefront.get('/v1/trending'))).sort();

beforeAll(async () => {
  server = await startTestServer();
  await write(server, 'items', [{ itemId: 'tent', title: 'Tent' }]);
  await view(server, 'first');
  ({ recommendationId } = await listOf(server.storefront.get('/v1/trending')));
  await backUp(server.db.pool, (backup = join(createTestFolder(), 'shop.backup')));
});
afterAll(() => server.close());

test("a backup with a visitor's view restores beside a server, and earlier lists still earn their credit", async () => {
  const restored = await startTestServer();
  onTestFinished(() => restored.close());
  await restore(restored.db.pool, backup);
  const click = async () => {
    await write(restored, 'events', [{ userId: 'ann', itemId: 'tent', type: 'view', recommendationId }]);
    return (await restored.storefront.get('/v1/users/ann')).body.events[0].recommendationId;
  };
  await expect.poll(click, { timeout: 15_000 }).toBe(recommendationId);
  await view(restored, 'second');
  expect((await restored.db.pool.query('SELECT id FROM users WHERE id < 0 ORDER BY 1')).rows).toEqual([
    { id: -3 },
    { id: -2 },
  ]);
});

test('a server whose database is put back to a backup reads its catalogue anew', async () => {
  await write(
    server,
    'items',
    ['lamp', 'stove'].map((itemId) => ({ itemId, title: itemId })),
  );
  expect(await offered(server)).toEqual(['lamp', 'stove', 'tent']);
  await server.db.pool.query('DROP SCHEMA public CASCADE; CREATE SCHEMA public');
  await restore(server.db.pool, backup);
  await expect.poll(() => offered(server), { timeout: 15_000 }).toEqual(['tent']);
  await write(server, 'items', [{ itemId: 'stove', title: 'stove' }]);
  expect(await offered(server)).toEqual(['stove', 'tent']);
});

test("a backup removes the drafts of killed ones, and nobody else's files", async () => {
  const [folder, ended] = [createTestFolder(), spawnSync(process.execPath, ['--version']).pid];
  const kept = [`running.backup.${process.ppid}.partial`, `film.${ended}.partial`];
  for (const name of [...kept, `monday.backup.${ended}.partial`, `shop.backup.${process.pid}_1.partial`]) {
    writeFileSync(join(folder, name), name.startsWith('film') ? 'a film' : 'alsobought backup 1\n');
  }
  await backUp(server.db.pool, join(folder, 'shop.backup'));
  expect(readdirSync(folder).sort()).toEqual([...kept, 'shop.backup'].sort());
});

test('a backup of release 1.1.0 restores with its visitors, and what races left in it is mended', async () => {
  const [old, db, file] = [
    await createTestDatabase({ migrated: false }),
    await createTestDatabase({ migrated: false }),
    join(createTestFolder(), 'old'),
  ];
  await inTransaction(old.pool, async (client) => migrate(client, (await knownMigrations()).slice(0, 14)));
  await old.pool.query(`
    INSERT INTO users (id, external_id) VALUES (nextval('guest_keys'), 'visitor:x'), (DEFAULT, 'ann');
    INSERT INTO items (external_id, standing, deleted) VALUES
      ('mug', 'listed', false), ('MUG-1', 'mentioned', false), (NULL, 'mentioned', true), ('cup', 'listed', false);
    INSERT INTO item_aliases (item_id, kind, alias, exclusive) VALUES
      (1, 'id', 'MUG-1', true), (1, 'id', '7', true), (3, 'sku', 'LOOP', true), (3, 'id', 'LOST', true), (1, 'id', 'cup', true);
    INSERT INTO platform_names VALUES ('LOOP', '7', 'sku', true);
    INSERT INTO events (user_id, item_id, type) VALUES (1, 2, 'purchase');
    INSERT INTO reviews (user_id, item_id, rating, occurred_at) VALUES
      (1, 2, 5, '2024-02-01'), (1, 1, 1, '2024-01-01'), (1, 3, 2, '2023-01-01'), (99, 1, 3, NULL);
    INSERT INTO orders (id) VALUES ('part');
    INSERT INTO platform_facts VALUES ('woocommerce', 'order', '1', 'copy', '{"lines": [{"productId": "7", "quantity": 1}]}', 'part')`);
  await backUp(old.pool, file).finally(() => old.close());
  await restore(db.pool, file);
  const mended = await startTestServer({ db });
  onTestFinished(() => mended.close().then(() => db.close()));
  const { storefront } = mended;

  expect((await storefront.get('/v1/users/ann').expect(200)).body).toMatchObject({
    events: [{ itemId: 'mug' }],
    reviews: [{ itemId: 'mug', rating: 5 }, { rating: 2 }],
  });
  expect((await db.pool.query('SELECT FROM reviews WHERE user_id = 99')).rowCount).toBe(0);
  const lines = ['LOOP', 'LOST', 'MUG-1', 'cup'].map((itemId) => ({ itemId }));
  const { body } = await storefront.put('/v1/orders/1').send({ lines }).timeout(20_000).expect(200);
  expect(body.lines.map(({ itemId }) => itemId)).toEqual(['mug', 'LOST', 'mug', 'cup']);
  await write(mended, 'events', [{ type: 'purchase', orderId: 'part', itemId: 'mug' }]);
  expect((await storefront.get('/v1/orders/part')).body.lines).toEqual([]);
});
