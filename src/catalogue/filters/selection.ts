/** The items that a filter selects. What has been learned about them is kept until the catalogue changes. */
import type { ItemKey } from '../../domain.js';
import type { Scalar } from '../attributes.js';
import type { Catalogue } from '../catalogue.js';
import { compileComparison, compileCondition, type ItemTest } from './compile.js';
import { type Comparison, comparisonsOf, type Condition, type Operator, parseFilter, reads } from './parse.js';
import { RecentlyUsed } from './recently-used.js';

export interface Selection {
  passes: ItemTest;
  /** Those that are available. It takes a pass over the catalogue. */
  members(): ItemKey[];
}

/** A filter's text, and the shorthands for its most common comparisons. All that are given must hold. */
export interface Narrowing {
  filter?: string;
  category?: string[];
  brand?: string[];
  minPrice?: number;
  maxPrice?: number;
}

/** `about` is the item whose fields `item.` names. */
export function selectionOf(catalogue: Catalogue, condition: Condition, about?: ItemKey): Selection {
  const passes = compileCondition(condition, (comparison) => compileComparison(catalogue, comparison, about));
  const readsOnly = (name: string): boolean =>
    comparisonsOf(condition).every(({ left, right }) =>
      [left, right].every((side) => !('field' in side) || side.field === name),
    );
  let members: ItemKey[] | undefined;
  const find = (): ItemKey[] =>
    catalogue.availableWhere(passes, readsOnly('category') ? 'categorySet' : readsOnly('brand') ? 'brand' : undefined);
  return { passes, members: () => (members ??= find()) };
}

/** The items that are in both. */
export function intersection(a: Selection | undefined, b: Selection | undefined): Selection | undefined {
  if (!a || !b) return a ?? b;
  let members: ItemKey[] | undefined;
  return {
    passes: (item) => a.passes(item) && b.passes(item),
    members: () => (members ??= a.members().filter(b.passes)),
  };
}

function compared(field: string, operator: Operator, values: Scalar[] = []): Comparison[] {
  const text = `${field} ${operator} ${JSON.stringify(values)}`;
  return values.length > 0 ? [{ left: { field }, operator, right: { values }, text }] : [];
}

export function inAnyCategory(catalogue: Catalogue, categories: string[]): Selection {
  return selectionOf(catalogue, compared('category', '=', categories)[0]);
}

export class Selections {
  #kept = new RecentlyUsed<Selection>();
  #revision = -1;

  constructor(private readonly catalogue: Catalogue) {}

  /** Undefined where nothing is narrowed. `about` is the item whose fields `item.` names. Throws a `FilterFault`. */
  of({ filter, category, brand, minPrice, maxPrice }: Narrowing, about?: ItemKey): Selection | undefined {
    const written = filter?.trim() ? this.#of(filter, parseFilter(filter).condition, about) : undefined;
    if (!category && !brand && minPrice === undefined && maxPrice === undefined) return written;
    const shorthands = [
      ...compared('brand', '=', brand),
      ...compared('category', '=', category),
      ...compared('price', '>=', minPrice === undefined ? [] : [minPrice]),
      ...compared('price', '<=', maxPrice === undefined ? [] : [maxPrice]),
    ].map((comparison) => this.#of(comparison.text, comparison));
    return [...shorthands, written].reduce(intersection);
  }

  #of(text: string, condition: Condition, about?: ItemKey): Selection {
    const { catalogue } = this;
    const select = (): Selection => selectionOf(catalogue, condition, about);
    if (reads(condition, 'about')) return select();
    if (this.#revision !== catalogue.revision) this.#kept = new RecentlyUsed();
    this.#revision = catalogue.revision;
    return this.#kept.get(text, select);
  }
}
