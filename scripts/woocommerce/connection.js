// The plug-in's settings page: what it says is wrong, and who may use it.
import assert from 'node:assert/strict';
import { notice, settingsOf, signIn } from './browsing.js';
import { passed } from './site.js';

export async function checkConnection({ shop, server, merchant, open, facts }) {
  const right = await shop.task('stored', 'alsobought');
  for (const [wrong, said] of [
    [{ server: shop.url }, /Check the server's address/],
    [{ key: 'ab_public_mistyped' }, /public key is unknown/],
    [{ secret: 'mistyped' }, /shopper secret is not this server's/],
  ]) {
    await shop.task('settings', { ...right, ...wrong });
    await merchant.goto(settingsOf(shop));
    assert.match(await notice(merchant, 'error'), said);
  }
  await shop.task('settings', right);
  await merchant.goto(settingsOf(shop));
  await merchant.getByText('Connect without a code').click();
  await merchant.getByLabel('Public key').fill('ab_admin_0123');
  await merchant.getByRole('button', { name: 'Save Changes' }).click();
  await merchant.getByText('That is not a public key').waitFor();
  assert.match(await notice(merchant, 'success'), /Connected to/);
  await shop.task('pause');
  await merchant.goto(settingsOf(shop));
  assert.match(await notice(merchant, 'error'), /10 of the 10 alsobought webhooks are switched off/);
  const { findings } = await server.get('admin/health');
  assert.equal(findings.find(({ check }) => check === 'webhooks').status, 'problem');
  passed('the settings page names a wrong address, key or secret; it and Health name webhooks that are switched off');

  const manager = await open();
  await signIn(manager, shop.url, 'manager', facts.password);
  await manager.goto(settingsOf(shop));
  assert.equal(await manager.getByLabel('Pairing code').count(), 0);
  await manager.getByLabel('Rows on the shop page').fill('trending');
  await manager
    .getByLabel('Rows on the shop page')
    .evaluate((field) =>
      field.insertAdjacentHTML('afterend', '<input name="alsobought[server]" value="http://127.0.0.1:1">'),
    );
  await manager.getByRole('button', { name: 'Save Changes' }).click();
  await manager.waitForURL(/page=alsobought/);
  await manager.getByText('Settings saved').waitFor();
  const { server: address, key, secret, shop_rows: rows } = await shop.task('stored', 'alsobought');
  assert.deepEqual([address, key, secret, rows], [right.server, right.key, right.secret, 'trending']);
  await shop.task('settings', right);
  passed('a shop manager arranges rows, and cannot change the connection');
  await manager.close();
}
