/** A row with the rules beside the same row without them. Serving keeps no such record, so it costs serving nothing. */
import type { ItemKey } from '../../domain.js';
import { fillRows, type Shop } from '../fill-rows.js';
import { kindOf } from '../kinds/index.js';
import type { List } from '../list.js';
import type { Context } from '../request.js';
import type { Row } from './placement.js';
import { type Rule, RuleBook, type RulesInForce } from './rules.js';

/** How far down the list without rules an item's former place is looked for. */
export const PREVIEW_DEPTH = 200;

export interface PreviewedItem {
  item: ItemKey;
  /** Its place without rules, from 1. Null beyond `PREVIEW_DEPTH`. */
  from: number | null;
  /** Null where it only made way for others, or did not move. */
  rule: { name: string; action: Rule['action'] } | null;
}

export interface Preview {
  items: PreviewedItem[];
  /** What the row would hold without rules, and does not. */
  removed: PreviewedItem[];
  /** The row has fewer than its `minItems`, so a page gets none of them. */
  tooShort: boolean;
  /** Every row as the shopper gets it. */
  page: List[];
}

/** Which rule pinned which item. Pins take their places in order: a list of items as many as it can, and a filter one. */
function pinningRules({ steering }: RulesInForce, pinned: ItemKey[]): Map<ItemKey, Rule> {
  const rules = new Map<ItemKey, Rule>();
  for (const { items, rule } of steering?.pins ?? []) {
    for (const item of pinned.slice(rules.size, Array.isArray(items) ? undefined : rules.size + 1)) {
      if (!(Array.isArray(items) ? items.includes(item) : items.passes(item))) break;
      rules.set(item, rule);
    }
  }
  return rules;
}

/** Explains the row at `place` among the rows of its page. It is filled even where it is switched off or too short. */
export function previewRow(
  shop: Shop,
  rules: Map<string, Rule>,
  rows: Row[],
  place: number,
  context: Context,
): Preview {
  const row = rows[place];
  const book = new RuleBook(shop.recommender.catalogue, rules.values());
  const fill = (by: RuleBook | undefined, limit = row.limit): List =>
    fillRows({ ...shop, rules: by }, rows.toSpliced(place, 1, { ...row, limit, minItems: 0, show: true }), context)[
      place
    ];
  const keysOf = ({ items }: List): ItemKey[] => items.map(({ item }) => item);
  const steered = fill(book);
  const plain = keysOf(fill(undefined));
  const order = [...new Set([...plain, ...keysOf(fill(undefined, PREVIEW_DEPTH))])];

  const { statesFact } = kindOf(row.list);
  const inForce = book.inForce({
    time: context.time,
    placement: row.name,
    about: steered.about ?? context.item,
    statesFact,
  });
  const pinnedBy = pinningRules(
    inForce,
    steered.items.flatMap(({ item, source }) => (source === 'pinned' ? item : [])),
  );
  const names = new Map([...rules].map(([name, rule]) => [rule, name]));
  const describe = (item: ItemKey): PreviewedItem => {
    const rule = pinnedBy.get(item) ?? inForce.decide(item);
    const from = order.indexOf(item) + 1 || null;
    return { item, from, rule: rule ? { name: names.get(rule) ?? '', action: rule.action } : null };
  };
  const items = keysOf(steered).map(describe);
  const removed = plain
    .filter((item) => !items.some((kept) => kept.item === item))
    .map(describe)
    // A boosted item may still lose its place to others, and the boost is then not the cause.
    .map((entry) => (entry.rule?.action === 'boost' ? { ...entry, rule: null } : entry));
  const page = fillRows({ ...shop, rules: book }, rows, context);
  return { items, removed, tooShort: items.length < (row.minItems ?? 0), page };
}
