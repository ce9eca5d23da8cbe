/** Runs a batch and writes its rows, with progress. */
import { aboutNoItem, parseFilter } from '../../catalogue/filters/parse.js';
import { pipeline } from 'node:stream/promises';
import { ShopError } from '../../domain.js';
import { writeRows } from '../../ingest/output/csv-output.js';
import { kindOf } from '../../lists/kinds/index.js';
import type { Row } from '../../lists/placements/placement.js';
import type { Database } from '../../store/connection/database.js';
import { readStoredSettings } from '../../store/settings.js';
import { type Batch, openBatch } from '../../training/batch/batch.js';
import { type BatchPart, type BatchRequest, columnsOf, type OutputRow } from '../../training/batch/rows.js';
import { formatCount, printable, printNote, printResult } from '../output.js';
import { startProgress } from '../progress.js';
import { listSettings } from '../../settings/lists.js';
import { readTrainingSettings } from '../../training/variables.js';
import { withDatabase } from '../with-database.js';
import type { OpenSubjects } from './asked.js';
import type { OutputFlags } from './flags.js';

type RowsRequest = Exclude<BatchRequest, { kind: 'mailing' }>;

const UNITS = { recommend: 'users', similar: 'items', predict: 'pairs' };
const UNKNOWN_NAMED = 5;

/** Why a placement can give a batch nothing. */
function lackOf({ kind }: BatchRequest, { list, about, show }: Row): string | undefined {
  const { needs } = kindOf(list);
  if (show === false) return 'is switched off';
  if (needs === 'cart') return 'needs a cart';
  if (kind === 'similar') return about && 'is about an item of a user: use `recommend`';
  return needs === 'item' && !about ? 'needs an item: use `similar`, or give the placement an `about`' : undefined;
}

export async function openCommandBatch(
  db: Database,
  request: BatchRequest,
  threads = readTrainingSettings().threads,
): Promise<Batch> {
  const settings = listSettings.read(process.env, await readStoredSettings(db));
  const batch = await openBatch(db, request, { ...settings, threads }, (version, error) =>
    printNote(`warning: Version ${version} is passed over. ${error.message}`),
  );
  if (batch.modelVersion === null) printNote('warning: There is no model yet: run `alsobought train`.');
  return batch;
}

export async function writeBatch(request: RowsRequest, openSubjects: OpenSubjects, flags: OutputFlags): Promise<void> {
  const aboutAt =
    request.kind === 'predict' || request.options.filter === undefined
      ? null
      : parseFilter(request.options.filter).aboutAt;
  if (aboutAt !== null && request.kind === 'recommend') throw aboutNoItem(aboutAt);
  const out = flags.out === '-' ? undefined : flags.out;
  const columns = columnsOf(request);
  const tally = new Tally(request);

  const modelVersion = await withDatabase(async (db, signal) => {
    const { asked, total } = await openSubjects(db);
    const batch = await openCommandBatch(db, request, flags.threads);
    const lack = lackOf(request, batch.row);
    if (lack) printNote(`warning: Every list is empty, since the placement ${lack}.`);
    const parts = batch.run(asked);
    try {
      // Taken before any output, so that a file that cannot be read prints no header.
      const first = await parts.next();
      // A bar would be torn by rows on the same terminal.
      const rows = tally.count(
        first.done ? [] : [first.value],
        parts,
        total,
        out !== undefined || !process.stdout.isTTY,
      );
      if (flags.json && out === undefined)
        await pipeline(jsonArray(columns, rows), process.stdout, { signal, end: false });
      else await writeRows(out, columns, rows, { signal, format: flags.format });
    } finally {
      await parts.return(undefined);
    }
    return batch.modelVersion;
  });

  tally.warn();
  if (out === undefined) return;
  const summary = { file: out, rows: tally.rows, [UNITS[request.kind]]: tally.answered, modelVersion };
  printResult(summary, flags, () => `Wrote ${formatCount(tally.rows)} rows to ${printable(out)}.`);
}

class Tally {
  rows = 0;
  private asked = 0;
  private unknown = 0;
  private unrated = 0;
  private readonly someUnknown: string[] = [];

  constructor(private readonly request: RowsRequest) {}

  get answered(): number {
    return this.asked - this.unknown;
  }

  async *count(
    first: BatchPart[],
    rest: AsyncIterable<BatchPart>,
    total: number | null,
    showProgress: boolean,
  ): AsyncGenerator<OutputRow[]> {
    const progress = startProgress();
    try {
      for (const part of first) yield this.add(part);
      for await (const part of rest) {
        yield this.add(part);
        const done = `(${formatCount(this.asked)} ${UNITS[this.request.kind]})`;
        if (showProgress) progress.update('Writing', total ? Math.min(1, this.asked / total) : null, done);
      }
    } finally {
      progress.stop();
    }
    if (this.unknown > 0 && this.answered === 0) throw new ShopError('item_not_found', this.unknownItems());
  }

  warn(): void {
    if (this.unknown > 0) printNote(`warning: ${printable(this.unknownItems())}`);
    if (this.unrated > 0) printNote('warning: The predictions are empty, since no model has learned from ratings.');
  }

  private add({ rows, asked, unknown }: BatchPart): OutputRow[] {
    this.rows += rows.length;
    this.asked += asked;
    this.unknown += unknown.length;
    this.someUnknown.push(...unknown.slice(0, UNKNOWN_NAMED - this.someUnknown.length));
    if (this.request.kind === 'predict') this.unrated += rows.filter((row) => row[2] === null).length;
    return rows;
  }

  private unknownItems(): string {
    const named = this.someUnknown.map((id) => JSON.stringify(id)).join(', ');
    const others = this.unknown - this.someUnknown.length;
    return `The catalogue has no item ${named}${others > 0 ? `, nor ${formatCount(others)} more of those asked for` : ''}.`;
  }
}

async function* jsonArray(columns: string[], batches: AsyncIterable<OutputRow[]>): AsyncGenerator<string> {
  let opening = '[';
  for await (const rows of batches) {
    if (rows.length === 0) continue;
    const objects = rows.map((row) => JSON.stringify(Object.fromEntries(columns.map((name, at) => [name, row[at]]))));
    yield `${opening}\n${objects.join(',\n')}`;
    opening = ',';
  }
  yield opening === '[' ? '[]\n' : '\n]\n';
}
