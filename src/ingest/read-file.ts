/** Reads a recognised file to its end, counts what becomes of its rows, and hands out those that need mending. */
import { detached } from './cells/text.js';
import { checkRows, type CheckedRow, type Watch } from './check-rows.js';
import { FileFault, Rejection } from './faults.js';
import { rejectedRow, type RejectedRow } from './output/rejected-rows.js';
import { quietly, type Recognised } from './recognition/recognise.js';
import { readingOf, type FileReport } from './report.js';
import { reasonOf, warningOf, type Flaw } from './row.js';
import { Tally } from './tally.js';

export interface ImportProgress {
  file: string;
  /** Rows are read and checked first, and then stored in one transaction. */
  phase: 'reading' | 'storing';
  /** How much of the file has been read, from 0 to 1. */
  fraction: number;
  rows: number;
}

export interface ReadHooks extends Pick<Watch, 'signal' | 'bound'> {
  onProgress?(progress: ImportProgress): void;
  onRejected?(rows: RejectedRow[]): Promise<void>;
}

/** Takes a batch in, and gives each row that it does not take a `Rejection` for its outcome. */
export type Taker = (batch: CheckedRow[]) => Promise<void> | void;

export type Counts = Pick<FileReport, 'rows' | 'rejected' | 'leftOut' | 'reasons' | 'leftOutReasons'>;

/** Beyond these, a faulty row is handed out without the rest of its order. */
const MOST_HELD_BACK = 200_000;
const NAMED_LINES = 20;

export async function readFile(file: Recognised, take: Taker, hooks: ReadHooks): Promise<Counts> {
  const { source, options } = file;
  const [reasons, leftOut] = [new Tally(), new Tally()];
  const flawed = new Map<Flaw, { count: number; lines: number[] }>();
  const heldBack: HeldBack = { reasons: new Map(), families: new Set() };
  let [rows, fraction] = [0, 0];
  const onRead = (bytes: number): void => void (fraction = bytes / source.size);

  for await (const batch of checkRows(file, { signal: hooks.signal, bound: hooks.bound, onRead })) {
    await take(batch);
    const rejected: RejectedRow[] = [];
    for (const { raw, outcome, flaws, family, userId } of batch) {
      rows++;
      let reason: string;
      if (outcome instanceof Rejection) {
        (outcome.intended ? leftOut : reasons).add(outcome.reason, raw.line);
        if (outcome.intended) continue;
        if (options.strict)
          throw new FileFault('bad_rows', `${outcome.reason}. Nothing of the file was stored.`, raw.line);
        reason = outcome.reason;
      } else if (flaws) {
        for (const flaw of flaws) {
          const { count = 0, lines = [] } = flawed.get(flaw) ?? {};
          flawed.set(flaw, { count: count + 1, lines: count < NAMED_LINES ? [...lines, raw.line] : lines });
        }
        reason = reasonOf(flaws);
      } else continue;
      if (!hooks.onRejected) continue;
      if (family && heldBack.reasons.size < MOST_HELD_BACK) {
        heldBack.reasons.set(rows, reason);
        heldBack.families.add(detached(family));
      } else rejected.push(rejectedRow(file, raw, reason, 'userId' in outcome ? outcome.userId : userId));
    }
    if (rejected.length > 0) await hooks.onRejected?.(rejected);
    hooks.onProgress?.({ file: source.name, phase: 'reading', fraction, rows });
  }
  if (heldBack.reasons.size > 0) await handOutFamilies(file, heldBack, hooks);
  for (const [flaw, { count, lines }] of flawed) {
    const more = count > lines.length ? ` and ${(count - lines.length).toLocaleString('en-US')} more` : '';
    file.remarks.add(`${warningOf(flaw)} (${count === 1 ? 'line' : 'lines'} ${lines.join(', ')}${more}).`);
  }
  return {
    rows,
    rejected: reasons.total,
    leftOut: leftOut.total,
    reasons: reasons.list(),
    leftOutReasons: leftOut.list(),
  };
}

/** By a row's place in the file, why it is faulty; and the orders or products of those rows. */
interface HeldBack {
  reasons: Map<number, string>;
  families: Set<string>;
}

/** A file's lines replace all of an order's, and its variants all of a product's. So a mended row must come with the others. */
async function handOutFamilies(file: Recognised, { reasons, families }: HeldBack, hooks: ReadHooks): Promise<void> {
  const quiet = { ...file, conventions: quietly(file.conventions) };
  const sound = `this row is sound, and belongs to the ${file.layout.kind === 'items' ? 'product' : 'order'} of one that is not`;
  let place = 0;
  for await (const batch of checkRows(quiet, { signal: hooks.signal, namesUsers: true })) {
    const rows = batch.flatMap(({ raw, family, userId }) => {
      const reason = reasons.get(++place) ?? (family && families.has(family) ? sound : undefined);
      return reason === undefined ? [] : rejectedRow(file, raw, reason, userId);
    });
    if (rows.length > 0) await hooks.onRejected?.(rows);
  }
}

/** A file none of whose rows is sound has been read wrongly. */
export function refuseAllFaulty(file: Recognised, { rows, rejected, leftOut, reasons }: Counts): void {
  if (rejected === 0 || rejected + leftOut < rows) return;
  const [{ reason, firstLine }] = reasons;
  const columns = Object.entries(readingOf(file).columns).map((pair) => pair.join('='));
  const reading = `It was read as ${file.layout.name}, with ${columns.join(', ')}; --map names other columns.`;
  throw new FileFault('bad_rows', `${reason}. No row of the file can be imported. ${reading}`, firstLine);
}
