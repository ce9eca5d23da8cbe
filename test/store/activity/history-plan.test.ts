import { expect, onTestFinished, test, vi } from 'vitest';
import { readRecentHistory } from '../../../src/store/activity/history.js';
import { createTestDatabase } from '../../support/database.js';

test.each([
  ['view', 'purchase'],
  ['purchase', 'view'],
])("a list reads nobody else's %ss in a shop that had only %ss when it was last analysed", async (later, first) => {
  const db = await createTestDatabase();
  onTestFinished(() => db.close());
  const everyPair = (type: string) =>
    `INSERT INTO events (user_id, item_id, type, occurred_at) SELECT users.id, items.id, '${type}', now() FROM users, items`;
  await db.pool.query(`
    ALTER TABLE events SET (autovacuum_enabled = false);
    INSERT INTO users (external_id) SELECT 'u' || n FROM generate_series(1, 500) n;
    INSERT INTO items (external_id) SELECT 'i' || n FROM generate_series(1, 20) n;
    ${everyPair(first)}`);
  await db.pool.query('VACUUM ANALYZE events');
  await db.pool.query(everyPair(later));

  const asked = vi.spyOn(db.pool, 'query');
  expect((await readRecentHistory(db, 'u1')).entries).toHaveLength(40);
  const [[{ text, values }]] = asked.mock.calls;
  asked.mockRestore();
  const { rows } = await db.pool.query(`EXPLAIN ANALYZE ${text}`, values);
  const passedOver = [...JSON.stringify(rows).matchAll(/Rows Removed by Filter: (\d+)/g)].map(([, count]) =>
    Number(count),
  );
  expect(Math.max(0, ...passedOver)).toBeLessThan(1000);
});
