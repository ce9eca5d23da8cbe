import { eligibilityOf } from '../../catalogue/eligibility.js';
import type { HistoryEntry } from '../../domain.js';
import { mergeHistory, ownedItems, REPEAT_DEPTH } from '../../signals/history.js';
import { purchaseDays } from '../../signals/repeats/purchase-days.js';
import type { ListKind } from './kind.js';

/** Only what the user has bought, the most due first. What the model cannot judge goes by count, then by recency. */
export const buyAgain: ListKind<HistoryEntry[]> = ({ catalogue, personal }, history, options) => {
  const interactions = mergeHistory(history);
  const { accepts } = eligibilityOf(catalogue, options, ownedItems(interactions, true));
  const bought = interactions
    .flatMap(({ item, purchases }) => (purchases && accepts(item) ? { item, days: purchaseDays(purchases) } : []))
    .sort((a, b) => b.days.length - a.days.length || b.days[0] - a.days[0] || a.item - b.item);
  const shopper = personal?.serves('next-order')
    ? personal.shopper(interactions, { task: 'next-order', repeat: true })
    : null;
  return {
    tiers: [
      () => shopper?.order(bought.slice(0, REPEAT_DEPTH).map(({ item }) => item)) ?? [],
      () => bought.map(({ item, days }) => ({ item, score: days.length / bought[0].days.length, source: 'personal' })),
    ],
    accepts: (item) => bought.some((each) => each.item === item),
    shopper: interactions,
    reasons: (page) => page.map(({ item }) => [item]),
  };
};
