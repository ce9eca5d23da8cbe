/**
 * One model's embeddings, by the hash of their sentences, in a file that grows at its end: an interrupted run keeps what
 * it has done. A record is the key, the width (16 bits) and the vector, and then a checksum of those.
 */
import { createHash } from 'node:crypto';
import {
  appendFileSync,
  closeSync,
  existsSync,
  mkdirSync,
  openSync,
  readSync,
  renameSync,
  rmSync,
  statSync,
  truncateSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { crc32 } from 'node:zlib';

const KEY_BYTES = 16;
const HEAD_BYTES = KEY_BYTES + 2;
const CHECKSUM_BYTES = 4;
const RECORDS_PER_WRITE = 4096;

export type Entry = [key: string, vector: Int8Array];

export function keyOf(sentence: string): string {
  return createHash('sha256').update(sentence).digest().toString('hex', 0, KEY_BYTES);
}

function recordOf([key, vector]: Entry): Buffer {
  const end = HEAD_BYTES + vector.length;
  const record = Buffer.alloc(end + CHECKSUM_BYTES);
  record.write(key, 'hex');
  record.writeUInt16LE(vector.length, KEY_BYTES);
  record.set(vector, HEAD_BYTES);
  record.writeUInt32LE(crc32(record.subarray(0, end)), end);
  return record;
}

/** Ends at the first record that is cut short or damaged. */
function* entriesIn(file: string): Generator<Entry> {
  const handle = openSync(file, 'r');
  try {
    for (const head = Buffer.alloc(HEAD_BYTES); readSync(handle, head) === HEAD_BYTES;) {
      const width = head.readUInt16LE(KEY_BYTES);
      const rest = Buffer.alloc(width + CHECKSUM_BYTES);
      readSync(handle, rest);
      if (rest.readUInt32LE(width) !== crc32(rest.subarray(0, width), crc32(head))) return;
      yield [head.toString('hex', 0, KEY_BYTES), new Int8Array(rest.buffer, rest.byteOffset, width)];
    }
  } finally {
    closeSync(handle);
  }
}

export function addToCache(file: string, entries: Entry[]): void {
  mkdirSync(dirname(file), { recursive: true });
  appendFileSync(file, Buffer.concat(entries.map(recordOf)));
}

/** Hands over the `wanted` entries, and cuts off a damaged end. Once most entries are not wanted, those are dropped. */
export function readCache(file: string, wanted: (key: string) => boolean, take: (entry: Entry) => void): void {
  if (!existsSync(file)) return;
  let [bytes, balance] = [0, 0];
  for (const entry of entriesIn(file)) {
    bytes += HEAD_BYTES + entry[1].length + CHECKSUM_BYTES;
    if (wanted(entry[0])) take(entry);
    balance += wanted(entry[0]) ? 1 : -1;
  }
  if (bytes < statSync(file).size) truncateSync(file, bytes);
  if (balance < 0) keepOnly(file, wanted);
}

function keepOnly(file: string, wanted: (key: string) => boolean): void {
  const draft = `${file}.draft`;
  rmSync(draft, { force: true });
  const batch: Entry[] = [];
  for (const entry of entriesIn(file)) {
    if (wanted(entry[0])) batch.push(entry);
    if (batch.length === RECORDS_PER_WRITE) addToCache(draft, batch.splice(0));
  }
  addToCache(draft, batch);
  renameSync(draft, file);
}
