import { eligibilityOf } from '../../catalogue/eligibility.js';
import type { ListKind } from './kind.js';

/** What has sold most, for anyone. */
export const bestSellers = {
  label: 'Best sellers',
  countedAs: 'trending',
  options: [],
  plan({ catalogue, fallbacks }, request) {
    const eligibility = eligibilityOf(catalogue, request);
    const afterTrending = fallbacks(eligibility).slice(1);
    return { tiers: afterTrending.slice(0, -1), filler: afterTrending.slice(-1), accepts: eligibility.accepts };
  },
} as const satisfies ListKind;
