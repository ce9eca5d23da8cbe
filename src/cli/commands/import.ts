import { Command, Option } from 'commander';
import { EVENT_TYPES, ORDER_STATUSES, ShopError } from '../../domain.js';
import type { ImportProgress } from '../../ingest/read-file.js';
import type { ImportOptions } from '../../ingest/options.js';
import type { FileReport } from '../../ingest/report.js';
import { numberBetween } from '../arguments.js';
import { describeImport, describeUndone, type ShownReport } from '../import-summary.js';
import { formatCount, printNote, printResult } from '../output.js';
import { startProgress } from '../progress.js';
import { readStoredSettings } from '../../store/settings.js';
import { shopSettings } from '../../settings/shop.js';
import { withDatabase, withDatabaseIfAny } from '../with-database.js';

interface Flags extends ImportOptions {
  rejected?: string;
  dryRun?: boolean;
  undo?: boolean;
  json?: boolean;
}

export function importCommand(): Command {
  const joined = (value: string, earlier?: string): string => (earlier ? `${earlier},${value}` : value);
  return new Command('import')
    .description('load items, orders, events and reviews; what each file holds is found out from its content')
    .argument(
      '[file...]',
      'CSV, TSV, JSON, JSON Lines, XML, Parquet or xlsx; plain, gzip or zip; a folder; - is standard input',
    )
    .option('--map <field=column,...>', 'name columns, or number them from 1: user=Customer,item=SKU', joined)
    .option('--format <name>', 'the layout, such as reviews, events, orders or items')
    .option('--encoding <name>', 'the encoding of files that are neither Unicode nor Windows-1252')
    .option(
      '--scale <best>',
      'the best rating of the file, such as 10; a 0 then means "not rated"',
      numberBetween(1, 1000),
    )
    .option('--date-format <order>', 'the order in dates such as 03/04/2026: dmy, mdy or ymd')
    .addOption(
      new Option('--decimal-mark <mark>', 'the decimal mark, for prices such as 1,299').choices(['point', 'comma']),
    )
    .addOption(new Option('--type <type>', 'the type of events whose file names none').choices(EVENT_TYPES))
    .option('--fees <name,...>', 'names, ids or SKUs of order lines that are fees, and no products', joined)
    .option('--not-fees <name,...>', 'those of products that were taken for fees, or all', joined)
    .option('--statuses <word=status,...>', `what statuses of orders mean: ${ORDER_STATUSES.join(', ')}`, joined)
    .option('--event-words <word=type,...>', `what the names of events mean: ${EVENT_TYPES.join(', ')}, skip`, joined)
    .option('--replace', 'the files are the whole catalogue: items that they lack become unavailable')
    .option('--force', 'with --replace, even where that is more than half of the items')
    .addOption(
      new Option(
        '--earlier <choice>',
        "for a mended copy of a file without order numbers: replace or keep the earlier one's purchases",
      ).choices(['replace', 'keep']),
    )
    .option('--overrule', 'the orders count, even where earlier files have had them cancelled or refunded')
    .option('--forget', 'do not use the answers of an earlier upload with the same headers')
    .option('--undo', 'remove the orders, events and reviews that the last import added')
    .option('--strict', 'fail on the first bad row')
    .option('--rejected <file>', 'where rejected rows go (default: NAME.rejected.csv in the current folder)')
    .option('--dry-run', 'show how the files would be read, and what they would replace or retire; store nothing')
    .option('--json', 'print the result as JSON')
    .action(async (inputs: string[], { rejected, dryRun, undo, json, ...flags }: Flags) => {
      if (undo) {
        if (inputs.length > 0 || dryRun) throw new ShopError('usage', '--undo takes no files and no --dry-run.');
        const { undoLastImport } = await import('../../store/imports/undo.js');
        return printResult(await withDatabase((db) => undoLastImport(db)), { json }, describeUndone);
      }
      if (inputs.length === 0) throw new ShopError('usage', "missing required argument 'file'");
      const options = { ...flags, shopUrl: shopSettings.read().shopUrl };
      const progress = startProgress();
      const onProgress = ({ file, phase, fraction, rows }: ImportProgress): void => {
        const reading = phase === 'reading';
        progress.update(
          `${reading ? 'Reading' : 'Storing'} ${file}`,
          reading ? fraction : null,
          `${formatCount(rows)} rows`,
        );
      };
      const work = dryRun ? preview(inputs, options, onProgress) : load(inputs, options, rejected, onProgress);
      const report = await work.finally(() => progress.stop());
      const problems = [...report.files, ...(report.unreadable ?? [])].flatMap(({ problem }) => problem ?? []);
      if (problems.length === 0) return printResult(report, { json }, describeImport);
      if (report.files.length > 0) printNote(`${describeImport(report)}\n`);
      throw new ShopError(problems[0].code, problems.map(({ reason }) => reason).join('\n'));
    });
}

type OnProgress = (progress: ImportProgress) => void;

async function preview(inputs: string[], options: ImportOptions, onProgress: OnProgress): Promise<ShownReport> {
  const { previewFiles } = await import('../../ingest/preview.js');
  return withDatabaseIfAny(async (db, signal) => {
    const { shopUrl } = db ? shopSettings.read(process.env, await readStoredSettings(db)) : options;
    return { ...(await previewFiles(inputs, { ...options, shopUrl }, { db, signal, onProgress })), dryRun: true };
  });
}

async function load(
  inputs: string[],
  options: ImportOptions,
  rejectedTo: string | undefined,
  onProgress: OnProgress,
): Promise<ShownReport> {
  const { importFiles } = await import('../../ingest/import-files.js');
  const { RejectedFiles } = await import('../../ingest/output/rejected-files.js');
  const rejected = new RejectedFiles(rejectedTo);
  const located = (report: FileReport): ShownReport['files'][number] => ({
    ...report,
    rejectedFile: rejected.paths.get(report.file),
  });
  const stored: FileReport[] = [];
  try {
    const { files, ...rest } = await withDatabase(async (db, signal) => {
      const { shopUrl } = shopSettings.read(process.env, await readStoredSettings(db));
      return importFiles(
        db,
        inputs,
        { ...options, shopUrl },
        {
          signal,
          onProgress,
          onColumns: (columns) => void (rejected.columns = columns),
          onRejected: (rows) => rejected.write(rows),
          onFile: (report) => void stored.push(report),
        },
      );
    });
    return { files: files.map(located), ...rest };
  } catch (error) {
    if (stored.length > 0)
      printNote(`\nStored before the failure:\n${describeImport({ files: stored.map(located), skipped: [] })}\n`);
    throw error;
  } finally {
    await rejected.close();
  }
}
