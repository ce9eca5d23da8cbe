import { Command } from 'commander';
import { formatCount, printResult } from '../output.js';
import { startProgress } from '../progress.js';
import { withUnmigratedDatabase } from '../with-database.js';

export function backupCommand(): Command {
  return new Command('backup')
    .description('write one consistent snapshot of the whole database, while servers go on')
    .argument('<file>', 'the file to write')
    .option('--json', 'print the result as JSON')
    .action(async (file: string, options: { json?: boolean }) => {
      const { backUp } = await import('../../store/backup/backup.js');
      const progress = startProgress();
      const onProgress = (table: string, bytes: number) => progress.update(`Writing ${table}`, null, megabytes(bytes));
      const result = await withUnmigratedDatabase((db, signal) =>
        backUp(db.pool, file, { signal, onProgress }),
      ).finally(() => progress.stop());
      printResult(
        { file, ...result },
        options,
        ({ rows, bytes }) => `Wrote ${contents(rows)} to ${file} (${megabytes(bytes)}).`,
      );
    });
}

export function restoreCommand(): Command {
  return new Command('restore')
    .description('fill an empty database, embedded or external, from a backup')
    .argument('<file>', 'a file that "backup" wrote')
    .option('--json', 'print the result as JSON')
    .action(async (file: string, options: { json?: boolean }) => {
      const { restore } = await import('../../store/backup/restore.js');
      const progress = startProgress();
      const onProgress = (table: string, fraction: number) => progress.update('Restoring', fraction, table);
      const result = await withUnmigratedDatabase((db, signal) =>
        restore(db.pool, file, { signal, onProgress }),
      ).finally(() => progress.stop());
      printResult(
        { file, ...result },
        options,
        ({ rows, createdAt }) => `Restored ${contents(rows)}, as of ${createdAt}.`,
      );
    });
}

function contents(rows: Record<string, number>): string {
  return ['users', 'items', 'reviews', 'events', 'models']
    .map((table) => `${formatCount(rows[table] ?? 0)} ${rows[table] === 1 ? table.slice(0, -1) : table}`)
    .join(', ');
}

function megabytes(bytes: number): string {
  return `${(bytes / 1e6).toFixed(1)} MB`;
}
