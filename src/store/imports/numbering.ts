import type { CopyBuffer } from './copy-buffer.js';

/** Together about 100 MB. Taking that much at once would make a server collect all its garbage for each small file. */
const FIRST_BYTES = 2 ** 14;
const MOST_BYTES = 64 * 2 ** 20;
const MOST_IDS = 3_000_000;
/** An id's number and its length, before its bytes. */
const HEAD_BYTES = 6;
const FNV_BASIS = 0x811c9dc5 | 0;
const FNV_PRIME = 0x01000193;

/**
 * Numbers a file's ids, so that Postgres joins and sorts integers. To keep memory flat it forgets all it knows now
 * and then. An id then gets a second number, and the merge maps both to one key.
 *
 * It is a hash table with linear probing, in typed arrays: a Map of millions of strings takes three times the memory,
 * and keeps the garbage collector busy.
 */
export class Numbering {
  private entries = new DataView(new ArrayBuffer(0));
  private end = 0;
  /** Pairs of an id's hash and the place of its bytes in `entries`, which is 0 in a free slot. */
  private slots = new Int32Array(2 * 1024);
  private remembered = 0;
  private next = 0;
  private lastId: string | undefined;
  private lastNumber = 0;

  /** Each new number goes into `rows`, with its id. */
  constructor(
    private readonly rows: CopyBuffer,
    private readonly mostBytes = MOST_BYTES,
  ) {}

  /** How many numbers it has given. */
  get count(): number {
    return this.next;
  }

  numberOf(id: string): number {
    // Most files are grouped by user or by item.
    if (id !== this.lastId) {
      this.lastId = id;
      this.lastNumber = this.findOrAdd(id);
    }
    return this.lastNumber;
  }

  private findOrAdd(id: string): number {
    this.makeRoom(HEAD_BYTES + 3 * id.length);
    const { entries, slots } = this;
    // The id is written behind the last entry, and stays there only if it is new.
    const start = this.end + HEAD_BYTES;
    let end = start;
    let hash = FNV_BASIS;
    for (let at = 0; at < id.length; at++) {
      const code = id.charCodeAt(at);
      hash = Math.imul(hash ^ code, FNV_PRIME);
      entries.setUint8(end++, Math.min(code, 0xff));
      if (code < 0xff) continue;
      entries.setUint16(end, code);
      end += 2;
    }
    entries.setUint16(start - 2, end - start);

    let slot = firstSlot(slots, hash);
    for (; slots[slot + 1] !== 0; slot = nextSlot(slots, slot)) {
      const other = slots[slot + 1];
      if (slots[slot] === hash && this.isSame(start, end, other)) return entries.getInt32(other - HEAD_BYTES);
    }
    entries.setInt32(this.end, this.next);
    this.end = end;
    slots[slot] = hash;
    slots[slot + 1] = start;
    if (++this.remembered > 0.75 * (slots.length / 2)) this.grow();
    this.rows.row(2).integer(this.next).text(id);
    return this.next++;
  }

  private makeRoom(bytes: number): void {
    if (this.remembered === MOST_IDS || this.end + bytes > this.mostBytes) {
      this.slots.fill(0);
      this.end = this.remembered = 0;
    }
    const { buffer, byteLength } = this.entries;
    if (this.end + bytes <= byteLength) return;
    const larger = new Uint8Array(Math.min(this.mostBytes, Math.max(FIRST_BYTES, 8 * byteLength, this.end + bytes)));
    larger.set(new Uint8Array(buffer, 0, this.end));
    this.entries = new DataView(larger.buffer);
  }

  /** Compares the lengths first. */
  private isSame(start: number, end: number, other: number): boolean {
    for (let at = -2; start + at < end; at++) {
      if (this.entries.getUint8(start + at) !== this.entries.getUint8(other + at)) return false;
    }
    return true;
  }

  private grow(): void {
    const old = this.slots;
    const slots = (this.slots = new Int32Array(2 * old.length));
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = firstSlot(slots, old[from]);
      while (slots[slot + 1] !== 0) slot = nextSlot(slots, slot);
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
  }
}

/** FNV mixes its high bits best. */
function firstSlot(slots: Int32Array, hash: number): number {
  return ((hash ^ (hash >>> 15)) << 1) & (slots.length - 1);
}

function nextSlot(slots: Int32Array, slot: number): number {
  return (slot + 2) & (slots.length - 1);
}
