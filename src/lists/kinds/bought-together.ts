import { eligibilityOf } from '../../catalogue/eligibility.js';
import type { Candidate } from '../list.js';
import { basketTiers } from '../ranking/basket-tiers.js';
import type { Tier } from '../tiers.js';
import { interactionsOf } from './for-you.js';
import type { ListKind } from './kind.js';
import { similarPlan } from './similar.js';

/** What is likely to be in an order with one item, and then similar items. It is the same for every shopper. */
export const boughtTogether = {
  label: 'Bought together',
  needs: 'item',
  countedAs: 'together',
  options: [],
  plan(sources, request) {
    const { catalogue, personal, related } = sources;
    const eligibility = eligibilityOf(catalogue, request);
    const { tiers: alike, filler, accepts } = similarPlan(sources, request, eligibility);
    const basket = { ...request, history: [], cart: [request.item] };
    const shopper = personal?.serves('bought-together')
      ? personal.shopper(interactionsOf(basket), { task: 'bought-together', newItemShare: 0 })
      : null;
    if (!related || !shopper)
      return { tiers: related?.togetherTiers(basket.cart, eligibility) ?? [], filler: [...alike, ...filler], accepts };
    const grounds = related.groundsOf(basket.cart);
    const named = (each: Candidate): Candidate => {
      if (grounds.companions.has(each.item)) return { ...each, source: 'together' };
      return each.source === 'personal' ? { ...each, source: 'similar' } : each;
    };
    const tiers = basketTiers(shopper, grounds, eligibility, request.fallback);
    return {
      tiers: tiers.map(
        (tier): Tier =>
          (wanted) =>
            tier(wanted).map(named),
      ),
      filler: [...alike, ...filler],
      accepts,
    };
  },
} as const satisfies ListKind;
