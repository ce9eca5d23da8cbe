import { beforeAll, expect, test } from 'vitest';
import { startCli, type RunningCli } from '../support/cli.js';
import { figure, Tab, titlesIn } from './tab.js';

let demo: RunningCli;
beforeAll(() => void (demo = startCli(['demo'], { env: { PORT: '0', ALSOBOUGHT_LOG_LEVEL: 'debug' } })));

test("in the demo's storefront a click changes the next row, and an order counts as its revenue", async () => {
  const [, home] = await demo.waitFor(/Storefront +(http\S+)\n/);
  const [, key] = await demo.waitFor(/Admin key +(\S+)\n/);
  const { origin } = new URL(home);
  const earned = async () => {
    const reply = await fetch(`${origin}/v1/admin/revenue?from=2000-01-01`, {
      headers: { authorization: `Bearer ${key}` },
    });
    return (await reply.json()).totals[0].revenue;
  };
  const tab = await Tab.openShop(origin);
  const { page } = tab;
  const names = async (title: string) => {
    await tab.card(title).waitFor();
    await tab.expectSound();
    return tab.card(title).locator('[part=name]').allTextContents();
  };
  await page.goto(home);
  const [first, before] = [await names('Picked for you'), await earned()];
  await tab.card('Picked for you').getByRole('link').nth(5).click();
  expect(await names('You may also like')).toHaveLength(10);
  const price = Number((await page.locator('.price').innerText()).slice(1));
  await page.locator('.product button').click();
  expect(await names('Complete your order')).not.toContain(first[5]);
  await tab.button('Place a pretend order').click();
  await page.getByRole('heading', { name: 'Thank you' }).waitFor();
  expect(await earned()).toBeCloseTo(before + price);
  await page.goto(home);
  expect((await names('Picked for you')).filter((name) => !first.includes(name)).length).toBeGreaterThan(4);
  await tab.close();
});

test('the demo is a whole shop at localhost too: companions, a cart that can be changed, a sign-in, and no dead ends', async () => {
  const [, home] = await demo.waitFor(/Storefront +(http\S+)\n/);
  const [, key] = await demo.waitFor(/Admin key +(\S+)\n/);
  const ask = async (path: string, body?: object) => {
    const headers = { authorization: `Bearer ${key}`, 'content-type': 'application/json' };
    const init = body ? { method: 'POST', body: JSON.stringify(body) } : {};
    return (await fetch(new URL(`/v1/${path}`, home), { headers, ...init })).json();
  };
  const ids = Array.from({ length: 96 }, (_, at) => `P${String(at * 6 + 1).padStart(4, '0')}`);
  let [withCompanions, soldOut] = [0, ''];
  for (const itemId of ids) {
    if ((await ask('page', { placements: ['bought-together', 'similar'], itemId })).rows[0].items.length >= 3)
      withCompanions++;
    if (!(await ask(`items/${itemId}`)).available) soldOut = itemId;
  }
  expect(withCompanions).toBeGreaterThan(0.9 * ids.length);

  const origin = new URL(home).origin.replace('127.0.0.1', 'localhost');
  const tab = await Tab.openShop(origin);
  const { page } = tab;
  const picked = async () => (
    await tab.card('Picked for you').waitFor(),
    tab.card('Picked for you').locator('[part=name]').allTextContents()
  );
  await page.goto(`${origin}/shop/`);
  const [first] = await picked();
  await tab.button(`Add to cart: ${first}`).click();
  await tab.card('Complete your order').getByRole('link').first().click();
  await page.locator('.product button').click();
  await tab.button('Remove').nth(1).click();
  await page.getByRole('link', { name: 'Cart (1)' }).waitFor();
  await page.getByRole('link', { name: 'Demo shop' }).click();
  const asGuest = await picked();
  expect([new URL(page.url()).origin, asGuest.includes(first)]).toEqual([origin, false]);

  const inCart = await page.locator('[data-cart]').getAttribute('data-cart');
  const [{ itemId: neighbour }] = (await ask(`items/${inCart}/similar`)).items;
  await page.goto(`${origin}/shop/products/${neighbour}`);
  await tab.card('You may also like').waitFor();
  expect(await page.locator('[part=name]').allTextContents()).not.toContain(first);

  await page.getByRole('link', { name: 'Sign in', exact: true }).click();
  await tab.button('Sign in as Ada').click();
  await tab.card('Buy it again').waitFor();
  expect(await picked()).not.toEqual(asGuest);
  await tab.expectSound();
  await tab.button('Sign out Ada').click();
  await page.getByRole('link', { name: 'Sign in', exact: true }).waitFor();

  await page.goto(`${origin}/shop/products/${soldOut}`);
  await page.getByText('Sold out').waitFor();
  await page.request.post(`${origin}/shop/cart?add=${soldOut}`);
  expect((await page.goto(`${origin}/shop/products/none`))?.status()).toBe(404);
  await page.getByRole('link', { name: 'Cart (1)' }).waitFor();
  await tab.close();
});

test('the link that the demo prints opens its shop, signed in, and the key reaches no log', async () => {
  const [, link, key] = await demo.waitFor(/Dashboard +(\S+#key=(\S+))\n/);
  const tab = await Tab.open(new URL(link).origin);
  await tab.page.goto(link);
  await tab.settled('Overview');
  expect(await figure(tab.card('Active model'), 'Version')).toBe('1');
  await tab.page.getByText('Generated data').waitFor();
  expect(await figure(tab.page, 'Revenue from recommendations')).toMatch(/^\$[1-9]/);
  await tab.visit('Experiments');
  await tab.page.getByText('Generated data').waitFor();
  await tab.page.locator('.interval').waitFor();
  await tab.expectSound();
  await tab.visit('Playground');
  await expect.poll(() => titlesIn(tab.card('Blend'))).toHaveLength(10);
  await tab.expectSound();
  await tab.close();

  demo.child.kill('SIGINT');
  const { stderr } = await demo.finished;
  expect(stderr).toContain('/v1/admin/stats');
  expect(stderr).not.toContain(key);
});
