/** Cursors carry all their state, so that any server can go on from one, whichever model it serves. */
import { crc32 } from 'node:zlib';
import type { z } from 'zod';
import { InvalidField, type ItemKey } from '../domain.js';

const CHECKSUM_BYTES = 4;
/** Seven bits to a byte. */
const MAX_KEY_BYTES = 5;

function badCursor(): InvalidField {
  return new InvalidField('cursor', 'must be a nextCursor that this route gave, unchanged');
}

/** The checksum tells a cursor that was cut short, or belongs elsewhere, from a sound one. It hides nothing. */
function seal(kind: string, content: Uint8Array): string {
  const bytes = Buffer.allocUnsafe(CHECKSUM_BYTES + content.length);
  bytes.writeUInt32BE(crc32(content, crc32(kind)));
  bytes.set(content, CHECKSUM_BYTES);
  return bytes.toString('base64url');
}

function unseal(kind: string, cursor: string): Buffer {
  const bytes = Buffer.from(cursor, 'base64url');
  const content = bytes.subarray(CHECKSUM_BYTES);
  if (content.length === 0 || bytes.readUInt32BE() !== crc32(content, crc32(kind))) throw badCursor();
  return content;
}

/** The items served so far, as the gaps between their sorted keys in LEB128: two bytes an item, in most shops. */
export function encodeServed(served: ItemKey[]): string {
  const bytes = Buffer.allocUnsafe(served.length * MAX_KEY_BYTES);
  let length = 0;
  let previous = 0;
  for (const key of served.toSorted((a, b) => a - b)) {
    let gap = key - previous;
    for (; gap >= 0x80; gap >>>= 7) bytes[length++] = gap | 0x80;
    bytes[length++] = gap;
    previous = key;
  }
  return seal('list', bytes.subarray(0, length));
}

/** A cursor holds fewer than `depth` items. */
export function decodeServed(cursor: string, depth: number): ItemKey[] {
  const served: ItemKey[] = [];
  let key = 0;
  let shift = 0;
  for (const byte of unseal('list', cursor)) {
    key += (byte & 0x7f) * 2 ** shift;
    shift = byte & 0x80 ? shift + 7 : 0;
    if (shift === 0) served.push(key);
    if (key >= 2 ** 31 || shift >= 7 * MAX_KEY_BYTES || served.length >= depth) throw badCursor();
  }
  return served;
}

/** A place in a sorted table. */
export function encodePlace(place: unknown): string {
  return seal('place', Buffer.from(JSON.stringify(place)));
}

export function decodePlace<Place>(cursor: string | undefined, schema: z.ZodType<Place>): Place | undefined {
  if (cursor === undefined) return undefined;
  const json = unseal('place', cursor).toString();
  try {
    return schema.parse(JSON.parse(json));
  } catch {
    throw badCursor();
  }
}
