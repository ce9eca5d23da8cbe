/** One shop owner's first afternoon, step by step. Each test goes on from the one before. */
import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { afterEach, beforeAll, expect, test } from 'vitest';
import { writeShop } from '../../src/synthetic/files.js';
import { itemIdOf } from '../../src/synthetic/products.js';
import { generateShop, userIdOf } from '../../src/synthetic/shop.js';
import { createTestFolder } from '../support/folder.js';
import { ADMIN_KEY, startTestServer, STOREFRONT_KEY, type TestServer } from '../support/server.js';
import { holdTable, QUICK_TRAINING } from '../support/training.js';
import { figure, PAGES, rowsOf, Tab, titlesIn } from './tab.js';

const SHOP = generateShop({ users: 1000, items: 200, reviews: 9000, events: true });
const [ITEM, OTHER_ITEM] = [itemIdOf(SHOP, 0), itemIdOf(SHOP, 6)];

let server: TestServer;
let tab: Tab;

beforeAll(async () => {
  // Rank and regularization are left open, so that the first run has a search to show.
  const training = { ...QUICK_TRAINING, rank: undefined, regularization: undefined };
  server = await startTestServer({ training, logLevel: 'debug' });
  tab = await Tab.open(server.url, { permissions: ['clipboard-read', 'clipboard-write'] });
  return () => server.close();
});
afterEach(() => expect(tab.takeFaults()).toEqual([]));

const titlesOf = ({ items }: { items: { title: string }[] }) => items.map(({ title }) => title);
const served = async (path: string) => (await server.storefront.get(path).expect(200)).body;
const runs = async () => (await rowsOf(tab.card('Runs'))).map(([run, status]) => `${run} ${status}`);

async function copiedCurl(list: string): Promise<string> {
  await tab.button(`${list} as curl`).click();
  await tab.button('Copy').click();
  await tab.button('Copied').waitFor();
  await tab.expectSound();
  await tab.button('Close').click();
  return tab.page.evaluate(() => navigator.clipboard.readText());
}

async function runInShell(command: string): Promise<{ items: { title: string }[] }> {
  const env = { PATH: process.env.PATH, ALSOBOUGHT_KEY: STOREFRONT_KEY };
  const reply = JSON.parse((await promisify(execFile)('sh', ['-c', command], { env })).stdout);
  return reply.rows?.[0] ?? reply;
}

test('a link with the key signs in, and leaves the key in no address', async () => {
  await tab.signIn();
  expect(tab.page.url()).toBe(`${server.url}/dashboard/#/overview`);
  await tab.page.goBack();
  expect(tab.page.url()).toBe('about:blank');
  await tab.page.goForward();
  await tab.settled('Overview');
  expect(tab.page.url()).not.toContain(ADMIN_KEY);
});

test('an empty shop is told what to do first, and every page copes with having nothing', async () => {
  expect(await figure(tab.page, 'Reviews')).toBe('0');
  expect(await tab.page.locator('[aria-current="step"]').innerText()).toContain('Import your data');
  for (const title of PAGES) {
    await tab.visit(title);
    await tab.expectSound();
  }
});

test('chosen files are imported, and each has its report', async () => {
  const files = await writeShop(SHOP, createTestFolder());
  await tab.visit('Import');
  await tab.page.getByLabel('Drop files here').setInputFiles(files.map(({ file }) => file));
  await tab.button(`Import ${files.length} files`).click();
  await tab.card('Import 1').getByText('Succeeded').waitFor();
  for (const { kind, rows } of files) {
    const report = tab.card('Import 1').locator('.part', { hasText: `Holds ${kind}` });
    expect(await figure(report, 'Rows')).toBe(rows.toLocaleString('en-US'));
  }
  await tab.expectSound();
});

test('a dropped file is read with the options given, and its rejected rows can be downloaded', async () => {
  const dataTransfer = await tab.page.evaluateHandle((text) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], 'late.csv'));
    return transfer;
  }, `user_id,item_id,rating\nlate,${ITEM},8\nlate,${OTHER_ITEM},superb\n`);
  await tab.page.getByText('Drop files here').dispatchEvent('drop', { dataTransfer });
  await tab.page.locator('summary', { hasText: 'Options' }).click();
  await tab.page.getByLabel('Best rating in the file').fill('10');
  await tab.page.keyboard.press('Tab');
  await tab.button('Import 1 file').click();
  await tab.card('Import 2').getByText('Succeeded').waitFor();
  expect(await rowsOf(tab.card('Import 2'))).toEqual([[expect.stringContaining('rating'), '1', '3']]);
  expect((await served('/v1/users/late')).reviews).toMatchObject([{ itemId: ITEM, rating: 4 }]);

  const [download] = await Promise.all([
    tab.page.waitForEvent('download'),
    tab.button('Download 1 rejected row').click(),
  ]);
  expect(readFileSync(await download.path(), 'utf8')).toContain('superb');
  await tab.expectSound();
});

