import type { CopyBuffer } from './copy-buffer.js';

/** About 100 MB. */
const MOST_REMEMBERED_BYTES = 100_000_000;
const BYTES_AN_ENTRY = 64;

/**
 * Numbers a file's ids, so that Postgres joins and sorts integers. To keep memory flat it forgets all it knows now
 * and then. An id then gets a second number, and the merge maps both to one key.
 */
export class Numbering {
  private readonly numbers = new Map<string, number>();
  private rememberedBytes = 0;
  private next = 0;
  private lastId: string | undefined;
  private lastNumber = 0;

  /** Each new number goes into `rows`, with its id. */
  constructor(
    private readonly rows: CopyBuffer,
    private readonly mostBytes = MOST_REMEMBERED_BYTES,
  ) {}

  numberOf(id: string): number {
    // Most files are grouped by user or by item.
    if (id !== this.lastId) {
      this.lastId = id;
      this.lastNumber = this.numbers.get(id) ?? this.add(id);
    }
    return this.lastNumber;
  }

  private add(id: string): number {
    if (this.rememberedBytes > this.mostBytes) {
      this.numbers.clear();
      this.rememberedBytes = 0;
    }
    this.rememberedBytes += BYTES_AN_ENTRY + id.length;
    this.numbers.set(detached(id), this.next);
    this.rows.row(2).integer(this.next).text(id);
    return this.next++;
  }
}

/** V8 keeps a substring of 13 characters or more as a view, which would hold its whole piece of the file in memory. */
export function detached(text: string): string {
  return text.length < 13 ? text : Buffer.from(text).toString();
}
