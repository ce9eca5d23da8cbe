// "Recommended" in the catalogue's sorting menu.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { idsOf, signIn } from './browsing.js';
import { passed } from './site.js';

const SEARCH = '/?s=tent&post_type=product';

export async function sortCatalogue({ shop, server, open, facts }) {
  const page = await open();
  await signIn(page, shop.url, 'customer39', facts.password);
  const shown = () => idsOf(page.locator('main li.product:not(alsobought-row *)'));
  const listed = async (path) => (await page.goto(shop.url + path), shown());
  const whole = async (query) => [...(await listed(`/shop/${query}`)), ...(await listed(`/shop/page/2/${query}`))];
  for (const theme of ['storefront', 'twentytwentyfive']) {
    await shop.task('theme', theme);
    const own = await whole('');
    const asked = { items: own, userId: String(facts.customer), strength: 1 };
    const wanted = (await (await server.send('POST', 'rerank', asked)).json()).items.map(({ itemId }) => itemId);
    assert.notDeepEqual(wanted, own);
    await page.locator('select.orderby').first().selectOption({ label: 'Recommended' });
    await page.waitForURL(/orderby=alsobought/);
    assert.deepEqual(await whole('?orderby=alsobought'), wanted);
    await shop.task('option', ['woocommerce_default_catalog_orderby', 'alsobought']);
    assert.deepEqual(await whole(''), wanted);
    await shop.task('option', ['woocommerce_default_catalog_orderby', 'menu_order']);
    const found = (await listed(SEARCH)).sort();
    assert.deepEqual([found.length, (await listed(`${SEARCH}&orderby=alsobought`)).sort()], [2, found]);
  }
  passed(
    'in both themes, "Recommended" has the customer\'s own order over two pages, also as the default, and keeps what a search found',
  );

  const PATH = '/product-category/goods/garden/';
  const own = await listed(PATH);
  const waits = [];
  const silent = createServer(({ url, socket }) => {
    const start = Date.now();
    if (url === '/v1/rerank') socket.once('close', () => waits.push(Date.now() - start));
    else socket.destroy();
  }).listen(0, '127.0.0.1');
  await once(silent, 'listening');
  await shop.task('settings', { server: `http://127.0.0.1:${silent.address().port}` });
  try {
    assert.deepEqual(
      [await listed(`${PATH}?orderby=alsobought`), await listed(`${PATH}?orderby=alsobought`)],
      [own, own],
    );
  } finally {
    silent.close();
    await shop.task('settings', { server: server.url });
  }
  assert.deepEqual(
    waits.map((ms) => ms < 900),
    [true],
  );
  passed(
    `with a server that never answers, one page waits ${waits[0]} ms and the next not at all, in the shop's own order`,
  );
  await page.close();
}
