import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { isPrivateAttribute, USUAL_PRIVATE_ATTRIBUTES } from '../../src/settings/private-attributes.js';
import { backUp } from '../../src/store/backup/backup.js';
import { restore } from '../../src/store/backup/restore.js';
import { signatureOf } from '../../src/platforms/webhook.js';
import { write } from '../http/shop.js';
import { runCli } from '../support/cli.js';
import { createTestDatabase } from '../support/database.js';
import { createTestFolder } from '../support/folder.js';
import { startTestServer, type TestServer } from '../support/server.js';

const ROUTE = '/v1/admin/settings';
const SECRET = 'a-secret-of-the-shop';
const env = { ALSOBOUGHT_REPEAT_PURCHASES: 'true', DATABASE_URL: 'postgres://shop:hunter2@db/shop' };

let server: TestServer;
let other: TestServer;
beforeAll(async () => {
  server = await startTestServer({ env, logLevel: 'debug' });
  other = await startTestServer({ db: server.db, logLevel: 'debug' });
});
afterAll(async () => {
  await other.close();
  await server.close();
});

const settings = async (of = server) => (await of.admin.get(ROUTE).expect(200)).body.settings;
const change = (body: object) => server.admin.patch(ROUTE).send(body);
const SOON = { timeout: 2000 };

test('a setting says where its value comes from, and null returns it to its default', async () => {
  await change({ newItemShare: 0.25, shopUrl: 'https://shop.example/de/' }).expect(200);
  expect(await settings()).toMatchObject({
    newItemShare: { value: 0.25, source: 'stored', secret: false },
    shopUrl: { value: 'https://shop.example/de', source: 'stored' },
    repeatPurchases: { value: true, source: 'environment' },
    databaseUrl: { value: null, source: 'environment', secret: true },
    requestTimeout: { value: 15, source: 'default' },
    keepViewsDays: { value: null, source: 'default' },
  });
  const { body } = await change({ newItemShare: null }).expect(200);
  expect(body.settings.newItemShare).toEqual({ value: 0.1, source: 'default', secret: false });
  await server.storefront.get(ROUTE).expect(403);
});

test.each([
  ['newItemShare', 2],
  ['newItemShare', []],
  ['newItemShare', { a: 1 }],
  ['keepViewsDays', true],
  ['repeatPurchase', true],
  ['constructor', 1],
  ['schedule', '0 0 30 2 *'],
  ['shopUrl', 'ftp://shop.example'],
  ['shopifySecret', 5],
  ['shopifySecret', ' '],
  ['shopifySecret', 'a\0b'],
  ['shopifySecret', 'x'.repeat(20_000)],
  ['privateAttributes', ['']],
  ['privateAttributes', 7],
])('a bad %s gets a 400 that names it, and changes nothing (%#)', async (name, value) => {
  const before = await settings();
  const { body } = await change({ inferredConfidence: 0.9, [name]: value }).expect(400);
  expect(body.path).toBe(name);
  expect(await settings()).toEqual(before);
});

test("the environment's settings and the operator's cannot be changed", async () => {
  for (const body of [{ repeatPurchases: false }, { repeatPurchases: null }, { port: 1 }, { adminKey: 'mine' }]) {
    expect((await change(body).expect(409)).body).toMatchObject({ code: 'setting_fixed', path: Object.keys(body)[0] });
  }
  await other.admin.patch(ROUTE).send({ repeatPurchases: false }).expect(200);
  await server.service.refreshSettings();
  expect(server.service.settings.repeatPurchases).toBe(true);
});

test('a change counts on every server, without a restart', async () => {
  await write(server, 'items', [{ itemId: 'plain' }, { itemId: 'lamp', title: 'Lamp' }]);
  await server.db.pool.query(`UPDATE items SET inferred_category = 'Lamps', inferred_confidence = 0.4`);
  const listed = async (query = {}) =>
    (await other.storefront.get('/v1/trending').query(query).expect(200)).body.items.length;
  await expect.poll(listed, SOON).toBe(2);
  expect(await listed({ category: 'Lamps' })).toBe(0);
  await change({ undescribedItems: 'hold', inferredConfidence: 0.3 }).expect(200);
  await expect.poll(listed, SOON).toBe(1);
  await expect.poll(() => listed({ category: 'Lamps' }), SOON).toBe(1);
});

