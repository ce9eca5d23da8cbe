/** What becomes of a pinned item in one row, and which rules pick an item. The dashboard says so before and after saving. */
import { compileComparison, compileCondition } from '../../catalogue/filters/compile.js';
import { parseFilter } from '../../catalogue/filters/parse.js';
import type { ItemKey } from '../../domain.js';
import type { Shop } from '../fill-rows.js';
import { kindOf } from '../kinds/index.js';
import { DEFAULT_LIMIT } from '../options.js';
import type { Row } from './placement.js';
import type { Rule } from './rules.js';

/** Why a pin can never stand in a row, whoever looks at it. */
export const PIN_FAULTS = ['unavailable', 'hidden', 'filtered', 'past-end', 'states-fact', 'switched-off'] as const;
export type PinFault = (typeof PIN_FAULTS)[number];

/** Undefined where it depends on the page's item. */
function passes({ recommender: { catalogue } }: Shop, filter: string, item: ItemKey): boolean | undefined {
  const { condition, aboutAt } = parseFilter(filter);
  return aboutAt === null ? compileCondition(condition, (each) => compileComparison(catalogue, each))(item) : undefined;
}

export function pinFault(shop: Shop, rule: Rule, item: ItemKey, row: Row, time: number): PinFault | undefined {
  const { catalogue } = shop.recommender;
  if (catalogue.isHidden(item) || shop.rules?.inForce({ time, placement: row.name }).hides?.(item)) return 'hidden';
  if (!catalogue.isAvailable(item)) return 'unavailable';
  if (row.show === false) return 'switched-off';
  if (kindOf(row.list).statesFact && !rule.when?.placements) return 'states-fact';
  if (row.filter?.trim() && passes(shop, row.filter, item) === false) return 'filtered';
  return (rule.position ?? 1) > (row.limit ?? DEFAULT_LIMIT) ? 'past-end' : undefined;
}

export interface RuleOnItem {
  name: string;
  action: Rule['action'];
  /** It has not begun. */
  scheduled: boolean;
  /** For a pin that stands in none of its rows: why not in the first of them. */
  fault: PinFault | null;
}

/** The rules that pick the item and have not ended. Left out are filters whose choice depends on a page or on a ranking. */
export function rulesOnItem(
  shop: Shop,
  rules: Map<string, Rule>,
  rows: Row[],
  item: ItemKey,
  time: number,
): RuleOnItem[] {
  const { catalogue } = shop.recommender;
  return [...rules].flatMap(([name, rule]) => {
    const { action, filter, items, when: { from, until, placements } = {} } = rule;
    const picks = filter ? action !== 'pin' && passes(shop, filter, item) : catalogue.keysOf(items).includes(item);
    if (!picks || (until && Date.parse(until) <= time * 1000)) return [];
    const own = action === 'pin' ? rows.filter((row) => placements?.includes(row.name ?? '') ?? true) : [];
    const faults = own.map((row) => pinFault(shop, rule, item, row, time));
    const fault = faults.every(Boolean) ? (faults.at(0) ?? null) : null;
    return { name, action, scheduled: from !== undefined && Date.parse(from) > time * 1000, fault };
  });
}
