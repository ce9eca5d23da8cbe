import { expect, test } from 'vitest';
import { userIdOfVisitor } from '../../../src/store/activity/visitors.js';
import { range, write } from '../../http/shop.js';
import {
  ENGINES,
  events,
  go,
  names,
  newTab,
  origin,
  parts,
  publish,
  row,
  server,
  settled,
  stored,
  tabIn,
} from './site.js';

function publishProducts(settings = '') {
  for (const at of range(40)) publish(`/i${at}`, row('similar', `item="i${at}"`), { settings });
}

test.each(ENGINES)(
  'a double click on a card is one click and no other view, with nothing stored (%s)',
  async (engine) => {
    publishProducts();
    const { page } = await tabIn(engine);
    await go(page, '/i1');
    const href = String(await page.evaluate(`${parts('card')}[0].href`));
    await page.evaluate(`void setTimeout((link) => (link.click(), link.click()), 0, ${parts('card')}[0])`);
    await expect.poll(() => page.evaluate('location.href')).toBe(href);
    await settled(page);
    expect(await events()).toMatchObject([
      { item: 'i1', click: false },
      { item: href.split('/').at(-1), click: true },
    ]);
    expect(await stored(page)).toEqual({});
  },
);

test('a click by keyboard joins the history of a visitor who has consented', async () => {
  const settings = 'data-consent="granted"';
  publishProducts(settings);
  const { page } = await newTab();
  await go(page, '/', row('best-sellers'), { settings });
  const href = String(await page.getByRole('link').first().getAttribute('href'));
  const item = String(href.split('/').at(-1));
  await page.keyboard.press('Tab');
  await page.keyboard.press('Enter');
  await page.waitForURL(href);
  await settled(page);
  await go(page, '/i20');
  const who = userIdOfVisitor((await stored(page)).alsobought_visitor);
  expect(await events()).toMatchObject([
    { who, item, click: true },
    { who, item: 'i20', click: false },
  ]);
  await go(page, '/', row('recently-viewed'), { settings });
  expect(await names(page)).toEqual(['Item 20', `Item ${item.slice(1)}`]);
});

test.each(['middle', 'right'] as const)('a card that the %s button opens in a new tab is one click', async (button) => {
  publishProducts();
  const { page, context } = await newTab();
  await go(page, '/', row('best-sellers'));
  const link = page.getByRole('link').first();
  const opened = context.waitForEvent('page');
  await link.click({ button });
  // The menu's "Open in new tab" reads the link's address.
  if (button === 'right') await link.evaluate(({ href }: HTMLAnchorElement) => void open(href));
  const other = await opened;
  await other.waitForURL(/\/i\d+$/);
  await settled(other);
  expect(await events()).toMatchObject([{ click: true }]);
});

test('pages that differ only in their query each send their view', async () => {
  await write(
    server,
    'items',
    [7, 8].map((id) => ({ itemId: `q${id}`, categories: [`Q${id}`], title: 'Q', url: `${origin}/index.php?id=${id}` })),
  );
  const { page } = await newTab();
  await go(page, '/', row('new', 'category="Q7"'), { settings: 'data-consent="granted"' });
  await page.getByRole('link').evaluate((link: HTMLElement) => {
    addEventListener('click', (event) => event.preventDefault());
    link.click();
  });
  await settled(page);
  await go(page, '/index.php?id=9', row('similar', 'item="q7"'));
  await go(page, '/index.php?utm_source=x&id=8', row('similar', 'item="q8"'));
  expect(await events()).toMatchObject([
    { item: 'q7', click: true },
    { item: 'q8', click: false },
  ]);
});

test("only a product's own page sends its view", async () => {
  const { page } = await newTab();
  for (const path of ['/', '/blog/news', '/fr/i3/']) await go(page, path, row('similar', 'item="i3"'));
  await go(page, '/no-rows', '', { settings: 'data-item="i4"' });
  expect(await events()).toMatchObject([{ item: 'i3' }, { item: 'i4' }]);
});

test.each(ENGINES)("a mailing's link is a click, once, and leaves the address (%s)", async (engine) => {
  publishProducts();
  const { rows } = (await server.storefront.post('/v1/page').send({ placements: ['best-sellers'] })).body;
  const [{ recommendationId, items }] = rows;
  const { page } = await tabIn(engine);
  for (const query of [`alsobought=${recommendationId}&utm=mail`, `utm=mail&alsobought=${recommendationId}`]) {
    await go(page, `/${items[0].itemId}?${query}`);
    expect(await page.evaluate('location.search')).toBe('?utm=mail');
  }
  expect(await events()).toMatchObject([{ item: items[0].itemId, click: true }]);
});