test('a stored secret works, and is in no reply, log or backup', async () => {
  const signature = signatureOf(Buffer.from('{}'), SECRET);
  const deliver = async () =>
    (await other.as().post('/v1/webhooks/shopify').set('x-shopify-hmac-sha256', signature).send({})).status;
  expect(await deliver()).toBe(401);
  const { text } = await change({ shopifySecret: SECRET }).expect(200);
  await expect.poll(deliver, SOON).toBe(200);
  expect([text, ...server.log, ...other.log].join()).not.toMatch(/a-secret-of|hunter2/);

  const file = join(createTestFolder(), 'shop.backup');
  await backUp(server.db.pool, file);
  expect(readFileSync(file, 'latin1')).not.toContain('secret_settings');
  const db = await createTestDatabase();
  await restore(db.pool, file);
  const restored = await startTestServer({ db });
  onTestFinished(() => restored.close().then(() => db.close()));
  expect(await settings(restored)).toMatchObject({
    shopUrl: { source: 'stored' },
    shopifySecret: { source: 'default' },
  });
});

test('a stored text that cannot be read is passed over', async () => {
  await server.db.pool.query(`INSERT INTO settings VALUES ('newItemShare', 'many'), ('port', '1'), ('later', 'x')`);
  await server.service.refreshSettings();
  expect(await settings()).toMatchObject({ newItemShare: { source: 'default' }, port: { source: 'default' } });
});

test('the usual private attributes are found however they are spelled', () => {
  const usual = (name: string) => isPrivateAttribute(name, USUAL_PRIVATE_ATTRIBUTES);
  const hidden = ['cost', 'COST', 'Cost per item', 'unitCost', 'supplier-id', 'margin', '_wc_cog', 'purchaseprice'];
  expect(hidden.filter((name) => !usual(name))).toEqual([]);
  expect(['costume', 'lacoste', 'colour', 'price', 'size_eu'].filter(usual)).toEqual([]);
  expect(['buyPrice', 'BUYPRICE', 'a+b', 'aab'].map((name) => isPrivateAttribute(name, ['buyPrice', 'a+b']))).toEqual([
    true,
    true,
    true,
    false,
  ]);
  expect(isPrivateAttribute('cost', [])).toBe(false);
});

test('Health names the private attributes that a shop should add', async () => {
  const finding = async () =>
    (await server.admin.get('/v1/admin/health')).body.findings.find(
      ({ check }: { check: string }) => check === 'private-attributes',
    );
  await write(server, 'items', [{ itemId: 'lamp', attributes: { unitCost: 4, colour: 'red', supplier: 'Acme' } }]);
  expect(await finding()).toMatchObject({ status: 'ok' });
  await change({ privateAttributes: ['supplier', 'a, b'] }).expect(200);
  expect((await settings()).privateAttributes.value).toEqual(['supplier', 'a, b']);
  expect(await finding()).toMatchObject({ status: 'warning', remedy: expect.stringContaining('Add `unitCost` to') });
});

test('a command reads the ALSOBOUGHT_ names of .env and no others, and a real variable wins', async () => {
  const cwd = createTestFolder();
  const lines = ['\uFEFFDATABASE_URL=mysql://other', '  # note', 'stray', 'export ALSOBOUGHT_DATABASE_CONNECTIONS="1"'];
  writeFileSync(join(cwd, '.env'), lines.join('\r\n'));
  expect((await runCli(['migrate'], { cwd })).stderr).toContain('ALSOBOUGHT_DATABASE_CONNECTIONS is not valid');
  const real = { ALSOBOUGHT_DATABASE_CONNECTIONS: '5', ALSOBOUGHT_RANK: '0' };
  // The training's settings are read after the database's.
  expect((await runCli(['serve'], { cwd, env: real })).stderr).toContain('ALSOBOUGHT_RANK is not valid');
  const withFolder = createTestFolder();
  mkdirSync(join(withFolder, '.env'));
  expect(await runCli(['--version'], { cwd: withFolder })).toMatchObject({ status: 0, stderr: '' });
});
