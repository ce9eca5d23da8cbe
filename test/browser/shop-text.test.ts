/** What a shop's files say is shown, never run. */
import { beforeAll, expect, test } from 'vitest';
import { insertTwoTastes } from '../support/rows.js';
import { startTestServer, type TestServer } from '../support/server.js';
import { figure, PICTURES, Tab, titlesIn } from './tab.js';

const MARKUP = '<img src=x onerror=alert(1)>';
const SCRIPT_ADDRESS = 'javascript:alert(2)';
const ID = `${MARKUP}'"/?#&%`;

let server: TestServer;
let tab: Tab;

beforeAll(async () => {
  server = await startTestServer();
  await insertTwoTastes(server.db);
  const odd = { itemId: ID, title: MARKUP, description: MARKUP, brand: MARKUP, categories: ['<b onclick=alert(3)'] };
  const items = [
    { ...odd, imageUrl: SCRIPT_ADDRESS, url: SCRIPT_ADDRESS },
    { itemId: 'i0', imageUrl: `${PICTURES}/tea.svg`, url: 'https://shop.example/tea' },
  ];
  const reviews = [ID, 'u0', 'u2', 'u4'].flatMap((userId) =>
    items.map(({ itemId }) => ({ userId, itemId, rating: 5 })),
  );
  await server.admin.post('/v1/items').send({ items }).expect(200);
  await server.admin.post('/v1/reviews').send({ reviews }).expect(200);
  await server.admin.post('/v1/admin/keys').send({ role: 'storefront', name: MARKUP }).expect(201);
  await server.train();
  tab = await (await Tab.open(server.url)).signIn();
  return () => server.close();
});

async function expectShownAsText(text: string): Promise<void> {
  await tab.page.getByText(text).filter({ visible: true }).first().waitFor();
  await tab.settled();
  const made = tab.page.locator('[onerror], [onclick], [src="x"], [href^="javascript" i], [src^="javascript" i]');
  expect(await made.count()).toBe(0);
  expect(tab.takeFaults()).toEqual([]);
}

test('a category stays text on the Data page and on the map', async () => {
  for (const title of ['Data', 'Map']) {
    await tab.visit(title);
    await expectShownAsText('<b onclick=alert(3)');
  }
});

test("a title stays text in the map's tip", async () => {
  await tab.page.getByRole('button', { name: '<b onclick' }).click();
  await tab.page.getByRole('application').press('0');
  await expectShownAsText(MARKUP);
});

test('an id full of signs goes through the form, the address and the API unchanged', async () => {
  await tab.visit('Playground');
  await tab.page.getByLabel('User id').fill(ID);
  await tab.button('Show lists').click();
  await expect.poll(async () => (await titlesIn(tab.card('History'))).sort()).toEqual([MARKUP, 'Green tea i0']);
  await expectShownAsText(MARKUP);

  await tab.card('History').getByRole('link', { name: MARKUP }).click();
  await tab.card(MARKUP).waitFor();
  await tab.page.reload();
  expect(await figure(tab.card(MARKUP), 'Id')).toBe(ID);
});

test('a script address is neither a link nor a picture, and a web address is both', async () => {
  await expectShownAsText(SCRIPT_ADDRESS);
  expect(await tab.card(MARKUP).locator('a, img').count()).toBe(0);

  await tab.page.goto(`${server.url}/dashboard/#/playground?view=item&item=i0`);
  const card = tab.card('Green tea i0');
  expect(await card.getByRole('link').getAttribute('href')).toBe('https://shop.example/tea');
  await expect.poll(() => card.locator('img').evaluate((image: HTMLImageElement) => image.naturalWidth)).toBe(8);
  await tab.expectSound();
});

test('the names of a rule, a placement and an experiment stay text, and so do titles beside them', async () => {
  const name = encodeURIComponent(ID);
  const placement = { list: 'best-sellers', title: MARKUP, filter: `NOT brand = "${MARKUP}x"` };
  await server.admin.put(`/v1/admin/placements/${name}`).send(placement).expect(200);
  await server.admin
    .put(`/v1/admin/rules/${name}`)
    .send({ action: 'pin', items: [ID], when: { placements: [ID] } })
    .expect(200);
  await server.admin
    .post('/v1/admin/experiments')
    .send({ name: ID, placement: ID, variants: [{ name: MARKUP }, { name: 'b', title: MARKUP }] })
    .expect(201);
  await server.storefront
    .post('/v1/page')
    .send({ placements: [ID], userId: 'u1' })
    .expect(200);
  await server.storefront
    .post('/v1/events')
    .send({ events: [{ type: 'view', userId: 'u1', itemId: `${MARKUP}?` }] })
    .expect(200);
  for (const title of ['Overview', 'Catalogue', 'Experiments', 'Health', 'Placements', 'Rules']) {
    await tab.visit(title);
    await expectShownAsText(MARKUP);
    if (title !== 'Placements' && title !== 'Rules') continue;
    await tab.page.getByRole('link', { name: ID }).click();
    await expectShownAsText(`Pinned by “${ID}”`);
  }
});

test("a key's name, a file's name and a column's name stay text", async () => {
  await tab.visit('Keys');
  await expectShownAsText(MARKUP);
  await tab.visit('Import');
  const buffer = Buffer.from(`user_id,item_id,rating,${MARKUP}\nu1,i1,4,x\n`);
  await tab.page.getByLabel('Drop files here').setInputFiles({ name: `${MARKUP}.csv`, mimeType: 'text/csv', buffer });
  await tab.page.getByLabel(`Meaning of the column ${MARKUP}`).waitFor();
  await tab.button('Import 1 file').click();
  await expectShownAsText(`Not read: ${MARKUP}`);
});

test('the policy stops markup and inline scripts, even if the page itself were to insert them', async () => {
  const refusals = await tab.page.evaluate((markup) => {
    const attempts = [
      () => document.body.insertAdjacentHTML('beforeend', markup),
      () => (document.createElement('script').text = 'alert(4)'),
    ];
    return attempts.map((attempt) => {
      try {
        return attempt();
      } catch (error) {
        return String(error);
      }
    });
  }, MARKUP);
  expect(refusals).toEqual([expect.stringContaining('TrustedHTML'), expect.stringContaining('TrustedScript')]);
});
