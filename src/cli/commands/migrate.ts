import { Command } from 'commander';
import { printResult } from '../output.js';
import { databaseSettings } from '../settings/database.js';

export function migrateCommand(): Command {
  return new Command('migrate')
    .description("bring the database's tables up to date; every other command does this too")
    .option('--json', 'print the result as JSON')
    .action(async (options: { json?: boolean }) => {
      const { inTransaction, reachDatabase } = await import('../../store/database.js');
      const { migrate } = await import('../../store/migrate.js');
      const db = await reachDatabase(databaseSettings.read());
      const applied = await inTransaction(db.pool, migrate).finally(() => db.close());
      printResult({ applied }, options, () =>
        applied.length > 0 ? `Applied ${applied.join(', ')}.` : 'The database is up to date.',
      );
    });
}
