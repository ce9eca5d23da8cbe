/** A real Chromium, from PATH, that can reach nothing but the test's own server. */
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import axe from 'axe-core';
import { chromium, type Browser, type BrowserContextOptions, type Locator, type Page } from 'playwright-core';
import { afterAll, beforeAll, expect } from 'vitest';
import { ADMIN_KEY } from '../support/server.js';

/** Where the tests' shops keep their product pictures. The browser is handed one without asking the network. */
export const PICTURES = 'https://pictures.example';
export const PAGES = [
  'Overview',
  'Catalogue',
  'Placements',
  'Rules',
  'Experiments',
  'Mailings',
  'Health',
  'Connection',
  'Settings',
  'Accounts',
  'Data',
  'Import',
  'Models',
  'Playground',
  'Map',
  'Keys',
];

const PICTURE = '<svg xmlns="http://www.w3.org/2000/svg" width="8" height="8"><circle cx="4" cy="4" r="3"/></svg>';
const PATIENCE_MS = Number(process.env.BROWSER_PATIENCE_MS ?? 120_000);

export function findBrowser(...names: string[]): string {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const found = names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
  if (!found) throw new Error(`None of ${names.join(', ')} is on PATH. On Debian: apt-get install ${names[0]}`);
  return found;
}

let browser: Browser;

beforeAll(async () => {
  const args = ['--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost'];
  const executablePath = findBrowser('chromium', 'chromium-browser', 'google-chrome');
  browser = await chromium.launch({ executablePath, args });
});
afterAll(() => browser.close());

export class Tab {
  readonly #faults: string[] = [];

  private constructor(
    readonly page: Page,
    private readonly base: string,
  ) {}

  /** `base` is the server's address, with any prefix. */
  static async open(base: string, options: BrowserContextOptions = {}): Promise<Tab> {
    const context = await browser.newContext({ viewport: { width: 1360, height: 900 }, ...options });
    context.setDefaultTimeout(PATIENCE_MS);
    const tab = new Tab(await context.newPage(), base);
    const note = (fault: string) => tab.#faults.push(fault);
    await context.route(
      (url) => !url.href.startsWith(`${base}/`) && !url.href.startsWith(`blob:`),
      (route, request) => {
        const isPicture = request.resourceType() === 'image' && request.url().startsWith(`${PICTURES}/`);
        if (isPicture) return route.fulfill({ contentType: 'image/svg+xml', body: PICTURE });
        note(`A request to ${request.url()}`);
        return route.abort();
      },
    );
    tab.page.on('console', (message) => message.type() === 'error' && note(message.text()));
    tab.page.on('pageerror', (error) => note(String(error.stack)));
    tab.page.on('dialog', (dialog) => (note(`A script opened a dialog: ${dialog.message()}`), dialog.dismiss()));
    return tab;
  }

  /** For a shop's page, which calls another origin. A tab that watches its requests would answer preflights itself. */
  static async openShop(base: string, options: BrowserContextOptions = {}): Promise<Tab> {
    const tab = await Tab.open(base, options);
    await tab.page.context().unrouteAll();
    return tab;
  }

  async signIn(key = ADMIN_KEY): Promise<this> {
    await this.page.goto(`${this.base}/dashboard/#key=${encodeURIComponent(key)}`);
    await this.settled('Overview');
    return this;
  }

  async visit(title: string): Promise<void> {
    await this.page.getByRole('navigation').getByRole('link', { name: title }).click();
    await this.settled(title);
  }

  /** Waits until the page has all that it asked for. */
  async settled(title?: string): Promise<void> {
    await this.page.getByRole('heading', { level: 1, name: title }).waitFor();
    await this.#loaded();
  }

  async #loaded(): Promise<void> {
    await this.page.waitForFunction(() => !document.querySelector('.waiting, [aria-busy="true"]'));
  }

  card(title: string): Locator {
    return this.page.getByRole('region', { name: title, exact: true });
  }

  button(name: string | RegExp): Locator {
    return this.page.getByRole('button', { name, exact: true });
  }

  dialog(): Locator {
    return this.page.getByRole('dialog');
  }

  /** Answers the open question with the button of this name. */
  answer(name: string): Promise<void> {
    return this.dialog().getByRole('button', { name, exact: true }).click();
  }

  /** The refusal that stands beside a field. */
  refusalOf(label: string): Promise<string> {
    return this.page.locator('.field', { hasText: label }).getByRole('alert').innerText();
  }

  /** Console errors, uncaught exceptions and requests to other hosts, since the last call. */
  takeFaults(): string[] {
    return this.#faults.splice(0);
  }

  /** No finding of axe-core, of any weight, and no fault. */
  async expectSound(): Promise<void> {
    // What is being loaded again is dimmed meanwhile, which would count as poor contrast.
    await this.#loaded();
    await this.page.evaluate(axe.source);
    const { violations } = await this.page.evaluate<axe.AxeResults>('axe.run({ preload: false })');
    const findings = violations.flatMap(({ id, nodes }) =>
      nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`),
    );
    expect([...findings, ...this.takeFaults()]).toEqual([]);
  }

  close(): Promise<void> {
    return this.page.context().close();
  }
}

/** The figure that stands under a name. */
export function figure(within: Page | Locator, name: string): Promise<string> {
  return within.locator(`dt:text-is("${name}") + dd`).first().innerText();
}

/** The titles in a list of items. */
export function titlesIn(card: Locator): Promise<string[]> {
  return card.getByRole('listitem').getByRole('link').allTextContents();
}

/** The cells of a table's body, row by row. */
export function rowsOf(within: Locator): Promise<string[][]> {
  return within
    .locator('tbody tr')
    .evaluateAll((rows) => rows.map((row) => Array.from(row.children, (cell) => cell.textContent.trim())));
}
