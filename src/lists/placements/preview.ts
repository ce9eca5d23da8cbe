/** A row with the rules beside the same row without them. Serving keeps no such record, so it costs serving nothing. */
import type { ItemKey } from '../../domain.js';
import { DEFAULT_ROW_LENGTH, fillRows, type PageView, type Placement, type Shop } from './page.js';
import { RuleBook, type Rule } from './rules.js';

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
}

export function previewRow(
  shop: Omit<Shop, 'rules'>,
  rules: Map<string, Rule>,
  { name, placement }: { name: string; placement: Placement },
  view: PageView,
): Preview {
  const { limit = DEFAULT_ROW_LENGTH, minItems = 0 } = placement;
  const [book, none] = [new RuleBook(shop.catalogue, rules.values()), new RuleBook(shop.catalogue, [])];
  const fill = (by: RuleBook, length: number) =>
    fillRows(
      { ...shop, rules: by },
      [{ name, placement: { ...placement, limit: length, minItems: 0, show: true } }],
      view,
    )[0].items;
  const steered = fill(book, limit);
  const plain = fill(none, limit).map(({ item }) => item);
  const order = [...new Set([...plain, ...fill(none, PREVIEW_DEPTH).map(({ item }) => item)])];

  const pinned = steered.filter(({ source }) => source === 'pinned').map(({ item }) => item);
  const ruleOf = book.explain({ placement: name, about: view.item }, pinned);
  const names = new Map([...rules].map(([ruleName, rule]) => [rule, ruleName]));
  const describe = (item: ItemKey): PreviewedItem => {
    const rule = ruleOf(item);
    const from = order.indexOf(item) + 1 || null;
    return { item, from, rule: rule ? { name: names.get(rule) ?? '', action: rule.action } : null };
  };
  const items = steered.map(({ item }) => describe(item));
  const removed = plain
    .filter((item) => !items.some((kept) => kept.item === item))
    .map(describe)
    // A boosted item may still lose its place to others, and the boost is then not the cause.
    .map((entry) => (entry.rule?.action === 'boost' ? { ...entry, rule: null } : entry));
  return { items, removed, tooShort: items.length < minItems };
}
