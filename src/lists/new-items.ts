/** New items have no sales to be ranked by, and get none unless they are shown. They get a bounded share of the places. */
import type { ItemKey } from '../domain.js';
import { seededHash } from '../evaluation/random.js';
import { byScore, type Candidate } from './list.js';

/** A new item suits a shopper when an item that stands in for it is among so many of their best. */
const SUITING_DEPTH = 20;

export interface Sharing {
  share: number;
  /** The same for one history on every page. It staggers the kept places, and deals like items out among shoppers. */
  salt: number;
  /** The new items that an item stands in for, with the score that each would borrow from it. */
  borrowersOf: (standIn: Candidate) => Candidate[];
}

/** Those that suit the shopper in an order of chance, so that each gets its turn, and then the others by score. */
function queueOf(ranked: Candidate[], { salt, borrowersOf }: Sharing): { queue: Candidate[]; suiting: number } {
  const found = new Map<ItemKey, Candidate>();
  let suiting = 0;
  ranked.forEach((standIn, place) => {
    for (const each of borrowersOf(standIn)) if (!found.has(each.item)) found.set(each.item, each);
    if (place < SUITING_DEPTH) suiting = found.size;
  });
  const all = [...found.values()];
  const draw = ({ item }: Candidate): number => seededHash(salt, item, 0);
  const first = all.slice(0, suiting).sort((a, b) => draw(a) - draw(b));
  return { queue: first.concat(all.slice(suiting).sort(byScore)), suiting };
}

/**
 * Of the first n places, new items take at most ⌈share · n⌉. Within that, one takes the place that its borrowed score
 * earns or, if it suits the shopper, the next of the places that are kept: one in 1 / share, and never the first.
 */
export function withNewItems(ranked: Candidate[], sharing: Sharing): Candidate[] {
  const { share, salt } = sharing;
  const { queue, suiting } = queueOf(ranked, sharing);
  if (queue.length === 0) return ranked;
  const stagger = seededHash(salt, -1, 0);
  const list: Candidate[] = [];
  const placed = new Set<ItemKey>();
  const place = (candidate: Candidate, score: number): void => {
    if (placed.has(candidate.item)) return;
    placed.add(candidate.item);
    list.push({ ...candidate, score: Math.min(score, list.at(-1)?.score ?? score) });
  };
  let next = 0;
  for (const known of ranked) {
    while (next < queue.length && next < share * (list.length + 1) - 1e-9) {
      const isKept = next < suiting && next < Math.floor(share * list.length + stagger);
      if (!isKept && queue[next].score <= known.score) break;
      place(queue[next], Math.max(queue[next].score, known.score));
      next++;
    }
    place(known, known.score);
  }
  for (const waiting of queue.slice(next)) place(waiting, waiting.score);
  return list;
}
