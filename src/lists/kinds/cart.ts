import { eligibilityOf } from '../../catalogue/eligibility.js';
import { basketTiers } from '../ranking/basket-tiers.js';
import { forYou, interactionsOf, ordering } from './for-you.js';
import { type ListKind, ownedBy } from './kind.js';

/** What completes an order: companions of the cart's items, not their rivals. */
export const cart = {
  label: 'Completes the cart',
  needs: 'cart',
  countedAs: 'visit',
  options: forYou.options,
  plan(sources, request) {
    const { catalogue, personal, related } = sources;
    const { cart: items, only, repeat = false, strategy = 'blend', newItemShare } = request;
    if (strategy !== 'blend') return forYou.plan(sources, request);

    const interactions = interactionsOf(request);
    const eligibility = eligibilityOf(catalogue, request, ownedBy(request, interactions));
    const shopper = personal?.shopper(interactions, { task: 'cart', repeat, newItemShare }) ?? null;
    const about = { accepts: eligibility.accepts, shopper: interactions, reasons: shopper?.reasons };
    if (only) return { ...ordering(sources, only, shopper, eligibility), ...about };
    if (!related || !shopper || !personal?.serves('cart')) {
      const filler = [...(shopper?.tiers(eligibility) ?? []), ...sources.fallbacks(eligibility)];
      return { tiers: related?.togetherTiers(items, eligibility) ?? [], filler, ...about };
    }
    const tiers = basketTiers(shopper, related.groundsOf(items), eligibility, request.fallback);
    return { tiers, filler: sources.fallbacks(eligibility), ...about };
  },
} as const satisfies ListKind;
