import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { whileHolding, write } from '../../http/shop.js';
import { startTestServer } from '../../support/server.js';
import { shopperToken } from '../../support/shopper-token.js';
import { Tab } from '../tab.js';
import {
  ENGINES,
  events,
  go,
  key,
  loaderTag,
  MARKUP,
  names,
  newTab,
  origin,
  pages,
  plainTag,
  publish,
  row,
  server,
  settled,
  tabIn,
} from './site.js';

async function visit(...[body, options]: [string, Parameters<typeof publish>[2]?]) {
  publish('/', body, options);
  const tab = await Tab.openShop(origin);
  onTestFinished(() => tab.close());
  const posts: string[] = [];
  tab.page.on('request', (request) => request.method() === 'POST' && posts.push(new URL(request.url()).pathname));
  await tab.page.goto(origin);
  return { tab, page: tab.page, posts };
}

test('is under 10 kB gzipped, and needs no key', async () => {
  const { text } = await server.as().get('/widget.js').buffer().expect(200);
  expect(gzipSync(text).length).toBeLessThan(10_000);
});

test("fills all rows by one request, in the theme's look and the shop's currency, and passes axe", async () => {
  const head = '<style>alsobought-row::part(price) { color: rgb(90, 0, 0) }</style>';
  const { tab, page, posts } = await visit(row('new') + row('similar', 'item="i1"') + row('cart'), { head });
  const links = tab.card('You may also like').getByRole('link');
  await expect.poll(() => links.count()).toBeGreaterThan(8);
  expect(posts.filter((path) => path === '/v1/page')).toHaveLength(1);
  expect(await links.first().innerText()).toMatch(/^Item \d+\s+1\.234,50\s€$/);
  const look = (part: string) =>
    page
      .locator(`[part=${part}]`)
      .last()
      .evaluate((node) => [getComputedStyle(node).fontFamily, getComputedStyle(node).color]);
  expect([await look('name'), await look('price')]).toEqual([
    ['monospace', 'rgb(1, 2, 3)'],
    ['monospace', 'rgb(90, 0, 0)'],
  ]);
  expect(await page.locator('[placement=cart]').boundingBox()).toBeNull();
  await tab.expectSound();
});

test('moves nothing when a row fills', async () => {
  const top = async (tab: Tab) => (await tab.page.locator('#below').boundingBox())?.y;
  const [tab, before] = await whileHolding(server, 'reviews', async () => {
    const { tab } = await visit(row('best-sellers'), { settings: 'data-consent="granted"' });
    expect(await tab.page.getByRole('link').count()).toBe(0);
    return [tab, await top(tab)] as const;
  });
  await tab.page.getByRole('link').first().waitFor();
  expect(await top(tab)).toBe(before);
});

test('keeps a title as text, and makes no link or picture of an address that is not on the web', async () => {
  const { tab, page } = await visit(row('new', 'category="Odd"'));
  expect(await page.locator('[part=name]').innerText()).toBe(MARKUP);
  expect(await page.locator('a, img').count()).toBe(0);
  await tab.expectSound();
});

test("shows a signed-in shopper's own row; an expired token and an unknown placement cost the others nothing", async () => {
  const rows = row('buy-again') + row('misspelt') + row('new');
  const ann = await visit(rows, { settings: `data-shopper="${shopperToken('ann')}"` });
  expect(await ann.tab.card('Buy it again').locator('[part=name]').innerText()).toBe('Item 9');
  const late = await visit(rows, { settings: `data-shopper="${shopperToken('ann', { seconds: -1 })}"` });
  await late.tab.card('New arrivals').waitFor();
  expect(await late.page.getByRole('region').count()).toBe(1);
});

test('shows nothing and throws nothing when the server has gone', async () => {
  const gone = await startTestServer({ db: server.db });
  const { tab, page } = await visit('', { tag: plainTag('', `${gone.url}/widget.js`) });
  await gone.close();
  await page.evaluate(`document.querySelector('h1').insertAdjacentHTML('afterend', '${row('new', 'item="i1"')}')`);
  await page.locator('alsobought-row[hidden]').waitFor({ state: 'attached' });
  expect(await page.locator('alsobought-row').boundingBox()).toBeNull();
  expect(tab.takeFaults().filter((fault) => !fault.startsWith('Failed to load resource'))).toEqual([]);
});

test.each(ENGINES)(
  'shows no product twice, in rows about different items or in one that comes later (%s)',
  async (engine) => {
    const { page } = await tabIn(engine);
    await go(page, '/', row('similar', 'item="i1"') + row('similar', 'item="i2"'));
    await page.evaluate(`document.querySelector('h1').insertAdjacentHTML('afterend', '${row('new')}')`);
    await expect.poll(async () => new Set(await names(page)).size).toBe(30);
    await page.evaluate(`document.querySelector('[placement=new]').setAttribute('placement', 'best-sellers')`);
    await settled(page);
    expect(new Set(await names(page)).size).toBe(30);
  },
);

