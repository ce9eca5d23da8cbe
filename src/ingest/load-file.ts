/** Loads one recognised file, completely or not at all. */
import { findEarlierFile, type EarlierFile } from '../store/imports/imported-files.js';
import { restoreIds } from '../store/imports/merge/keys.js';
import { mergeStaged, type Merged } from '../store/imports/merge/merge.js';
import type { ImportSession } from '../store/imports/session.js';
import { Staging } from '../store/imports/staging.js';
import type { CheckedRow } from './check-rows.js';
import { faultOf, FileFault, type Question } from './faults.js';
import { ItemFinder } from './item-finder.js';
import { readFile, refuseAllFaulty, type Counts, type ReadHooks } from './read-file.js';
import { recordOf } from './recognition/memory.js';
import type { Recognised } from './recognition/recognise.js';
import { readingOf, type FileReport } from './report.js';
import { Stager } from './stager.js';

/** Nobody mends a longer file by hand, so it is not compared with an earlier one unasked. */
const MOST_MENDED_ROWS = 200_000;
const MOST_NAMED = 10;

/** Reads the file into the session's temporary tables, and runs `work` on them. `onBatch` sees the rows as staged. */
export async function whileStaged<T>(
  session: ImportSession,
  file: Recognised,
  hooks: ReadHooks & { onBatch?(batch: CheckedRow[]): void },
  work: (staging: Staging, counts: Counts, strangers: Set<string>) => Promise<T>,
): Promise<T> {
  const staging = await Staging.begin(session);
  try {
    const stager = new Stager(
      file,
      staging,
      await ItemFinder.open(session, Boolean(file.layout.exact ?? file.layout.numbered)),
    );
    const counts = await readFile(file, (batch) => stager.stage(batch).then(() => hooks.onBatch?.(batch)), hooks);
    await staging.finish();
    return await work(staging, counts, stager.strangers);
  } finally {
    await staging.close();
  }
}

export function nameStrangers({ remarks }: Recognised, ids: Set<string>): void {
  const named = [...ids].slice(0, MOST_NAMED).join(', ') + (ids.size > MOST_NAMED ? ' and others' : '');
  if (ids.size > 0)
    remarks.add(
      `The catalogue lacks some products of these lines (${ids.size}): ${named}. Import them to have them recommended.`,
    );
}

/** Purchases without an order number have nothing by which a mended row could find the one that it replaces. */
export async function findMendedFile({ session, counts }: Staging, file: Recognised): Promise<EarlierFile | undefined> {
  const { earlier: answer } = file.options;
  if (answer === 'keep' || file.source.mends !== undefined || counts.event === 0) return undefined;
  if (answer === undefined && counts.event > MOST_MENDED_ROWS) return undefined;
  const earlier = await findEarlierFile(session, file.headers);
  if (!earlier || answer === 'replace') return earlier;
  return earlier.looksMended && (earlier.missing <= earlier.purchases / 2 || earlier.name === file.source.name)
    ? earlier
    : undefined;
}

export const askAbout = ({ name, importedAt, purchases, missing }: EarlierFile): Question => ({
  text: `It looks like a mended copy of ${name}, imported on ${importedAt.slice(0, 10)}. Of that file's ${purchases} purchases without an order number, it lacks or changes ${missing}. Should it replace them?`,
  answers: [
    { label: 'Replace the earlier upload', options: { earlier: 'replace' } },
    { label: 'Keep both', options: { earlier: 'keep' } },
  ],
});

export function loadFile(
  session: ImportSession,
  file: Recognised,
  hooks: ReadHooks & { uploadId?: number },
): Promise<FileReport> {
  const { source, layout, options, remarks } = file;
  return whileStaged(session, file, hooks, async (staging, counts, strangers) => {
    refuseAllFaulty(file, counts);
    hooks.onProgress?.({ file: source.name, phase: 'storing', fraction: 1, rows: counts.rows });
    if (layout.numbered) await applyIdMaps(session, file);
    const earlier = await findMendedFile(staging, file);
    const replaces = options.earlier === 'replace' ? earlier : undefined;
    if (replaces)
      remarks.add(`It replaced the ${replaces.purchases} purchases without an order number of ${replaces.name}.`);
    else if (earlier) {
      if (earlier.name === source.name && earlier.missing < earlier.purchases) throw faultOf(askAbout(earlier));
      remarks.add(
        `It may be a mended copy of ${earlier.name}, and ${earlier.missing} purchases may now count twice. If so, undo it, and import it with --earlier replace.`,
      );
    }
    const merged = await mergeStaged(staging, {
      record: recordOf(file, hooks.uploadId),
      areMended: source.mends !== undefined,
      replaces: replaces?.id,
      overrules: options.overrule === true,
    });
    for (const remark of remarksOn(merged)) remarks.add(remark);
    nameStrangers(file, new Set([...(merged.strangers ?? []), ...strangers]));
    const imported = layout.loaded === 'before-events' ? merged.orders : merged.imported;
    const ignored = ignoredIn(merged);
    const leftOut = counts.leftOut + ignored.reduce((sum, { count }) => sum + count, 0);
    return {
      ...readingOf(file),
      ...counts,
      imported,
      duplicates: counts.rows - imported - counts.rejected - leftOut,
      leftOut,
      leftOutReasons: [...counts.leftOutReasons, ...ignored],
    };
  });
}

/** Only the database could tell these, and it knows no lines of the file. */
function ignoredIn({ endedLines, strayReturns }: Merged): FileReport['leftOutReasons'] {
  return [
    {
      count: endedLines,
      reason:
        'the order stays cancelled or refunded, as an earlier copy had it. If this file is right, import it with --overrule',
    },
    {
      count: strayReturns,
      reason: 'the line is a return of nothing that its order or its customer is known to have bought',
    },
  ].flatMap((tallied) => (tallied.count > 0 ? { ...tallied, firstLine: 0 } : []));
}

function remarksOn({ waiting, sharedAliases, renamed, erased, refundedOrders, untitled }: Merged): string[] {
  const remarks: [count: number, text: string][] = [
    [waiting, `${waiting} of its titles belong to no item yet. They wait for a file that has them.`],
    [sharedAliases, `SKUs or ids that several of its products share are nobody's alias (${sharedAliases}).`],
    [renamed, `Products with a new id were taken for the stored items that have their SKUs or variants (${renamed}).`],
    [untitled, `${untitled} of its products have no title. If a column holds them, give --map title=COLUMN.`],
    [erased, `Rows of users who have been erased were left out, and are counted as duplicates (${erased}).`],
    [
      refundedOrders,
      `Orders from which something has been taken back keep their stored lines (${refundedOrders}). If this file is right, import it with --overrule.`,
    ],
  ];
  return remarks.flatMap(([count, text]) => (count > 0 ? [text] : []));
}

async function applyIdMaps(session: ImportSession, { remarks }: Recognised): Promise<void> {
  for (const of of ['users', 'items'] as const) {
    const lacking = await restoreIds(session, of);
    if (lacking === null) {
      remarks.add(
        `Its ${of} keep their numbers, which other Goodreads files do not use. For the real ids, give the id map in the same command.`,
      );
    } else if (lacking > 0) {
      throw new FileFault('bad_rows', `the id map lacks ${lacking} of its ${of}. Give the whole map, or none.`);
    }
  }
}
