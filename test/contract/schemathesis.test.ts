import { execFileSync } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { startDemoShop, whileHolding } from '../http/shop.js';
import { startProgram } from '../support/cli.js';
import { createTestFolder } from '../support/folder.js';
import { ADMIN_KEY, type TestServer } from '../support/server.js';

const here = (path: string) => fileURLToPath(new URL(path, import.meta.url));
const VENV = here('../../.cache/contract/venv');
const CHECKS = [
  'not_a_server_error',
  'status_code_conformance',
  'content_type_conformance',
  'response_schema_conformance',
];

let server: TestServer;
beforeAll(async () => {
  if (!existsSync(`${VENV}/bin/pip`)) execFileSync('python3', ['-m', 'venv', VENV]);
  execFileSync(`${VENV}/bin/pip`, ['install', '--quiet', '--requirement', here('requirements.txt')]);
  server = await startDemoShop({ users: 200, reviews: 2000 });
});
afterAll(() => server.close());

async function schemathesis(...flags: string[]) {
  const cwd = createTestFolder();
  writeFileSync(join(cwd, 'openapi.json'), JSON.stringify(server.app.swagger()));
  const args = ['run', 'openapi.json', '--url', server.url, '--header', `Authorization: Bearer ${ADMIN_KEY}`];
  args.push('--phases', 'examples,coverage,fuzzing');
  args.push('--checks', CHECKS.join(), '--seed', '1', '--max-examples', '20', '--generation-database', 'none');
  args.push('--suppress-health-check', 'all', '--warnings', 'off', '--request-timeout', '120', '--no-color', ...flags);
  return startProgram(`${VENV}/bin/schemathesis`, args, { cwd, env: { NO_PROXY: '127.0.0.1' } }).finished;
}

test('no generated request gets a 500, or a reply that breaks its schema', async () => {
  const { status, stdout, stderr } = await schemathesis(
    // Connecting would call an address that was generated.
    ...['startTraining', 'connectShop', 'pairShop'].flatMap((id) => ['--exclude-operation-id', id]),
  );
  expect(status, stdout + stderr).toBe(0);
  expect(Number(/(\d+) generated/.exec(stdout)?.[1])).toBeGreaterThan(1000);
});

// Apart, since a generated setting may ask for hours of work on hundreds of threads.
test('nor does a request for a training, while one is held up', async () => {
  const { status, stdout, stderr } = await whileHolding(server, 'model_chunks', async () => {
    await server.admin.post('/v1/admin/trainings').expect(202);
    return schemathesis('--include-operation-id', 'startTraining');
  });
  expect(status, stdout + stderr).toBe(0);
});