test.each(ENGINES)('refills when the shopper or the cart changes without a reload (%s)', async (engine) => {
  const { page } = await tabIn(engine);
  await go(page, '/', row('buy-again') + row('new'));
  const [first] = await names(page);
  const set = (name: string, value: string) =>
    page.evaluate(`document.querySelector('[data-key]').dataset.${name} = '${value}'`);
  await set('shopper', shopperToken('ann'));
  await expect.poll(() => names(page, '[placement=buy-again]')).toEqual(['Item 9']);
  await set('shopper', '');
  await expect.poll(() => names(page, '[placement=buy-again]')).toEqual([]);
  expect(await names(page)).toContain(first);
  await set('cart', `odd,${first.replace('Item ', 'i')}`);
  await expect.poll(() => names(page)).not.toContain(first);
});

test('refills a page that Back brings out of the cache', async () => {
  const { page } = await newTab();
  const settings = 'data-consent="granted"';
  await go(page, '/', row('recently-viewed'), { settings });
  await page.evaluate('window.isKept = true');
  await go(page, '/i4', '', { settings: `${settings} data-item="i4"` });
  // Playwright cannot follow a page out of that cache, so the page reports on itself.
  const reports: string[] = [];
  pages.set('/report', ({ url }, response) => (reports.push(url ?? ''), response.end()));
  await go(page, '/', row('recently-viewed'), { settings });
  await page.evaluate(
    `addEventListener('alsobought:row', ({ detail }) => fetch('/report?' + detail.items.map((each) => each.itemId)))`,
  );
  await go(page, '/i5', '', { settings: `${settings} data-item="i5"` });
  await page.evaluate('setTimeout(() => history.back())');
  await expect.poll(() => reports).toEqual(['/report?i5,i4']);
});

test.each(ENGINES)(
  'has a width in any container, never widens the page, and stays hidden if the shop hides it (%s)',
  async (engine) => {
    const { page } = await tabIn(engine);
    const styles = [
      'display: flex',
      'display: flex; flex-direction: column; align-items: center',
      'display: grid; place-items: center',
    ];
    const boxes = styles.map((style) => `<div style="${style}">${row('new', 'limit="7"')}</div>`);
    await go(
      page,
      '/',
      `${boxes.join('')}<div style="${styles[1]}"><div>${row('new')}</div></div>${row('trending', 'hidden')}`,
    );
    const widths = await page.evaluate(
      `[...document.querySelectorAll('alsobought-row')].map(({ clientWidth }) => (clientWidth > 1000 ? 'wide' : clientWidth))`,
    );
    expect(widths).toEqual(['wide', 'wide', 'wide', 'wide', 0]);
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBeLessThanOrEqual(1200);
    await page.evaluate(
      `const first = document.querySelector('alsobought-row'); first.hidden = true; first.setAttribute('placement', 'trending')`,
    );
    await settled(page);
    expect(await page.evaluate(`document.querySelectorAll('alsobought-row[hidden]').length`)).toBe(2);
  },
);

test.each(ENGINES)("works as a module, and from a copy on the shop's own host (%s)", async (engine) => {
  const { page } = await tabIn(engine);
  pages.set('/cache/all.js', (await server.as().get('/widget.js').buffer()).text);
  for (const tag of [
    plainTag('type="module"'),
    plainTag(`data-server="${server.url}"`, '/cache/all.js'),
    loaderTag(),
  ]) {
    await go(page, '/', row('new'), { tag });
    expect(await names(page)).toHaveLength(10);
  }
});

test('the console names a wrong key, and a server that hangs', async () => {
  const { page, said } = await newTab();
  await go(page, '/', row('new'), { tag: plainTag().replace(key, 'ab_public_mistyped') });
  expect(said).toContain('alsobought: The server does not know the key "ab_public_mistyped". Check data-key.');
  pages.set('/v1/page', () => undefined);
  await go(page, '/', row('new'), { settings: `data-server="${origin}"` });
  expect(said).toContain('alsobought: The server did not answer within 5 seconds.');
  expect(await page.locator('alsobought-row[hidden]').count()).toBe(1);
});

test('a card has the struck price, stars and a cart button that the page handles, under the heading that is given', async () => {
  const sale = {
    itemId: 'sale',
    title: 'Kettle',
    price: 20,
    listPrice: 25,
    categories: ['Sale'],
    url: `${origin}/sale`,
  };
  await write(server, 'items', [{ ...sale, attributes: { variant: 'v7', size: 'L' } }]);
  await write(
    server,
    'reviews',
    [4, 5].map((rating) => ({ userId: `u${rating}`, itemId: 'sale', rating })),
  );
  await server.service.refreshCatalogue();
  const head = `<script>addEventListener('alsobought:cart', ({ detail }) => (added = detail))</script>`;
  const { tab, page } = await visit(
    row('new', 'category="Sale" heading="<b>Deals</b>" cart-button attributes="variant"'),
    { head },
  );
  const card = tab.card('<b>Deals</b>');
  expect(await card.locator('[part=price]').innerText()).toMatch(/^20,00\s€ 25,00\s€$/);
  expect(await card.locator('s').innerText()).toMatch(/^25,00/);
  expect(await card.locator('[part=stars]').getAttribute('aria-label')).toBe('4.5 / 5');
  await tab.expectSound();
  await tab.button('Add to cart: Kettle').click();
  expect(await page.evaluate('added')).toEqual({
    itemId: 'sale',
    recommendationId: expect.any(String),
    attributes: { variant: 'v7' },
  });
  await expect.poll(events).toMatchObject([{ type: 'cart', item: 'sale', click: true }]);
});
