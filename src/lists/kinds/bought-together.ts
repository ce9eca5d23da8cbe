import { eligibilityOf } from '../../catalogue/eligibility.js';
import type { ItemKey } from '../../domain.js';
import type { ListKind } from './kind.js';
import { similarPlan } from './similar.js';

/** What else was in the same orders, and then similar items. */
export const boughtTogether: ListKind<ItemKey> = (sources, item, options) => {
  const eligibility = eligibilityOf(sources.catalogue, options, [item]);
  const { tiers, filler, accepts } = similarPlan(sources, item, eligibility, options);
  return { tiers: sources.related?.togetherTiers([item], eligibility) ?? [], filler: [...tiers, ...filler], accepts };
};
