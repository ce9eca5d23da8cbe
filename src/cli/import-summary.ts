/** An import's report in words. It always shows the columns, so that a wrong reading is seen. */
import type { FileReport, ImportReport } from '../ingest/report.js';
import { formatCount, printable } from './output.js';

export interface ShownReport extends ImportReport {
  files: (FileReport & { rejectedFile?: string; firstRows?: Record<string, unknown>[] })[];
  dryRun?: boolean;
}

const UNREAD_SHOWN = 12;
const VALUE_LENGTH = 70;

export function describeImport({ files, skipped, dryRun }: ShownReport): string {
  return [
    ...files.flatMap(describeFile),
    ...skipped.map(({ file, reason }) => `${file}: skipped, since ${reason}`),
    ...(dryRun ? ['Nothing was stored: this was a dry run.'] : []),
  ]
    .map(printable)
    .join('\n');
}

function describeFile(report: ShownReport['files'][number]): string[] {
  const { file, kind, format, syntax, columns, unreadColumns, firstRows, rejectedFile } = report;
  const counts = firstRows
    ? (['rows', 'rejected'] as const)
    : (['rows', 'imported', 'duplicates', 'rejected'] as const);
  const mapping = Object.entries(columns).map(([field, column]) => `${field}=${column}`);
  const more = unreadColumns.length - UNREAD_SHOWN;
  const unread = `${unreadColumns.slice(0, UNREAD_SHOWN).join(', ')}${more > 0 ? ` and ${more} more` : ''}`;
  const lines = [
    counts
      .map((name) => `${formatCount(report[name])} ${report[name] === 1 ? name.replace(/s$/, '') : name}`)
      .join(', '),
    `columns: ${mapping.join(', ')}`,
    ...(unread ? [`not read: ${unread}`] : []),
    ...report.reasons.map(
      ({ reason, count, firstLine }) => `${formatCount(count)} rejected: ${reason} (first on line ${firstLine})`,
    ),
    ...(rejectedFile ? [`rejected rows are in ${rejectedFile}`] : []),
    ...report.warnings.map((warning) => `warning: ${warning}`),
    ...(firstRows ?? []).map((row) => JSON.stringify(row, shortened)),
  ];
  return [
    `${file}: ${kind} (${format === kind ? syntax : `${format}, ${syntax}`})`,
    ...lines.map((line) => `  ${line}`),
  ];
}

function shortened(_key: string, value: unknown): unknown {
  return typeof value === 'string' && value.length > VALUE_LENGTH ? `${value.slice(0, VALUE_LENGTH)}…` : value;
}
