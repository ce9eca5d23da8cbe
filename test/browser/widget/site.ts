/** A shop's own site on another origin, beside a real server, and the two browsers that visit it. */
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { chromium, type Browser } from 'playwright-core';
import { launch } from 'puppeteer-core';
import { afterAll, beforeAll, beforeEach, onTestFinished } from 'vitest';
import { widgetLoader } from '../../../src/platforms/integrations.js';
import { range, write } from '../../http/shop.js';
import { startTestServer, type TestServer } from '../../support/server.js';
import { SHOPPER_SECRET } from '../../support/shopper-token.js';
import { findBrowser } from '../tab.js';

export const MARKUP = '<img src=x onerror=alert(1)> & co';
export const row = (placement: string, more = '') =>
  `<alsobought-row placement="${placement}" ${more}></alsobought-row>`;

type Handler = (request: IncomingMessage, response: ServerResponse) => unknown;

/** By path and query, or else by path. */
export const pages = new Map<string, string | Handler>();
const site = createServer((request, response) => {
  const url = request.url ?? '';
  const page = pages.get(url) ?? pages.get(url.split('?')[0]) ?? '';
  if (typeof page !== 'string') page(request, response);
  else
    response.setHeader('content-type', url.endsWith('.js') ? 'text/javascript' : 'text/html; charset=utf-8').end(page);
});

export let server: TestServer;
export let origin: string;
export let key: string;
beforeAll(async () => {
  await once(site.listen(0, '127.0.0.1'), 'listening');
  origin = `http://127.0.0.1:${(site.address() as AddressInfo).port}`;
  server = await startTestServer({ shopperSecret: SHOPPER_SECRET });
  const wanted = { role: 'public', origins: [origin], rateLimit: 100_000 };
  ({ key } = (await server.admin.post('/v1/admin/keys').send(wanted).expect(201)).body);
  await write(server, 'items', [
    ...range(40).map((at) => ({ itemId: `i${at}`, title: `Item ${at}`, price: 1234.5, url: `${origin}/i${at}` })),
    { itemId: 'odd', title: MARKUP, categories: ['Odd'], url: 'javascript:alert(1)', imageUrl: 'data:text/html,x' },
  ]);
  const order = { userId: 'ann', currency: 'EUR', lines: [{ itemId: 'i9', price: 1 }] };
  await server.storefront.put('/v1/orders/1').send(order).expect(200);
});

export const forgetEvents = async () =>
  void (await server.db.pool.query(`DELETE FROM events WHERE type <> 'purchase'`));
beforeEach(forgetEvents);

const VIEWPORT = { width: 1200, height: 900 };

export const ENGINES = ['Chromium', 'Firefox'] as const;
export type Engine = (typeof ENGINES)[number];

/** What both browsers' drivers can do. */
export interface AnyPage {
  goto(url: string): Promise<unknown>;
  evaluate(script: string): Promise<unknown>;
}

let chrome: Browser | undefined;
let firefox: Awaited<ReturnType<typeof launch>> | undefined;

afterAll(async () => {
  await Promise.all([chrome?.close(), firefox?.close()]);
  site.closeAllConnections();
  await Promise.all([server.close(), once(site.close(), 'close')]);
});

/** A tab of a new Chromium, with what its console says. */
export async function newTab() {
  // Playwright turns off the back/forward cache, which shoppers have on.
  chrome ??= await chromium.launch({
    executablePath: findBrowser('chromium', 'chromium-browser', 'google-chrome'),
    args: ['--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
    ignoreDefaultArgs: ['--disable-back-forward-cache'],
  });
  const context = await chrome.newContext({ viewport: VIEWPORT });
  onTestFinished(() => context.close());
  context.setDefaultTimeout(60_000);
  const page = await context.newPage();
  const said: string[] = [];
  page.on('console', (message) => said.push(message.text()));
  page.on('pageerror', (error) => said.push(`Uncaught ${error.message}`));
  return { context, page, said };
}

/** Playwright drives only its own build of Firefox, so Puppeteer drives the system's. */
export async function tabIn(
  engine: Engine,
): Promise<{ context: { newPage(): Promise<AnyPage> }; page: AnyPage; said: string[] }> {
  if (engine === 'Chromium') return newTab();
  firefox ??= await launch({
    browser: 'firefox',
    executablePath: findBrowser('firefox-esr', 'firefox'),
    defaultViewport: VIEWPORT,
    extraPrefsFirefox: { 'network.dns.disabled': true, 'dom.min_background_timeout_value': 4 },
  });
  const context = await firefox.createBrowserContext();
  onTestFinished(() => context.close());
  const page = await context.newPage();
  const said: string[] = [];
  page.on('pageerror', (error) => said.push(`Uncaught ${String(error)}`));
  return { context, page, said };
}

/** As release 1.1.0 documents it. */
export const plainTag = (settings = '', src = `${server.url}/widget.js`) =>
  `<script src="${src}" data-key="${key}" ${settings} async></script>`;

export const loaderTag = (settings = '', url = server.url) =>
  `<script data-server="${url}" data-key="${key}" ${settings}>${widgetLoader()}</script>`;

/** Counts the requests under way, so that a test can also see that nothing was sent. */
const WATCH = `<script>{
  const send = fetch;
  underWay = 0;
  fetch = (...given) => (underWay++, send(...given).finally(() => setTimeout(() => underWay--, 20)));
}</script>`;

export function publish(path: string, body: string, { settings = '', head = '', tag = plainTag(settings) } = {}) {
  pages.set(
    path,
    `<!doctype html><html lang="de"><title>Shop</title>${WATCH}<body style="font-family: monospace; color: rgb(1, 2, 3)">${head}
     ${tag}<main><h1>Shop</h1>${body}<p id="below">Below the rows</p></main>`,
  );
}

export const settled = (page: AnyPage) =>
  page.evaluate(`(async () => {
    await customElements.whenDefined('alsobought-row');
    do await new Promise((resolve) => setTimeout(resolve, 15));
    while (underWay > 0);
  })()`);

export async function go(page: AnyPage, path: string, ...content: [] | [string, Parameters<typeof publish>[2]?]) {
  if (content.length !== 0) publish(path, ...content);
  await page.goto(origin + path);
  await settled(page);
}

export const events = async () =>
  (
    await server.db.pool.query(
      `SELECT users.external_id AS who, items.external_id AS item, type, recommendation_id IS NOT NULL AS click
       FROM events JOIN users ON users.id = user_id JOIN items ON items.id = item_id WHERE type <> 'purchase' ORDER BY events.id`,
    )
  ).rows;

export const stored = async (page: AnyPage) =>
  (await page.evaluate(
    `({ ...Object.fromEntries(new URLSearchParams(document.cookie.replaceAll('; ', '&'))), ...localStorage, ...sessionStorage })`,
  )) as Record<string, string>;

/** A script for those parts of the rows' cards. */
export const parts = (part: string, within = '') =>
  `[...document.querySelectorAll('alsobought-row${within}')].flatMap((row) => [...row.shadowRoot.querySelectorAll('[part=${part}]')])`;

export const names = async (page: AnyPage, within?: string) =>
  (await page.evaluate(`${parts('name', within)}.map((name) => name.textContent)`)) as string[];
