// Makes a shop with a built checkout of an earlier release, using all that the release has. Then opens its data folder
// and its backup with this build. Usage: node scripts/try-upgrade.js FOLDER
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { createHmac } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';

if (!process.argv[2]) throw new Error('Give the folder of a built checkout of an earlier release.');
const [OLD, NEW] = [resolve(process.argv[2]), resolve(import.meta.dirname, '..')];
const [KEY, SECRET, ORIGIN] = ['the-admin-key-of-this-trial', 'the-secret-of-this-trial', 'https://shop.example'];
const cwd = mkdtempSync(join(tmpdir(), 'alsobought-upgrade-'));
const { createClient, unwrap } = await import(pathToFileURL(join(OLD, 'dist/client/index.js')).href);

const optionsFor = (dataDir) => ({
  cwd,
  stdio: ['ignore', 'pipe', 'inherit'],
  env: {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(ALSOBOUGHT_|DATABASE_URL$)/.test(name))),
    ALSOBOUGHT_DATA_DIR: join(cwd, dataDir),
    ALSOBOUGHT_ADMIN_KEY: KEY,
    ALSOBOUGHT_WOOCOMMERCE_SECRET: SECRET,
    ALSOBOUGHT_SCHEDULE: 'off',
    ALSOBOUGHT_LOG_LEVEL: 'warn',
    HOST: '127.0.0.1',
    PORT: '0',
  },
});
const main = (release) => join(release, 'dist/cli/main.js');
const run = (release, dataDir, ...args) =>
  execFileSync(process.execPath, [main(release), ...args], { ...optionsFor(dataDir), maxBuffer: 2 ** 28 }).toString();

/** Every call goes through the earlier release's client. */
async function serving(release, dataDir, work) {
  const server = spawn(process.execPath, [main(release), 'serve'], optionsFor(dataDir));
  const exited = once(server, 'exit');
  try {
    for await (const line of createInterface({ input: server.stdout })) {
      const [, baseUrl] = /^Listening on (\S+)/.exec(line) ?? [];
      if (!baseUrl) continue;
      const call = (method, path, body, { key = KEY, headers } = {}) =>
        unwrap(createClient({ baseUrl, key, timeoutMs: 120_000 })[method](path, { body, headers }));
      return await work(call);
    }
    throw new Error('The server did not start.');
  } finally {
    server.kill();
    await exited;
  }
}

function deliver(call, topic, payload) {
  const signature = createHmac('sha256', SECRET).update(JSON.stringify(payload)).digest('base64');
  const headers = { 'x-wc-webhook-topic': topic, 'x-wc-webhook-signature': signature };
  return call('POST', '/v1/webhooks/woocommerce', payload, { headers });
}

const now = () => new Date().toISOString().slice(0, 19);
const wooOrder = (id, status) => ({
  id,
  status,
  currency: 'EUR',
  customer_id: 7,
  date_created_gmt: now(),
  date_modified_gmt: now(),
  line_items: [{ id, product_id: 501, quantity: 2, total: '40.00' }],
});

/** Gives the paths that read it back. */
async function useWhatCameLater(call, browser) {
  const product = { id: 501, type: 'simple', name: 'Clay mug', sku: 'MUG', price: '20', date_modified_gmt: now() };
  await deliver(call, 'product.created', { ...product, status: 'publish', stock_status: 'instock' });
  await deliver(call, 'order.created', wooOrder(901, 'processing'));
  await deliver(call, 'order.created', wooOrder(902, 'refunded'));
  await call('PUT', '/v1/admin/rules/offer', { action: 'pin', items: ['MUG'], when: { placements: ['similar'] } });
  const variants = [{ name: 'long' }, { name: 'short', limit: 3 }];
  await call('POST', '/v1/admin/experiments', { name: 'trial', placement: 'similar', variants });

  const visitorId = 'a-visitor-of-this-trial-0001';
  const { rows } = await call('POST', '/v1/page', { placements: ['similar'], itemId: 'P0001', visitorId }, browser);
  const click = { visitorId, type: 'view', itemId: '501', recommendationId: rows[0].recommendationId };
  await call('POST', '/v1/events', { events: [click] }, browser);
  const order = { userId: 'ann', visitorId, currency: 'EUR', lines: [{ itemId: 'MUG', price: 20 }] };
  await call('PUT', '/v1/orders/1', { ...order, lines: [...order.lines, { itemId: 'P0002', price: 5 }] });
  await call('PUT', '/v1/orders/1', order);
  await call('POST', '/v1/events', { events: [{ ...click, visitorId: 'a-visitor-of-this-trial-0002' }] }, browser);
  const reads = ['items/MUG', 'orders/1', 'orders/901', 'orders/902', 'users/7', 'users/ann'];
  return [...reads, 'admin/rules/offer', 'admin/placements', 'admin/experiments/trial', 'admin/revenue'];
}

