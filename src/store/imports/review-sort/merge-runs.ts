/** Merges sorted runs of reviews into the rows of one COPY. */
import { CopyBuffer } from '../copy-buffer.js';
import { Field, FIXED_BYTES, NO_KEY, Records } from './review-records.js';
import type { SpillFile } from './spill-file.js';

/** Under what a socket takes at once, so that Postgres has work while the next rows are made. */
const PIECE_BYTES = 1 << 16;

/** Stands at one record of a run, of which it holds a window. */
export class Cursor {
  at = 0;

  /** The first `filled` bytes of `records` are the run's start. The rest is in the file, from `position` to `end`. */
  constructor(
    public records: Records,
    private filled: number,
    private readonly rest?: { file: SpillFile; position: number; end: number },
  ) {}

  get hasRecord(): boolean {
    const left = this.filled - this.at;
    return left >= FIXED_BYTES && left >= this.records.lengthOf(this.at);
  }

  /** Reads on until a whole record is there. False at the run's end. */
  async fill(): Promise<boolean> {
    const { rest } = this;
    while (!this.hasRecord) {
      if (!rest || rest.position === rest.end) return false;
      const old = this.records;
      const needed = this.filled - this.at < FIXED_BYTES ? FIXED_BYTES : old.lengthOf(this.at);
      if (needed > old.bytes.length) this.records = new Records(needed);
      const kept = old.bytes.copy(this.records.bytes, 0, this.at, this.filled);
      const more = this.records.bytes.subarray(kept, kept + rest.end - rest.position);
      await rest.file.read(more, rest.position);
      rest.position += more.length;
      this.filled = kept + more.length;
      this.at = 0;
    }
    return true;
  }
}

const compare = (a: Cursor, b: Cursor): number => a.records.compare(a.at, b.records, b.at);

/** Restores a binary heap whose first entry has changed. */
function sink(heap: Cursor[]): void {
  const cursor = heap[0];
  let at = 0;
  for (let child = 1; child < heap.length; child = 2 * at + 1) {
    if (child + 1 < heap.length && compare(heap[child + 1], heap[child]) < 0) child++;
    if (compare(cursor, heap[child]) < 0) break;
    heap[at] = heap[child];
    at = child;
  }
  heap[at] = cursor;
}

/** Gives the first record of each user and item, where `wanted` has a 1 for the user's number. */
export async function* mergeRuns(cursors: Cursor[], wanted: Uint8Array): AsyncGenerator<Buffer> {
  const heap: Cursor[] = [];
  for (const cursor of cursors) if (await cursor.fill()) heap.push(cursor);
  heap.sort(compare);
  const rows = new CopyBuffer();
  const last = { user: NO_KEY, item: NO_KEY };
  const takeRows = (): void => {
    while (rows.size < PIECE_BYTES) {
      const cursor = heap[0];
      const { records, at } = cursor;
      const user = records.get(at, Field.userKey);
      const item = records.get(at, Field.itemKey);
      const counts = user !== NO_KEY && (user !== last.user || item !== last.item);
      if (counts && wanted[records.get(at, Field.userNumber)] === 1) records.writeRow(at, rows);
      last.user = user;
      last.item = item;
      cursor.at += records.lengthOf(at);
      if (!cursor.hasRecord) return;
      sink(heap);
    }
  };
  while (heap.length > 0) {
    takeRows();
    if (rows.size >= PIECE_BYTES) yield rows.takePart();
    if (!(await heap[0].fill())) {
      heap[0] = heap[heap.length - 1];
      heap.pop();
    }
    if (heap.length > 0) sink(heap);
  }
  yield rows.take();
}
