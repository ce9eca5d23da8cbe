import { Command } from 'commander';
import { ShopError } from '../../domain.js';
import type { JobOptions, StartedJob } from '../../jobs/job.js';
import type { SyncReport } from '../../platforms/sync.js';
import type { SyncProgress } from '../../service/jobs/sync.js';
import { readStoredSettings } from '../../store/settings.js';
import { formatCount, printable, printNote, printResult } from '../output.js';
import { startProgress } from '../progress.js';
import { withDatabase } from '../with-database.js';

export function printWarnings(warnings: string[]): void {
  for (const warning of warnings) printNote(`warning: ${printable(warning)}`);
}

const LABELS: Partial<Record<string, string>> = { webhooks: 'Checking the webhooks', training: 'Training' };

/** Starts a job that reads a shop, and shows its progress until it ends. */
export async function withSyncProgress<Result>(
  signal: AbortSignal,
  start: (options: JobOptions<SyncProgress>) => Promise<StartedJob<Result>>,
): Promise<Result> {
  const progress = startProgress();
  const onProgress = ({ phase, fraction, count }: SyncProgress): void =>
    progress.update(LABELS[phase ?? ''] ?? `Loading ${phase}`, fraction, count ? `(${formatCount(count)})` : '');
  return start({ trigger: 'command', signal, onProgress })
    .then(({ result }) => result)
    .finally(() => progress.stop());
}

export function describeSync({ platform, products, reviews, orders, retired, webhooks }: SyncReport): string {
  const counts = {
    'products read': products,
    ...(reviews > 0 && { 'reviews read': reviews }),
    'orders read': orders,
    'items retired': retired,
    'webhooks set up': webhooks,
  };
  const parts = Object.entries(counts).map(([what, count]) => `${formatCount(count)} ${what}`);
  return `${platform}: ${parts.join(', ')}`;
}

async function sync({ full = false, json }: { full?: boolean; json?: boolean }): Promise<void> {
  const { readPlatformSettings } = await import('../../settings/platforms.js');
  const { startSync } = await import('../../service/jobs/sync.js');
  const { readConnections } = await import('../../store/platforms/connections.js');
  const shops = await withDatabase(async (db, signal) => {
    const settings = readPlatformSettings(process.env, await readStoredSettings(db));
    const reports: SyncReport[] = [];
    for (const connection of await readConnections(db)) {
      reports.push(
        await withSyncProgress(signal, (options) => startSync(db, settings, connection, { ...options, full })),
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
    .description(
      "catch up on what the connected shop's webhooks missed; a server does so once a day, and before each scheduled training",
    )
    .option('--full', 'read all orders and customers again, not only what has changed')
    .option('--json', 'print the result as JSON')
    .action(sync);
}
