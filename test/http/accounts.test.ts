/** Two servers on one database. Each test goes on from the one before. */
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { EDITOR_OPERATIONS } from '../../src/access/editors.js';
import { makeCode } from '../../src/store/access/one-time-codes.js';
import { backUp } from '../../src/store/backup/backup.js';
import { runCli, startCli } from '../support/cli.js';
import { createTestFolder } from '../support/folder.js';
import { startTestServer, type TestServer } from '../support/server.js';
import { range, write } from './shop.js';

const OWNER = { email: 'owner@shop.example', password: 'the owner’s long password' };
const EDITOR = { email: 'editor@shop.example', password: 'another long password' };

let server: TestServer;
let other: TestServer;
let owner: string;
let editor: string;
beforeAll(async () => {
  server = await startTestServer({ trustProxy: 'loopback' });
  other = await startTestServer({ db: server.db, trustProxy: 'loopback' });
  await write(server, 'items', [{ itemId: 'mug' }]);
});
afterAll(() => other.close().then(() => server.close()));

const cookieOf = ({ headers }): string => headers['set-cookie'][0].split(';')[0];
const as = (cookie: string, of = server) => of.as().set('cookie', cookie);
const signIn = (body: object, address = '192.0.2.1', of = server) =>
  of.as().post('/v1/session').set('x-forwarded-for', address).send(body);
const accounts = async () => (await server.admin.get('/v1/admin/accounts').expect(200)).body.accounts;

