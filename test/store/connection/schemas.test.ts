import { expect, onTestFinished, test } from 'vitest';
import { openDatabase } from '../../../src/store/connection/database.js';
import { namedLock } from '../../../src/store/connection/locks.js';
import { lockIsHeld, SessionLock } from '../../../src/store/connection/session-lock.js';
import { idsOf, write } from '../../http/shop.js';
import { createTestDatabase } from '../../support/database.js';
import { insertTwoTastes } from '../../support/rows.js';
import { startTestServer } from '../../support/server.js';

test("two shops in two schemas, beside another program's tables, share neither data nor locks", async () => {
  const shared = await createTestDatabase({ migrated: false });
  onTestFinished(() => shared.close());
  await shared.pool.query('CREATE TABLE users (name text); CREATE SCHEMA north; CREATE SCHEMA south');
  async function shopIn(schema: string) {
    const url = new URL(shared.url);
    url.searchParams.set('options', `-c search_path=${schema}`);
    const db = { ...(await openDatabase({ url: url.href, dataDir: '' })), url: url.href };
    onTestFinished(() => db.close());
    const server = await startTestServer({ db });
    onTestFinished(() => server.close());
    return server;
  }
  const [north, south] = [await shopIn('north'), await shopIn('south')];

  const training = await SessionLock.take(north.db, namedLock('training'));
  onTestFinished(() => training?.release());
  const held = await Promise.all(
    [north, south].map(({ db }) => db.pool.query(`SELECT WHERE ${lockIsHeld(namedLock('training'))}`)),
  );
  expect(held.map(({ rowCount }) => rowCount)).toEqual([1, 0]);
  await insertTwoTastes(south.db);
  expect(await south.train()).toBe(1);

  await write(north, 'items', [{ itemId: 'only-north' }]);
  expect(await idsOf(north.storefront.get('/v1/trending'))).toEqual(['only-north']);
  expect(north.service.model.version).toBeNull();
  await south.storefront.get('/v1/items/only-north/similar').expect(404);
  expect((await shared.pool.query('SELECT FROM public.users')).rowCount).toBe(0);

  // Both are their shop's first upload, and so have the same number.
  const file = Buffer.from('user_id,item_id,rating\nu,i,5\n');
  await Promise.all(
    [north, south].map(async ({ admin }) => {
      await admin.post('/v1/admin/imports').attach('file', file, 'reviews.csv').expect(202);
      await expect.poll(async () => (await admin.get('/v1/admin/imports/1')).body.status).not.toBe('running');
      expect((await admin.get('/v1/admin/imports/1')).body).toMatchObject({ status: 'succeeded' });
    }),
  );
});
