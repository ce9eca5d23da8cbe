import { Argument, Command, InvalidArgumentError } from 'commander';
import { ShopError } from '../../domain.js';
import { serverAddress } from '../../settings/platforms.js';
import { PLATFORMS, type Platform } from '../../store/platforms/changes.js';
import { readStoredSettings } from '../../store/settings.js';
import { formatTable, printNote, printResult } from '../output.js';
import { withDatabase } from '../with-database.js';
import { describeSync, printWarnings, withSyncProgress } from './sync.js';

function parseAddress(text: string): string {
  const { data } = serverAddress.safeParse(text);
  if (data === undefined) throw new InvalidArgumentError('Give an HTTPS address, such as https://recs.shop.example.');
  return data;
}

function pluginSteps(serverUrl: string, publicKey: string, secret: string, pluginPath: string): string {
  const values = [
    ['   Server address', serverUrl],
    ['   Public key', publicKey],
    ['   Shopper secret', secret],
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
    const done = await withSyncProgress(signal, (options) => startConnect(db, settings, { platform, url }, options));
    settings = withStored(settings, await readStoredSettings(db));
    return done;
  });

  const { version, warnings, serverUrl, publicKey } = report;
  const values = { SERVER_URL: serverUrl, PUBLIC_KEY: publicKey, SHOPPER_SECRET: settings.shopperSecret ?? '' };
  const snippet = platform === 'shopify' ? shopifySnippet(values) : undefined;
  const secret = process.env.ALSOBOUGHT_SHOPPER_SECRET
    ? 'the value of ALSOBOUGHT_SHOPPER_SECRET'
    : values.SHOPPER_SECRET;
  printNote(describeSync(report));
  if (version !== null) printNote(`Version ${version} of the model is active.`);
  printWarnings(warnings);
  if (snippet) printNote("\nPaste this into your theme's layout/theme.liquid, just below {{ content_for_layout }}:\n");
  printResult(
    { ...report, snippet },
    { json },
    () => snippet?.trimEnd() ?? pluginSteps(serverUrl, publicKey, secret, PLUGIN_PATH),
  );
}

export function connectCommand(): Command {
  return new Command('connect')
    .description('set up a shop: register its webhooks, load its products and orders, train, and print what to paste')
    .addArgument(new Argument('<platform>', "the shop's platform").choices(PLATFORMS))
    .option('--url <address>', 'where the shop and its visitors reach this server; needed the first time', parseAddress)
    .option('--json', 'print the result as JSON')
    .action(connect);
}

async function disconnectShops(platform: Platform | undefined, flags: { json?: boolean }): Promise<void> {
  const { disconnect, readConnectionStates } = await import('../../service/connections.js');
  const { readServerSettings, withStored } = await import('../../service/settings.js');
  const result = await withDatabase(async (db) => {
    const settings = withStored(readServerSettings(), await readStoredSettings(db));
    const connected = (await readConnectionStates(db)).map((each) => each.platform);
    const disconnected = connected.filter((each) => each === (platform ?? each));
    if (disconnected.length === 0)
      throw new ShopError('not_connected', `No ${platform ? `${platform} ` : ''}shop is connected to this database.`);
    const warnings: string[] = [];
    for (const each of disconnected) warnings.push(...(await disconnect(db, settings, each)));
    return { disconnected, warnings };
  });
  printWarnings(result.warnings);
  printResult(result, flags, ({ disconnected }) => `Disconnected ${disconnected.join(' and ')}. The data stays.`);
}

export function disconnectCommand(): Command {
  return new Command('disconnect')
    .description("remove our webhooks from the shop, forget its credentials and revoke its pages' key; the data stays")
    .addArgument(new Argument('[platform]', 'only the shop on this platform').choices(PLATFORMS))
    .option('--json', 'print the result as JSON')
    .action(disconnectShops);
}
