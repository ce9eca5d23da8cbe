/** The Shopify snippet on a stand-in storefront, by Shopify's documentation. The plug-in meets the real WooCommerce in its own script. */
import { readFileSync } from 'node:fs';
import { text } from 'node:stream/consumers';
import { Liquid } from 'liquidjs';
import { beforeAll, beforeEach, expect, test } from 'vitest';
import { shopifySnippet } from '../../../src/platforms/integrations.js';
import { range, write } from '../../http/shop.js';
import { SHOPPER_SECRET } from '../../support/shopper-token.js';
import { events, go, key, names, newTab, origin, pages, parts, publish, row, server, settled, stored } from './site.js';

const variant = (id: number, price: number, available = true) => ({ id, price, available, compare_at_price: 3000 });
let cart: { product_id: number; properties?: object }[] = [];

function json(path: string, replyTo: (body: string) => unknown): void {
  pages.set(path, async (request, response) => response.end(JSON.stringify(replyTo(await text(request)))));
}

beforeAll(async () => {
  // The site's other items are no products of this storefront, so they would get no card.
  await write(
    server,
    'items',
    range(40).map((at) => ({ itemId: `i${at}`, available: false })),
  );
  const ids = range(30).map((at) => at + 1);
  await write(
    server,
    'items',
    ids.map((id) => ({
      itemId: String(id),
      title: `Cup ${id}`,
      categories: ['Cups'],
      price: 99,
      url: `https://shop.example/products/cup-${id}`,
    })),
  );
  for (const id of ids) {
    const variants =
      id % 2
        ? [variant(id * 10, 1950)]
        : [variant(id * 10, 500, false), variant(id * 10 + 1, 2100), variant(id * 10 + 2, 2400)];
    json(`/fr/products/cup-${id}.js`, () => ({
      title: `Tasse ${id}`,
      url: `/products/cup-${id}`,
      featured_image: '/cup.jpg?v=1',
      variants,
    }));
  }
  json('/fr/cart.js', () => ({ items: cart }));
  json('/fr/cart/add.js', (body) => {
    const { id, properties } = JSON.parse(body);
    return cart.push({ product_id: id / 10, properties });
  });
});
beforeEach(() => void (cart = []));

async function publishProduct(id: number, theme: string) {
  const snippet = shopifySnippet({ SERVER_URL: server.url, PUBLIC_KEY: key, SHOPPER_SECRET });
  const tag: string = await new Liquid({ strictFilters: true }).parseAndRender(snippet, {
    request: { page_type: 'product', locale: { iso_code: 'fr' } },
    routes: { root_url: '/fr', cart_update_url: '/fr/cart/update' },
    shop: { currency: 'USD' },
    cart: { items: [], item_count: 0, currency: { iso_code: 'EUR' } },
    product: { id },
  });
  const form = `<form action="/fr/cart/add" onsubmit="return false"><input type="hidden" name="product-id" value="${id}"><button>Ajouter</button></form>`;
  publish(`/fr/products/cup-${id}`, '', { tag: form + tag + theme });
}

const DAWN = `<cart-drawer></cart-drawer><script>customElements.define('cart-drawer', class extends HTMLElement {
  getSectionsToRender = () => [{ id: 'cart-drawer' }];
  renderContents() { this.innerHTML = '<cart-drawer-items style="position: fixed; inset: 0 0 0 70%"></cart-drawer-items>' }
})</script>`;

const HORIZON = `<style>:root { --page-margin: 40px }</style><script>Shopify = { actions: {
  openCart: async () => document.body.insertAdjacentHTML('beforeend', '<div class="cart-drawer__items" style="position: fixed; inset: 0 0 0 70%"></div>'),
  updateCart: Object.assign(async ({ lines: [{ merchandiseId, attributes }] }) => {
    const properties = Object.fromEntries(attributes.map(({ key, value }) => [key, value]));
    await fetch('/fr/cart/add.js', { method: 'POST', body: JSON.stringify({ id: merchandiseId.split('/').pop(), properties }) });
    return {};
  }, { isDefault: () => false }),
} }</script>`;

test("cards have the market's words, price and links, and a click's list goes into the next page's form", async () => {
  for (const id of range(30)) await publishProduct(id + 1, '');
  const { page } = await newTab();
  await go(page, '/fr/products/cup-1');
  const items = page.getByRole('region', { name: 'Vous aimerez aussi' }).getByRole('listitem');
  const [simple, varied] = ['Ajouter au panier', 'Choisir les options'].map((label) =>
    items.filter({ hasText: label }).first(),
  );
  expect(await simple.locator('[part=price]').innerText()).toMatch(/^19,50\s€ 30,00\s€$/);
  expect(await varied.locator('[part=price]').innerText()).toMatch(/^Dès 21,00\s€/);
  const id = (await simple.locator('[part=name]').innerText()).replace('Tasse ', '');
  expect(await simple.getByRole('link').getAttribute('href')).toBe(`${origin}/fr/products/cup-${id}`);
  await simple.getByRole('link').click();
  expect(await page.locator('[name="properties[_alsobought]"]').inputValue()).toMatch(/^similar\./);
  await page.getByRole('button', { name: 'Ajouter', exact: true }).click();
  await expect
    .poll(events)
    .toMatchObject([{ item: '1' }, { item: id, type: 'view', click: true }, { item: id, type: 'cart', click: true }]);
});

