// The plug-in of release 1.1.0 against this server, and then this plug-in over it.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { checkOut, notice, settingsOf, signIn, uploadPlugin } from './browsing.js';
import { passed } from './site.js';

const OLD_PLUGIN = fileURLToPath(new URL('../../test/compatibility/storefront-1.1.0/alsobought.zip', import.meta.url));

export async function runOldPlugin({ shop, server, merchant, open, facts }) {
  await uploadPlugin(merchant, shop.url, OLD_PLUGIN);
  await merchant.getByRole('link', { name: 'Activate Plugin' }).click();
  await merchant.locator('tr[data-plugin^="alsobought/"]').getByRole('link', { name: 'Settings' }).click();
  await merchant.getByLabel('Server address').fill(server.url);
  await merchant.getByLabel('Public key').fill(server.publicKey);
  await merchant.getByLabel('Shopper secret').fill(server.shopperSecret);
  await merchant.getByLabel('Remember visitors without asking').check();
  await merchant.getByRole('button', { name: 'Save Changes' }).click();
  await merchant.getByText('Settings saved').waitFor();

  const [guest, customer] = [await open(), await open()];
  const cardsIn = (page, placement) => page.locator(`alsobought-row[placement="${placement}"] [part=card]`);
  await guest.goto(`${shop.url}/product/iron-pan/`);
  await cardsIn(guest, 'bought-together').first().click();
  await guest.waitForURL((url) => !url.href.includes('iron-pan') && !url.hash);
  await Promise.all([guest.waitForEvent('load'), guest.click('.single_add_to_cart_button')]);
  await guest.goto(`${shop.url}/cart/`);
  await cardsIn(guest, 'cart').first().waitFor();
  const orderId = await checkOut(guest, shop.url);
  await shop.task('deliver');
  const { placements } = await server.get('admin/revenue');
  assert.equal(
    placements.find(({ placement }) => placement === 'bought-together').revenue,
    (await server.get(`orders/${orderId}`)).total,
  );

  await signIn(customer, shop.url, 'customer39', facts.password);
  const asked = customer.waitForResponse(
    (reply) => reply.url().endsWith('/v1/page') && reply.request().method() === 'POST',
  );
  await customer.goto(`${shop.url}/shop/`);
  await cardsIn(customer, 'for-you').first().waitFor();
  const owned = (await server.get(`users/${facts.customer}`)).events.map(({ itemId }) => itemId);
  const [{ items }] = (await (await asked).json()).rows;
  assert.ok(items.every(({ itemId }) => !owned.includes(itemId)));
  passed("the plug-in of 1.1.0 shows its rows, knows a customer, and a guest's order is credited");
  await Promise.all([guest.close(), customer.close()]);
}

export async function upgrade({ shop, server, merchant, folder }) {
  const zip = join(folder, 'alsobought.zip');
  writeFileSync(zip, Buffer.from(await (await fetch(`${server.url}/integrations/alsobought.zip`)).arrayBuffer()));
  await uploadPlugin(merchant, shop.url, zip);
  await merchant.getByRole('link', { name: /^Replace/ }).click();
  await merchant.getByText('successfully').waitFor();
  await merchant.goto(settingsOf(shop));
  assert.match(await notice(merchant, 'success'), /Connected to/);
  passed('this plug-in replaces it, and is connected by the same settings');
  await shop.task('settings', { no_consent: '' });
  await shop.task('plugin', 'cache-enabler');
}
