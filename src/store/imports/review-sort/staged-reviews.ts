/**
 * A file's reviews, until they are stored. They are sorted here, by an external merge sort, and not in Postgres: rows
 * that come with their keys, in order and once each can be stored by COPY, in half the time of a join, a sort and an
 * INSERT.
 */
import type { ReviewEntry } from '../entries.js';
import { Cursor, mergeRuns } from './merge-runs.js';
import { Field, FIXED_BYTES, NO_KEY, Records } from './review-records.js';
import { sortRun } from './sort-run.js';
import { SpillFile } from './spill-file.js';

/** What is sorted at once: 340,000 reviews without text. A file with no more than that stays in memory. */
const RUN_BYTES = 16 * 2 ** 20;
const FIRST_BYTES = 1 << 12;

/** For each of a file's numbers, the key of its user or item, or `NO_KEY`. */
export interface Keys {
  users: Int32Array;
  items: Int32Array;
}

export class StagedReviews {
  /** Reviews of erased users that have been left out. */
  erased = 0;
  /** By a user's number: up to when their reviews are left out. */
  private readonly erasedUntil = new Map<number, number>();
  private readonly file = new SpillFile();
  /** Where each run starts in the file, and where the last one ends. */
  private readonly bounds = [0];
  /** The run at hand, which is `end` bytes long. */
  private records = new Records(FIRST_BYTES);
  private end = 0;

  constructor(private readonly runBytes = RUN_BYTES) {}

  add(review: ReviewEntry, userNumber: number, itemNumber: number, place: number): void {
    const needed = this.end + Records.roomFor(review);
    if (needed > this.records.bytes.length) {
      const larger = new Records(Math.max(needed, 4 * this.records.bytes.length));
      this.records.bytes.copy(larger.bytes, 0, 0, this.end);
      this.records = larger;
    }
    this.end = this.records.write(this.end, review, userNumber, itemNumber, place);
  }

  /** Moves the run at hand to the file if it is full, or if it is the `last` of several. */
  async spill(last: boolean): Promise<void> {
    if (this.end < (last && this.isSpilled ? 1 : this.runBytes)) return;
    const start = this.bounds[this.bounds.length - 1];
    await this.file.write(this.records.bytes.subarray(0, this.end), start);
    this.bounds.push(start + this.end);
    this.end = 0;
  }

  /**
   * Leaves out each user's reviews up to a time, and those without one; with NaN for a time, none. Gives those of the
   * users who have no review left.
   */
  async leaveOut(until: Map<number, number>): Promise<number[]> {
    if (until.size === 0) return [];
    const bereft = new Set(until.keys());
    await this.eachRun((length) => {
      const { records } = this;
      for (let at = 0; at < length; at += records.lengthOf(at)) {
        const user = records.get(at, Field.userNumber);
        if (!until.has(user) || this.isErased(at, this.erasedUntil)) continue;
        if (this.isErased(at, until)) this.erased++;
        else bereft.delete(user);
      }
    });
    for (const [user, time] of until) if (!Number.isNaN(time)) this.erasedUntil.set(user, time);
    return [...bereft];
  }

  /** Sorts each run in its place. The numbers are kept, so it can be done again with other keys. */
  async sort(keys: Keys, afterRun: () => Promise<unknown>): Promise<void> {
    let sorted = new Records(this.records.bytes.length);
    await this.eachRun(async (length, start) => {
      this.records.copyInto(sorted, sortRun(this.records, this.giveKeys(length, keys)));
      [this.records, sorted] = [sorted, this.records];
      if (this.isSpilled) await this.file.write(this.records.bytes.subarray(0, length), start);
      await afterRun();
    });
  }

  /** After `sort`: a COPY stream with one review a user and item, where `wanted` has a 1 for the user's number. */
  latest(wanted: Uint8Array): AsyncIterable<Buffer> {
    if (!this.isSpilled) return mergeRuns([new Cursor(this.records, this.end)], wanted);
    const { file, bounds } = this;
    const window = Math.ceil(this.runBytes / Math.min(1024, bounds.length));
    const cursors = bounds
      .slice(1)
      .map((end, run) => new Cursor(new Records(window), 0, { file, position: bounds[run], end }));
    return mergeRuns(cursors, wanted);
  }

  close(): Promise<void> {
    return this.file.close();
  }

  private get isSpilled(): boolean {
    return this.bounds.length > 1;
  }

  private isErased(at: number, until: Map<number, number>): boolean {
    return this.records.timeOf(at) <= (until.get(this.records.get(at, Field.userNumber)) ?? NaN);
  }

  /** Makes each run the one at hand in turn. */
  private async eachRun(visit: (length: number, start: number) => Promise<void> | void): Promise<void> {
    if (!this.isSpilled) return visit(this.end, 0);
    for (const [run, start] of this.bounds.slice(0, -1).entries()) {
      const length = this.bounds[run + 1] - start;
      await this.file.read(this.records.bytes.subarray(0, length), start);
      await visit(length, start);
    }
  }

  /** Gives the start of each record. */
  private giveKeys(length: number, { users, items }: Keys): Int32Array {
    const { records, erasedUntil } = this;
    const starts = new Int32Array(Math.floor(length / FIXED_BYTES));
    let count = 0;
    for (let at = 0; at < length; at += records.lengthOf(at)) {
      const item = items[records.get(at, Field.itemNumber)];
      const isOut = item === NO_KEY || (erasedUntil.size > 0 && this.isErased(at, erasedUntil));
      records.set(at, Field.userKey, isOut ? NO_KEY : users[records.get(at, Field.userNumber)]);
      records.set(at, Field.itemKey, item);
      starts[count++] = at;
    }
    return starts.subarray(0, count);
  }
}
