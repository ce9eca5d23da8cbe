/** A merchant steers the lists without a terminal. Each test goes on from the one before. */
import { afterEach, beforeAll, expect, test } from 'vitest';
import { range, startTrainedShop, write } from '../http/shop.js';
import type { TestServer } from '../support/server.js';
import { figure, PICTURES, rowsOf, Tab, titlesIn } from './tab.js';

/** Even items are `Green tea i0`… at 5.00, and odd ones `Steel hammer i1`… at 20.00. */
let server: TestServer;
let tab: Tab;

beforeAll(async () => {
  server = await startTrainedShop();
  await write(
    server,
    'items',
    range(60).map((n) => ({ itemId: `i${n}`, imageUrl: `${PICTURES}/${n}.svg` })),
  );
  tab = await (await Tab.open(server.url, { timezoneId: 'Europe/Berlin' })).signIn();
  return () => server.close();
});
afterEach(() => expect(tab.takeFaults()).toEqual([]));

/** What the storefront gets on the page of i0. */
async function row(placement = 'similar', userId?: string): Promise<string[]> {
  const { body } = await server.storefront
    .post('/v1/page')
    .send({ placements: [placement], itemId: 'i0', userId })
    .expect(200);
  return body.rows[0].items.map(({ title }: { title: string }) => title);
}

const order = (userId: string, lines: object[], currency: string) =>
  server.storefront.put(`/v1/orders/${userId}`).send({ userId, lines, currency }).expect(200);
const stored = async (path: string) => (await server.admin.get(`/v1/admin/${path}`)).body;
const link = (name: string) => tab.page.getByRole('link', { name, exact: true });
const shownItems = () => tab.page.locator('.products .title').allTextContents();
const previewed = (list = 'The row') => tab.page.getByRole('list', { name: list, exact: true });

async function pick(label: string, title: string): Promise<void> {
  await tab.page.getByLabel(label).fill(title.replace(/.* /, ''));
  await tab.page.locator('.matches').getByText(title, { exact: true }).click();
}

test('the catalogue shows pictures, and is paged and searched', async () => {
  await tab.visit('Catalogue');
  const first = await shownItems();
  expect(first).toHaveLength(24);
  await expect
    .poll(() =>
      tab.page
        .locator('.products img')
        .first()
        .evaluate((image: HTMLImageElement) => image.naturalWidth),
    )
    .toBe(8);
  await tab.button('Next').click();
  await expect.poll(shownItems).not.toContain(first[0]);
  await tab.button('Previous').click();
  await expect.poll(shownItems).toEqual(first);
  await tab.page.getByLabel('Find an item').fill('i59 HAMMER');
  await expect.poll(shownItems).toEqual(['Steel hammer i59']);
});

test('an item is hidden from its card, leaves the storefront, and is found again among the hidden', async () => {
  const [best, second] = await row();
  await tab.page.getByLabel('Find an item').fill(best);
  await tab.button(`Hide ${best}`).click();
  await tab.button(`Show ${best}`).waitFor();
  expect((await row())[0]).toBe(second);

  await tab.page.getByLabel('Find an item').fill('');
  await expect.poll(shownItems).toHaveLength(24);
  await tab.page.getByRole('combobox', { name: 'Show' }).selectOption('Hidden');
  await expect.poll(shownItems).toEqual([best]);
  await tab.button(`Show ${best}`).click();
  await tab.button(`Hide ${best}`).waitFor();
  expect((await row())[0]).toBe(best);
});

test('another is pinned from its card, to one placement; unpinning leaves the rest of a rule', async () => {
  await server.admin
    .put('/v1/admin/rules/pair')
    .send({ action: 'pin', items: ['i11', 'i13'], when: { placements: ['new'] } });
  await tab.visit('Rules');
  await tab.visit('Catalogue');
  await tab.button('Pin Steel hammer i1').click();
  await tab.page.getByLabel('Where').selectOption('similar');
  await tab.page.getByLabel('Place in the row').selectOption('No. 2');
  await tab.expectSound();
  await tab.button('Pin it').click();
  await tab.button('Unpin Steel hammer i1').waitFor();
  expect((await row())[1]).toBe('Steel hammer i1');
  expect(await stored('rules/Pin Steel hammer i1')).toMatchObject({ when: { placements: ['similar'] } });

  await tab.button('Unpin Steel hammer i11').click();
  await tab.answer('Unpin');
  await tab.button('Pin Steel hammer i11').waitFor();
  expect((await stored('rules/pair')).items).toEqual(['i13']);
  await tab.expectSound();
});

