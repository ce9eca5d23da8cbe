/** Themes, a narrow screen, the keyboard, signing in, and a server that goes away. */
import { beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { holdJob } from '../support/jobs.js';
import { saveGrid } from '../../src/store/models/tuning-grids.js';
import { insertTwoTastes } from '../support/rows.js';
import { ADMIN_KEY, startTestServer, STOREFRONT_KEY, type TestServer } from '../support/server.js';
import { figure, PAGES, rowsOf, Tab } from './tab.js';

let server: TestServer;

beforeAll(async () => {
  server = await startTestServer();
  await insertTwoTastes(server.db);
  await server.db.pool.query(
    `UPDATE items SET title = title || repeat('Unbroken', 20), categories[2] = repeat('Long', 40)`,
  );
  await server.train();
  const file = Buffer.from('user_id,item_id,type\nu0,i0,view\nu0,i2,superb\n');
  await server.admin
    .post('/v1/admin/imports')
    .attach('file', file, `${'Long'.repeat(40)}.csv`)
    .expect(202);
  const imported = async () => (await server.admin.get('/v1/admin/imports/1')).body.status === 'succeeded';
  await vi.waitUntil(imported, 120_000);
  await server.storefront.get('/v1/trending').expect(200);
  const name = 'Long'.repeat(40);
  await server.admin.put(`/v1/admin/placements/${name}`).send({ list: 'similar', title: name }).expect(200);
  await server.admin
    .put(`/v1/admin/rules/${name}`)
    .send({ action: 'pin', items: ['i1', 'i2'], when: { placements: [name], item: 'price > 1' } })
    .expect(200);
  await server.admin
    .post('/v1/admin/experiments')
    .send({ name, placement: name, variants: [{ name }, { name: 'b', title: name }] })
    .expect(201);
  await server.storefront
    .post('/v1/page')
    .send({ placements: [name], itemId: 'i0', userId: 'u0' })
    .expect(200);
  const trial = (rank: number, regularization: number, mean: number) => ({
    settings: { rank, regularization, iterations: 3, minUserCount: 1, minItemCount: 1 },
    score: { mean, low: mean, high: mean },
    seconds: 1,
  });
  const trials = [trial(8, 10, 0.9), trial(8, 10, 0.95), trial(4, 10, 1), trial(4, 0.3, 1.2)];
  await saveGrid(server.db, { objective: 'explicit', metric: 'RMSE', applied: false, trials });
  return () => server.close();
});

async function openTab(...options: [Parameters<typeof Tab.open>[1]?]): Promise<Tab> {
  const tab = await Tab.open(server.url, ...options);
  onTestFinished(() => tab.close());
  return tab;
}

test('in the dark and 320 pixels wide, every page is sound and none scrolls sideways', async () => {
  const tab = await (await openTab({ colorScheme: 'dark', viewport: { width: 320, height: 640 } })).signIn();
  for (const title of PAGES) {
    await tab.visit(title);
    await tab.expectSound();
    expect(await tab.page.evaluate(() => document.documentElement.scrollWidth), title).toBe(320);
  }

  for (const title of ['Placements', 'Rules']) {
    await tab.visit(title);
    await tab.page.getByRole('link', { name: 'LongLong' }).click();
    await tab.page.getByText('Pinned by').first().waitFor();
    await tab.expectSound();
    expect(await tab.page.evaluate(() => document.documentElement.scrollWidth), title).toBe(320);
  }

  await tab.visit('Playground');
  await tab.card('Hybrid').getByRole('link').last().click();
  const isInSight = (element: Element) => Math.abs(element.getBoundingClientRect().top - 320) < 320;
  await expect.poll(() => tab.page.locator('.item-details').evaluate(isInSight)).toBe(true);
  expect(await tab.page.evaluate(() => document.documentElement.scrollWidth)).toBe(320);
});

test('the theme follows the system until it is switched, and the choice is remembered', async () => {
  const tab = await (await openTab({ colorScheme: 'dark' })).signIn();
  const scheme = () => tab.page.evaluate(() => getComputedStyle(document.body).colorScheme);
  expect(await scheme()).toBe('dark');
  await tab.button('Light theme').click();
  await tab.page.reload();
  await tab.settled('Overview');
  expect(await scheme()).toBe('light');
});

test('a grid of the tune command shows the best trial of each cell, the lowest where the score is an error', async () => {
  const tab = await (await openTab()).signIn();
  await tab.visit('Models');
  expect(await rowsOf(tab.card('Tuning'))).toEqual([
    ['4', '1.2000', '1.0000'],
    ['8', 'not tried', '0.9000 (best)'],
  ]);
});

test('the keyboard alone signs in, changes page, reads a chart and opens an item of the map', async () => {
  const tab = await openTab();
  const { page } = tab;
  const tabTo = async (selector: string) => {
    for (let presses = 0; presses < 40 && (await page.locator(`${selector}:focus`).count()) === 0; presses++) {
      await page.keyboard.press('Tab');
    }
    expect(await page.locator(`${selector}:focus`).count(), selector).toBe(1);
  };
  const goTo = async (title: string) => {
    await tabTo(`nav a[href="#/${title.toLowerCase()}"]`);
    await page.keyboard.press('Enter');
    await tab.settled(title);
  };
  await page.goto(`${server.url}/dashboard`);
  await tab.settled('Sign in');
  await tab.expectSound();
  await tabTo('input');
  await page.keyboard.type(`${ADMIN_KEY}\n`);
  await tab.settled('Overview');

  await goTo('Data');
  await tabTo('figure[aria-label*="Reviews per user"]');
  await page.keyboard.press('Home');
  // Each of the 120 users has reviewed 8 items.
  await expect.poll(() => page.locator('figure:focus').innerText()).toMatch(/8 reviews\s+Users\s+120/);

  await goTo('Map');
  await tabTo('canvas');
  await page.keyboard.press('ArrowLeft');
  const title = await page.locator('.tip strong').innerText();
  await page.keyboard.press('Enter');
  await tab.card(title).waitFor();
  expect(tab.takeFaults()).toEqual([]);
});

test.each([
  ['no-such-key', 'unknown'],
  [STOREFRONT_KEY, 'not an admin key'],
  ['a key', 'no spaces'],
])('the key "%s" is refused, with the reason', async (key, reason) => {
  const tab = await openTab();
  await tab.page.goto(`${server.url}/dashboard/`);
  await tab.page.getByLabel('Admin key').fill(key);
  await tab.button('Sign in').click();
  expect(await tab.page.getByRole('alert').innerText()).toContain(reason);
  await tab.settled('Sign in');
});

test('signing out forgets the key', async () => {
  const tab = await (await openTab()).signIn();
  await tab.button('Sign out').click();
  await tab.page.reload();
  await tab.settled('Sign in');
  expect(await tab.page.evaluate(() => JSON.stringify([sessionStorage, localStorage]))).not.toContain(ADMIN_KEY);
});

test("the server's refusal is shown in its own words", async () => {
  const tab = await (await openTab()).signIn();
  await tab.visit('Keys');
  await tab.page.getByRole('radio', { name: 'Public' }).check();
  await tab.page.getByRole('textbox', { name: 'Name' }).fill('Theme');
  await tab.page.getByLabel('Origins').fill('shop.example/path');
  await tab.button('Create key').click();
  expect(await tab.page.getByRole('alert').innerText()).toContain('must be an origin such as');
});

test("a large shop's Data page waits for its figures, tells of their failure, and gives their age", async () => {
  const large = await startTestServer();
  const tab = await Tab.open(large.url);
  onTestFinished(() => tab.close().then(() => large.close()));
  await large.db.pool.query(`INSERT INTO items (external_id) SELECT 'i' || n FROM generate_series(1, 50001) n;
    ALTER TABLE data_profile ADD CONSTRAINT broken CHECK (false)`);
  const otherServer = await holdJob(large.db, 'statistics');
  await tab.signIn();
  expect(await figure(tab.page, 'Items')).toBe('50,001');
  await tab.page.getByRole('link', { name: 'Data', exact: true }).click();
  await tab.page.getByText('You can leave this page').waitFor();

  await otherServer.release();
  await tab.page.getByRole('alert').getByText('could not be computed').waitFor();
  await large.db.pool.query('ALTER TABLE data_profile DROP CONSTRAINT broken');
  await tab.button('Refresh').click();
  expect(await figure(tab.card('Categories'), 'Missing')).toBe('100%');

  // With the lock held, no newer profile can replace the one that is made to look old.
  const held = await vi.waitFor(() => holdJob(large.db, 'statistics'), { timeout: 30_000 });
  await large.db.pool.query(`UPDATE data_profile SET profile = profile::jsonb ||
    jsonb_build_object('seconds', 3600, 'computedAt', '${new Date(Date.now() - 3 * 3_600_000).toISOString()}')`);
  await held.release();
  await tab.page.reload();
  await tab.page.getByText('Computed 3 hours ago').waitFor();
  await tab.expectSound();
});

test('without a connection a page says so, and recovers when asked', async () => {
  const tab = await (await openTab()).signIn();
  await tab.page.context().setOffline(true);
  await tab.visit('Keys');
  expect(await tab.page.getByRole('alert').innerText()).toContain('The server does not answer');
  await tab.page.context().setOffline(false);
  await tab.button('Try again').click();
  await tab.page.getByText('No keys are stored').waitFor();
  await tab.visit('Overview');
  expect(await figure(tab.page, 'Reviews')).toBe('960');
});
