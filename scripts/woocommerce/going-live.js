// From an empty server to rows, as a merchant gets there: in the browser, with no setting and no key. And back again.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { cardsOf, notice, photograph, settingsOf, uploadPlugin } from './browsing.js';
import { startAlsobought } from './server.js';
import { passed, until } from './site.js';

const codeIn = (dashboard) => dashboard.locator('.copyable code').innerText();

async function paste(merchant, code) {
  await merchant.getByLabel('Pairing code').fill(code);
  await Promise.all([
    merchant.waitForEvent('load'),
    merchant.getByRole('button', { name: 'Connect', exact: true }).click(),
  ]);
}

async function reachRows({ shop, merchant, open, facts, folder, pictures }, dashboard) {
  const screens = new Set();
  /** Counts the page that the merchant now works on, by its heading. */
  const see = async (page) => screens.add(await page.locator('h1:visible').first().innerText());
  const start = Date.now();
  const server = await startAlsobought(folder);
  let link;
  await until('the link', () => (link = /\S+#setup=\S+/.exec(readFileSync(server.log, 'utf8'))?.[0]));

  await dashboard.goto(link);
  await dashboard.getByLabel('E-mail address').fill('owner@shop.example');
  await dashboard.getByLabel('Password').fill(facts.password);
  await see(dashboard);
  await dashboard.getByRole('button', { name: 'Make my account' }).click();
  await dashboard.getByText('Install a plug-in, and paste one code.').click();
  const download = dashboard.waitForEvent('download');
  await dashboard.getByRole('link', { name: 'Download alsobought.zip' }).click();
  assert.equal((await download).suggestedFilename(), 'alsobought.zip');
  const zip = join(folder, 'alsobought.zip');
  await (await download).saveAs(zip);
  const code = await codeIn(dashboard);
  await see(dashboard);
  await photograph(dashboard, join(pictures, 'set-up.png'), true);

  await uploadPlugin(merchant, shop.url, zip, see);
  await merchant.getByRole('link', { name: 'Activate Plugin' }).waitFor();
  await see(merchant);
  await merchant.getByRole('link', { name: 'Activate Plugin' }).click();
  await merchant.waitForURL(settingsOf(shop));
  await see(merchant);
  await paste(merchant, code);
  assert.equal(await notice(merchant, 'error'), '');

  await dashboard.getByText('Your shop is connected.').waitFor();
  const guest = await open();
  await guest.goto(await dashboard.getByRole('link', { name: 'Open it in your shop' }).getAttribute('href'));
  const cards = await (await cardsOf(guest, 'similar')).count();
  const seconds = Math.round((Date.now() - start) / 1000);
  passed(
    `one command, one pasted code and ${screens.size} screens (${[...screens].join(', ')}) give a row of ${cards} cards, in ${seconds} s`,
  );

  await photograph(dashboard, join(pictures, 'connected.png'), true);
  await merchant.reload();
  assert.match(await notice(merchant, 'success'), /Connected to/);
  await photograph(merchant, join(pictures, 'settings.png'), true);
  await guest.close();
  return { server, code };
}

export async function goLive(trial) {
  const { shop, merchant, open } = trial;
  const dashboard = await open();
  const { server, code: used } = await reachRows(trial, dashboard);
  const expectLeft = async (webhooks, keys) => assert.deepEqual(await shop.task('leftovers'), { webhooks, keys });
  for (const [code, said] of [
    [used, /wrong, used or expired/],
    [used.split('#')[1], /not a pairing code/],
    [`${shop.url}#code`, /Check the server's address/],
  ]) {
    await merchant.getByText('Use a new pairing code').click();
    await paste(merchant, code);
    assert.match(await notice(merchant, 'error'), said);
    assert.match(await notice(merchant, 'success'), /Connected to/);
  }
  await expectLeft(10, 1);
  passed('a used or wrong code is refused, leaves no key behind, and keeps the connection');

  const ways = [
    async () => {
      await dashboard.getByRole('button', { name: 'Disconnect…' }).click();
      await dashboard.getByRole('dialog').getByRole('button', { name: 'Disconnect' }).click();
    },
    async () => {
      merchant.once('dialog', (dialog) => dialog.accept());
      await merchant.getByRole('button', { name: 'Disconnect' }).click();
      await merchant.getByText('Disconnected.').waitFor();
    },
    () => shop.task('remove'),
  ];
  for (const disconnect of ways) {
    await disconnect();
    const code = await codeIn(dashboard);
    await expectLeft(0, 0);
    assert.ok(!(await shop.task('stored', 'alsobought')).key);
    if (disconnect === ways.at(-1)) break;
    await merchant.goto(settingsOf(shop));
    await paste(merchant, code);
    await dashboard.getByText('Your shop is connected.').waitFor();
    await expectLeft(10, 1);
  }
  passed('disconnecting on either side, or deleting the plug-in, leaves no webhook and no key');
  await dashboard.close();
  await server.stop();
}