test("a rule's preview says which rule moved which item, and shoppers see nothing until it is saved", async () => {
  const before = await row();
  await tab.visit('Rules');
  await link('New rule').click();
  await pick('Try it with another item', 'Green tea i0');
  await tab.page.getByRole('textbox', { name: 'Name' }).fill('Last year’s / 50% off');
  await tab.page.getByRole('radio', { name: 'Bury' }).check();
  await pick('Add an item', before[0]);
  await expect
    .poll(() => previewed('Out of the row').innerText())
    .toMatch(new RegExp(`${before[0]}\\s.*Was no. 1\\s+Buried by “Last year’s / 50% off”`, 's'));
  expect(await previewed().getByRole('listitem').nth(1).innerText()).toContain('Pinned by “Pin Steel hammer i1”');
  const promised = await previewed().locator('.title').allTextContents();
  expect(await row()).toEqual(before);
  await tab.expectSound();

  await tab.button('Save rule').click();
  await link('Last year’s / 50% off').waitFor();
  expect(await row()).toEqual(promised);
});

test("a rule's dates are in the merchant's time zone, and it is deleted only after a question", async () => {
  await link('Last year’s / 50% off').click();
  await tab.page.getByLabel('From (optional)').fill('2099-07-01T09:00');
  await tab.button('Save rule').click();
  await tab.page.getByText('Scheduled').waitFor();
  expect((await stored('rules')).rules[0].when).toEqual({ from: '2099-07-01T07:00:00.000Z' });
  await tab.expectSound();

  await link('Last year’s / 50% off').click();
  expect(await tab.page.getByLabel('From (optional)').inputValue()).toBe('2099-07-01T09:00');
  await tab.button('Delete').click();
  await tab.button('Delete rule').click();
  await link('New rule').waitFor();
  expect((await stored('rules')).rules).toHaveLength(2);
});

test('a placement is made from conditions, cannot take the name of another, and a faulty filter is explained', async () => {
  await tab.visit('Placements');
  await link('New placement').click();
  await tab.page.getByRole('textbox', { name: 'Name' }).fill('similar');
  await tab.page.getByLabel('Items in the row').fill('4');
  await tab.button('Save placement').click();
  expect(await tab.page.locator('input:invalid').count()).toBe(1);
  await tab.page.getByRole('textbox', { name: 'Name' }).fill('step-up');

  await pick('Try it with another item', 'Green tea i0');
  await tab.button('Write as text').click();
  await tab.page.getByLabel('Filter').fill('price >');
  expect(await tab.page.getByRole('alert').innerText()).toContain('at character 8');
  await tab.page.getByText('There is a preview once the conditions are mended.').waitFor();
  // The count of matches and the preview are each refused.
  expect(tab.takeFaults()).toEqual(Array(2).fill(expect.stringContaining('400')));
  await tab.page.getByLabel('Filter').fill('');
  await tab.button('Show as conditions').click();
  await tab.button('Add a condition').click();
  await tab.page.getByLabel('Field').selectOption('price');
  await tab.page.getByLabel('Comparison').selectOption('higher');
  const hammers = Array(4).fill(expect.stringContaining('hammer'));
  await expect.poll(() => previewed().locator('.title').allTextContents()).toEqual(hammers);
  await tab.expectSound();

  await tab.button('Save placement').click();
  await link('step-up').waitFor();
  expect(await stored('placements/step-up')).toEqual({
    name: 'step-up',
    list: 'similar',
    limit: 4,
    filter: 'price > item.price',
  });
  expect(await row('step-up')).toEqual(hammers);
  expect(await row()).toHaveLength(10);
});

test('nothing that the dashboard asks for counts as served', async () => {
  const served = async () => (await stored('revenue')).placements;
  const before = await served();
  await tab.visit('Playground');
  await expect.poll(() => titlesIn(tab.card('Blend'))).toHaveLength(10);
  await tab.card('Blend').getByRole('link').first().click();
  await expect.poll(() => titlesIn(tab.card('Similar items'))).toHaveLength(10);
  await tab.page.goto(`${server.url}/dashboard/#/placements?edit=trending`);
  await previewed().waitFor();
  expect(await served()).toEqual(before);
});

