import { eligibilityOf } from '../../catalogue/eligibility.js';
import type { ListKind } from './kind.js';

/** What is selling now, for anyone. */
export const trending: ListKind<null> = ({ catalogue, fallbacks }, _, options) => {
  const eligibility = eligibilityOf(catalogue, options);
  const [selling, ...filler] = fallbacks(eligibility);
  return { tiers: [selling], filler, accepts: eligibility.accepts };
};
