import { once } from 'node:events';
import { Agent, request } from 'node:http';
import { json } from 'node:stream/consumers';
import supertest from 'supertest';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { runCli, startCli } from '../support/cli.js';
import { createTestDatabase, type TestDatabase } from '../support/database.js';

let db: TestDatabase;
beforeAll(async () => void (db = await createTestDatabase()));
afterAll(() => db.close());

const cli = (args: string[], env = {}) => runCli(args, { env: { DATABASE_URL: db.url, ...env } });

async function serve() {
  const running = startCli(['serve'], { env: { DATABASE_URL: db.url, PORT: '0', ALSOBOUGHT_SCHEDULE: 'off' } });
  const [, url] = await running.waitFor(/Listening on (\S+)/);
  return { ...running, url, as: (key: string) => supertest.agent(url).auth(key, { type: 'bearer' }) };
}

test('shows its keys once, finishes an open request on SIGTERM, and follows the keys command', async () => {
  const first = await serve();
  const [admin, storefront] = first.output.stdout.match(/ab_\w+/g) ?? ['', ''];
  await first.as(admin).get('/v1/admin/keys').expect(200);
  await first.as(storefront).get('/v1/admin/keys').expect(403);

  const headers = { authorization: `Bearer ${storefront}`, 'content-type': 'application/json', expect: '100-continue' };
  const open = request(`${first.url}/v1/reviews`, { method: 'POST', headers, agent: new Agent({ keepAlive: true }) });
  const reply = once(open, 'response');
  await once(open, 'continue');
  first.child.kill('SIGTERM');
  await expect.poll(() => fetch(`${first.url}/healthz`).catch(({ cause }) => cause.code)).toBe('ECONNREFUSED');
  open.end(JSON.stringify({ reviews: [{ userId: 'last', itemId: 'a', rating: 5 }] }));
  expect(await json((await reply)[0])).toEqual({ accepted: 1 });
  const { status, stderr } = await first.finished;
  expect(status).toBe(0);
  expect(stderr).not.toContain('ab_');

  const second = await serve();
  expect(second.output.stdout).not.toContain('ab_');
  await second.as(storefront).get('/v1/users/last').expect(200);

  const made = await cli(['keys', 'create', '--role', 'public', '--origin', 'https://Shop.example/', '--json']);
  const { id, key, origins } = JSON.parse(made.stdout);
  const statusWithKey = async () => (await second.as(key).get('/v1/trending')).status;
  expect(origins).toEqual(['https://shop.example']);
  await expect.poll(statusWithKey).toBe(200);
  expect(await cli(['keys', 'revoke', id])).toMatchObject({ status: 0 });
  await expect.poll(statusWithKey).toBe(401);
  const listed = (await cli(['keys', 'list'])).stdout;
  expect(listed).toContain(id);
  expect(listed).not.toContain(key);

  const taken = await cli(['serve'], { PORT: new URL(second.url).port });
  expect(taken).toMatchObject({ status: 1, stderr: expect.stringMatching(/^error: Port \d+ .* is in use.*PORT/m) });
  second.child.kill('SIGINT');
  expect((await second.finished).status).toBe(0);
});

test('a public key without an origin is wrong usage', async () => {
  const result = await cli(['keys', 'create', '--role', 'public']);
  expect(result).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining('--origin') });
});
