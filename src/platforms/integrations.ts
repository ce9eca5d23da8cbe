/** What goes into the shop itself: the files of integrations/, ready to paste or to upload. */
import { readdirSync, readFileSync } from 'node:fs';
import { zipSync } from 'fflate';
import { ShopError } from '../domain.js';

const FOLDER = new URL('../../integrations/', import.meta.url);

export const PLUGIN_PATH = '/integrations/alsobought.zip';

/** As WordPress takes it: one folder, named after the plug-in. */
export function wordpressPlugin(): Buffer {
  const folder = new URL('wordpress/', FOLDER);
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) =>
    /\.(?:php|js|css)$/.test(name),
  );
  return Buffer.from(
    zipSync(Object.fromEntries(names.sort().map((name) => [name, readFileSync(new URL(name, folder))]))),
  );
}

/** Liquid has no way to escape a quote. */
export function checkFitsLiquid(setting: string, value: string): void {
  if (/['{}\s]/.test(value)) {
    throw new ShopError('bad_setting', `${setting} goes into a theme, so it must hold no apostrophe, brace or space.`);
  }
}

export function shopifySnippet(values: Record<'SERVER_URL' | 'PUBLIC_KEY' | 'SHOPPER_SECRET', string>): string {
  let snippet = readFileSync(new URL('shopify/alsobought.liquid', FOLDER), 'utf8');
  for (const [name, value] of Object.entries(values)) snippet = snippet.replace(`'${name}'`, () => `'${value}'`);
  return snippet;
}

/**
 * The script that stands in a page. It queues calls, and imports the widget only once that is in the browser's cache: a
 * script tag would delay the page's `load` event, and in Firefox so would an import.
 */
export const widgetLoader = (): string =>
  readFileSync(new URL('wordpress/alsobought/assets/loader.js', FOLDER), 'utf8');
