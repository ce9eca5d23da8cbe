/** From an empty server to a connected shop, in the browser alone. Each test goes on from the one before. */
import { readFileSync } from 'node:fs';
import { afterEach, beforeAll, expect, onTestFinished, test } from 'vitest';
import { makeCode } from '../../src/store/access/one-time-codes.js';
import { write } from '../http/shop.js';
import { SECRET, SHOP_URL } from '../platforms/payloads.js';
import { CLIENT_ID, startStore } from '../platforms/shopify-store.js';
import { startWooShop } from '../platforms/woocommerce-shop.js';
import { startTestServer, type TestServer } from '../support/server.js';
import { Tab, titlesIn } from './tab.js';

const OWNER = { email: 'owner@shop.example', password: 'the owner’s long password' };

let server: TestServer;
let tab: Tab;

beforeAll(async () => {
  server = await startTestServer();
  tab = await Tab.open(server.url);
  return () => server.close();
});
// The shop's pictures are on its own host, which the tab cannot reach.
afterEach(() => expect(tab.takeFaults().filter((fault) => !/shop\.example|cdn\.|ERR_FAILED/.test(fault))).toEqual([]));

async function enter(into: Tab, { email, password }: typeof OWNER, button: string): Promise<void> {
  await into.page.getByLabel('E-mail address').fill(email);
  await into.page.locator('input[name=password]').fill(password);
  await into.button(button).click();
}

const refusedOnce = (status: number) => expect(tab.takeFaults()).toEqual([expect.stringContaining(`${status}`)]);
const setting = async (name: string) => (await server.admin.get('/v1/admin/settings')).body.settings[name].value;

test('the printed link makes the owner, leads to the set-up, and works once', async () => {
  const link = `${server.url}/#setup=${(await makeCode(server.db.pool, 'setup')).code}`;
  await tab.page.goto(link);
  await tab.settled('Welcome');
  await tab.expectSound();
  await enter(tab, OWNER, 'Make my account');
  await tab.settled('Connection');
  expect(tab.page.url()).toBe(`${server.url}/dashboard/#/connection`);

  const latecomer = await Tab.open(server.url);
  await latecomer.page.goto(link);
  await latecomer.page.getByText('That link has been used').waitFor();
  await latecomer.close();
});

test('the set-up can be left and resumed, and one pasted code ends in a row of the shop’s products', async () => {
  const shop = await startWooShop();
  onTestFinished(shop.close);
  await tab.page.getByRole('radio', { name: 'WooCommerce' }).check();
  await tab.visit('Overview');
  await tab.page.reload();
  await tab.visit('Connection');
  const code = await tab.card('Connect WooCommerce').locator('code').innerText();
  await tab.expectSound();

  await shop.pair(code).expect(200);
  await tab.page.getByText('Your shop is connected.').waitFor();
  await expect.poll(() => titlesIn(tab.card('Your products in a row'))).toHaveLength(3);

  await tab.button('Disconnect…').click();
  expect(await tab.dialog().innerText()).toContain('Disconnect WooCommerce?');
  await tab.answer('Disconnect');
  await tab.card('What does your shop run on?').waitFor();
  expect(shop.rows.webhooks).toEqual([]);
});

test('a wrong credential of Shopify is refused beside its field, and the right one gives the snippet', async () => {
  const store = await startStore();
  onTestFinished(store.close);
  await tab.page.getByRole('radio', { name: 'Shopify' }).check();
  await tab.page.getByLabel('Store domain').fill(store.url);
  await tab.page.getByLabel('Client id').fill('wrong');
  await tab.page.getByLabel('Client secret').fill(SECRET);
  await tab.page.getByLabel("Your shop's address").fill(SHOP_URL);
  await tab.button('Connect').click();
  expect(await tab.refusalOf('Client id')).toMatch(/Check “Client id” and “Client secret”/);

  await tab.page.getByRole('textbox', { name: /^Client id/ }).fill(CLIENT_ID);
  await tab.button('Connect').click();
  const snippet = tab.card('Show the rows in your theme').getByText(`'${server.url}'`);
  await snippet.waitFor();
  expect(await tab.page.content()).not.toContain(SECRET);
  await tab.button('Disconnect…').click();
  await tab.answer('Disconnect');
  await tab.card('What does your shop run on?').waitFor();
});

