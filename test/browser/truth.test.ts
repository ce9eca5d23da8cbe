/** The dashboard says what is so, destroys nothing unasked, and writes nothing stale back. */
import { createHash } from 'node:crypto';
import { afterEach, beforeAll, beforeEach, describe, expect, onTestFinished, test } from 'vitest';
import { ORIGIN, range, startTrainedShop, write } from '../http/shop.js';
import { startTestServer, type TestServer } from '../support/server.js';
import { rowsOf, Tab } from './tab.js';

/** Even items are `Green tea i0`… at 5.00, and odd ones `Steel hammer i1`… at 20.00. */
let server: TestServer;
let tab: Tab;

beforeAll(async () => {
  server = await startTrainedShop();
  await write(server, 'items', [
    ...range(60).map((n) => ({ itemId: `i${n}`, brand: n % 2 ? 'Forge' : 'Leaf', attributes: { stock: n } })),
    { itemId: 'cup', title: 'Café cup', brand: 'Nordvik', aliases: ['KT-4471-B'], price: 19.9 },
  ]);
  await server.train();
  return () => server.close();
});

beforeEach(async () => {
  for (const { name } of (await stored('rules')).rules) await server.admin.delete(`/v1/admin/rules/${name}`);
  tab = await (await Tab.open(server.url)).signIn();
  return () => tab.close();
});
afterEach(() => expect(tab.takeFaults()).toEqual([]));

const stored = async (path: string) => (await server.admin.get(`/v1/admin/${path}`)).body;
const put = (path: string, body: object) => server.admin.put(`/v1/admin/${path}`).send(body).expect(200);
const open = async (place: string) => (await tab.page.goto(`${server.url}/dashboard/#/${place}`), tab.settled());
const sees = (text: string | RegExp) => tab.page.getByText(text).first().waitFor();
const refused = (status: number) => expect(tab.takeFaults()).toContainEqual(expect.stringContaining(`${status}`));
const shownItems = () => tab.page.locator('.products .title').allTextContents();
const previewed = () =>
  tab.page.getByRole('list', { name: 'The row', exact: true }).locator('.title').allTextContents();
const named = (name: string) => tab.page.getByRole('textbox', { name: 'Name' }).fill(name);

async function page(body: object): Promise<string[][]> {
  const { rows } = (await server.storefront.post('/v1/page').send(body).expect(200)).body;
  return rows.map(({ items }) => items.map(({ title }) => title));
}

async function find(search: string, title: string): Promise<void> {
  await tab.page.getByLabel('Find an item').fill(search);
  await expect.poll(shownItems).toEqual([title]);
}

async function writeFilter(text: string): Promise<void> {
  await tab.button('Write as text').first().click();
  await tab.page.getByRole('textbox', { name: 'Filter' }).fill(text);
}

describe('nothing is destroyed without a question that names it', () => {
  test('unpinning leaves a scheduled campaign', async () => {
    await put('rules/now', { action: 'pin', items: ['cup'] });
    await put('rules/Easter', { action: 'pin', items: ['cup'], when: { from: '2099-04-01' } });
    await open('catalogue');
    await find('cup', 'Café cup');
    await tab.button('Unpin Café cup').click();
    expect(await tab.dialog().innerText()).toMatch(/Delete the rule “Easter”, which begins on/);
    await tab.answer('Unpin');
    await tab.button('Pin Café cup').waitFor();
    expect((await stored('rules')).rules).toMatchObject([{ name: 'Easter' }]);
    await expect.poll(() => tab.page.locator('.marks').innerText()).toBe('Pinned later');
  });

  test('a rule cannot take a name, even one that a colleague has just taken', async () => {
    await open('rules?new');
    await named('offer');
    await tab.button('Items that match').click();
    await writeFilter('price > 10');
    await put('rules/offer', { action: 'bury', items: ['cup'] });
    await tab.button('Save rule').click();
    await tab.page.getByRole('alert').waitFor();
    refused(412);
    expect((await stored('rules/offer')).action).toBe('bury');
  });

  test('deleting a placement names its rules, and leaves the others whole', async () => {
    await put('placements/spare', { list: 'new' });
    await put('rules/only', { action: 'pin', items: ['cup'], when: { placements: ['spare'] } });
    await put('rules/both', { action: 'pin', items: ['i1'], when: { placements: ['spare', 'new'] } });
    await open('placements?edit=spare');
    await tab.button('Delete').click();
    expect(await tab.dialog().innerText()).toMatch(/“both” goes on.*“only” holds only here, and is deleted too/s);
    await tab.answer('Delete placement');
    await tab.page.getByRole('link', { name: 'New placement' }).waitFor();
    expect((await stored('rules')).rules).toMatchObject([{ name: 'both', when: { placements: ['new'] } }]);
  });

  test('leaving an editor, by a link or by Back', async () => {
    await open('placements');
    await tab.page.getByRole('link', { name: 'trending', exact: true }).click();
    await tab.page.getByLabel('Heading').fill('Hot');
    await tab.page.evaluate(() => history.back());
    await tab.answer('Cancel');
    expect(await tab.page.getByLabel('Heading').inputValue()).toBe('Hot');
    await tab.page.getByRole('link', { name: 'Health' }).click();
    expect(await tab.dialog().innerText()).toContain('Leave without saving this placement?');
    await tab.answer('Drop my changes');
    await tab.settled('Health');
  });

  test('revoking names the key, and warns of the last way in; a second Enter makes no twin', async () => {
    await open('keys');
    await tab.page.getByRole('radio', { name: 'Admin' }).check();
    await named('mine');
    await tab.page.keyboard.press('Enter');
    await tab.answer('Close');
    await tab.page.getByRole('textbox', { name: 'Name' }).press('Enter');
    await tab.button('Revoke mine').click();
    const { keys } = await stored('keys');
    expect(keys).toHaveLength(1);
    expect(await tab.dialog().innerText()).toMatch(new RegExp(`“mine” \\(${keys[0].prefix}.*may be locked out`, 's'));
  });
});

