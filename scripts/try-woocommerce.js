// Goes live on a real WooCommerce, on loopback: node scripts/try-woocommerce.js SOURCES [PICTURES]
// SOURCES holds the unpacked releases, and screenshots go to PICTURES. CONTRIBUTING.md names what it needs.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { chmodSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { installPlugin, signIn } from './woocommerce/browsing.js';
import { connect, followCatalogue, mendOutage } from './woocommerce/data.js';
import { compareCards, followCart, knowCustomer, measure, respectMerchant, sell } from './woocommerce/rows.js';
import { startAlsobought } from './woocommerce/server.js';
import { passed, startShop, stopServices } from './woocommerce/site.js';

const RELEASES = ['wordpress', 'woocommerce', 'storefront', 'cache-enabler', 'wp-consent-api'];
const [given = '', keptPictures] = process.argv.slice(2);
const sources = Object.fromEntries(RELEASES.map((name) => [name, join(given, name)]));
if (!Object.values(sources).every(existsSync)) {
  console.error(`Give a folder that holds these folders: ${RELEASES.join(', ')}.`);
  process.exit(2);
}

const folder = mkdtempSync(join(tmpdir(), 'alsobought-woocommerce-'));
// Under root, the embedded Postgres runs as another user.
chmodSync(folder, 0o711);
const pictures = keptPictures ?? folder;
mkdirSync(pictures, { recursive: true });

async function install({ shop, server, merchant, facts }) {
  const zip = join(folder, 'alsobought.zip');
  writeFileSync(zip, Buffer.from(await (await fetch(`${server.url}/integrations/alsobought.zip`)).arrayBuffer()));
  await signIn(merchant, shop.url, 'merchant', facts.password);
  await installPlugin(merchant, shop.url, zip, server);
  await shop.task('plugin', 'cache-enabler');
  passed('the merchant uploads the plug-in and fills in its settings');
}

const STEPS = [
  connect,
  install,
  compareCards,
  sell,
  followCart,
  respectMerchant,
  knowCustomer,
  measure,
  followCatalogue,
  mendOutage,
];

async function run(browser) {
  const shop = await startShop(folder, sources);
  const facts = await shop.task('fill');
  console.log(facts.versions);
  const server = await startAlsobought(folder, shop, facts);
  /** A browser of its own. */
  async function open() {
    const page = await browser.newPage({ viewport: { width: 1280, height: 900 } });
    page.setDefaultTimeout(60_000);
    return page;
  }
  const merchant = await open();
  for (const step of STEPS) await step({ shop, server, facts, open, merchant, folder, pictures });
  assert.doesNotMatch(
    readFileSync(join(folder, 'wordpress.log'), { encoding: 'utf8', flag: 'a+' }),
    /plugins\/alsobought/,
  );
  passed('PHP has logged nothing about the plug-in');
}

const browser = await chromium.launch({
  executablePath: execFileSync('sh', ['-c', 'command -v chromium'], { encoding: 'utf8' }).trim(),
  args: ['--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
});
for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => stopServices().then(() => process.exit(1)));
try {
  await run(browser);
} catch (error) {
  process.exitCode = 1;
  console.error(error, `\nThe logs and pictures of the pages are in ${folder}.`);
  const pages = browser.contexts().flatMap((context) => context.pages());
  await Promise.allSettled(
    pages.map((page, at) => page.screenshot({ path: join(folder, `${at}.png`), fullPage: true })),
  );
} finally {
  await browser.close();
  await stopServices();
}
if (!process.exitCode) rmSync(folder, { recursive: true, maxRetries: 20 });
