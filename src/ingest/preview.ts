/** Says how files would be read and what they would change, and stores nothing. Without a database, it cannot look products up. */
import type { Database } from '../store/connection/database.js';
import { foresee, type Effects } from '../store/imports/foresee.js';
import { countAbsentItems } from '../store/imports/retire.js';
import { ImportSession } from '../store/imports/session.js';
import { storable, textOf } from './cells/text.js';
import type { CheckedRow } from './check-rows.js';
import { faultOf, FileFault, Rejection, type Question } from './faults.js';
import { NONE } from './item-finder.js';
import { FEE } from './layouts/drafts.js';
import type { Draft } from './layouts/layout.js';
import { askAbout, findMendedFile, nameStrangers, whileStaged } from './load-file.js';
import type { ImportOptions } from './options.js';
import { readFile, refuseAllFaulty, type Counts, type ReadHooks } from './read-file.js';
import { Scratch } from './read/scratch.js';
import type { Input } from './read/sources.js';
import type { Table } from './read/table.js';
import { findFiles, inTurn, refuseUnrecognised, type Unrecognised } from './recognition/find-files.js';
import type { Recognised } from './recognition/recognise.js';
import { readingOf, type FileReport, type ImportReport } from './report.js';

const FIRST_ROWS = 5;
const EXAMPLES = 3;
const MOST_HEADERS = 300;
const NO_ROWS: Counts = { rows: 0, rejected: 0, leftOut: 0, reasons: [], leftOutReasons: [] };

/** What a preview has of any file, be it readable or not. */
interface Looked {
  file: string;
  /** Each column, with the field that it is read as and its first values. */
  headers: { name: string; field: string | null; examples: string[] }[];
  questions: Question[];
  /** Why it cannot be imported as it is. */
  problem: { code: string; reason: string } | null;
}

export interface Preview extends FileReport, Looked {
  /** As they would be stored. */
  firstRows: Record<string, unknown>[];
  /** Only its start was read, and the counts are of that. */
  isPartial: boolean;
  /** Null without a database. */
  effects: Effects | null;
}

export interface Previews extends ImportReport {
  files: Preview[];
  unreadable: Looked[];
  questions: (Question & { file: string })[];
}

export interface PreviewHooks extends Omit<ReadHooks, 'bound'> {
  db?: Pick<Database, 'connection'>;
  bound?: { rows: number; bytes: number };
}

export async function previewFiles(inputs: Input[], given: ImportOptions, hooks: PreviewHooks = {}): Promise<Previews> {
  const session = hooks.db && (await ImportSession.open(hooks.db, hooks.signal));
  const scratch = new Scratch(hooks.signal);
  try {
    const found = await findFiles(inputs, given, scratch, session);
    if (found.unrecognised.length === 0) refuseUnrecognised(found, given);
    const files: Preview[] = [];
    const hasCatalogue = found.files.some(({ layout }) => layout.kind === 'items');
    for (const file of inTurn(found.files))
      files[found.files.indexOf(file)] = await preview(file, hooks, session, hasCatalogue);
    const unreadable = found.unrecognised.map(lookAt);
    const questions = [...files, ...unreadable].flatMap(({ file, questions }) =>
      questions.map((each) => ({ file, ...each })),
    );
    const isWhole =
      unreadable.length === 0 &&
      files.every(({ kind, isPartial, problem }) => kind !== 'items' || !(isPartial || problem));
    const retired = given.replace && session && isWhole ? (await countAbsentItems(session)).absent : undefined;
    return { files, unreadable, questions, skipped: found.skipped, retired };
  } finally {
    await session?.close();
    await scratch.remove();
  }
}