describe('nothing stale is written back', () => {
  test.each([
    ['changed', () => put('rules/pair', { action: 'pin', items: ['cup', 'i3'] }), ['cup', 'i3']],
    ['deleted', () => server.admin.delete('/v1/admin/rules/pair'), undefined],
  ])('unpinning from a rule that a colleague has %s', async (word, meddle, items) => {
    await put('rules/pair', { action: 'pin', items: ['cup', 'i1'] });
    await open('catalogue');
    await find('cup', 'Café cup');
    await tab.button('Unpin Café cup').click();
    await meddle();
    await tab.answer('Unpin');
    expect(await tab.page.getByRole('alert').innerText()).toContain(word);
    expect(tab.takeFaults().filter((fault) => !fault.includes('404'))).toEqual([]);
    expect((await stored('rules/pair')).items).toEqual(items);
  });

  test('a slow save leaves the merchant on the next screen', async () => {
    let release = () => {};
    const held = new Promise<void>((resolve) => (release = resolve));
    await tab.page.route('**/placements/new', async (route) => (await held, route.continue()));
    await open('placements?edit=new');
    await tab.page.getByLabel('Heading').fill('Just in');
    await tab.button('Save placement').click();
    await tab.visit('Health');
    await Promise.all([tab.page.waitForResponse('**/placements/new'), release()]);
    await tab.expectSound();
    expect(tab.page.url()).toContain('#/health');
  });
});

describe('the preview is what the shopper gets', () => {
  test('below another row, with a boosted brand; a pin goes to its own row', async () => {
    const home = { placements: ['trending', 'best-sellers'] };
    await put('rules/brand', { action: 'boost', filter: 'brand = "Forge"', strength: 1 });
    const [[first]] = await page(home);
    const pinned = first.replace(/.* /, '');
    await put('rules/pin', { action: 'pin', items: [pinned], when: { placements: ['best-sellers'] } });
    const [upper, lower] = await page(home);
    expect([upper.includes(first), lower[0]]).toEqual([false, first]);
    await open('placements?edit=best-sellers');
    await expect.poll(previewed).toEqual(lower);
    expect(await tab.page.locator('.other-row p').innerText()).toBe(upper.join(' · '));
  });

  test('a hide rule that would empty the home page is warned of, and can be kept to products’ pages', async () => {
    await open('rules?new');
    await named('own brand');
    await tab.page.getByRole('radio', { name: 'Hide' }).check();
    await tab.button('Items that match').click();
    await writeFilter('NOT brand = item.brand');
    await sees('Every row there would be empty.');
    await tab.page.getByLabel('In the placement').selectOption('trending');
    await sees('No item can be shown here.');
    await tab.button('Keep it to products’ pages').click();
    await tab.button('Save rule').click();
    await tab.page.getByRole('link', { name: 'own brand' }).waitFor();
    expect((await page({ placements: ['trending'] }))[0]).toHaveLength(10);
    expect((await page({ placements: ['trending'], itemId: 'i0' }))[0].join()).not.toContain('hammer');
  });

  test('it opens on an item that the rule is about, and says that a row is off', async () => {
    for (const [brand, title] of [
      ['Forge', /On the page of Steel hammer/],
      ['Leaf', /On the page of Green tea/],
    ] as const) {
      await put(`rules/${brand}`, { action: 'boost', filter: `brand = "${brand}"` });
      await open('health');
      await open(`rules?edit=${brand}`);
      await sees(title);
    }
    await put('placements/off', { list: 'trending', show: false });
    await open('placements?edit=off');
    await sees('This row is switched off');
  });

  test('a pin that will do nothing says why, and none stands under “Recently viewed”', async () => {
    await put('placements/tea', { list: 'trending', filter: 'category = "Tea"', limit: 4 });
    await put('rules/far', { action: 'pin', items: ['i2'], position: 9, when: { placements: ['tea'] } });
    await put('rules/first', { action: 'pin', items: ['i4'] });
    await open('catalogue');
    await find('cup', 'Café cup');
    await tab.button('Pin Café cup').click();
    await tab.page.getByLabel('Where').selectOption('tea');
    await sees('the row’s conditions leave it out');
    await tab.answer('Cancel');
    await find('i58', 'Green tea i58');
    await tab.button('Pin Green tea i58').click();
    await tab.page.getByLabel('Where').selectOption('tea');
    await expect
      .poll(() => tab.dialog().innerText())
      .toContain('“Green tea i4” is pinned to this place too, and moves to no. 2.');
    await tab.answer('Cancel');
    await tab.page.getByLabel('Find an item').fill('tea i2');
    await sees('Its pin does nothing: its place lies past the end of the row');

    await write(server, 'events', [{ userId: 'u0', itemId: 'i8', type: 'view' }]);
    expect(await page({ placements: ['recently-viewed'], userId: 'u0' })).toEqual([['Green tea i8']]);
  });
});

