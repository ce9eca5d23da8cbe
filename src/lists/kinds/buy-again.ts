import { eligibilityOf } from '../../catalogue/eligibility.js';
import { mergeHistory, REPEAT_DEPTH } from '../../signals/history.js';
import { purchaseDays } from '../../signals/repeats/purchase-days.js';
import { purchaseOf } from '../ranking/due.js';
import { type ListKind, ownedBy } from './kind.js';

/** Only what the user has bought, the most due first. What the model cannot judge goes by count, then by recency. */
export const buyAgain = {
  label: 'Buy again',
  needs: 'history',
  options: ['due'],
  statesFact: true,
  plan({ catalogue, personal }, request) {
    const interactions = mergeHistory(request.history);
    const { accepts } = eligibilityOf(catalogue, request, ownedBy({ ...request, repeat: true }, interactions));
    const bought = interactions
      .flatMap(({ item, purchases: times }) => {
        if (!times || !accepts(item)) return [];
        return { item, days: purchaseDays(times), purchase: purchaseOf(times, personal?.usualInterval(item)) };
      })
      .filter(({ purchase }) => !request.due || (purchase.dueAt ?? Infinity) <= request.time)
      .sort((a, b) => b.days.length - a.days.length || b.days[0] - a.days[0] || a.item - b.item);
    const shopper = personal?.serves('next-order')
      ? personal.shopper(interactions, { task: 'next-order', repeat: true })
      : null;
    return {
      tiers: [
        () => shopper?.order(bought.slice(0, REPEAT_DEPTH).map(({ item }) => item)) ?? [],
        () =>
          bought.map(({ item, days }) => ({ item, score: days.length / bought[0].days.length, source: 'personal' })),
      ],
      accepts,
      shopper: interactions,
      purchases: new Map(bought.map(({ item, purchase }) => [item, purchase])),
      reasons: (page) => page.map(({ item }) => [item]),
    };
  },
} as const satisfies ListKind;
