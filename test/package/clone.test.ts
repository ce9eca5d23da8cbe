import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { startProgram, type CliOptions } from '../support/cli.js';
import { tryDemo } from '../support/demo.js';
import { copyCheckout, npmSetting, outsideEnvironment, succeed } from './checkout.js';

const isRoot = process.getuid?.() === 0;
const NOBODY = 65534;

/** A fresh clone in a path with a space, under a new home that only its owner can enter. */
function freshClone(uid?: number): CliOptions & { cwd: string; home: string } {
  const home = mkdtempSync(join(tmpdir(), 'shop-home-'));
  const cwd = join(home, 'my shop');
  beforeAll(() => {
    copyCheckout(cwd);
    if (uid) execFileSync('chown', ['-R', `${uid}:${uid}`, home]);
  });
  afterAll(() => rmSync(home, { recursive: true, maxRetries: 10 }));
  // With a new home there is no .npmrc to say where Node's headers are.
  const env = { ...outsideEnvironment(), HOME: home, npm_config_cache: uid ? undefined : npmSetting('cache') };
  return { home, cwd, env, uid, detached: true };
}

/** The rest of `npm test` is the same for every user, and runs in the checkout. */
async function expectTestsToPass(clone: CliOptions): Promise<void> {
  expect(await succeed(['npm', 'test', '--', 'test/store/embedded'], clone)).toMatch(/Tests +\d+ passed/);
}

if (isRoot) {
  describe('a fresh clone, as root', () => {
    const clone = freshClone();

    test('npm run demo sets itself up without downloading headers, and serves', async () => {
      await tryDemo(startProgram('npm', ['run', 'demo'], clone), clone.cwd);
      expect(existsSync(join(clone.home, '.cache/node-gyp'))).toBe(false);
    });

    test('npm test passes', () => expectTestsToPass(clone));
  });
}

describe('a fresh clone, as an ordinary user', () => {
  const clone = freshClone(isRoot ? NOBODY : undefined);
  const runWith = (env: NodeJS.ProcessEnv, program: string, ...args: string[]) =>
    startProgram(program, args, { ...clone, env: { ...clone.env, ...env } }).finished;

  test('without a compiler, it says what to install', async () => {
    const { status, stderr } = await runWith({ CXX: 'absent' }, 'npm', 'run', 'demo');
    expect(status).toBe(1);
    expect(stderr).toMatch(/cannot find a C\+\+ compiler.*\n.*apt-get install g\+\+/);
  });

  test('npm test sets itself up, and passes', () => expectTestsToPass(clone));

  test('npm run demo serves', () => tryDemo(startProgram('npm', ['run', 'demo'], clone), clone.cwd));

  test('a read-only data folder gets one clear line', async () => {
    const dataDir = join(clone.cwd, 'read only');
    mkdirSync(dataDir, { mode: 0o555 });
    const { status, stderr } = await runWith({ ALSOBOUGHT_DATA_DIR: dataDir }, 'npx', 'alsobought', 'serve');
    expect(status).toBe(1);
    expect(stderr).toMatch(/^error: Cannot write to the data folder .*ALSOBOUGHT_DATA_DIR.*\n$/);
  });
});
