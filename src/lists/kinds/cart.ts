import { eligibilityOf } from '../../catalogue/eligibility.js';
import { Action, type HistoryEntry, type ItemKey } from '../../domain.js';
import { mergeHistory, ownedItems } from '../../signals/history.js';
import { forYou, ordering } from './for-you.js';
import type { ListKind } from './kind.js';

export interface Cart {
  items: ItemKey[];
  /** All else that is known of the shopper. */
  history: HistoryEntry[];
}

/** What completes an order: companions of the cart's items, not their rivals. */
export const cart: ListKind<Cart> = (sources, { items, history }, options) => {
  const { catalogue, personal, related } = sources;
  const { only, repeat = false, strategy = 'blend', newItemShare } = options;
  // The cart is one instant, later than all else.
  const time = history.reduce((latest, entry) => Math.max(latest, entry.time ?? latest), Date.now() / 1000) + 1;
  const whole = history.concat(items.map((item) => ({ item, rating: null, actions: Action.cart, time })));
  if (strategy !== 'blend')
    return forYou(sources, whole, { ...options, exclude: [...(options.exclude ?? []), ...items] });

  const interactions = mergeHistory(whole);
  const eligibility = eligibilityOf(catalogue, options, [...ownedItems(interactions, repeat), ...items]);
  const shopper = personal?.shopper(interactions, { task: 'cart', repeat, newItemShare }) ?? null;
  const about = { accepts: eligibility.accepts, shopper: interactions, reasons: shopper?.reasons };
  if (only) return { ...ordering(sources, only, shopper, eligibility), ...about };
  if (!related || !shopper || !personal?.serves('cart')) {
    const filler = [...(shopper?.tiers(eligibility) ?? []), ...sources.fallbacks(eligibility)];
    return { tiers: related?.togetherTiers(items, eligibility) ?? [], filler, ...about };
  }

  // A ranker learns that what everyone buys is likely in any order, but that says nothing about this cart.
  const { companions, idleStaples } = related.companionsOf(items);
  const fits = (item: ItemKey): boolean =>
    options.fallback === false ? companions.has(item) : !idleStaples.includes(item);
  const tiers = shopper.tiers({ ...eligibility, accepts: (item) => fits(item) && eligibility.accepts(item) });
  return { tiers, filler: sources.fallbacks(eligibility), ...about };
};