test('a bad setting is refused beside its field, and one that deletes takes a question', async () => {
  await tab.visit('Settings');
  await tab.page.getByLabel("Your shop's address").fill('not an address');
  await tab.button('Save settings').click();
  expect(await tab.refusalOf("Your shop's address")).not.toMatch(/ALSOBOUGHT_|shopUrl/);
  refusedOnce(400);

  await tab.page.getByLabel("Your shop's address").fill('https://other.example');
  await tab.page.getByLabel('Days to keep views').fill('90');
  // A colleague saves another setting meanwhile.
  await server.admin.patch('/v1/admin/settings').send({ newItemShare: 0.3 }).expect(200);
  await tab.button('Save settings').click();
  expect(await tab.dialog().innerText()).toContain('older than 90 days are deleted for good');
  await tab.answer('Save');
  await tab.page.getByText('Saved.').waitFor();
  expect(await Promise.all(['keepViewsDays', 'newItemShare'].map(setting))).toEqual([90, 0.3]);
});

test('a mailing gives the recipients back with their products, and an item its audience', async () => {
  await write(server, 'events', [{ userId: 'ann', itemId: '3', type: 'purchase' }]);
  const downloaded = async (click: Promise<void>) =>
    readFileSync(await (await Promise.all([tab.page.waitForEvent('download'), click]))[0].path(), 'utf8');
  await tab.visit('Mailings');
  const recipients = Buffer.from('Email Address;First Name\nnobody@example.com;Zoë\n');
  await tab.page
    .getByLabel('Your recipients')
    .setInputFiles({ name: 'a.csv', mimeType: 'text/csv', buffer: recipients });
  expect(await downloaded(tab.button('Make the file').click())).toMatch(/item1_title.*\r?\n.*Zoë.*Stoneware mug/);
  await tab.expectSound();

  await tab.visit('Catalogue');
  await tab.button('Audience Stoneware mug 4').click();
  expect(await downloaded(tab.answer('Download'))).toContain('ann');
});

test('an editor signs in with the password that the owner passes on, sees no owner’s page, and is removed', async () => {
  const email = 'editor@shop.example';
  await tab.visit('Accounts');
  await tab.page.getByLabel('Their e-mail address').fill(email);
  await tab.button('Add account').click();
  const password = await tab.dialog().locator('code').innerText();
  await tab.answer('Close');
  await tab.expectSound();

  const editor = await Tab.open(server.url);
  await editor.page.goto(`${server.url}/`);
  await enter(editor, { email, password }, 'Sign in');
  await editor.settled('Overview');
  const pages = await editor.page.getByRole('navigation').getByRole('link').allInnerTexts();
  expect(pages.join()).toBe('Overview,Catalogue,Placements,Rules,Experiments,Health,Accounts,Data,Playground,Map');
  for (const title of pages) await editor.visit(title);
  await editor.page.goto(`${server.url}/dashboard/#/placements?edit=for-you`);
  await editor.page.getByRole('list', { name: 'The row' }).waitFor();
  expect(editor.takeFaults().filter((fault) => /40[13]/.test(fault))).toEqual([]);

  await tab.button(`Remove: ${email}`).click();
  await tab.answer('Remove account');
  await tab.page.getByText(email).waitFor({ state: 'detached' });
  await editor.page.getByRole('link', { name: 'Rules' }).click();
  await editor.settled('Sign in');
  await editor.close();
});

test('a wrong password is refused, and the right one leads back in', async () => {
  await tab.button('Sign out').click();
  await tab.settled('Sign in');
  await enter(tab, { ...OWNER, password: 'not the password' }, 'Sign in');
  expect(await tab.page.getByRole('alert').innerText()).toMatch(/password/);
  refusedOnce(401);
  await enter(tab, OWNER, 'Sign in');
  await tab.page.getByRole('navigation').waitFor();
});