describe('editors', () => {
  test('count what a filter matches, and suggest a name', async () => {
    await open('placements?edit=trending');
    await tab.button('Add a condition').click();
    await tab.page.getByLabel('Field').selectOption('price');
    await tab.page.getByLabel('Value').fill('19.90');
    await sees('It matches 1 of 61 items.');
    await writeFilter('stok > 0 OR category = "Tool"');
    await sees(/Did you mean “stock”\?.*Did you mean “Tools”\?/);
  });

  test('say that the fields could not be loaded', async () => {
    await put('placements/cheap', { list: 'trending', filter: 'price < 10' });
    await tab.page.route('**/filter-fields', (route) => route.fulfill({ status: 500 }));
    await open('placements?edit=cheap');
    await sees('could not be loaded');
    refused(500);
  });

  test('put a refusal beside its field, in the screen’s words', async () => {
    await put('rules/offer', { action: 'pin', items: ['cup'] });
    await open('rules?edit=offer');
    await tab.page.getByLabel('From (optional)').fill('2099-07-02T09:00');
    await tab.page.getByLabel('Until (optional)').fill('2099-07-01T09:00');
    await tab.button('Save rule').click();
    expect(await tab.refusalOf('Until (optional)')).toBe('The end must be after the start.');
    refused(400);
  });

  test('give a tag that works as pasted', async () => {
    await server.admin.patch('/v1/admin/settings').send({ shopUrl: ORIGIN }).expect(200);
    await server.admin.post('/v1/admin/embedding').expect(200);
    await open('placements?edit=similar');
    await tab.page.getByText('Put it in your storefront').click();
    const pasted = await tab.page.locator('details code').first().innerText();

    const shop = await Tab.openShop(ORIGIN);
    onTestFinished(() => shop.close());
    await shop.page.route(`${ORIGIN}/`, (route) => route.fulfill({ contentType: 'text/html', body: pasted }));
    // A public site may not call a private address, so the test carries the requests.
    await shop.page.route(`${server.url}/**`, async (route) => route.fulfill({ response: await route.fetch() }));
    await shop.page.goto(`${ORIGIN}/`);
    await expect.poll(() => shop.page.locator('alsobought-row').getByRole('listitem').count()).toBe(10);
  });
});

