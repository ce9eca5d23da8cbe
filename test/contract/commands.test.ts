/** The docs' shell examples, as a reader would paste them. */
import { cpSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { builtFile } from '../../src/built.js';
import { createProgram } from '../../src/cli/program.js';
import { examplesOf, PAGES } from '../docs/pages.js';
import { startProgram } from '../support/cli.js';
import { createTestDatabase, type TestDatabase } from '../support/database.js';
import { createTestFolder } from '../support/folder.js';
import { ADMIN_KEY, startTestServer } from '../support/server.js';

/** These need Docker, a registry, a shop, a cluster, the reader's files, or a long time. */
const CANNOT_RUN = /\b(?:docker|npm|npx|pip|apt-get)[ /]|^ *ALSOBOUGHT_(?:SHOPIFY|WOOCOMMERCE)|--preset reference/m;
const runnable = (page: string): string[] => examplesOf(page, 'sh').filter((code) => !CANNOT_RUN.test(code));

async function emptyDatabase(options?: { migrated: boolean }): Promise<TestDatabase> {
  const db = await createTestDatabase(options);
  onTestFinished(() => db.close());
  return db;
}

/** Runs the examples in one shell, which stops at the first failure. Gives what they printed. */
async function paste(examples: string[], cwd: string, env: NodeJS.ProcessEnv): Promise<string> {
  const bin = createTestFolder();
  symlinkSync(fileURLToPath(builtFile('cli/main.js')), join(bin, 'alsobought'));
  const { status, stdout, stderr } = await startProgram('bash', ['-exo', 'pipefail', '-c', examples.join('')], {
    cwd,
    env: { ...env, PATH: `${bin}:${process.env.PATH}` },
  }).finished;
  expect(status, stderr).toBe(0);
  return stdout;
}

const RUN = ['importing', 'data-science', 'evaluation', 'training', 'performance', 'mailings', 'api', 'operations'].map(
  (name) => `docs/${name}.md`,
);

test('no other page has an example that could run', () => {
  expect(PAGES.filter((page) => runnable(page).length > 0).sort()).toEqual(RUN.toSorted());
});

test("the examples of importing take Shopify's files to the list that the page names", async () => {
  const cwd = createTestFolder();
  cpSync('test/ingest/fixtures/shopify', cwd, { recursive: true });
  const db = await emptyDatabase();
  const server = await startTestServer({ db });
  try {
    const examples = runnable(RUN[0]).map((code) =>
      code.replaceAll('http://127.0.0.1:3000', server.url).replaceAll('curl ', 'curl --fail --noproxy "*" '),
    );
    const printed = await paste(examples, cwd, { DATABASE_URL: db.url, ALSOBOUGHT_ADMIN_KEY: ADMIN_KEY });
    expect(printed).toContain('8 rows, 6 imported, 0 duplicates, 0 rejected, 2 left out');
    expect(printed).toContain(',1,steel-flask,');
  } finally {
    await server.close();
  }
});

test('the other pages generate a shop, evaluate, tune, train, write lists, make keys and move it', async () => {
  const cwd = createTestFolder();
  const [db, other] = [await emptyDatabase(), await emptyDatabase({ migrated: false })];
  writeFileSync(join(cwd, 'users.csv'), 'user_id\nann\n');
  writeFileSync(join(cwd, 'pairs.csv'), 'user_id,item_id\nann,P0001\n');
  const examples = RUN.slice(1)
    .flatMap(runnable)
    .map((code) =>
      code
        .replace('postgres://shop@db.example.com/shop', `'${other.url}'`)
        .replace('ALSOBOUGHT_DATA_DIR=', 'env -u DATABASE_URL $&'),
    );
  expect(await paste(examples, cwd, { DATABASE_URL: db.url })).toMatch(/^ann,P0001,[\d.]+$/m);
  expect(readFileSync(join(cwd, 'mailing.csv'), 'utf8').trim().split('\n')).toHaveLength(1 + 300 * 5);
  expect(readFileSync(join(cwd, 'february.csv'), 'utf8')).toMatch(/item4_price\r?\nann,P\d+/);
  expect((await other.pool.query('SELECT FROM users')).rowCount).toBe(300);
});

test('every command and flag in an example exists, also where the example cannot run', () => {
  const calls = PAGES.flatMap((page) => examplesOf(page, 'sh')).flatMap((code) => [
    ...code.matchAll(/\balsobought ([a-z][^#|\n]*)/g),
  ]);
  expect(calls.length).toBeGreaterThan(30);
  for (const [call, rest] of calls) {
    const words = rest.trim().split(/ +/);
    let command = createProgram();
    while (command.commands.length > 0) {
      const word = words.shift();
      command = command.commands.find((own) => own.name() === word) ?? expect.unreachable(call);
    }
    expect(command.parseOptions(words).unknown, call).toEqual([]);
  }
});
