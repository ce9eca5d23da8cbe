import { eligibilityOf } from '../../catalogue/eligibility.js';
import type { ListKind } from './kind.js';
import { similarPlan } from './similar.js';

/** What else was in the same orders, and then similar items. */
export const boughtTogether = {
  label: 'Bought together',
  needs: 'item',
  countedAs: 'together',
  options: [],
  plan(sources, request) {
    const eligibility = eligibilityOf(sources.catalogue, request);
    const { tiers, filler, accepts } = similarPlan(sources, request, eligibility);
    const together = sources.related?.togetherTiers([request.item], eligibility) ?? [];
    return { tiers: together, filler: [...tiers, ...filler], accepts };
  },
} as const satisfies ListKind;
