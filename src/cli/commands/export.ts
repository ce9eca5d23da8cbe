import { Argument, Command } from 'commander';
import { ShopError } from '../../domain.js';
import type { ExportKind } from '../../store/imports/export.js';
import { formatCount, printResult } from '../output.js';
import { startProgress } from '../progress.js';
import { withDatabase } from '../with-database.js';

export function exportCommand(): Command {
  return new Command('export')
    .description('write all reviews, events, orders or items to a file that "import" reads back')
    .addArgument(new Argument('<kind>', 'what to write').choices(['reviews', 'events', 'orders', 'items']))
    .option('--out <file>', 'CSV, or JSON Lines for .jsonl; a further .gz compresses (default: CSV on standard output)')
    .option('--json', 'print the result as JSON; needs --out')
    .action(async (kind: ExportKind, { out, json }: { out?: string; json?: boolean }) => {
      const file = out === '-' ? undefined : out;
      if (json && file === undefined) throw new ShopError('usage', '--json needs --out FILE for the rows.');
      if (/\.(xlsx?|zip|tsv|parquet)$/i.test(file ?? '')) {
        throw new ShopError('usage', '--out must end in .csv or .jsonl, with or without .gz.');
      }
      const { exportRows } = await import('../../ingest/output/export.js');
      const progress = startProgress();
      const onProgress = (rows: number): void => progress.update(`Writing ${kind}`, null, `${formatCount(rows)} rows`);
      const rows = await withDatabase((db, signal) =>
        exportRows(db, kind, file, { signal, onProgress: file === undefined ? undefined : onProgress }),
      ).finally(() => progress.stop());
      if (file !== undefined)
        printResult(
          { file, kind, rows },
          { json },
          () => `Wrote ${formatCount(rows)} ${kind === 'orders' ? 'lines of orders' : kind} to ${file}.`,
        );
    });
}