test.each([
  ['Dawn', DAWN, 50],
  ['Horizon', HORIZON, 40],
])("a card's button fills a drawer like %s's, which gets a row", async (_theme, theme, margin) => {
  await publishProduct(1, theme);
  pages.set('/cup.jpg?v=1&width=480', (_request, response) =>
    response.setHeader('content-type', 'image/svg+xml').end('<svg xmlns="http://www.w3.org/2000/svg"/>'),
  );
  const { page } = await newTab();
  await go(page, '/fr/products/cup-1');
  await page.getByRole('button', { name: 'Ajouter au panier' }).first().click();
  await page.getByRole('region', { name: 'Complétez votre commande' }).waitFor();
  // Neither theme's own class gives the margin. The body's is 8 px.
  expect((await page.locator('[placement=similar]').boundingBox())?.x).toBe(8 + margin);
  expect(await page.evaluate(`${parts('image')}[0].src`)).toBe(`${origin}/cup.jpg?v=1&width=480`);
  expect(cart).toEqual([
    { product_id: expect.any(Number), properties: { _alsobought: expect.stringMatching(/^similar\./) } },
  ]);
  await expect
    .poll(events)
    .toMatchObject([{ type: 'view' }, { type: 'cart', item: String(cart[0].product_id), click: true }]);
  const all = await names(page);
  expect(new Set(all).size).toBe(all.length);
});

test('the snippet of 1.1.0 shows its rows, knows a customer, reports a click and names the visitor in the cart', async () => {
  const snippet = readFileSync('test/compatibility/storefront-1.1.0/alsobought.liquid', 'utf8')
    .replace('SERVER_URL', server.url)
    .replace('PUBLIC_KEY', key)
    .replace('SHOPPER_SECRET', SHOPPER_SECRET);
  const tag: string = await new Liquid({ strictFilters: true }).parseAndRender(snippet, {
    request: { page_type: 'product' },
    routes: { cart_update_url: '/cart/update' },
    shop: { currency: 'USD' },
    cart: { items: [{ product_id: 2 }], item_count: 1 },
    product: { id: 1 },
    customer: { id: 77 },
  });
  const updates: unknown[] = [];
  json('/cart/update.js', (body) => updates.push(JSON.parse(body)));
  const head = `<script>Shopify = { customerPrivacy: { analyticsProcessingAllowed: () => true } };
    addEventListener('click', (event) => event.preventDefault())</script>`;
  const { page } = await newTab();
  await go(page, '/products/cup-1', '', { tag, head });
  const card = page.getByRole('region', { name: 'You may also like' }).getByRole('link').first();
  const [, id] = /^Cup (\d+)\s+99,00\s\$$/.exec(await card.innerText()) ?? [];
  expect(await names(page)).not.toContain('Cup 2');
  await card.click();
  await expect.poll(events).toMatchObject([
    { who: '77', item: '1', click: false },
    { who: '77', item: id, click: true },
  ]);
  expect(updates).toEqual([{ attributes: { __alsobought_visitor: (await stored(page)).alsobought_visitor } }]);
});

test("another origin cannot supply a card's HTML", async () => {
  const { page, said } = await newTab();
  const settings = `data-platform="woocommerce" data-ajax="${server.url}/widget.js?wc-ajax=%%endpoint%%"`;
  const asked: string[] = [];
  page.on('response', (response) => asked.push(response.url()));
  await go(page, '/', row('new', 'category="Cups"'), { settings });
  await page.locator('alsobought-row[hidden]').waitFor({ state: 'attached' });
  expect([asked.join(), said.join()]).toEqual([
    expect.not.stringContaining('wc-ajax'),
    expect.stringContaining('did not draw'),
  ]);
});

test('a lazy row that is on screen while the page still loads waits for the shop, and gets its cards', async () => {
  const { page } = await newTab();
  let finishLoading = () => undefined;
  pages.set('/slow.js', (_, response) => (finishLoading = () => void response.end()));
  const [lazy, slow] = [row('new', 'loading="lazy"'), '<script src="/slow.js"></script>'];
  await publishProduct(1, lazy + slow);
  await Promise.all([
    page.waitForRequest(/slow\.js/),
    page.goto(`${origin}/fr/products/cup-1`, { waitUntil: 'commit' }),
  ]);
  await settled(page);
  // Observers are called in the order in which they were made, so the widget's has seen the row.
  await page.evaluate(
    `new Promise((seen) => new IntersectionObserver(() => seen()).observe(document.querySelector('[loading=lazy]')))`,
  );
  await settled(page);
  expect(await names(page)).toEqual([]);
  finishLoading();
  await expect.poll(() => names(page, '[loading=lazy]')).toContainEqual(expect.stringMatching(/^Tasse/));
});
