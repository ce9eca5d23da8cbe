import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runCli } from '../support/cli.js';
import { createTestDatabase } from '../support/database.js';
import { createTestFolder } from '../support/folder.js';
import { startRelay } from '../support/relay.js';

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

test.each([[[]], [['fly']], [['migrate', '--fast']], [['backup']]])('wrong usage (%j) exits with 2', async (args) => {
  expect(await runCli(args)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(/help/) });
});

async function expectOneLine(env: NodeJS.ProcessEnv, pattern: RegExp): Promise<void> {
  const { status, stdout, stderr } = await runCli(['migrate'], { env });
  expect({ status, stdout }).toEqual({ status: 1, stdout: '' });
  expect(stderr.trimEnd().split('\n')).toEqual([expect.stringMatching(pattern)]);
  expect(stderr).not.toContain('hunter2');
}

test('a wrong DATABASE_URL gets one line that names it, without the password', async () => {
  const db = await createTestDatabase();
  const relay = await startRelay(db.url);
  await expectOneLine({ DATABASE_URL: relay.url.replace('/test_', '/absent_') }, /does not exist.*DATABASE_URL/);
  relay.close();
  await db.close();
  const closedPort = new URL(relay.url).host;
  await expectOneLine({ DATABASE_URL: `postgres://shop:hunter2@${closedPort}/shop` }, /ECONNREFUSED.*DATABASE_URL/);
  await expectOneLine({ DATABASE_URL: `mysql://shop:hunter2@${closedPort}/shop` }, /DATABASE_URL is not valid/);
  await expectOneLine({ DATABASE_URL: `postgres://shop:hunter2#@${closedPort}/shop` }, /DATABASE_URL.*%23/);
  await expectOneLine({ DATABASE_URL: `postgres://shop:hunter2@${closedPort}/shop?sslmode=require` }, /ECONNREFUSED/);
});

test('a data folder that cannot be written gets one line that names the setting', async () => {
  const file = join(createTestFolder(), 'file');
  writeFileSync(file, '');
  await expectOneLine({ ALSOBOUGHT_DATA_DIR: join(file, 'data') }, /Cannot write.*ALSOBOUGHT_DATA_DIR/);
});

test('a bad setting is named', async () => {
  await expectOneLine({ ALSOBOUGHT_DATABASE_CONNECTIONS: 'many' }, /ALSOBOUGHT_DATABASE_CONNECTIONS is not valid/);
});