test('`serve` prints a link by which one owner claims the server, once', async () => {
  const serving = startCli(['serve'], {
    env: { DATABASE_URL: server.db.url, PORT: '0', ALSOBOUGHT_PUBLIC_URL: 'https://recs.shop.example/' },
  });
  onTestFinished(() => (serving.child.kill(), serving.finished));
  const [, code] = await serving.waitFor(/https:\/\/recs\.shop\.example\/dashboard\/#setup=(\w+)\n/);
  const claim = (body: object) =>
    server
      .as()
      .post('/v1/setup')
      .send({ ...OWNER, code, ...body });
  await claim({ code: 'wrong' }).expect(403);
  await claim({ code: (await makeCode(server.db.pool, 'pairing')).code }).expect(403);
  expect((await claim({ password: 'short' }).expect(400)).body.path).toBe('password');
  const replies = await Promise.all([claim({}), claim({})]);
  expect(replies.map(({ status }) => status).sort()).toEqual([201, 409]);
  const made = replies.find(({ ok }) => ok)!;
  expect(made.headers['set-cookie'][0]).toMatch(/HttpOnly; SameSite=Strict$/);
  owner = cookieOf(made);
  expect((await as(owner, other).get('/v1/session')).body).toMatchObject({
    claimed: true,
    account: { email: OWNER.email, role: 'owner' },
  });
  await server.as().get('/').expect(302).expect('location', 'dashboard/');
});

test('an owner makes an editor; the database holds no password or cookie, and a backup no session', async () => {
  await as(owner)
    .post('/v1/admin/accounts')
    .send({ ...EDITOR, role: 'editor' })
    .expect(201);
  await as(owner)
    .post('/v1/admin/accounts')
    .send({ ...EDITOR, email: ' Editor@Shop.example', role: 'owner' })
    .expect(409);
  editor = cookieOf(await signIn({ ...EDITOR, email: 'EDITOR@shop.example' }).expect(200));
  const { rows } = await server.db.pool.query('SELECT * FROM accounts JOIN sessions ON account_id = id');
  expect(rows.map(({ password_hash }) => password_hash)).toEqual(
    Array(2).fill(expect.stringMatching(/^scrypt\$32768\$8\$3\$/)),
  );
  expect(JSON.stringify([rows, server.log])).not.toMatch(new RegExp(`long password|${owner.split('=')[1]}`));
  const backup = await backUp(server.db.pool, join(createTestFolder(), 'shop.backup'));
  expect([backup.rows.accounts, backup.rows.sessions]).toEqual([2, undefined]);
});

test("an editor reaches no owner's route, over the whole OpenAPI document", async () => {
  const OWNERS =
    /\/(keys|settings|accounts|connections|pairing-code|shopify-snippet|users?|user-\w+|orders|reviews|events|imports|mailings|audience|jobs|predictions|metrics)\b/;
  const seen = new Set<string>();
  for (const [path, methods] of Object.entries(server.app.swagger().paths)) {
    for (const [method, { operationId, security }] of Object.entries(methods)) {
      if (security?.length === 0) continue;
      const { status } = await as(editor)[method](path.replace(/{\w+}/g, 'none'));
      seen.add(operationId);
      expect(status === 403, `${method} ${path}`).toBe(!EDITOR_OPERATIONS.has(operationId));
      if (OWNERS.test(path)) expect(status, `${method} ${path}`).toBe(403);
    }
  }
  expect([...EDITOR_OPERATIONS].filter((operationId) => !seen.has(operationId))).toEqual([]);
});

test("an editor steers, and sees no customer's list", async () => {
  await as(editor)
    .put('/v1/admin/rules/r')
    .send({ action: 'pin', items: ['mug'] })
    .expect(200);
  await as(editor).patch('/v1/items/mug').send({ hidden: true }).expect(200);
  await as(editor).patch('/v1/items/mug').send({ price: null }).expect(403);
  const asked = {
    '/v1/page': { placements: ['for-you'] },
    '/v1/admin/preview': { placement: 'for-you' },
    '/v1/recommendations': {},
    '/v1/rerank': { items: [] },
  };
  for (const [path, body] of Object.entries(asked)) {
    await as(editor).post(path).send(body).expect(200);
    await as(editor)
      .post(path)
      .send({ ...body, userId: 'ann' })
      .expect(403);
    await as(owner)
      .post(path)
      .send({ ...body, userId: 'ann' })
      .expect(200);
  }
});

test('a request from another site is refused, even from a sibling of the same domain', async () => {
  for (const headers of [
    { origin: 'https://shop.example' },
    { origin: 'null' },
    { 'sec-fetch-site': 'same-site' },
    { 'sec-fetch-site': 'cross-site' },
  ]) {
    await as(owner).post('/v1/admin/trainings').set(headers).expect(403);
    await as(owner).get('/v1/admin/keys').set(headers).expect(403);
    await as(owner).delete('/v1/session').set(headers).expect(403);
    await signIn(OWNER).set(headers).expect(403);
  }
  await as(owner).get('/v1/admin/keys').set({ origin: server.url }).expect(200);
  // A key decides alone, so the shop's own script gains nothing from a signed-in merchant.
  await as(owner).get('/v1/admin/keys').set('authorization', 'Bearer wrong').expect(401);
});

test('guessing is slowed on every server, and does not keep the owner out', async () => {
  const guesses = await Promise.all(
    range(8).map((n) => signIn({ ...OWNER, password: `guess ${n}` }, '192.0.2.66', n % 2 ? server : other)),
  );
  expect(guesses.map(({ status }) => status).sort()).toEqual([401, 401, 401, 401, 401, 429, 429, 429]);
  await signIn(OWNER, '192.0.2.66').expect(429).expect('retry-after', /^\d+$/);
  await signIn(OWNER).expect(200);
  expect((await signIn({ email: 'nobody@shop.example', password: 'x' })).body).toEqual(
    guesses.find(({ status }) => status === 401)!.body,
  );
});

test('signing out, a new password and removal end sessions on every server', async () => {
  const works = async (cookie: string) => (await as(cookie, other).get('/v1/admin/rules')).status === 200;
  const [first, second] = [cookieOf(await signIn(EDITOR)), cookieOf(await signIn(EDITOR))];
  await as(first).delete('/v1/session').expect(204);
  expect([await works(first), await works(second)]).toEqual([false, true]);
  await as(second).patch('/v1/session').send({ password: 'wrong', newPassword: 'a newer password' }).expect(400);
  const third = cookieOf(
    await as(second)
      .patch('/v1/session')
      .send({ password: EDITOR.password, newPassword: 'a newer password' })
      .expect(200),
  );
  expect([await works(editor), await works(third)]).toEqual([false, true]);
  const [{ id: ownerId }, { id }] = await accounts();
  await as(owner).delete(`/v1/admin/accounts/${id}`).expect(204);
  expect(await works(third)).toBe(false);
  await as(owner).delete(`/v1/admin/accounts/${ownerId}`).expect(409);
  await as(owner).patch(`/v1/admin/accounts/${ownerId}`).send({ role: 'editor' }).expect(409);
});

test('a command resets a forgotten password', async () => {
  const { stdout } = await runCli(['accounts', 'reset-password', OWNER.email], {
    env: { DATABASE_URL: server.db.url },
  });
  await as(owner).get('/v1/admin/keys').expect(401);
  await signIn(OWNER).expect(401);
  await signIn({ ...OWNER, password: stdout.trim() }, '192.0.2.66').expect(200);
});