async function useShop(call) {
  const { key } = await call('POST', '/v1/admin/keys', { role: 'public', origins: [ORIGIN] });
  const browser = { key, headers: { origin: ORIGIN, 'user-agent': 'Mozilla/5.0' } };
  const reviews = ['bea', 'erased'].map((userId) => ({ userId, itemId: 'P0001', rating: 5 }));
  await call('POST', '/v1/reviews', { reviews });
  await call('POST', '/v1/events', { events: [{ userId: 'guest', itemId: 'P0003', type: 'view' }] }, browser);
  await call('DELETE', '/v1/users/erased');
  const hasPages = '/v1/page' in (await call('GET', '/docs/json')).paths;
  const later = hasPages ? await useWhatCameLater(call, browser) : [];
  return { browser, paths: [...later, 'users/bea', 'users/bea/recommendations', 'items/P0001/similar', 'admin/keys'] };
}

/** Purchases that name no currency now count in the shop's only one, where 1.1.0 gave them a total of their own. */
function withOneTotal({ totals, ...answer }) {
  const sumOf = (name) => totals.reduce((sum, total) => sum + total[name], 0);
  return totals ? { ...answer, totals: ['orders', 'revenue', 'shopOrders', 'shopRevenue'].map(sumOf) } : answer;
}

/** As previews, since these lists would otherwise count in the revenue that is read next time. */
const answersTo = (call, paths) =>
  Promise.all(
    paths.map((path) => call('GET', `/v1/${path}`, undefined, { headers: { 'x-preview': 'true' } }).then(withOneTotal)),
  );
const CHANGING = ['recommendationId', 'nextCursor', 'from', 'until', 'shoppersNeeded'];

/** A reply may have gained fields, and its scores may be rounded otherwise. */
function assertHolds(actual, expected, path) {
  if (typeof expected === 'number')
    return assert.ok(Math.abs(actual - expected) < 0.011, `${path}: ${actual}, not ${expected}`);
  if (typeof expected !== 'object' || expected === null) return assert.equal(actual, expected, path);
  if (Array.isArray(expected)) assert.equal(actual?.length, expected.length, `${path}.length`);
  for (const [name, value] of Object.entries(expected))
    if (!CHANGING.includes(name)) assertHolds(actual?.[name], value, `${path}.${name}`);
}

const counts = (release, dataDir) =>
  ['reviews', 'events', 'items'].map((kind) => run(release, dataDir, 'export', kind).split('\n').length);

try {
  run(OLD, 'old', 'generate', '--out', 'files', '--users', '300', '--items', '100', '--reviews', '3000');
  run(OLD, 'old', 'import', 'files');
  run(OLD, 'old', 'train');
  const { browser, paths } = await serving(OLD, 'old', useShop);
  const answers = await serving(OLD, 'old', (call) => answersTo(call, paths));
  const rows = counts(OLD, 'old');
  run(OLD, 'old', 'backup', 'shop.backup');
  run(NEW, 'restored', 'restore', 'shop.backup');

  for (const [dataDir, name] of [
    ['old', 'data folder'],
    ['restored', 'backup'],
  ]) {
    await serving(NEW, dataDir, async (call) => {
      (await answersTo(call, paths)).forEach((answer, at) => assertHolds(answer, answers[at], paths[at]));
      await assert.rejects(call('GET', '/v1/users/erased'), { status: 404 });
      assert.equal((await call('GET', '/v1/trending', undefined, browser)).modelVersion, 1);
      assert.deepEqual(counts(NEW, dataDir), rows);
      assert.equal(JSON.parse(run(NEW, dataDir, 'train', '--json')).status, 'succeeded');
    });
    console.log(`The ${name} gives the same ${paths.length} answers, has all ${rows.join(', ')} lines, and trains.`);
  }
} finally {
  rmSync(cwd, { recursive: true, force: true, maxRetries: 10 });
}
