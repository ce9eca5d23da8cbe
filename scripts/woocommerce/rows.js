// What shoppers and the merchant see of the rows.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { cardsOf, checkOut, idsOf, photograph, refundOne, signIn } from './browsing.js';
import { passed, until } from './site.js';

const THEMES = ['twentytwentyfive', 'storefront'];
const PHONE = { width: 390, height: 844 };

/** Each card's elements with their classes, text and look. What tells its place in a list is left out. */
const describeCards = (cards) =>
  cards.evaluateAll((all) => {
    const LOOK = [
      'font',
      'color',
      'backgroundColor',
      'textAlign',
      'textDecorationLine',
      'borderRadius',
      'padding',
      'display',
    ];
    const describe = (element) => {
      const style = globalThis.getComputedStyle(element);
      const classes = [...element.classList].filter((name) => !/^(?:first|last)$/.test(name));
      const text = element.children.length > 0 ? '' : element.textContent.trim();
      const look = element.matches('li') ? [] : LOOK.map((name) => style[name]);
      return [element.tagName, classes.sort().join(' '), text, element.getAttribute('src'), ...look].join(' | ');
    };
    const idOf = ({ className }) => /\bpost-(\d+)/.exec(className)[1];
    return all.map((card) => [idOf(card), [card, ...card.querySelectorAll('*')].map(describe)]);
  });

async function catalogueOf(page, shop) {
  await page.goto(`${shop.url}/product-category/goods/camping/`, { waitUntil: 'networkidle' });
  return new Map(await describeCards(page.locator('main li.product')));
}

async function useTheme(shop, theme) {
  await shop.task('theme', theme);
  await shop.task('uncache');
}

export async function compareCards({ shop, open, pictures }) {
  const ideas = await shop.task('page', '[alsobought placement="new" category="camping" title="Out &amp; about"]');
  for (const theme of THEMES) {
    await useTheme(shop, theme);
    const page = await open();
    // WooCommerce makes a new theme's thumbnails when they are first shown.
    await catalogueOf(page, shop);
    await shop.task('uncache');
    const own = await catalogueOf(page, shop);
    await page.goto(`${shop.url}/?page_id=${ideas}`);
    const cards = await cardsOf(page, 'new');
    await page.waitForLoadState('networkidle');
    await page.getByRole('heading', { name: 'Out & about' }).waitFor();
    await photograph(page, join(pictures, `${theme}-page.png`), true);
    assert.deepEqual(new Map(await describeCards(cards)), own);
    assert.match((await cards.allInnerTexts()).join(), /23,80\s€/);

    const drawings = [];
    const address = `${shop.url}/product/ridge-tent/`;
    await page.setViewportSize(PHONE);
    await page.request.get(address, { headers: { accept: 'text/html' } });
    page.on('request', (request) => request.url().includes('alsobought_cards') && drawings.push(request.url()));
    const reply = await page.goto(address);
    assert.match(await reply.text(), /Cache Enabler/);
    const ids = [
      ...(await idsOf(await cardsOf(page, 'bought-together'))),
      ...(await idsOf(await cardsOf(page, 'similar'))),
    ];
    assert.deepEqual([new Set(ids).size, drawings.length], [ids.length, 1]);
    assert.deepEqual(await idsOf(page.locator('main li.product:visible')), ids);
    assert.ok((await page.evaluate('document.documentElement.scrollWidth')) <= PHONE.width);
    await page.waitForLoadState('networkidle');
    await photograph(page, join(pictures, `${theme}-phone.png`), true);
    await page.setViewportSize({ width: 1280, height: 900 });
    await page.waitForLoadState('networkidle');
    await photograph(page, join(pictures, `${theme}-product.png`), true);
    await page.locator('.alsobought-replacing').screenshot({ path: join(pictures, `${theme}-rows.png`) });
    passed(
      `${theme}: ${own.size} cards equal the catalogue's in markup, price and look; a cached product page has two rows, by one request`,
    );
    await page.close();
  }
}

