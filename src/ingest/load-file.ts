/** Loads one recognised file, completely or not at all. */
import type { OrderEntry } from '../store/imports/entries.js';
import { restoreIds } from '../store/imports/merge/keys.js';
import { mergeStaged, type Merged } from '../store/imports/merge/merge.js';
import type { ImportSession } from '../store/imports/session.js';
import { Staging } from '../store/imports/staging.js';
import { detached } from './cells/text.js';
import { checkRows, type CheckedRow } from './check-rows.js';
import { FileFault, Rejection } from './faults.js';
import { ItemFinder } from './item-finder.js';
import type { Mention } from './layouts/layout.js';
import type { CheckedOptions } from './options.js';
import type { Recognised } from './recognise.js';
import { rejectedRow, type RejectedRow } from './output/rejected-rows.js';
import { readingOf, type FileReport } from './report.js';
import { Tally } from './tally.js';

export interface ImportProgress {
  file: string;
  /** Rows are read and checked first, and then stored in one transaction. */
  phase: 'reading' | 'storing';
  /** How much of the file has been read, from 0 to 1. */
  fraction: number;
  rows: number;
}

export interface LoadHooks {
  signal?: AbortSignal;
  onProgress?(progress: ImportProgress): void;
  onRejected?(rows: RejectedRow[]): Promise<void>;
}

const MOST_NAMED = 10;
const MOST_MENTIONS_REMEMBERED = 500_000;

export async function loadFile(
  session: ImportSession,
  file: Recognised,
  options: CheckedOptions,
  hooks: LoadHooks,
): Promise<FileReport> {
  const staging = await Staging.begin(session);
  try {
    return await stageAndMerge(staging, file, options, hooks);
  } finally {
    await staging.close();
  }
}

async function stageAndMerge(
  staging: Staging,
  file: Recognised,
  options: CheckedOptions,
  hooks: LoadHooks,
): Promise<FileReport> {
  const { session } = staging;
  const { source, layout } = file;
  const stager = new Stager(file, staging, await ItemFinder.open(session, Boolean(layout.exact ?? layout.numbered)));
  const reasons = new Tally();
  const counts = { rows: 0, rejected: 0, faulty: 0 };
  let fraction = 0;
  const onRead = (bytes: number): void => void (fraction = bytes / source.size);

  for await (const batch of checkRows(file, options, { signal: hooks.signal, onRead })) {
    const rejected: RejectedRow[] = [];
    await stager.stage(batch, ({ raw, outcome, userId }, { reason, intended }) => {
      if (options.strict && !intended)
        throw new FileFault('bad_rows', `${reason}. Nothing of the file was stored.`, raw.line);
      reasons.add(reason, raw.line);
      if (!intended) counts.faulty++;
      rejected.push(rejectedRow(file, raw, reason, 'userId' in outcome ? outcome.userId : userId));
    });
    counts.rows += batch.length;
    counts.rejected += rejected.length;
    if (rejected.length > 0) await hooks.onRejected?.(rejected);
    hooks.onProgress?.({ file: source.name, phase: 'reading', fraction, rows: counts.rows });
  }
  const { rows, rejected, faulty } = counts;
  if (faulty > 0 && rejected === rows) {
    const [{ reason, firstLine }] = reasons.list();
    const columns = Object.entries(readingOf(file).columns).map((pair) => pair.join('='));
    const reading = `It was read as ${layout.name}, with ${columns.join(', ')}; --map names other columns.`;
    throw new FileFault('bad_rows', `${reason}. No row of the file can be imported. ${reading}`, firstLine);
  }

  hooks.onProgress?.({ file: source.name, phase: 'storing', fraction: 1, rows });
  await staging.finish();
  if (layout.numbered) await applyIdMaps(session, file);
  const merged = await mergeStaged(staging);
  const imported = layout.loaded === 'before-events' ? merged.orders : merged.imported;
  for (const remark of remarksOn(merged)) file.remarks.add(remark);
  return {
    ...readingOf(file),
    rows,
    imported,
    duplicates: rows - imported - rejected,
    rejected,
    reasons: reasons.list(),
  };
}

function remarksOn({ waiting, sharedAliases, renamed, erased, strangers = [] }: Merged): string[] {
  const named = strangers.slice(0, MOST_NAMED).join(', ') + (strangers.length > MOST_NAMED ? ' and others' : '');
  const remarks: [count: number, text: string][] = [
    [waiting, `${waiting} of its titles belong to no item yet. They wait for a file that has them.`],
    [sharedAliases, `SKUs or ids that several of its products share are nobody's alias (${sharedAliases}).`],
    [renamed, `Products with a new id were taken for the stored items that have their SKUs or variants (${renamed}).`],
    [erased, `Rows of users who have been erased were left out, and are counted as duplicates (${erased}).`],
    [
      strangers.length,
      `The catalogue lacks some products of these lines (${strangers.length}): ${named}. Import them to have them recommended.`,
    ],
  ];
  return remarks.flatMap(([count, text]) => (count > 0 ? [text] : []));
}

class Stager {
  private readonly mentioned = new Set<string>();
  private lastOrder: OrderEntry | undefined;

  constructor(
    private readonly file: Recognised,
    private readonly staging: Staging,
    private readonly finder: ItemFinder,
  ) {}

  async stage(batch: CheckedRow[], reject: (row: CheckedRow, rejection: Rejection) => void): Promise<void> {
    await this.finder.prepare(batch);
    let line = 0;
    const onStranger = (): void =>
      this.file.conventions.warnings.add(
        'Rows name products that the catalogue lacks, which were added as new items',
        line,
      );
    for (const row of batch) {
      const { outcome, mention, order } = row;
      line = row.raw.line;
      if (mention?.itemId) this.mention(mention.itemId, mention);
      if (outcome instanceof Rejection) {
        reject(row, outcome);
        if (outcome.intended && order && (order.status ?? 'paid') !== 'paid') this.order(order);
      } else if (outcome.kind !== 'review' && outcome.kind !== 'event') this.staging.add(outcome);
      else {
        const item = this.finder.idOf(outcome.item, this.file.conventions.guesses, onStranger);
        if (item instanceof Rejection) {
          reject(row, item);
          continue;
        }
        this.staging.add(Object.assign(outcome, { item }));
        if (mention) this.mention(item, mention);
        if (order && outcome.kind === 'event' && outcome.type === 'purchase') this.order(order);
      }
    }
    await this.staging.send();
  }

  /** Where each line has a status of its own, one that is cancelled leaves the order to those that are not. */
  private order(order: OrderEntry): void {
    const last = this.lastOrder?.orderId === order.orderId ? this.lastOrder : undefined;
    const status = last?.status === 'paid' ? 'paid' : order.status;
    if (last && last.status === status && last.currency === order.currency && last.updatedAt === order.updatedAt)
      return;
    this.staging.add((this.lastOrder = { ...order, status }));
  }

  private mention(itemId: string, mention: Mention): void {
    if (this.mentioned.has(itemId) || Object.values(mention).every((value) => value === null)) return;
    if (this.mentioned.size >= MOST_MENTIONS_REMEMBERED) this.mentioned.clear();
    this.mentioned.add(detached(itemId));
    this.staging.add({ kind: 'item', role: 'mention', ...mention, itemId });
  }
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
