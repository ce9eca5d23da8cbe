/**
 * What is an item's own in a reply, as JSON in one buffer. As strings, the same would take far more memory and slow every
 * garbage collection. Plain data, so that a catalogue can be copied to a worker.
 */
import { prefetch } from '../linalg/prefetch.js';
import type { CatalogueItem } from './item-fields.js';
import { grownTo } from './slots.js';

export type OwnTexts = Pick<CatalogueItem, 'itemId' | 'title' | 'price' | 'listPrice' | 'imageUrl' | 'url'>;

export interface ItemTexts {
  bytes: Buffer;
  /** How far `bytes` is filled, and how much of that is still in use. */
  end: number;
  live: number;
  /** By slot: where its text starts, and its length. An item that is not there has length 0. */
  spans: Uint32Array;
}

export function emptyTexts(): ItemTexts {
  return { bytes: Buffer.alloc(0), end: 0, live: 0, spans: new Uint32Array(0) };
}

const LINE_BYTES = 64;
/** The starts of the first two cache lines of some texts. */
const lines = new Int32Array(64);

/** Has the processor start on the first few of the texts that are about to be read. */
export function prefetchTexts({ bytes, spans }: ItemTexts, slots: number[]): void {
  lines.fill(-1);
  for (let at = 0; at < slots.length && 2 * at < lines.length; at++) {
    lines[2 * at] = spans[2 * slots[at]];
    lines[2 * at + 1] = lines[2 * at] + LINE_BYTES;
  }
  prefetch(bytes, lines);
}

/** The members of `OwnTexts`, without braces. */
export function membersOf({ bytes, spans }: ItemTexts, slot: number): string {
  return bytes.toString('utf8', spans[2 * slot], spans[2 * slot] + spans[2 * slot + 1]);
}

export function removeTexts(texts: ItemTexts, slot: number): void {
  texts.live -= texts.spans[2 * slot + 1];
  texts.spans[2 * slot + 1] = 0;
}

/** Moves what is in use to a buffer with as much room again. Neighbours move together. */
function repack(texts: ItemTexts, needed: number): void {
  const { bytes, spans } = texts;
  texts.bytes = Buffer.alloc(2 * (texts.live + needed));
  let [from, to, end] = [0, 0, 0];
  for (let at = 0; at + 1 < spans.length; at += 2) {
    const [start, length] = [spans[at], spans[at + 1]];
    if (length === 0) continue;
    if (start !== to) {
      end += bytes.copy(texts.bytes, end, from, to);
      from = start;
    }
    spans[at] = end + start - from;
    to = start + length;
  }
  texts.end = end + bytes.copy(texts.bytes, end, from, to);
}

/** For a slot that is empty. */
export function addTexts(texts: ItemTexts, slot: number, item: OwnTexts): void {
  const { itemId, title, price, listPrice, imageUrl, url } = item;
  const json = JSON.stringify({ itemId, title, price, listPrice, imageUrl, url }).slice(1, -1);
  const length = Buffer.byteLength(json);
  if (texts.end + length > texts.bytes.length) repack(texts, length);
  texts.spans = grownTo(texts.spans, 2 * slot + 2);
  texts.spans[2 * slot] = texts.end;
  texts.spans[2 * slot + 1] = length;
  texts.end += texts.bytes.write(json, texts.end);
  texts.live += length;
}
