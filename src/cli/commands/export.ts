import { Argument, Command } from 'commander';
import { ShopError } from '../../domain.js';
import type { ExportKind } from '../../store/imports/export.js';
import { formatCount, printResult } from '../output.js';
import { startProgress } from '../progress.js';
import { withDatabase } from '../with-database.js';

const ROWS_OF: Partial<Record<string, string>> = { orders: 'lines of orders', 'item-factors': "items' factors" };

export function exportCommand(): Command {
  return new Command('export')
    .description(
      'write all reviews, events, orders or items to a file that "import" reads back; or the active model\'s item factors',
    )
    .addArgument(
      new Argument('<kind>', 'what to write').choices(['reviews', 'events', 'orders', 'items', 'item-factors']),
    )
    .option(
      '--out <file>',
      'CSV, or JSON Lines for .jsonl; a further .gz compresses (default: standard output, as CSV; item factors as JSON Lines)',
    )
    .option('--json', 'print the result as JSON; needs --out')
    .action(async (kind: ExportKind | 'item-factors', { out, json }: { out?: string; json?: boolean }) => {
      const file = out === '-' ? undefined : out;
      if (json && file === undefined) throw new ShopError('usage', '--json needs --out FILE for the rows.');
      if (/\.(xlsx?|zip|tsv|parquet)$/i.test(file ?? '')) {
        throw new ShopError('usage', '--out must end in .csv or .jsonl, with or without .gz.');
      }
      const { exportRows } = await import('../../ingest/output/export.js');
      const { exportItemFactors } = await import('../batch/item-factors.js');
      const progress = startProgress();
      const onProgress = (rows: number): void => progress.update(`Writing ${kind}`, null, `${formatCount(rows)} rows`);
      const rows = await withDatabase((db, signal) => {
        const options = { signal, onProgress: file === undefined ? undefined : onProgress };
        return kind === 'item-factors' ? exportItemFactors(db, file, options) : exportRows(db, kind, file, options);
      }).finally(() => progress.stop());
      if (file !== undefined)
        printResult(
          { file, kind, rows },
          { json },
          () => `Wrote ${formatCount(rows)} ${ROWS_OF[kind] ?? kind} to ${file}.`,
        );
    });
}
