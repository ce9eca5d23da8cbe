/**
 * A list's id says what to credit, when it was served and which items the list held, under a signature. So nothing is stored about a single
 * list, and any server can tell a true click from a made-up one.
 */
import { randomBytes, timingSafeEqual } from 'node:crypto';
import { MAX_ID_LENGTH, type ItemKey } from '../domain.js';
import { CREDITABLE, creditOf, type Credit } from '../store/activity/attribution.js';
import { decodeServed, encodeServed } from '../lists/cursor.js';
import { hmacWith } from './hmac.js';

/** In base64: 96 bits. */
const SIGNATURE_LENGTH = 16;

/** In Unix milliseconds. Undefined for an id that does not say, as those of release 1.1.0 do not. */
export function servedAt(id: string): number | undefined {
  const parts = id.split('.');
  return (parts.length === 7 && parseInt(parts[3], 36)) || undefined;
}

export class RecommendationIds {
  readonly #process = randomBytes(4).toString('base64url');
  readonly #hmac: (text: string) => string;
  #serial = 0;

  constructor(secret: Buffer) {
    this.#hmac = hmacWith(secret);
  }

  /** `KIND.MODEL.PLACEMENT.TIME.SERIAL.ITEMS.SIGNATURE` */
  make(credit: Credit, items: ItemKey[]): string {
    const serial = this.#process + (this.#serial++).toString(36);
    const signed = `${creditOf(credit)}.${Date.now().toString(36)}.${serial}.${items.length > 0 ? encodeServed(items) : ''}`;
    return `${signed}.${this.#signatureOf(signed)}`;
  }

  /** What to store with an event for `item`: null where the id would earn a credit that it cannot prove. */
  checked(id: string, item: ItemKey | undefined): string | null {
    if (CREDITABLE.test(id) && (item === undefined || !this.itemsOf(id).includes(item))) return null;
    // Only its start is read from here on, and a file takes no longer id.
    return id.length > MAX_ID_LENGTH ? Array.from(id).slice(0, MAX_ID_LENGTH).join('') : id;
  }

  /** None for an id that was not made with this secret. */
  readonly itemsOf = (id: string): ItemKey[] => {
    const signed = id.slice(0, -SIGNATURE_LENGTH - 1);
    const [given, right] = [Buffer.from(id.slice(signed.length)), Buffer.from(`.${this.#signatureOf(signed)}`)];
    if (given.length !== right.length || !timingSafeEqual(given, right)) return [];
    const items = signed.slice(signed.lastIndexOf('.') + 1);
    return items === '' ? [] : decodeServed(items, Infinity);
  };

  #signatureOf(signed: string): string {
    return this.#hmac(signed).slice(0, SIGNATURE_LENGTH);
  }
}