test('the data is counted and described', async () => {
  await tab.visit('Overview');
  expect([await figure(tab.page, 'Items'), await figure(tab.page, 'Reviews')]).toEqual(['200', '9,001']);
  expect(await tab.page.locator('[aria-current="step"]').innerText()).toContain('Train a model');

  await tab.visit('Data');
  const { rows } = await server.db.pool.query('SELECT count(*)::int FROM reviews WHERE rating = 5');
  expect((await rowsOf(tab.card('Ratings')))[0].slice(0, 3)).toEqual([
    '5 stars',
    '',
    rows[0].count.toLocaleString('en-US'),
  ]);
  expect((await rowsOf(tab.card('What a minimum count would keep')))[0][1]).toBe('100%');
  await tab.button('With events').click();
  await tab.card('Interactions per user and per item').waitFor();
  await tab.expectSound();
});

test('a run shows its progress, and can be cancelled', async () => {
  await tab.visit('Models');
  const release = await holdTable(server.db, 'events');
  try {
    await tab.button('Train now').click();
    await tab.page.getByRole('progressbar').waitFor();
    await tab.expectSound();
    await tab.button('Cancel run').click();
    await expect.poll(runs).toEqual(['Run 1 Cancelled']);
  } finally {
    await release();
  }
});

test('a training shows its phases, its scores and its search', async () => {
  await tab.button('Train now').click();
  await expect.poll(runs, { timeout: 300_000 }).toEqual(['Run 2 Succeeded', 'Run 1 Cancelled']);
  const { report } = (await server.admin.get('/v1/admin/trainings/2')).body;
  const [version] = await rowsOf(tab.card('Versions'));
  expect([version[0], version[2]]).toEqual([
    expect.stringMatching(/^1\s+Active$/),
    report.scores.blend.mean.toFixed(4),
  ]);
  expect(await tab.card('Time per phase').innerText()).toContain('Fitting ALS');
  const best = Math.max(...report.trials.map(({ ndcg }: { ndcg?: number }) => ndcg ?? 0));
  expect(await tab.card('Tuning').getByRole('cell', { name: '(best)' }).textContent()).toBe(
    `${best.toFixed(4)} (best)`,
  );
  await tab.expectSound();
});

test("a user's history stands beside the three lists that the API gives, and a copied curl gives the same", async () => {
  await tab.visit('Playground');
  await tab.page.getByLabel('User id').fill('late');
  await tab.button('Show lists').click();
  await expect.poll(() => titlesIn(tab.card('History'))).toEqual([(await served(`/v1/items/${ITEM}`)).title]);
  for (const name of ['Blend', 'ALS', 'Hybrid']) {
    const list = await served(`/v1/users/late/recommendations?strategy=${name.toLowerCase()}`);
    await expect.poll(() => titlesIn(tab.card(name))).toEqual(titlesOf(list));
    expect(await tab.card(name).getByRole('listitem').first().innerText()).toContain(
      list.items[0].predictedRating.toFixed(1),
    );
  }
  expect(await tab.card('Blend').innerText()).toContain(`Because of ${(await served(`/v1/items/${ITEM}`)).title}`);

  const curl = await copiedCurl('ALS');
  expect(curl).not.toContain(ADMIN_KEY);
  expect(titlesOf(await runInShell(curl))).toEqual(await titlesIn(tab.card('ALS')));
});

test("a new customer's lists follow their ratings", async () => {
  const { title } = await served(`/v1/items/${OTHER_ITEM}`);
  await tab.button('A new customer').click();
  await tab.page.getByRole('searchbox').fill(OTHER_ITEM);
  await expect.poll(() => titlesIn(tab.page.getByRole('search'))).toEqual([title]);
  await tab.button('5 stars').click();
  const { body } = await server.storefront
    .post('/v1/recommendations')
    .send({ history: [{ itemId: OTHER_ITEM, rating: 5 }] });
  await expect.poll(() => titlesIn(tab.card('Blend'))).toEqual(titlesOf(body));
  expect(await titlesIn(tab.card('History'))).toEqual([title]);
  expect(titlesOf(await runInShell(await copiedCurl('Blend')))).toEqual(titlesOf(body));
});

