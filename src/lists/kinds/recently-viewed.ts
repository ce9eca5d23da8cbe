import { eligibilityOf } from '../../catalogue/eligibility.js';
import { Action, type HistoryEntry } from '../../domain.js';
import { mergeHistory, ownedItems } from '../../signals/history.js';
import type { ListKind } from './kind.js';

/** What the shopper has looked at, the latest first. It has no filler. */
export const recentlyViewed: ListKind<HistoryEntry[]> = ({ catalogue }, history, options) => {
  const interactions = mergeHistory(history);
  const { accepts } = eligibilityOf(catalogue, options, ownedItems(interactions, options.repeat ?? false));
  const views = history.filter(({ item, actions }) => actions & Action.view && accepts(item));
  const items = [
    ...new Set(views.sort((a, b) => (b.time ?? 0) - (a.time ?? 0) || a.item - b.item).map(({ item }) => item)),
  ];
  return {
    tiers: [() => items.map((item, at) => ({ item, score: 1 / (1 + at), source: 'viewed' }))],
    shopper: interactions,
    accepts,
  };
};
