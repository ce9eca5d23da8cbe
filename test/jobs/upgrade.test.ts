import { expect, onTestFinished, test } from 'vitest';
import { inTransaction } from '../../src/store/connection/database.js';
import { knownMigrations, migrate } from '../../src/store/connection/migrate.js';
import { createTestDatabase } from '../support/database.js';
import { startTestServer } from '../support/server.js';

test('the trainings and uploads of 1.1.0 keep their numbers and their records', async () => {
  const db = await createTestDatabase({ migrated: false });
  const old = (await knownMigrations()).slice(0, 14);
  await inTransaction(db.pool, (client) => migrate(client, old));
  await db.pool.query(`
    INSERT INTO trainings (trigger, status, phase, progress, seconds, code, reason, warnings)
    VALUES ('schedule', 'failed', 'als', 0.6, '{"snapshot": 1, "als": 2}', 'killed', 'Killed.', '{Few rows.}'),
           ('api', 'running', NULL, 0, '{}', NULL, NULL, '{}');
    INSERT INTO imports (name, status, skipped) VALUES ('a.zip', 'succeeded', '[{"file": "b", "reason": "c"}]');
    INSERT INTO rejected_rows (import_id, place, file, line, reason, content) VALUES (1, 1, 'a.csv', 7, 'bad', 'x')`);
  await inTransaction(db.pool, migrate);
  const server = await startTestServer({ db });
  onTestFinished(() => server.close().then(() => db.close()));
  const get = (path: string) => server.admin.get(`/v1/admin/${path}`).expect(200);

  const { trainings } = (await get('trainings')).body;
  expect(trainings).toMatchObject([
    { id: 2, status: 'failed', code: 'interrupted', progress: 0, version: null, report: null },
    { id: 1, trigger: 'schedule', phase: 'als', progress: 0.6, reason: 'Killed.', warnings: ['Few rows.'] },
  ]);
  expect(Object.entries(trainings[1].seconds).flat()).toEqual(['snapshot', 1, 'als', 2]);
  expect((await get('imports/1')).body).toMatchObject({ name: 'a.zip', skipped: [{ file: 'b' }], rejectedRows: 1 });
  expect((await get('imports/1/rejected')).text).toContain('a.csv,7,bad');
  expect((await server.admin.post('/v1/admin/trainings').expect(202)).body.id).toBe(3);
});
