import { Argument, Command, InvalidArgumentError } from 'commander';
import { isPrivateEnough } from '../../settings/platforms.js';
import { PLATFORMS, type Platform } from '../../store/platforms/changes.js';
import { readStoredSettings } from '../../store/settings.js';
import { formatTable, printNote, printResult } from '../output.js';
import { withDatabase } from '../with-database.js';
import { describeSync, printWarnings, withSyncProgress } from './sync.js';

function serverAddress(text: string): string {
  const url = isPrivateEnough(text) ? new URL(text) : undefined;
  if (!url || url.username || url.search || /['{}]/.test(url.href)) {
    throw new InvalidArgumentError('Give an HTTPS address, such as https://recs.shop.example.');
  }
  return [url.origin, ...url.pathname.split('/').filter(Boolean)].join('/');
}

function pluginSteps(serverUrl: string, publicKey: string, pluginPath: string): string {
  const values = [
    ['   Server address', serverUrl],
    ['   Public key', publicKey],
    ['   Shopper secret', 'the value of ALSOBOUGHT_SHOPPER_SECRET'],
  ];
  return [
    `1. Download ${serverUrl}${pluginPath}`,
    '2. In WordPress, upload and activate it under Plugins > Add Plugin > Upload Plugin.',
    '3. Under Settings > alsobought, enter:',
    formatTable(values),
  ].join('\n');
}

async function connect(platform: Platform, { url, json }: { url?: string; json?: boolean }): Promise<void> {
  const { PLUGIN_PATH, shopifySnippet } = await import('../../platforms/integrations.js');
  const { startConnect } = await import('../../service/jobs/connect.js');
  const { readServerSettings, withStored } = await import('../../service/settings.js');
  let settings = readServerSettings();
  const report = await withDatabase(async (db, signal) => {
    settings = withStored(settings, await readStoredSettings(db));
    return withSyncProgress(signal, (options) => startConnect(db, settings, { platform, url }, options));
  });

  const { version, warnings, serverUrl, publicKey } = report;
  const values = { SERVER_URL: serverUrl, PUBLIC_KEY: publicKey, SHOPPER_SECRET: settings.shopperSecret ?? '' };
  const snippet = platform === 'shopify' ? shopifySnippet(values) : undefined;
  printNote(describeSync(report));
  if (version !== null) printNote(`Version ${version} of the model is active.`);
  printWarnings(warnings);
  if (snippet) printNote("\nPaste this into your theme's layout/theme.liquid, just below {{ content_for_layout }}:\n");
  printResult(
    { ...report, snippet },
    { json },
    () => snippet?.trimEnd() ?? pluginSteps(serverUrl, publicKey, PLUGIN_PATH),
  );
}

export function connectCommand(): Command {
  return new Command('connect')
    .description('set up a shop: register its webhooks, load its products and orders, train, and print what to paste')
    .addArgument(new Argument('<platform>', "the shop's platform").choices(PLATFORMS))
    .option(
      '--url <address>',
      'where the shop and its visitors reach this server; needed the first time',
      serverAddress,
    )
    .option('--json', 'print the result as JSON')
    .action(connect);
}
