import type { ItemKey } from '../../domain.js';
import type { ListName } from '../kinds/index.js';
import type { ListOptions, Marked } from '../options.js';

/** The shopper's own items that a row can be about, in place of the page's. */
export const ABOUT = ['last-viewed', 'last-bought'] as const;

/** A named row of a page, which the merchant configures. */
export interface Placement extends Pick<ListOptions, Marked<'placed'>> {
  list: ListName;
  title?: string;
  limit?: number;
  minItems?: number;
  about?: (typeof ABOUT)[number];
  /** False for a row that is switched off. */
  show?: boolean;
}

/** A list that is asked for. The routes for single lists ask for a row that has no name. */
export interface Row extends Placement {
  name?: string;
  /** The items of earlier pages. */
  served?: ItemKey[];
  /** Order these items and no others. */
  only?: ItemKey[];
}

/** The row's heading. `{item}` stands for the title of the item that the row is about. */
export function titleOf({ title, about }: Placement, itemTitle: string | null | undefined): string | null {
  return (about ? title?.replaceAll('{item}', () => itemTitle ?? '') : title) ?? null;
}
