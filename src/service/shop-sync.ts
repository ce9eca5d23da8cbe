import type { Logger } from 'pino';
import { ShopError } from '../domain.js';
import { SOURCES } from '../platforms/platforms.js';
import type { PlatformSettings } from '../settings/platforms.js';
import { syncShop } from '../platforms/sync.js';
import type { Database } from '../store/connection/database.js';
import { noteFailure, readConnections } from '../store/platforms/connections.js';

/** A shop that cannot be read is logged and noted for the health checks, and holds up no training. */
export async function syncConnectedShops(
  db: Database,
  settings: PlatformSettings,
  log: Logger,
  signal: AbortSignal,
): Promise<void> {
  for (const connection of await readConnections(db)) {
    const { platform } = connection;
    try {
      const report = await syncShop(db, SOURCES[platform](settings, signal), connection, { full: false, signal });
      log[report.warnings.length > 0 || report.webhooks > 0 ? 'warn' : 'info'](report, 'sync ended');
    } catch (err) {
      if (signal.aborted) return;
      log.error({ err, platform }, 'the sync failed; the training uses what is stored');
      if (!(err instanceof ShopError)) await noteFailure(db, platform, "The server's log has the cause.");
      else if (err.code !== 'sync_in_progress') await noteFailure(db, platform, err.message);
    }
  }
}
