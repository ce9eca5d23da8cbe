import { existsSync, realpathSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, test } from 'vitest';
import { startProgram } from '../support/cli.js';
import { tryDemo } from '../support/demo.js';
import { createTestFolder } from '../support/folder.js';
import { copyCheckout, outsideEnvironment, ROOT, succeed } from './checkout.js';

const env = {
  ...outsideEnvironment(),
  // Here hnswlib-node's own script runs, and would download Node's headers.
  npm_config_nodedir: dirname(dirname(realpathSync(process.execPath))),
};

/** `.ci/install.sh` puts it there. Its npm runs no install script, so the first command has to compile the addons. */
const NODE_24 = join(ROOT, '.cache/node24/bin');
const withNpm12 = { ...outsideEnvironment(), PATH: `${NODE_24}:${env.PATH}` };

const STOREFRONT = `
  import { createClient, unwrap } from 'alsobought/client';
  const client = createClient({ baseUrl: 'http://127.0.0.1:3000', key: 'key' });
  export async function firstId(id: string): Promise<string> {
    // @ts-expect-error: the types know which routes there are.
    await client.GET('/v1/no-such-route');
    const list = await unwrap(client.GET('/v1/users/{id}/recommendations', { params: { path: { id } } }));
    // @ts-expect-error: and which fields.
    list.items[0].noSuchField;
    return list.items[0].itemId;
  }
  console.log(typeof client.GET);`;

async function tarball(): Promise<string> {
  const folder = createTestFolder();
  const output = await succeed(['npm', 'pack', '--pack-destination', folder], { cwd: ROOT, env });
  return join(folder, output.trim().split('\n').at(-1) ?? '');
}

async function gitUrl(): Promise<string> {
  const cwd = createTestFolder();
  copyCheckout(cwd);
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.com', '-c', 'commit.gpgsign=false'];
  for (const args of [['init'], ['add', '.'], ['commit', '-m', 'Test']])
    await succeed(['git', ...identity, ...args], { cwd, env });
  return `git+${pathToFileURL(cwd)}`;
}

describe.each([
  { from: 'a tarball', npm: 'this npm', source: tarball, env, flags: [] },
  { from: 'a git URL', npm: 'this npm', source: gitUrl, env, flags: [] },
  { from: 'a tarball', npm: 'npm 12 on Node 24', source: tarball, env: withNpm12, flags: [] },
  { from: 'a git URL', npm: 'npm 12 on Node 24', source: gitUrl, env: withNpm12, flags: ['--allow-git=root'] },
])('installed in an empty folder from $from, with $npm', ({ source, env, flags }) => {
  const cwd = createTestFolder();
  beforeAll(async () => {
    writeFileSync(join(cwd, 'package.json'), '{ "type": "module" }');
    if (env === withNpm12) expect(await succeed(['npm', '--version'], { cwd, env })).toMatch(/^12\./);
    await succeed(['npm', 'install', ...flags, await source()], { cwd, env });
  });

  test('npx alsobought demo serves', async () => {
    await tryDemo(startProgram('npx', ['alsobought', 'demo'], { cwd, env, detached: true }), cwd);
  });

  test('the kernel was compiled here, and the Spark job and the OpenAPI document came along', () => {
    const files = ['build/Release/kernel.node', 'dist/training/spark/als_job.py', 'openapi/openapi.json', 'LICENSE'];
    expect(files.filter((file) => !existsSync(join(cwd, 'node_modules/alsobought', file)))).toEqual([]);
  });

  test('alsobought/client imports, with its types', async () => {
    writeFileSync(join(cwd, 'storefront.ts'), STOREFRONT);
    const compilerOptions = { strict: true, module: 'nodenext', target: 'es2022', types: [] };
    writeFileSync(join(cwd, 'tsconfig.json'), JSON.stringify({ compilerOptions, files: ['storefront.ts'] }));
    await succeed([process.execPath, join(ROOT, 'node_modules/typescript/bin/tsc')], { cwd, env });
    expect(await succeed([process.execPath, 'storefront.js'], { cwd, env })).toBe('function\n');
  });
});
