/** How the merchant's pins, boosts and burials change a page. */
import type { Catalogue } from '../catalogue/catalogue.js';
import type { Selection } from '../catalogue/filters/selection.js';
import type { ItemKey } from '../domain.js';
import type { Candidate, Pin, Steering } from './list.js';
import type { ListRequest } from './request.js';
import type { Page, Tier } from './tiers.js';

/** A boost reorders this many of a tier's best candidates. It brings in no others: that is what a pin is for. */
const BOOST_WINDOW = 200;

/** Spares a tier that is asked again for no more than it gave. */
function remembering(tier: Tier): Tier {
  let [found, asked]: [Candidate[], number] = [[], 0];
  return (wanted) => {
    const isAll = found.length < asked;
    if (wanted > Math.max(asked, found.length) && !isAll) [found, asked] = [tier(wanted), wanted];
    return found;
  };
}

/** Leaves out what is buried, and divides a boosted item's rank by 4 at strength 0.5. At 1 it comes first. */
function nudged(tier: Tier, strengthOf: (item: ItemKey) => number): Tier {
  return (wanted) => {
    for (let asked = Math.max(wanted, BOOST_WINDOW); ; asked *= 4) {
      const found = tier(asked);
      const kept = found.filter(({ item }) => strengthOf(item) >= 0);
      if (kept.length >= wanted || found.length < asked) return boosted(kept, strengthOf);
    }
  };
}

/** Each takes the score of the place that it comes to, so that scores still fall along the list. */
function boosted(ranked: Candidate[], strengthOf: (item: ItemKey) => number): Candidate[] {
  const rising: { candidate: Candidate; rank: number }[] = [];
  const others = ranked.filter((candidate, at) => {
    const strength = at < BOOST_WINDOW ? strengthOf(candidate.item) : 0;
    if (strength > 0) rising.push({ candidate, rank: (at + 1) * (1 - strength) ** 2 });
    return strength === 0;
  });
  if (rising.length === 0) return ranked;
  rising.sort((a, b) => a.rank - b.rank);
  let risen = 0;
  return ranked.map(({ score }, at) => {
    const isDue = risen < rising.length && (rising[risen].rank <= at + 1 || at - risen === others.length);
    const { item, source } = isDue ? rising[risen++].candidate : others[at - risen];
    return { item, score, source };
  });
}

/** The pinned items by position, the same on every page. Where two want one place, the second takes the next. */
function placePins(
  pins: Pin[],
  first: Tier | undefined,
  accepts: (item: ItemKey) => boolean,
  catalogue: Catalogue,
): Map<number, ItemKey> {
  const placed = new Map<number, ItemKey>();
  const [items, groups] = [new Set<ItemKey>(), new Set<number>()];
  const isFree = (item: ItemKey): boolean =>
    accepts(item) && !items.has(item) && !groups.has(catalogue.groupNumberOf(item));
  const bestOf = ({ passes, members }: Selection): ItemKey[] => {
    const ranked = first?.(BOOST_WINDOW)
      .slice(0, BOOST_WINDOW)
      .find(({ item }) => passes(item) && isFree(item));
    const item = ranked?.item ?? members().find(isFree);
    return item === undefined ? [] : [item];
  };
  let next = 1;
  for (const { position, items: wanted } of pins) {
    for (const item of Array.isArray(wanted) ? wanted : bestOf(wanted)) {
      if (!isFree(item)) continue;
      items.add(item);
      for (const group of catalogue.groupsOf([item])) groups.add(group);
      next = Math.max(next, position);
      placed.set(next++, item);
    }
  }
  return placed;
}

interface Unsteered {
  tiers: Tier[];
  /** The list's own eligibility. */
  accepts: (item: ItemKey) => boolean;
  fill: (tiers: Tier[], options: ListRequest) => Page;
  catalogue: Catalogue;
}

export function steerPage({ pins, strengthOf }: Steering, list: Unsteered, options: ListRequest): Page {
  const { accepts, fill, catalogue } = list;
  const { limit, served = [], only } = options;
  const plain = list.tiers.map(remembering);
  // What is buried comes when all else has been shown.
  const tiers = strengthOf ? [...plain.map((tier) => nudged(tier, strengthOf)), ...plain] : plain;
  if (pins.length === 0) return fill(tiers, options);

  const named = only && new Set(only);
  const shown = new Set(served);
  const placed = placePins(pins, plain.at(0), (item) => accepts(item) && (named?.has(item) ?? true), catalogue);
  const waiting = [...placed].filter(([, item]) => !shown.has(item));
  const { page, more } = fill(tiers, { ...options, served: [...served, ...waiting.map(([, item]) => item)] });
  for (const [position, item] of waiting) {
    const place = Math.max(0, position - 1 - served.length);
    const score = page.at(Math.min(place, page.length - 1))?.score ?? 1;
    // A list that ends before a pin's place ends with the pin.
    if (place < page.length || !more) page.splice(place, 0, { item, score, source: 'pinned' });
  }
  return { page: page.slice(0, limit), more: more || page.length > limit };
}
