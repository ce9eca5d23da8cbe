import type { Filters } from '../catalogue/eligibility.js';
import type { Selection } from '../catalogue/filters/selection.js';
import type { ItemKey } from '../domain.js';

export const STRATEGIES = ['blend', 'als', 'hybrid'] as const;
export type Strategy = (typeof STRATEGIES)[number];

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
export type Source = (typeof SOURCES)[number];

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

export interface ListOptions extends Filters {
  limit: number;
  /** The items of earlier pages. */
  served?: ItemKey[];
  /** From 0 (by score alone) to 1 (as varied as the candidates allow). */
  diversity?: number;
  /** False for no filler: the list ends where its own evidence ends, and may be empty. */
  fallback?: boolean;
  steering?: Steering;
  /** This and the next four are read only by lists for a shopper. */
  strategy?: Strategy;
  /** How many favourite categories `hybrid` keeps to. Three unless given. */
  topCategories?: number;
  /** Order these items and no others. */
  only?: ItemKey[];
  /** Let bought and well-reviewed items come back. */
  repeat?: boolean;
  /** From 0 to 1: how many of the places new items may take. */
  newItemShare?: number;
  /** Fill in `because`. On unless false. */
  explain?: boolean;
  /** Fill in `predictedRating`. On unless false. */
  predict?: boolean;
}

export interface Candidate {
  item: ItemKey;
  score: number;
  source: Source;
}

export function byScore(a: Candidate, b: Candidate): number {
  return b.score - a.score;
}

export interface ListItem extends Candidate {
  because: ItemKey[];
  predictedRating: number | null;
}

export interface List {
  items: ListItem[];
  /** For `hybrid`: the favourite categories that the list keeps to. */
  categories?: string[];
  /** Whether an eligible item is left for another page. */
  more: boolean;
}