function headersOf({ names, sample }: Table, places = new Map<string, number>()): Looked['headers'] {
  const fields = new Map([...places].map(([field, place]) => [place, field]));
  return names.slice(0, MOST_HEADERS).map((name, place) => {
    const cells = sample.map(({ cells, fault }) => (fault ? '' : storable(textOf(cells[place], ', ').slice(0, 80))));
    const examples = [...new Set(cells)].filter(Boolean).slice(0, EXAMPLES);
    return { name: storable(name.slice(0, 200)), field: fields.get(place) ?? null, examples };
  });
}

const problemOf = (fault: FileFault, file: string): Looked['problem'] => ({
  code: fault.code,
  reason: fault.in(file).message,
});

function lookAt({ name, fault, opened }: Unrecognised): Looked {
  const questions = fault.question ? [fault.question] : [];
  return { file: name, headers: opened ? headersOf(opened.table) : [], questions, problem: problemOf(fault, name) };
}

async function preview(
  file: Recognised,
  hooks: PreviewHooks,
  session: ImportSession | undefined,
  hasCatalogue: boolean,
): Promise<Preview> {
  const { source, table, conventions, questions } = file;
  const firstRows: Preview['firstRows'] = [];
  const seen: Pick<Preview, 'isPartial' | 'effects'> & { counts: Counts } = {
    counts: NO_ROWS,
    isPartial: false,
    effects: null,
  };
  const bound = hooks.bound && { ...hooks.bound, onReached: () => void (seen.isPartial = true) };
  function onBatch(batch: CheckedRow[]): void {
    for (const row of batch) {
      // The catalogue beside it is not stored yet, and may well have the product.
      if (hasCatalogue && row.outcome === NONE && row.draft) row.outcome = row.draft;
      row.outcome = withoutFee(row.outcome, file);
      if (!(row.outcome instanceof Rejection) && firstRows.length < FIRST_ROWS) firstRows.push(shown(row.outcome));
    }
  }
  let fault = questions.length > 0 ? faultOf(questions[0]) : undefined;
  try {
    if (!session) seen.counts = await readFile(file, onBatch, { ...hooks, bound });
    else {
      await whileStaged(session, file, { ...hooks, bound, onBatch }, async (staging, counts, strangers) => {
        nameStrangers(file, strangers);
        Object.assign(seen, { counts, effects: await foresee(session) });
        const earlier = seen.isPartial ? undefined : await findMendedFile(staging, file);
        if (earlier && file.options.earlier)
          file.remarks.add(`It replaces ${earlier.purchases} purchases of ${earlier.name}.`);
        else if (earlier) questions.push(askAbout(earlier));
      });
    }
    refuseAllFaulty(file, seen.counts);
  } catch (error) {
    if (!(error instanceof FileFault)) throw error;
    if (error.question) questions.push(error.question);
    fault = error;
  }
  const { counts, isPartial, effects } = seen;
  return {
    ...readingOf(file),
    ...counts,
    imported: 0,
    duplicates: 0,
    headers: headersOf(table, conventions.places),
    firstRows,
    isPartial,
    effects,
    questions,
    problem: fault ? problemOf(fault, source.name) : null,
  };
}

/** Without a catalogue to look in, a line that is named like a fee is one. */
function withoutFee(outcome: Draft | Rejection, { conventions }: Recognised): Draft | Rejection {
  const name = 'item' in outcome && typeof outcome.item === 'object' ? outcome.item.feeName : undefined;
  if (name === undefined) return outcome;
  conventions.guesses.countFee(name, true);
  return FEE;
}

function shown(draft: Draft): Record<string, unknown> {
  const fields: Record<string, unknown> = {
    ...draft,
    aliases: null,
    listPrice: ('listPrice' in draft && draft.listPrice) || null,
  };
  if (draft.kind === 'review' || draft.kind === 'event') {
    const { item } = draft;
    fields.item = typeof item === 'string' ? item : (item.newId ?? item.aliases[0].text);
  }
  for (const field of ['time', 'createdAt', 'updatedAt']) {
    const time = fields[field];
    if (typeof time === 'number') fields[field] = new Date(time).toISOString();
  }
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== null && value !== undefined));
}
