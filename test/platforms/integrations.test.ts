import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { check } from '@shopify/theme-check-node';
import { expect, onTestFinished, test, vi } from 'vitest';
import { shopifySnippet, widgetLoader } from '../../src/platforms/integrations.js';

const snippet = shopifySnippet({
  SERVER_URL: 'https://recs.shop.example',
  PUBLIC_KEY: 'ab_public_1',
  SHOPPER_SECRET: 's',
});

test.each([
  ['the Shopify snippet', snippet],
  ['the manual', readFileSync('docs/storefront.md', 'utf8')],
])('%s has the same loader as the plug-in', (_where, text) => {
  const squeezed = (code: string) => code.replace(/\s+/g, '');
  expect(squeezed(text)).toContain(squeezed(widgetLoader()));
});

test("Shopify's theme checker finds nothing in a layout with the snippet, and does find a misspelt filter", async () => {
  const theme = mkdtempSync(join(tmpdir(), 'theme-'));
  onTestFinished(() => rmSync(theme, { recursive: true }));
  for (const folder of ['layout', 'locales']) mkdirSync(join(theme, folder));
  // It then looks for newer documentation in this folder, not on the network, and falls back on its own copy.
  vi.stubEnv('SHOPIFY_TLD_ROOT', theme);
  onTestFinished(() => void vi.unstubAllEnvs());
  const offences = async (liquid: string) => {
    const layout = `<html><head>{{ content_for_header }}</head><body>{{ content_for_layout }}\n${liquid}</body></html>`;
    writeFileSync(join(theme, 'layout/theme.liquid'), layout);
    return (await check(theme)).map(({ check, message }) => `${check}: ${message}`);
  };
  expect(await offences(snippet)).toEqual([]);
  expect(await offences(snippet.replace('hmac_sha256', 'hmac_sha'))).toEqual([
    expect.stringContaining('UnknownFilter'),
  ]);
});
