import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { DEFAULT_TRAINING } from '../../src/training/settings.js';
import { startTestServer } from '../support/server.js';

const TOYS = resolve('../shared/data/toys');

it.skipIf(!existsSync(TOYS))(
  'on Toys, a server that imports and trains gives 100 users full hybrid lists of puzzles',
  async () => {
    const server = await startTestServer({ training: { ...DEFAULT_TRAINING, nice: 0 } });
    onTestFinished(() => server.close());
    const { admin, storefront, db } = server;
    async function succeeds(path: string): Promise<void> {
      const statusOf = async (): Promise<string> => (await admin.get(path).expect(200)).body.status;
      await expect.poll(statusOf, { timeout: 500_000, interval: 500 }).not.toBe('running');
      expect(await statusOf()).toBe('succeeded');
    }
    const upload = admin.post('/v1/admin/imports');
    for (const file of ['items.jsonl.gz', 'reviews.csv.gz']) upload.attach('file', join(TOYS, file));
    await succeeds((await upload.expect(202)).headers.location);
    await succeeds((await admin.post('/v1/admin/trainings').send({}).expect(202)).headers.location);
    await server.service.model.refresh();

    const idsOf = async (sql: string): Promise<string[]> => (await db.pool.query(sql)).rows.map(({ id }) => id);
    const puzzles = await idsOf(`SELECT external_id AS id FROM items WHERE EXISTS (
    SELECT FROM unnest(categories) path WHERE 'Puzzles' = ANY (string_to_array(path, ' > ')))`);
    const users = await idsOf('SELECT external_id AS id FROM users ORDER BY md5(external_id) LIMIT 100');
    expect(users).toHaveLength(100);
    for (const user of users) {
      const query = { strategy: 'hybrid', category: 'Puzzles', limit: 10 };
      const { body } = await storefront.get(`/v1/users/${user}/recommendations`).query(query).expect(200);
      expect(
        body.items.filter(({ itemId }) => puzzles.includes(itemId)),
        user,
      ).toHaveLength(10);
      expect(body.modelVersion).toBe(1);
    }
  },
);