export async function sell({ shop, server, open, merchant }) {
  const earned = async () => {
    await shop.task('deliver');
    const { placements } = await server.get('admin/revenue');
    return placements.find(({ placement }) => placement === 'similar')?.revenue ?? 0;
  };
  const carts = async () => (await server.get('admin/stats')).attribution.reduce((sum, row) => sum + row.carts, 0);
  let orderId;
  for (const theme of THEMES) {
    await useTheme(shop, theme);
    const [page, before, cartsBefore] = [await open(), await earned(), await carts()];
    const simple = async () => (await cardsOf(page, 'similar')).and(page.locator('.product-type-simple'));
    await page.goto(`${shop.url}/product/ridge-tent/`);
    await (await simple()).first().locator('a').first().click();
    await page.waitForURL((url) => !url.href.includes('ridge-tent') && !url.hash);
    assert.doesNotMatch(
      await page.evaluate('Object.keys({ ...localStorage, ...sessionStorage }).join()'),
      /alsobought/,
    );
    await Promise.all([page.waitForEvent('load'), page.click('.single_add_to_cart_button')]);
    const pressed = (await simple()).first();
    await pressed.locator('.add_to_cart_button').click();
    await pressed.getByText('View cart').waitFor();
    await until('two additions to the cart', async () => (await carts()) === cartsBefore + 2);

    orderId = await checkOut(page, shop.url);
    const revenue = (await earned()) - before;
    const { lines, total } = await server.get(`orders/${orderId}`);
    assert.deepEqual([lines.length, revenue.toFixed(2)], [2, total.toFixed(2)]);
    assert.ok((await page.context().cookies()).every(({ name }) => !name.includes('alsobought')));
    passed(
      `${theme}: a guest clicks one card and adds another by its button; both additions and the order's ${total} are credited, with nothing stored`,
    );
    await page.close();
  }
  const [before, { lines }] = [await earned(), await server.get(`orders/${orderId}`)];
  await refundOne(merchant, await shop.task('edit_url', orderId));
  assert.equal((await earned()).toFixed(2), (before - lines[0].price).toFixed(2));
  passed('the merchant refunds a line, and the row loses it');
}

export async function followCart({ shop, open, pictures }) {
  await shop.task('settings', { mini_cart_rows: 'cart', category_rows: 'best-sellers', thanks_rows: 'trending' });
  for (const theme of THEMES) {
    await useTheme(shop, theme);
    const page = await open();
    await page.goto(`${shop.url}/product-category/goods/kitchen/`);
    const card = (await cardsOf(page, 'best-sellers')).first();
    assert.equal(await page.locator('.alsobought-cards > :not(.product_cat-kitchen)').count(), 0);
    await photograph(page, join(pictures, `${theme}-category.png`));
    const [added] = await idsOf(card);
    await card.locator('.add_to_cart_button').click();
    await card.getByText('View cart').waitFor();
    await (theme === 'storefront' ? page.hover('.site-header-cart') : page.click('.wc-block-mini-cart__button'));
    assert.ok(!(await idsOf(await cardsOf(page, 'cart'))).includes(added));
    await photograph(page, join(pictures, `${theme}-mini-cart.png`));

    await page.goto(`${shop.url}/cart/`);
    const offered = (await cardsOf(page, 'cart')).and(page.locator('.product-type-simple')).first();
    const [second] = await idsOf(offered);
    await offered.locator('.add_to_cart_button').click();
    await page.locator(`alsobought-row .post-${second}`).waitFor({ state: 'detached' });
    const remove = page.locator('main .wc-block-cart-item__remove-link:visible');
    await until('the cart to show both lines', async () => (await remove.count()) === 2);
    await photograph(page, join(pictures, `${theme}-cart.png`), true);
    for (const left of [1, 0]) {
      await remove.first().click();
      await until('a line to go', async () => (await remove.count()) === left);
    }
    await page.locator('alsobought-row[placement=cart][hidden]').waitFor({ state: 'attached' });
    await page.goto(`${shop.url}/?add-to-cart=${added}`);
    await checkOut(page, shop.url);
    await cardsOf(page, 'trending');
    passed(`${theme}: a category, the mini-cart and the thank-you page have rows, and the cart's row follows the cart`);
    await page.close();
  }
  await shop.task('settings', { mini_cart_rows: '', category_rows: '', thanks_rows: '' });
}

