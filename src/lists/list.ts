import type { Selection } from '../catalogue/filters/selection.js';
import type { ItemKey } from '../domain.js';

export const SOURCES = [
  'personal',
  'similar',
  'together',
  'content',
  'trending',
  'popular',
  'new',
  'viewed',
  'pinned',
] as const;
export type ItemSource = (typeof SOURCES)[number];

export interface Pin {
  /** In the whole list, from 1. */
  position: number;
  /** These take consecutive places. Of a selection, one item is pinned: the one that the list ranks highest. */
  items: ItemKey[] | Selection;
}

/** What the merchant's rules ask of a list. What they hide is not eligible, and so not here. */
export interface Steering {
  /** In the order of their positions. */
  pins: Pin[];
  /** Up to 1 for a boosted item, −1 for a buried one, and 0 for any other. Absent where there are none. */
  strengthOf?: (item: ItemKey) => number;
}

export interface Candidate {
  item: ItemKey;
  score: number;
  source: ItemSource;
}

export function byScore(a: Candidate, b: Candidate): number {
  return b.score - a.score;
}

/** In Unix seconds. Both are null where no time is known, and `dueAt` also for what is not bought again. */
export interface Purchase {
  lastBoughtAt: number | null;
  dueAt: number | null;
}

export interface ListItem extends Candidate {
  /** In `buy-again`. */
  purchase?: Purchase;
  because: ItemKey[];
  predictedRating: number | null;
}

export interface List {
  items: ListItem[];
  /** For `hybrid`: the favourite categories that the list keeps to. */
  categories?: string[];
  /** For a row with `about`: the shopper's item. */
  about?: ItemKey;
  /** Whether an eligible item is left for another page. */
  more: boolean;
}
