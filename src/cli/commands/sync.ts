import { Command } from 'commander';
import { ShopError } from '../../domain.js';
import type { Source } from '../../platforms/source.js';
import type { SyncOptions, SyncReport } from '../../platforms/sync.js';
import type { Database } from '../../store/connection/database.js';
import type { Connection } from '../../store/platforms/connections.js';
import { readStoredSettings } from '../../store/settings.js';
import { formatCount, printable, printNote, printResult } from '../output.js';
import { startProgress } from '../progress.js';
import { withDatabase } from '../with-database.js';

export function printWarnings(warnings: string[]): void {
  for (const warning of warnings) printNote(`warning: ${printable(warning)}`);
}

export async function syncWithProgress(
  db: Database,
  source: Source,
  connection: Connection,
  options: SyncOptions,
): Promise<SyncReport> {
  const { syncShop } = await import('../../platforms/sync.js');
  const progress = startProgress();
  progress.update('Checking the webhooks', null);
  return syncShop(db, source, connection, {
    ...options,
    onProgress: (phase, fraction, count) => progress.update(`Loading ${phase}`, fraction, `(${formatCount(count)})`),
  }).finally(() => progress.stop());
}

export function describeSync({ platform, products, orders, retired, webhooks }: SyncReport): string {
  const counts = {
    'products read': products,
    'orders read': orders,
    'items retired': retired,
    'webhooks set up': webhooks,
  };
  const parts = Object.entries(counts).map(([what, count]) => `${formatCount(count)} ${what}`);
  return `${platform}: ${parts.join(', ')}`;
}

async function sync({ full = false, json }: { full?: boolean; json?: boolean }): Promise<void> {
  const { readPlatformSettings } = await import('../../settings/platforms.js');
  const { SOURCES } = await import('../../platforms/platforms.js');
  const { readConnections } = await import('../../store/platforms/connections.js');
  const shops = await withDatabase(async (db, signal) => {
    const settings = readPlatformSettings(process.env, await readStoredSettings(db));
    const reports: SyncReport[] = [];
    for (const connection of await readConnections(db)) {
      reports.push(
        await syncWithProgress(db, SOURCES[connection.platform](settings, signal), connection, { full, signal }),
      );
    }
    return reports;
  });
  if (shops.length === 0) {
    throw new ShopError('not_connected', 'No shop is connected to this database. Run `alsobought connect` first.');
  }
  printWarnings(shops.flatMap(({ warnings }) => warnings));
  printResult({ shops }, { json }, () => shops.map(describeSync).join('\n'));
}

export function syncCommand(): Command {
  return new Command('sync')
    .description("catch up on what the connected shop's webhooks missed; it also runs before each scheduled training")
    .option('--full', 'read all orders and customers again, not only what has changed')
    .option('--json', 'print the result as JSON')
    .action(sync);
}
