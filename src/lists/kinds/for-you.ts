import { type Eligibility, eligibilityOf } from '../../catalogue/eligibility.js';
import type { HistoryEntry, ItemKey } from '../../domain.js';
import { mergeHistory, ownedItems } from '../../signals/history.js';
import { favouriteCategories } from '../ranking/favourites.js';
import type { Shopper } from '../ranking/personal.js';
import type { ListKind, ListPlan, Sources } from './kind.js';

const DEFAULT_TOP_CATEGORIES = 3;

/** For a user or a visitor, from their history. */
export const forYou: ListKind<HistoryEntry[]> = (sources, history, options) => {
  const { catalogue, personal } = sources;
  const { strategy = 'blend', topCategories = DEFAULT_TOP_CATEGORIES, only, repeat = false, newItemShare } = options;
  const interactions = mergeHistory(history);
  const categories = strategy === 'hybrid' ? favouriteCategories(catalogue, interactions, topCategories) : undefined;
  const eligibility = eligibilityOf(catalogue, options, ownedItems(interactions, repeat), categories);
  const shopper = personal?.shopper(interactions, { als: strategy === 'als', repeat, newItemShare }) ?? null;
  const plan = only
    ? ordering(sources, only, shopper, eligibility)
    : { tiers: shopper?.tiers(eligibility) ?? [], filler: sources.fallbacks(eligibility) };
  return {
    tiers: plan.tiers,
    filler: plan.filler,
    accepts: eligibility.accepts,
    shopper: interactions,
    reasons: shopper?.reasons,
    categories,
  };
};

/** The shopper's order for what the model can judge, then by sales, then in the order given. */
export function ordering(
  sources: Sources,
  only: ItemKey[],
  shopper: Shopper | null,
  eligibility: Eligibility,
): Pick<ListPlan, 'tiers' | 'filler'> {
  const items = new Set(only.filter(eligibility.accepts));
  const bySales = sources.fallbacks({ ...eligibility, accepts: (item) => items.has(item) }).slice(0, -1);
  return {
    tiers: [() => shopper?.order([...items]) ?? []],
    filler: [...bySales, () => [...items].map((item) => ({ item, score: 0, source: 'popular' }))],
  };
}
