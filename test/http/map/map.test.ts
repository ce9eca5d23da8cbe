import { beforeAll, expect, test } from 'vitest';
import { insertTwoTastes } from '../../support/rows.js';
import { startTestServer, type TestServer } from '../../support/server.js';

interface Point {
  itemId: string;
  category: string;
  x: number;
  y: number;
}

let server: TestServer;

const ask = () => server.admin.get('/v1/admin/map');

async function readyMap(): Promise<{ modelVersion: number; fittedItems: number; items: Point[] }> {
  await expect.poll(async () => (await ask()).body.status).toBe('ready');
  return (await ask()).body;
}

beforeAll(async () => {
  server = await startTestServer();
  return () => server.close();
});

test('before the first training there is no map', async () => {
  expect((await ask().expect(200)).body).toEqual({ status: 'no_model', modelVersion: null, fittedItems: 0, items: [] });
});

test('a training makes no map; the first request does, and each item then lies beside one of its own kind', async () => {
  await insertTwoTastes(server.db);
  await server.train();
  expect((await server.db.pool.query('SELECT FROM item_maps')).rowCount).toBe(0);
  const { modelVersion, fittedItems, items } = await readyMap();
  expect([modelVersion, fittedItems, items.length]).toEqual([1, 60, 60]);
  for (const item of items) {
    const distance = ({ x, y }: Point) => Math.hypot(x - item.x, y - item.y);
    const [nearest] = items.filter((other) => other !== item).sort((a, b) => distance(a) - distance(b));
    expect(nearest.category).toBe(item.category);
  }
});

test('the stored places are served, with the items as they are now', async () => {
  await server.db.pool.query('UPDATE item_maps SET x = array_fill(0.25, ARRAY[60])');
  await server.admin.delete('/v1/items/i0').expect(204);
  await server.admin
    .patch('/v1/items/i1')
    .send({ categories: ['Garden'] })
    .expect(200);
  const { items } = await readyMap();
  expect(items.filter(({ itemId }) => ['i0', 'i1'].includes(itemId))).toMatchObject([
    { itemId: 'i1', category: 'Garden', x: 0.25 },
  ]);
});

test('a failure to make the map is told, not waited for', async () => {
  await server.db.pool.query('DELETE FROM item_maps; DELETE FROM model_chunks WHERE position = 1');
  await expect.poll(async () => (await ask()).body.code).toBe('map_failed');
  expect(server.log.join('')).toMatch(/"failed".*"err".*map ended/);
});
