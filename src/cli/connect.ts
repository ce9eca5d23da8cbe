/** The steps of `connect`. Each can be done again, so an interrupted run is simply repeated. */
import { ShopError } from '../domain.js';
import { newKey } from '../http/schemas/keys.js';
import { checkFitsLiquid, PLUGIN_PATH, shopifySnippet } from '../platforms/integrations.js';
import { SOURCES } from '../platforms/platforms.js';
import { probeServer } from '../platforms/probe.js';
import { missingSetting } from '../platforms/source.js';
import { createKey, hashKey, readValidKeys } from '../store/access/keys.js';
import type { Database } from '../store/connection/database.js';
import type { Platform } from '../store/platforms/changes.js';
import { readConnections, saveConnection } from '../store/platforms/connections.js';
import type { TrainingSettings } from '../training/settings.js';
import { startTraining } from '../training/trainer.js';
import { describeSync, printWarnings, syncWithProgress } from './commands/sync.js';
import { formatTable, printNote, printResult } from './output.js';
import { startProgress } from './progress.js';
import { readServerSettings } from '../service/settings.js';
import { withDatabase } from './with-database.js';

/** The key that is in the shop's pages already, for as long as it serves. */
async function publicKeyFor(
  db: Database,
  platform: Platform,
  origins: string[],
  known?: string | null,
): Promise<string> {
  const valid = known && (await readValidKeys(db)).find(({ hash }) => hash === hashKey(known));
  if (valid && origins.every((origin) => valid.origins.includes(origin))) return known;
  return (await createKey(db, newKey.parse({ role: 'public', name: platform, origins: [...new Set(origins)] }))).key;
}

/** A shop without orders has nothing to learn from, and is connected all the same. */
async function train(
  db: Database,
  settings: TrainingSettings,
  signal: AbortSignal,
): Promise<{ version: number | null; warnings: string[] }> {
  const progress = startProgress();
  try {
    const { finished } = await startTraining(db, {
      settings,
      trigger: 'command',
      signal,
      onProgress: (state) => progress.update('Training', state.progress, `(${state.phase})`),
    });
    const { status, version, reason, warnings } = await finished;
    signal.throwIfAborted();
    if (status === 'succeeded') return { version, warnings };
    return { version: null, warnings: [`No new model is active. ${reason} The server trains on its schedule.`] };
  } catch (error) {
    if (!(error instanceof ShopError && error.code === 'training_in_progress')) throw error;
    return { version: null, warnings: ['Another training was running. The next one will have all of the orders.'] };
  } finally {
    progress.stop();
  }
}

function pluginSteps(serverUrl: string, publicKey: string): string {
  const values = [
    ['   Server address', serverUrl],
    ['   Public key', publicKey],
    ['   Shopper secret', 'the value of ALSOBOUGHT_SHOPPER_SECRET'],
  ];
  return [
    `1. Download ${serverUrl}${PLUGIN_PATH}`,
    '2. In WordPress, upload and activate it under Plugins > Add Plugin > Upload Plugin.',
    '3. Under Settings > alsobought, enter:',
    formatTable(values),
  ].join('\n');
}

export async function connect(platform: Platform, { url, json }: { url?: string; json?: boolean }): Promise<void> {
  const settings = readServerSettings();
  const { shopperSecret, training } = settings;
  const result = await withDatabase(async (db, signal) => {
    const source = SOURCES[platform](settings, signal);
    if (!shopperSecret) throw missingSetting('ALSOBOUGHT_SHOPPER_SECRET', 'the output of `openssl rand -hex 24`');
    if (platform === 'shopify') checkFitsLiquid('ALSOBOUGHT_SHOPPER_SECRET', shopperSecret);
    const known = (await readConnections(db)).find((connection) => connection.platform === platform);
    const serverUrl = url ?? known?.serverUrl;
    if (!serverUrl) {
      throw new ShopError('usage', "Give this server's public address, such as --url https://recs.shop.example.");
    }

    const { origins, warnings } = await source.check();
    const publicKey = await publicKeyFor(
      db,
      platform,
      [new URL(settings.shopUrl ?? '').origin, ...origins],
      known?.publicKey,
    );
    const connection = { syncedAt: null, unfinished: null, ...known, platform, serverUrl, publicKey };
    await saveConnection(db, connection);
    const loaded = await syncWithProgress(db, source, connection, { full: true, signal });
    printNote(describeSync(loaded));
    const trained = await train(db, training, signal);
    const fault = await probeServer(platform, serverUrl, settings[platform].secret ?? '');
    warnings.push(...loaded.warnings, ...trained.warnings, ...(fault ? [fault] : []));
    const snippet =
      platform === 'shopify'
        ? shopifySnippet({ SERVER_URL: serverUrl, PUBLIC_KEY: publicKey, SHOPPER_SECRET: shopperSecret })
        : undefined;
    return { ...loaded, version: trained.version, warnings, serverUrl, publicKey, snippet };
  });

  const { version, warnings, serverUrl, publicKey, snippet } = result;
  if (version !== null) printNote(`Version ${version} of the model is active.`);
  printWarnings(warnings);
  if (snippet) printNote("\nPaste this into your theme's layout/theme.liquid, just below {{ content_for_layout }}:\n");
  printResult(result, { json }, () => snippet?.trimEnd() ?? pluginSteps(serverUrl, publicKey));
}
