// What a merchant and a shopper do in WordPress's pages.

export async function signIn(page, shopUrl, name, password) {
  await page.goto(`${shopUrl}/wp-login.php?redirect_to=${shopUrl}/`, { waitUntil: 'networkidle' });
  await page.fill('#user_login', name);
  await page.fill('#user_pass', password);
  await page.click('#wp-submit');
  await page.waitForURL(`${shopUrl}/`);
}

export const settingsOf = (shop) => `${shop.url}/wp-admin/options-general.php?page=alsobought`;

export async function uploadPlugin(page, shopUrl, zip, onForm) {
  await page.goto(`${shopUrl}/wp-admin/plugin-install.php?tab=upload`);
  await onForm?.(page);
  await page.setInputFiles('#pluginzip', zip);
  await page.click('#install-plugin-submit');
}

/** What the plug-in's page says, of one kind. */
export const notice = async (page, kind) => (await page.locator(`.wrap .notice-${kind}.inline`).allInnerTexts()).join();

/** Scrolls to the row, since its cards are drawn only then. */
export async function cardsOf(page, placement) {
  const row = page.locator(`alsobought-row[placement="${placement}"]`).first();
  await row.evaluate((element) => element.scrollIntoView({ block: 'center' }));
  const cards = row.locator('.alsobought-cards > *');
  await cards.first().waitFor();
  return cards;
}

export const idsOf = (cards) =>
  cards.evaluateAll((all) => all.map(({ className }) => /\bpost-(\d+)/.exec(className)[1]));

/** Pays on delivery. Gives the order's id. */
export async function checkOut(page, shopUrl) {
  await page.goto(`${shopUrl}/checkout/`);
  await page.fill('#email', 'buyer@shop.example');
  const address = {
    first_name: 'Test',
    last_name: 'Buyer',
    address_1: 'Probeweg 1',
    postcode: '10115',
    city: 'Berlin',
  };
  for (const [field, value] of Object.entries(address)) await page.fill(`#billing-${field}`, value);
  await page.getByRole('button', { name: 'Place Order' }).click();
  await page.waitForURL(/order-received/);
  return Number(/order-received\/(\d+)/.exec(page.url())[1]);
}

export async function refundOne(page, orderUrl) {
  await page.goto(orderUrl);
  await page.click('button.refund-items');
  await page.locator('.refund_order_item_qty').first().fill('1');
  await page.keyboard.press('Tab');
  page.once('dialog', (dialog) => dialog.accept());
  await Promise.all([page.waitForEvent('load'), page.click('button.do-manual-refund')]);
}

export async function photograph(page, path, fullPage = false) {
  await page.evaluate(
    `Promise.allSettled([...document.images].map((image) => Object.assign(image, { loading: 'eager', decoding: 'sync' }).decode()))`,
  );
  await page.screenshot({ path, fullPage });
}