export async function respectMerchant({ shop, server, open, merchant, pictures }) {
  const upsells = [await shop.task('id', 'BREAD-KNIFE'), await shop.task('id', 'OAK-BOARD')];
  await shop.task('change', { sku: 'IRON-PAN', upsell_ids: upsells });
  const page = await open();
  for (const theme of THEMES.toReversed()) {
    await useTheme(shop, theme);
    await page.goto(`${shop.url}/product/iron-pan/`);
    await cardsOf(page, 'similar');
    const ids = await idsOf(page.locator('main li.product:visible'));
    const headings = await page.locator('main section > h2:visible').allInnerTexts();
    assert.deepEqual([new Set(ids).size, ids.slice(0, 2).sort()], [ids.length, upsells.map(String).sort()]);
    assert.equal(headings.filter((text) => text.startsWith('You may also like')).length, 1);
  }
  passed("the merchant's upsells come first, and neither they nor their heading stand twice");

  const id = await shop.task(
    'page',
    '<!-- wp:alsobought/row {"placement":"best-sellers","limit":3,"preview":true} /-->[alsobought placement="new" limit="2"]',
  );
  await merchant.goto(`${shop.url}/wp-admin/post.php?post=${id}&action=edit`);
  await merchant.frameLocator('[name=editor-canvas]').locator('.wp-block-alsobought-row li.product').nth(2).waitFor();
  await merchant.keyboard.press('Escape');
  await photograph(merchant, join(pictures, 'editor.png'));
  for (const each of [merchant, page]) await each.goto(`${shop.url}/?page_id=${id}`);
  assert.deepEqual(
    [
      await (await cardsOf(merchant, 'best-sellers')).count(),
      await (await cardsOf(page, 'new')).count(),
      await page.locator('alsobought-row').count(),
    ],
    [3, 2, 1],
  );
  passed('the editor shows the block with its products, and only the merchant sees a row in preview');

  for (const ids of ['', '1,x', '1,'.repeat(60) + '1']) {
    assert.equal((await fetch(`${shop.url}/?wc-ajax=alsobought_cards&ids=${ids}`)).status, 400);
  }
  await shop.task('post', { sku: 'KNEE-PAD', post_password: 'x' });
  const hidden = await fetch(`${shop.url}/?wc-ajax=alsobought_cards&ids=${await shop.task('id', 'KNEE-PAD')},${id}`);
  assert.equal((await hidden.json()).html, '');
  await shop.task('post', { sku: 'KNEE-PAD', post_password: '' });
  passed('the cards are drawn only for a bounded list of ids, and never for a protected product or a page');

  await shop.task('option', ['trial_language', 'de']);
  await server.command('sync');
  await shop.task('uncache');
  await page.goto(`${shop.url}/shop/`);
  await cardsOf(page, 'for-you');
  await page.getByRole('heading', { name: 'Persönliche Empfehlungen' }).waitFor();
  assert.equal(await page.locator('.alsobought-cards > :not(.product_cat-garden)').count(), 0);
  await shop.task('option', ['trial_language', '']);
  await server.command('sync');
  passed("a German page has a German heading, and only its language's products");

  await shop.task('plugin', 'wp-consent-api');
  await shop.task('uncache');
  await page.goto(`${shop.url}/shop/`);
  await cardsOf(page, 'for-you');
  const isRemembered = async () => (await page.evaluate('document.cookie')).includes('alsobought_visitor');
  assert.equal(await isRemembered(), false);
  await page.evaluate(`wp_consent_type = 'optin'; wp_set_consent('statistics', 'allow')`);
  await until('the cookie', isRemembered);
  await shop.task('unplug', 'wp-consent-api');
  passed('the WP Consent API sets no cookie without a banner, and does once a banner allows it');
  await page.close();
}

export async function knowCustomer({ shop, server, open, facts }) {
  const page = await open();
  await signIn(page, shop.url, 'customer39', facts.password);
  const owned = (await server.get(`users/${facts.customer}`)).events.map(({ itemId }) => itemId);
  await page.goto(`${shop.url}/shop/`);
  const shown = await idsOf(await cardsOf(page, 'for-you'));
  assert.deepEqual(
    shown.filter((id) => owned.includes(id)),
    [],
  );
  passed(`a signed-in customer's row has ${shown.length} products, and none that they own`);
  await page.close();
}

/** The median of nine requests, without the page cache. */
export async function measure({ shop, open, facts, folder }) {
  await shop.task('unplug', 'cache-enabler');
  const cost = async (page, path) => {
    for (let round = 0; round < 11; round++) await page.request.get(shop.url + path);
    const all = readFileSync(join(folder, 'costs.jsonl'), 'utf8').trim().split('\n').map(JSON.parse);
    const last = all.filter(({ url }) => url === path).slice(-9);
    const { ms, queries } = last.sort((one, other) => one.ms - other.ms)[4];
    return `${Math.round(ms)} ms, ${queries} queries`;
  };
  const [guest, customer] = [await open(), await open()];
  await signIn(customer, shop.url, 'customer36', facts.password);
  const PATH = '/product/ridge-tent/';
  for (const theme of THEMES) {
    await shop.task('theme', theme);
    for (const [who, page] of Object.entries({ guest, customer })) {
      const asked = page.waitForRequest(/alsobought_cards/);
      await page.goto(shop.url + PATH);
      await cardsOf(page, 'similar');
      const cards = (await asked).url().replace(shop.url, '');
      await page.goto('about:blank');
      const [withRows, drawing] = [await cost(page, PATH), await cost(page, cards)];
      await shop.task('unplug', 'alsobought');
      const without = await cost(page, PATH);
      await shop.task('plugin', 'alsobought');
      console.log(
        `    ${theme}, ${who}: page without the plug-in ${without}; with it ${withRows}; ${cards.split(',').length} cards ${drawing}`,
      );
    }
  }
  await Promise.all([guest.close(), customer.close()]);
}