describe('the catalogue and the playground', () => {
  test('find what a merchant types, also after a reload and Back', async () => {
    await open('catalogue');
    for (const search of ['4471', 'kt-4471-b', 'nordvik', 'cafe']) {
      await find('i59', 'Steel hammer i59');
      await find(search, 'Café cup');
    }
    await tab.page.reload();
    await expect.poll(shownItems).toEqual(['Café cup']);
    await tab.visit('Health');
    await tab.page.goBack();
    await expect.poll(shownItems).toEqual(['Café cup']);
  });

  test('find a customer by their address', async () => {
    const userId = createHash('sha256').update('ann@example.com').digest('hex');
    await write(server, 'events', [{ userId, itemId: 'cup', type: 'purchase' }]);
    await open('playground');
    await tab.page.getByLabel('User id or e-mail address').fill('Ann@Example.com');
    await tab.button('Show lists').click();
    await tab.card('History').getByText('Café cup').waitFor();
    expect(tab.page.url()).not.toMatch(/ann/i);
  });

  test('show what a filter’s rule hides, and which category is a guess', async () => {
    await put('rules/none', { action: 'hide', filter: 'brand = "Nordvik"' });
    await write(server, 'items', [{ itemId: 'guess', title: 'Green tea sampler', price: 5 }]);
    await server.train();
    await open('catalogue');
    await find('sampler', 'Green tea sampler');
    expect(await tab.page.locator('.category').innerText()).toMatch(/^Tea \(a guess/);
    await tab.page.getByLabel('Find an item').fill('');
    await tab.page.getByRole('combobox', { name: 'Show' }).selectOption('Hidden');
    await expect.poll(shownItems).toEqual(['Café cup']);
    await expect.poll(() => tab.page.locator('.marks').innerText()).toBe('Hidden by a rule');
  });

  test('give a curl that asks for the placement', async () => {
    await put('placements/for-you', { list: 'for-you', show: false });
    await open('playground');
    await tab.button('Blend as curl').click();
    expect(await tab.dialog().innerText()).toMatch(/\/v1\/page.*"for-you".*That row is switched off/s);
  });
});

describe('an experiment', () => {
  async function start(name: string, base: object, change: () => Promise<unknown>) {
    await put(`placements/${name}`, { list: 'for-you', ...base });
    await open('experiments?new');
    await named(name);
    await tab.page.getByRole('combobox', { name: 'Placement' }).selectOption(name);
    await tab.page.getByRole('radio', { name: 'Would a change earn more?' }).check();
    await change();
    await tab.button('Start experiment').click();
    await tab.card(name).getByText('Waiting for shoppers').waitFor();
    return (await rowsOf(tab.card(name))).map(([variant]) => variant);
  }

  async function adopt(name: string): Promise<void> {
    await tab.card(name).getByRole('button', { name: 'Stop…' }).click();
    await tab.page.getByRole('radio', { name: 'Adopt “Changed”' }).check();
    await tab.answer('Stop experiment');
  }

  test('names what its variants change, also on a row that is off, and says that nobody saw it', async () => {
    const variants = await start('shares', { show: false, repeat: true }, async () => {
      await tab.page.getByLabel('Items that the shopper has bought').selectOption('usual');
      await tab.page.getByLabel('Places for new items').fill('30');
      await tab.page.getByRole('radio', { name: /^Carts/ }).check();
    });
    expect(variants).toEqual([
      'As it was The row, switched on',
      'Changed 30% for new items · Bought items as is usual',
    ]);
    expect((await stored('experiments/shares')).goal).toBe('carts');
    await adopt('shares');
    await sees('It ended before any shopper had seen it.');
    expect(await stored('placements/shares')).toMatchObject({ show: true, newItemShare: 0.3 });
    expect(await stored('placements/shares')).not.toHaveProperty('repeat');

    await put('placements/shares', { list: 'for-you', show: false });
    await tab.page.reload();
    await sees('The row is switched off now');
    await server.admin.delete('/v1/admin/placements/shares').expect(204);
    await tab.page.reload();
    await sees('That placement has been deleted.');
  });

  test('refuses to adopt what would leave the row empty for good', async () => {
    await start('short', {}, () => tab.page.getByLabel('Items in the row').fill('3'));
    await put('placements/short', { list: 'for-you', minItems: 5 });
    await adopt('short');
    await tab.card('short').getByRole('alert').waitFor();
    expect(tab.takeFaults()).toHaveLength(1);
    expect((await stored('placements/short')).limit).toBeUndefined();
  });
});

test('a young shop is told the truth: nothing to train, no missing storefront, orders that the model lacks', async () => {
  const young = await startTestServer();
  const own = await Tab.open(young.url);
  onTestFinished(() => own.close().then(() => young.close()));
  await expect(young.train()).rejects.toThrow();
  await own.signIn();
  await own.page.getByText('Nothing to train yet').waitFor();

  const cups = range(3).map((n) => ({ itemId: `c${n}`, title: `Cup ${n}` }));
  await write(young, 'items', cups);
  await young.train();
  await write(young, 'reviews', [{ userId: 'ann', itemId: 'c0', rating: 5 }]);
  await own.visit('Health');
  await own.card('The model knows none of your orders').waitFor();
  expect(await own.page.getByRole('heading', { name: /No recent|Items without/ }).count()).toBe(0);

  await write(young, 'items', [
    { itemId: 'c0', url: 'n/a', imageUrl: 'coming soon' },
    { itemId: 'c1', url: '/p/1', imageUrl: '/1.jpg' },
  ]);
  await own.page.reload();
  await expect.poll(() => own.page.getByRole('heading', { name: /Items without/ }).count()).toBe(2);
  await own.page.getByText('Cup 0').first().waitFor();
});
