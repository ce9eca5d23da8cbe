/** An import's report in words. It always shows the columns, so that a wrong reading is seen. */
import type { Guess } from '../ingest/guesses.js';
import { faultOf } from '../ingest/faults.js';
import type { Preview, Previews } from '../ingest/preview.js';
import type { FileReport, ImportReport } from '../ingest/report.js';
import type { Effects } from '../store/imports/foresee.js';
import type { Undone } from '../store/imports/undo.js';
import { formatCount, printable } from './output.js';

export interface ShownReport extends ImportReport {
  files: (FileReport & Partial<Preview> & { rejectedFile?: string })[];
  unreadable?: Previews['unreadable'];
  dryRun?: boolean;
}

const UNREAD_SHOWN = 12;
const VALUE_LENGTH = 70;

export function describeImport({ files, skipped, retired, dryRun }: ShownReport): string {
  return [
    ...files.flatMap(describeFile),
    ...skipped.map(({ file, reason }) => `${file}: skipped, since ${reason}`),
    ...(retired === undefined
      ? []
      : [
          `Items that the files lack, and that ${dryRun ? 'would become' : 'are now'} unavailable: ${formatCount(retired)}`,
        ]),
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
      .join(', ') + (report.leftOut > 0 ? `, ${formatCount(report.leftOut)} left out` : ''),
    ...describeEffects(report.effects),
    `columns: ${mapping.join(', ')}`,
    ...(unread ? [`not read: ${unread}`] : []),
    ...describeGuesses(report.guesses),
    ...report.reasons.map(
      ({ reason, count, firstLine }) => `${formatCount(count)} rejected: ${reason} (first on line ${firstLine})`,
    ),
    ...report.leftOutReasons.map(
      ({ reason, count, firstLine }) =>
        `${formatCount(count)} left out: ${reason}${firstLine > 0 ? ` (first on line ${firstLine})` : ''}`,
    ),
    ...(report.problem ? [] : (report.questions ?? [])).map((question) => `question: ${faultOf(question).message}`),
    ...(rejectedFile ? [`rejected rows are in ${rejectedFile}`] : []),
    ...report.warnings.map((warning) => `warning: ${warning}`),
    ...(firstRows ?? []).map((row) => JSON.stringify(row, shortened)),
  ];
  return [
    `${file}: ${kind} (${format === kind ? syntax : `${format}, ${syntax}`})`,
    ...lines.map((line) => `  ${line}`),
  ];
}

const EFFECTS: [keyof Effects, string][] = [
  ['newItems', 'new items'],
  ['replacedItems', 'stored items that it would replace'],
  ['newOrders', 'new orders'],
  ['replacedOrders', 'stored orders that it would replace'],
  ['lostLines', 'their lines that would go'],
];

function describeEffects(effects?: Effects | null): string[] {
  if (effects === null) return ['not compared with the shop, whose database is not there or not up to date'];
  return EFFECTS.flatMap(([name, text]) => (effects?.[name] ? `${text}: ${formatCount(effects[name])}` : []));
}

export function describeUndone({ files, orders, events, reviews, warnings }: Undone): string {
  const removed = `${formatCount(orders)} orders, ${formatCount(events)} events and lines of orders, ${formatCount(reviews)} reviews`;
  return [`Undid the import of ${files.join(', ')}. Removed: ${removed}.`, ...warnings].map(printable).join('\n');
}

const HEADINGS: Record<Guess['override'], (leftOut: boolean) => string> = {
  notFees: () => 'left out as fees (--not-fees NAME keeps one)',
  fees: () => 'named like fees, but in the catalogue (--fees NAME leaves one out)',
  statuses: (leftOut) =>
    `statuses ${leftOut ? 'left out' : 'kept'} (--statuses WORD=${leftOut ? 'paid' : 'cancelled'} changes one)`,
  eventWords: (leftOut) =>
    `events ${leftOut ? 'left out' : 'kept'} (--event-words WORD=${leftOut ? 'view' : 'skip'} changes one)`,
  map: () => 'prices from (--map FIELD=COLUMN names another)',
};

/** A line for each kind of guess. */
function describeGuesses(guesses: Guess[]): string[] {
  const lines = new Map<string, string[]>();
  for (const { about, value, takenAs, leftOut, rows, override } of guesses) {
    const heading = HEADINGS[override](leftOut);
    const meaning = about === 'fee' || takenAs === 'skip' ? '' : ` as ${takenAs}`;
    lines.set(heading, [...(lines.get(heading) ?? []), `${value}${meaning} (${formatCount(rows)})`]);
  }
  return [...lines].map(([heading, values]) => `${heading}: ${values.join(', ')}`);
}

function shortened(_key: string, value: unknown): unknown {
  return typeof value === 'string' && value.length > VALUE_LENGTH ? `${value.slice(0, VALUE_LENGTH)}…` : value;
}
