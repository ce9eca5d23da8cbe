import { type Eligibility, eligibilityOf } from '../../catalogue/eligibility.js';
import { inAnyCategory, intersection } from '../../catalogue/filters/selection.js';
import { Action, type ItemKey } from '../../domain.js';
import { type Interaction, mergeHistory } from '../../signals/history.js';
import { favouriteCategories } from '../ranking/favourites.js';
import type { Shopper } from '../ranking/personal.js';
import type { ListRequest } from '../request.js';
import { type ListKind, type ListPlan, ownedBy, type Sources } from './kind.js';

const DEFAULT_TOP_CATEGORIES = 3;

/** For a user or a visitor, from their history and their cart. */
export const forYou = {
  label: 'Picked for the customer',
  needs: 'history',
  options: ['strategy', 'topCategories', 'repeat', 'newItemShare'],
  plan(sources, request): ListPlan {
    const { catalogue, personal } = sources;
    const { strategy = 'blend', topCategories = DEFAULT_TOP_CATEGORIES, only, repeat = false, newItemShare } = request;
    const interactions = interactionsOf(request);
    const owned = ownedBy(request, interactions);
    const shopper = personal?.shopper(interactions, { als: strategy === 'als', repeat, newItemShare }) ?? null;
    const categories = strategy === 'hybrid' ? favouriteCategories(catalogue, interactions, topCategories) : undefined;
    const planWithin = (selection = request.selection): ListPlan => {
      const eligibility = eligibilityOf(catalogue, { ...request, selection }, owned);
      const { tiers, filler } = only
        ? ordering(sources, only, shopper, eligibility)
        : { tiers: shopper?.tiers(eligibility) ?? [], filler: sources.fallbacks(eligibility) };
      return {
        tiers,
        filler,
        accepts: eligibility.accepts,
        shopper: interactions,
        reasons: shopper?.reasons,
        categories,
      };
    };
    if (!categories?.length) return planWithin();
    const favourites = planWithin(intersection(request.selection, inAnyCategory(catalogue, categories)));
    if (!request.selection) return favourites;
    // A narrowed list may hold few favourites or none, so the rest of what passes follows them.
    const rest = planWithin();
    return {
      ...rest,
      tiers: favourites.tiers.concat(request.fallback === false ? [] : (favourites.filler ?? []), rest.tiers),
    };
  },
} as const satisfies ListKind;

export const hybrid = {
  label: "From the customer's favourite categories",
  needs: 'history',
  options: ['topCategories', 'repeat', 'newItemShare'],
  plan: (sources, request) => forYou.plan(sources, { ...request, strategy: 'hybrid' }),
} as const satisfies ListKind;

/** The history, and the cart as one instant that is later than all else. */
export function interactionsOf({ history, cart, time: now }: ListRequest): Interaction[] {
  if (cart.length === 0) return mergeHistory(history);
  const time = history.reduce((latest, entry) => Math.max(latest, entry.time ?? latest), now) + 1;
  return mergeHistory(history.concat(cart.map((item) => ({ item, rating: null, actions: Action.cart, time }))));
}

/** The shopper's order for what the model can judge, then by sales, then in the order given. */
export function ordering(
  sources: Sources,
  only: ItemKey[],
  shopper: Shopper | null,
  eligibility: Eligibility,
): Required<Pick<ListPlan, 'tiers' | 'filler'>> {
  const items = new Set(only.filter(eligibility.accepts));
  const bySales = sources.fallbacks({ ...eligibility, accepts: (item) => items.has(item) }).slice(0, -1);
  return {
    tiers: [() => shopper?.order([...items]) ?? []],
    filler: [...bySales, () => [...items].map((item) => ({ item, score: 0, source: 'popular' }))],
  };
}
