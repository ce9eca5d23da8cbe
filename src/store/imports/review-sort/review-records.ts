/** A staged review as bytes: fixed fields, then its title and its text. */
import type { CopyBuffer } from '../copy-buffer.js';
import type { ReviewEntry } from '../entries.js';

/** Where each field starts. `place` is the row's order in its file. */
export const Field = {
  userNumber: 0,
  itemNumber: 4,
  userKey: 8,
  itemKey: 12,
  time: 16,
  place: 24,
  rating: 28,
  helpfulVotes: 32,
  totalVotes: 36,
  titleBytes: 40,
  textBytes: 44,
  verified: 48,
} as const;
export const FIXED_BYTES = 49;

/** No row of the shop has this key. */
export const NO_KEY = 0;
/** No count is negative. */
const NULL = -1;

const orNull = (value: number): number | null => (value === NULL ? null : value);

/** Records, one behind the other. Each is known by the byte at which it starts. */
export class Records {
  readonly bytes: Buffer;
  private readonly view: DataView;

  constructor(size: number) {
    this.bytes = Buffer.allocUnsafeSlow(size);
    this.view = new DataView(this.bytes.buffer);
  }

  /** At least the length of its record. */
  static roomFor({ title, text }: ReviewEntry): number {
    return FIXED_BYTES + 3 * ((title?.length ?? 0) + (text?.length ?? 0));
  }

  /** Gives the record's end. */
  write(at: number, review: ReviewEntry, userNumber: number, itemNumber: number, place: number): number {
    const { title = null, text = null, verified = null } = review;
    const titleBytes = title === null ? 0 : this.bytes.write(title, at + FIXED_BYTES);
    const textBytes = text === null ? 0 : this.bytes.write(text, at + FIXED_BYTES + titleBytes);
    this.set(at, Field.userNumber, userNumber);
    this.set(at, Field.itemNumber, itemNumber);
    this.set(at, Field.place, place);
    this.set(at, Field.helpfulVotes, review.helpfulVotes ?? NULL);
    this.set(at, Field.totalVotes, review.totalVotes ?? NULL);
    this.set(at, Field.titleBytes, title === null ? NULL : titleBytes);
    this.set(at, Field.textBytes, text === null ? NULL : textBytes);
    this.view.setFloat64(at + Field.time, review.time ?? -Infinity, true);
    this.view.setFloat32(at + Field.rating, review.rating, true);
    this.view.setInt8(at + Field.verified, verified === null ? NULL : Number(verified));
    return at + FIXED_BYTES + titleBytes + textBytes;
  }

  get(at: number, field: number): number {
    return this.view.getInt32(at + field, true);
  }

  set(at: number, field: number, value: number): void {
    this.view.setInt32(at + field, value, true);
  }

  /** An unknown time is before every known one. */
  timeOf(at: number): number {
    return this.view.getFloat64(at + Field.time, true);
  }

  lengthOf(at: number): number {
    return FIXED_BYTES + Math.max(0, this.get(at, Field.titleBytes)) + Math.max(0, this.get(at, Field.textBytes));
  }

  /** By user, then by item. Of one pair the review that counts comes first: the latest, and on a tie the last row. */
  compare(at: number, other: Records, otherAt: number): number {
    return (
      this.get(at, Field.userKey) - other.get(otherAt, Field.userKey) ||
      this.get(at, Field.itemKey) - other.get(otherAt, Field.itemKey) ||
      other.timeOf(otherAt) - this.timeOf(at) ||
      other.get(otherAt, Field.place) - this.get(at, Field.place)
    );
  }

  /** Lays the records at `starts` one behind the other. */
  copyInto(target: Records, starts: Int32Array): void {
    for (let nth = 0, to = 0; nth < starts.length; nth++) {
      const at = starts[nth];
      const length = this.lengthOf(at);
      if (length > FIXED_BYTES) this.bytes.copy(target.bytes, to, at, at + length);
      else {
        // For so few bytes, a call to copy them costs more than a loop.
        for (let field = 0; field < Field.verified; field += 4) target.set(to, field, this.get(at, field));
        target.bytes[to + Field.verified] = this.bytes[at + Field.verified];
      }
      to += length;
    }
  }

  /** As the two keys and `REVIEW_VALUES`. */
  writeRow(at: number, rows: CopyBuffer): void {
    const time = this.timeOf(at);
    const verified = this.view.getInt8(at + Field.verified);
    const titleBytes = this.get(at, Field.titleBytes);
    rows
      .row(9)
      .integer(this.get(at, Field.userKey))
      .integer(this.get(at, Field.itemKey))
      .time(time === -Infinity ? null : time)
      .real(this.view.getFloat32(at + Field.rating, true))
      .integer(orNull(this.get(at, Field.helpfulVotes)))
      .integer(orNull(this.get(at, Field.totalVotes)))
      .boolean(verified === NULL ? null : verified === 1)
      .encoded(this.bytes, at + FIXED_BYTES, orNull(titleBytes))
      .encoded(this.bytes, at + FIXED_BYTES + Math.max(0, titleBytes), orNull(this.get(at, Field.textBytes)));
  }
}
