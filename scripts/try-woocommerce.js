// Goes live on a real WooCommerce, on loopback: node scripts/try-woocommerce.js SOURCES [PICTURES]
// SOURCES holds the unpacked releases, and screenshots go to PICTURES. CONTRIBUTING.md names what it needs.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { chmodSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { compareBooks } from './woocommerce/books.js';
import { signIn } from './woocommerce/browsing.js';
import { checkConnection } from './woocommerce/connection.js';
import { connect, followCatalogue, mendOutage } from './woocommerce/data.js';
import { goLive } from './woocommerce/going-live.js';
import { drawPictures } from './woocommerce/pictures.js';
import { compareCards, followCart, knowCustomer, measure, respectMerchant, sell } from './woocommerce/rows.js';
import { settingsFor, startAlsobought } from './woocommerce/server.js';
import { sortCatalogue } from './woocommerce/sorting.js';
import { passed, startShop, stopServices } from './woocommerce/site.js';
import { runOldPlugin, upgrade } from './woocommerce/upgrading.js';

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

const STEPS = [
  goLive,
  connect,
  runOldPlugin,
  upgrade,
  compareCards,
  sell,
  followCart,
  respectMerchant,
  knowCustomer,
  sortCatalogue,
  measure,
  compareBooks,
  followCatalogue,
  mendOutage,
  checkConnection,
];

async function run(browser) {
  const shop = await startShop(folder, sources);
  await drawPictures(await browser.newPage(), folder);
  const facts = await shop.task('fill');
  console.log(facts.versions);
  const server = await startAlsobought(folder, settingsFor(shop, facts));
  /** A browser of its own. */
  async function open() {
    const page = await browser.newPage({ viewport: { width: 1280, height: 900 } });
    page.setDefaultTimeout(180_000);
    return page;
  }
  const merchant = await open();
  await signIn(merchant, shop.url, 'merchant', facts.password);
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