test('the first page shows revenue by placement and by day, each currency apart', async () => {
  const sales = [
    ['ann', 'trending', 'EUR', 19.9],
    ['bob', 'best-sellers', 'EUR', 60.1],
    ['cy', 'trending', 'USD', 7],
  ] as const;
  for (const [userId, placement, currency, price] of sales) {
    const { body } = await server.storefront.post('/v1/page').send({ placements: [placement], userId });
    const {
      recommendationId,
      items: [{ itemId }],
    } = body.rows[0];
    await write(server, 'events', [{ type: 'view', userId, itemId, recommendationId }]);
    await order(
      userId,
      [
        { itemId, price },
        { itemId: 'i59', price: 10 },
      ],
      currency,
    );
  }
  await tab.visit('Overview');
  expect(await figure(tab.page, 'Revenue from recommendations')).toBe('€80.00');
  expect(await figure(tab.page, 'Share of all revenue')).toBe('80%');
  expect((await rowsOf(tab.card('Revenue by placement'))).slice(0, 2)).toEqual([
    ['best-sellers', '€60.10', '75.1%', '1', '1', '1', '100%'],
    ['trending', '€19.90', '24.9%', '1', '2', '2', '100%'],
  ]);
  const chart = tab.card('Revenue by day').getByRole('figure');
  await chart.press('End');
  await expect.poll(() => chart.innerText()).toContain('€80.00');
  await tab.expectSound();

  await tab.button('USD').click();
  await expect.poll(() => figure(tab.page, 'Revenue from recommendations')).toBe('$7.00');
  expect(await tab.page.getByText('Generated data').count()).toBe(0);
});

test('an experiment is started, says how many more shoppers it needs, draws its interval, and its winner is adopted', async () => {
  await tab.visit('Experiments');
  await link('New experiment').click();
  await tab.page.getByRole('textbox', { name: 'Name' }).fill('Any price?');
  await tab.page.getByRole('combobox', { name: 'Placement' }).selectOption('step-up');
  await tab.page.getByRole('radio', { name: 'Would a change earn more?' }).check();
  await tab.page.getByLabel('Items in the row').fill('6');
  await tab.button('Remove the condition on price').click();
  await tab.expectSound();
  await tab.button('Start experiment').click();
  const card = tab.card('Any price?');
  await card.getByText('Waiting for shoppers').waitFor();
  expect((await rowsOf(card))[1][0]).toBe('Changed 6 items · No conditions');

  // Those who get the longer row spend four times as much.
  const shop = async (from: number, until: number) => {
    const shoppers = range(until)
      .slice(from)
      .map(async (n) => {
        const price = (await row('step-up', `s${n}`)).length === 6 ? 40 : 10;
        return { type: 'purchase', userId: `s${n}`, itemId: 'i2', price };
      });
    await write(server, 'events', await Promise.all(shoppers));
    await tab.page.reload();
    return stored(`experiments/${encodeURIComponent('Any price?')}`);
  };
  const early = await shop(0, 20);
  await card.getByText(`likely to need about ${early.shoppersNeeded.toLocaleString('en-US')} more shopper`).waitFor();
  await shop(20, 200);
  await card.getByText('“Changed” wins.').waitFor();
  expect(await card.locator('.interval').innerText()).toContain('Changed: +300%');
  const [track, bar] = await Promise.all(['.track', '.range'].map((part) => card.locator(part).boundingBox()));
  expect(bar!.x).toBeGreaterThan(track!.x + track!.width / 2);
  await tab.expectSound();

  await tab.button('Stop…').click();
  await tab.expectSound();
  await tab.button('Stop experiment').click();
  await card.getByText('“Changed” was adopted').waitFor();
  expect(await row('step-up')).toHaveLength(6);
  expect((await row('step-up')).join()).toContain('Green tea');
});

test('a row is tried against no row at all; a lopsided split is warned of, and gets no interval', async () => {
  await link('New experiment').click();
  await tab.page.getByRole('textbox', { name: 'Name' }).fill('worth');
  await tab.page.getByLabel('Shoppers who get no row').selectOption('One in five');
  await tab.button('Start experiment').click();
  const card = tab.card('worth');
  await card.waitFor();
  expect(await stored('experiments/worth')).toMatchObject({
    placement: 'similar',
    variants: [{ show: false, weight: 20 }, { weight: 80 }],
  });
  await server.db.pool.query(
    `INSERT INTO exposures SELECT 's' || n, id, n % 2, now() - interval '1 hour'
     FROM experiments, generate_series(1, 1000) n WHERE name = 'worth'`,
  );
  await tab.page.reload();
  await card.getByText('not split as the weights say').waitFor();
  expect((await rowsOf(card)).map((cells) => cells.slice(-2))).toEqual([
    ['50%', '20%'],
    ['50%', '80%'],
  ]);
  expect(await card.locator('.interval').count()).toBe(0);
});

test('the health page names a fault and its remedy, and leads to the items concerned', async () => {
  await write(server, 'events', [{ userId: 'u0', itemId: 'SKU-9', type: 'purchase' }]);
  await tab.visit('Health');
  const card = tab.card('Events for unknown items');
  expect(await titlesIn(card)).toEqual(['SKU-9']);
  expect(await card.innerText()).toContain('What to do. Import your current catalogue');
  await tab.expectSound();
  await card.getByRole('link', { name: 'See them all' }).click();
  await expect.poll(shownItems).toEqual(['SKU-9']);
});
