import { join } from 'node:path';
import { Command } from 'commander';
import { databaseSettings } from '../../settings/database.js';
import { withDatabase } from '../with-database.js';

export function demoCommand(): Command {
  return new Command('demo')
    .description('generate a small shop in a data folder of its own, train on it, and serve it')
    .action(async () => {
      const { readServerSettings } = await import('../../service/settings.js');
      const { requireFreePort, serveDemo } = await import('../demo/serve-demo.js');
      // Generated rows must never reach a real shop's database.
      const env = { ALSOBOUGHT_LOG_LEVEL: 'warn', ...process.env, DATABASE_URL: undefined };
      const settings = readServerSettings(env);
      const dataDir = join(databaseSettings.read(env).dataDir, 'demo');
      await requireFreePort(settings);
      await withDatabase((db, signal) => serveDemo(db, dataDir, settings, signal), { dataDir }, env);
    });
}