test('a point of the map names its item, and leads to what is similar and bought together', async () => {
  await tab.visit('Map');
  const map = tab.page.getByRole('application');
  await map.press('+');
  await tab.expectSound();

  const ring = await tab.page.locator('.ring').boundingBox();
  if (!ring) throw new Error('No item is marked.');
  await tab.page.mouse.move(ring.x + ring.width / 2, ring.y + ring.height / 2);
  const title = await tab.page.locator('.tip strong').innerText();
  await tab.page.mouse.down();
  await tab.page.mouse.up();
  await tab.card(title).waitFor();
  const itemId = await figure(tab.card(title), 'Id');
  await expect
    .poll(() => titlesIn(tab.card('Similar items')))
    .toEqual(titlesOf(await served(`/v1/items/${itemId}/similar`)));
  await expect
    .poll(() => titlesIn(tab.card('Bought together')))
    .toEqual(titlesOf(await served(`/v1/items/${itemId}/bought-together`)));
  await tab.expectSound();
});

test('after a second training, with settings of its own, a rollback brings the first version back', async () => {
  await tab.visit('Models');
  await tab.page.getByText('Settings for this run').click();
  await tab.page.getByRole('spinbutton', { name: 'Rank' }).fill('6');
  await tab.button('Train now').click();
  await expect.poll(runs, { timeout: 300_000 }).toContain('Run 3 Succeeded');
  expect((await rowsOf(tab.card('Versions')))[0][4]).toBe('6');
  expect((await served('/v1/trending')).modelVersion).toBe(2);

  await tab.button('Roll back to version 1').click();
  await tab.expectSound();
  await tab.page.getByRole('dialog').getByRole('button', { name: 'Roll back' }).click();
  await tab.button('Activate version 2').waitFor();
  expect((await served('/v1/trending')).modelVersion).toBe(1);
});

test('the overview shows the served model, and credits a click and a purchase to their list', async () => {
  const { recommendationId, items } = await served(`/v1/items/${ITEM}/similar`);
  const events = ['view', 'purchase'].map((type) => ({
    type,
    userId: 'late',
    itemId: items[0].itemId,
    recommendationId,
  }));
  await server.storefront.post('/v1/events').send({ events }).expect(200);
  await tab.visit('Overview');
  expect(await figure(tab.card('Active model'), 'Version')).toBe('1');
  await tab.page.getByText('by kind of list').first().click();
  // One list was for the test of the map, and one for this test. The playground's do not count.
  expect(await rowsOf(tab.card('What the lists led to'))).toContainEqual(['Similar items', '2', '1', '50%', '0', '1']);
  await tab.expectSound();
});

test('a new key is shown once and works, until it is revoked', async () => {
  await tab.visit('Keys');
  await tab.page.getByRole('textbox', { name: 'Name' }).fill('checkout');
  await tab.button('Create key').click();
  const key = await tab.page.getByRole('dialog').locator('code').innerText();
  await tab.button('Close').click();
  await server.as(key).get('/v1/trending').expect(200);
  await expect.poll(() => tab.page.content()).not.toContain(key);

  await tab.button('Revoke checkout').click();
  await tab.page.getByRole('dialog').getByRole('button', { name: 'Revoke' }).click();
  await tab.page.getByText('Revoked', { exact: true }).waitFor();
  await server.as(key).get('/v1/trending').expect(401);
  await tab.expectSound();
});

test('Swagger UI takes the key and makes a call', async () => {
  const { page } = tab;
  await page.goto((await page.getByRole('link', { name: 'API reference' }).getAttribute('href')) ?? '');
  await page.locator('button.authorize').click();
  await page.locator('.auth-container input').fill(STOREFRONT_KEY);
  await page.locator('.auth-btn-wrapper .authorize').click();
  await page.locator('.auth-btn-wrapper .btn-done').click();
  const operation = page.locator('#operations-lists-recommendForUser');
  await operation.locator('.opblock-summary-control').click();
  await operation.locator('[data-param-name="id"] input').fill(userIdOf(0));
  await operation.getByRole('button', { name: 'Execute' }).click();
  const answer = operation.locator('.live-responses-table tbody');
  expect(await answer.locator('.response-col_status').innerText()).toBe('200');
  expect(await answer.innerText()).toContain((await served(`/v1/users/${userIdOf(0)}/recommendations`)).items[0].title);
});

test('through all of this, the key reached no log', () => {
  expect(server.log.join('')).toContain('/v1/admin/stats');
  expect(server.log.join('')).not.toContain(ADMIN_KEY);
});
