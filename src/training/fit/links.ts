/** Co-occurrence: for each item, the items that the same people chose after it, before it, or at any time. */
import { stackRows } from '../../content/stack-rows.js';
import type { SparseRows } from '../../content/weighting.js';
import type { RankedItems } from '../../domain.js';
import { LINK_WIDTH, type Links } from '../../model/model.js';
import { defineTask, type Pool, type RowRange } from '../../pool/pool.js';
import { sharedFloat32 } from '../../pool/shared.js';
import { linkStrength } from '../../recommend/candidates.js';
import { Tally } from '../../recommend/tally.js';
import { listLength, packLists } from './item-lists.js';
import { type ColumnIndex, indexColumns, type Interests } from './matrices.js';

/** Entries further apart than this in a history do not count as following each other. */
const WINDOW = 8;
const DECAY = 0.7;
/** Of a longer history, an entry is paired with an even sample of this many, so that the cost stays linear. */
const MOST_PARTNERS = 128;
/** Added to an item's buyers before dividing by them: one shared buyer is weak evidence. */
const SHRINK = 3;

/** By half steps of distance. */
const DECAYS = Float32Array.from({ length: 4 * WINDOW + 1 }, (_, halves) => DECAY ** Math.max(0, halves / 2 - 1));

interface LinkJob {
  interests: Interests;
  byItem: ColumnIndex;
  /** By entry: its place in its history, NaN without a time. Entries of one instant share their mean place. */
  places: Float32Array;
  /** By item: 1 / √(buyers + SHRINK). */
  scales: Float32Array;
  most: number;
}

function placesIn({ rows, offsets, times }: Interests, ordered: boolean): Float32Array {
  const places = sharedFloat32(times.length).fill(NaN);
  for (let user = 0; ordered && user < rows; user++) {
    for (let start = offsets[user], end = start + 1; start < offsets[user + 1]; start = end++) {
      while (end < offsets[user + 1] && times[end] === times[start]) end++;
      if (Number.isNaN(times[start])) continue;
      for (let entry = start; entry < end; entry++) places[entry] = (start + end - 1) / 2 - offsets[user];
    }
  }
  return places;
}

/** Sums the three strengths of one item's links at a time. */
class LinkCounter {
  readonly #job: LinkJob;
  /** Items × 4: after, before, also, and whether the item is in `#touched`. */
  readonly #sums: Float32Array;
  readonly #touched: Int32Array;
  readonly #tally: Tally;
  #count = 0;

  constructor(job: LinkJob) {
    const items = job.interests.columns;
    this.#job = job;
    this.#sums = new Float32Array(items * 4);
    this.#touched = new Int32Array(items);
    this.#tally = new Tally(items);
  }

  linksOf(item: number): RankedItems {
    const { byItem, scales, most } = this.#job;
    const sums = this.#sums;
    const touched = this.#touched;
    for (let at = byItem.offsets[item]; at < byItem.offsets[item + 1]; at++) {
      this.#addHistory(byItem.rows[at], byItem.entries[at]);
    }
    for (let at = 0; at < this.#count; at++) {
      const other = touched[at];
      this.#tally.add(other, scales[other] * linkStrength(sums[other * 4], sums[other * 4 + 1], sums[other * 4 + 2]));
    }
    const { items } = this.#tally.drain(most, (other) => other !== item);
    const scores = new Float32Array(items.length * LINK_WIDTH);
    for (let at = 0; at < items.length; at++) {
      const scale = scales[item] * scales[items[at]];
      for (let kind = 0; kind < LINK_WIDTH; kind++) scores[at * LINK_WIDTH + kind] = scale * sums[items[at] * 4 + kind];
    }
    for (let at = 0; at < this.#count; at++) {
      const start = touched[at] * 4;
      sums[start] = sums[start + 1] = sums[start + 2] = sums[start + 3] = 0;
    }
    this.#count = 0;
    return { items, scores };
  }

  #add(item: number, kind: number, amount: number): void {
    const sums = this.#sums;
    if (sums[item * 4 + 3] === 0) {
      sums[item * 4 + 3] = 1;
      this.#touched[this.#count++] = item;
    }
    sums[item * 4 + kind] += amount;
  }

  #addHistory(user: number, entry: number): void {
    const { interests, places } = this.#job;
    const { offsets, indices, values } = interests;
    const start = offsets[user];
    const end = offsets[user + 1];
    const stride = Math.ceil((end - start) / MOST_PARTNERS);
    // Two items in a long history say less about each other than two in a short one.
    const share = values[entry] * stride * Math.sqrt(2 / (end - start));
    for (let other = start + (entry % stride); other < end; other += stride) {
      this.#add(indices[other], 2, share * values[other]);
    }
    if (Number.isNaN(places[entry])) return;
    for (let other = Math.max(start, entry - WINDOW); other < Math.min(end, entry + WINDOW + 1); other++) {
      const distance = places[other] - places[entry];
      if (!(Math.abs(distance) <= 2 * WINDOW)) continue;
      const amount = values[entry] * values[other] * DECAYS[2 * Math.abs(distance)];
      if (distance >= 0) this.#add(indices[other], 0, distance > 0 ? amount : amount / 2);
      if (distance <= 0) this.#add(indices[other], 1, distance < 0 ? amount : amount / 2);
    }
  }
}

export function linkRows(job: LinkJob & RowRange): SparseRows {
  const counter = new LinkCounter(job);
  return packLists(job, job.most, (item) => counter.linksOf(item), LINK_WIDTH);
}

const linkTask = defineTask(new URL('../../../dist/training/fit/links.js', import.meta.url), linkRows);

export async function countLinks(pool: Pool, interests: Interests, ordered: boolean): Promise<Links> {
  const items = interests.columns;
  const scales = sharedFloat32(items).fill(SHRINK);
  for (let entry = 0; entry < interests.indices.length; entry++)
    scales[interests.indices[entry]] += interests.values[entry];
  for (let item = 0; item < items; item++) scales[item] = 1 / Math.sqrt(scales[item]);
  const most = listLength(items, 24, 100);
  const job = { interests, byItem: indexColumns(interests), places: placesIn(interests, ordered), scales, most };
  return stackRows(await pool.overRows(linkTask, job, items), items, LINK_WIDTH);
}
