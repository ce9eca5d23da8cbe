import { eligibilityOf } from '../../catalogue/eligibility.js';
import type { ListKind } from './kind.js';

/** What is selling now, for anyone. */
export const trending = {
  label: 'Trending',
  countedAs: 'trending',
  options: [],
  plan({ catalogue, fallbacks }, request) {
    const eligibility = eligibilityOf(catalogue, request);
    const [selling, ...filler] = fallbacks(eligibility);
    return { tiers: [selling], filler, accepts: eligibility.accepts };
  },
} as const satisfies ListKind;
