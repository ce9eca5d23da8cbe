import { eligibilityOf } from '../../catalogue/eligibility.js';
import { Action } from '../../domain.js';
import { mergeHistory } from '../../signals/history.js';
import { type ListKind, ownedBy } from './kind.js';

/** What the shopper has looked at, the latest first. It has no filler. */
export const recentlyViewed = {
  label: 'Recently viewed',
  needs: 'history',
  options: ['repeat'],
  statesFact: true,
  plan({ catalogue }, request) {
    const { history } = request;
    const interactions = mergeHistory(history);
    const { accepts } = eligibilityOf(catalogue, request, ownedBy(request, interactions));
    const views = history.filter(({ item, actions }) => actions & Action.view && accepts(item));
    const items = [
      ...new Set(views.sort((a, b) => (b.time ?? 0) - (a.time ?? 0) || a.item - b.item).map(({ item }) => item)),
    ];
    return {
      tiers: [() => items.map((item, at) => ({ item, score: 1 / (1 + at), source: 'viewed' }))],
      shopper: interactions,
      accepts,
    };
  },
} as const satisfies ListKind;
