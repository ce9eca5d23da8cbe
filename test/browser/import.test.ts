/** A merchant sees how files are read, corrects that, and takes an import back. */
import { afterAll, beforeAll, expect, test } from 'vitest';
import { lines } from '../ingest/files.js';
import { startTestServer, type TestServer } from '../support/server.js';
import { figure, rowsOf, Tab } from './tab.js';

let server: TestServer;
let tab: Tab;

beforeAll(async () => {
  server = await startTestServer();
  tab = await (await Tab.open(server.url)).signIn();
  await tab.visit('Import');
});
afterAll(() => tab.close().then(() => server.close()));

const choose = (name: string, ...rows: string[]) =>
  tab.page
    .locator('input[type=file]')
    .setInputFiles({ name, mimeType: 'text/csv', buffer: Buffer.from(lines(...rows)) });
const firstRows = (name: string) => rowsOf(tab.page.getByRole('group', { name: `The first rows of ${name}` }));
const stored = (path: string) => server.storefront.get(`/v1/${path}`);
const wholeCatalogue = () => tab.page.getByLabel('These files are the whole catalogue');

async function importAs(card: string): Promise<void> {
  await tab.button('Import 1 file').click();
  await tab.card(card).getByText('Succeeded').waitFor();
}

const PRODUCTS = 'id,title,Price A,Price B';

test('a question holds the import back, and its answer shows in the first rows', async () => {
  await choose('products.csv', PRODUCTS, 'p,Pan,1,2', 'q,Quilt,3,4', 'r,Rug,5,6');
  await tab.button('"Price B"').waitFor();
  expect(await tab.button('Import 1 file').isDisabled()).toBe(true);
  await tab.expectSound();
  await tab.button('"Price B"').click();
  await expect.poll(async () => (await firstRows('products.csv'))[0]).toEqual(['p', 'Pan', '2']);
  await stored('items/p').expect(404);
  await wholeCatalogue().check();
  await importAs('Import 1');
  expect((await stored('items/p')).body.price).toBe(2);
});

test('the next file with those headers has the answer, and not the option to retire', async () => {
  await choose('later.csv', PRODUCTS, 'p,Pan,1,7', 'q,Quilt,3,8');
  await expect.poll(async () => (await firstRows('later.csv'))[0]).toEqual(['p', 'Pan', '7']);
  expect(await figure(tab.card('Preview'), 'Products replaced')).toBe('2');
  expect(await wholeCatalogue().isChecked()).toBe(false);
  await wholeCatalogue().check();
  await tab.page.getByText('1 product would no longer be recommended').waitFor();
  await tab.button('Cancel').click();
  expect((await stored('items/r')).body.available).toBe(true);
});

test("a column's meaning is chosen from a list, and the import is undone after a question", async () => {
  await choose('orders.csv', 'order_id,customer_id,item_id,quantity,price,Discount Amount', '1,ann,p,2,10,4');
  await tab.page.getByText('was not taken off the prices').waitFor();
  expect(await tab.card('Preview').innerText()).not.toContain('--map');
  await tab.page.getByLabel('Meaning of the column Discount Amount').selectOption('Discount on the line');
  await expect.poll(async () => (await firstRows('orders.csv'))[0].at(-1)).toBe('8');
  await importAs('Import 2');
  expect((await stored('orders/1')).body.total).toBe(16);

  await tab.page.getByText('The last import: orders.csv').waitFor();
  await tab.button('Undo this import').click();
  await tab.button('Undo it').click();
  await tab.page.getByText('Removed 1 order').waitFor();
  await stored('orders/1').expect(404);
  await tab.expectSound();
});
