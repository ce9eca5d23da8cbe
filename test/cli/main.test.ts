import { expect, test } from 'vitest';
import { runCli } from '../support/cli.js';
import { createTestDatabase } from '../support/database.js';

test('migrate applies the migrations once', async () => {
  const db = await createTestDatabase({ migrated: false });
  const env = { DATABASE_URL: db.url };
  expect(JSON.parse((await runCli(['migrate', '--json'], { env })).stdout).applied).toContain('001_shop');
  expect(await runCli(['migrate'], { env })).toEqual({
    status: 0,
    stdout: 'The database is up to date.\n',
    stderr: '',
  });
  await db.close();
});
