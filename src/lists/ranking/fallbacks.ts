import type { RankedItems } from '../../domain.js';
import type { Catalogue } from '../../catalogue/catalogue.js';
import type { Eligibility } from '../../catalogue/eligibility.js';
import type { Candidate } from '../list.js';
import type { OpenModel } from './open-model.js';
import { rankedTier, type Tier } from '../tiers.js';

/** What sells, by item key, as the database last reported it. */
export interface Activity {
  trending: RankedItems;
  /** Stands in for the model's best sellers until there is a model. */
  popular?: RankedItems;
}

/** The tiers that end every list: what is rising, what has sold most, and then whatever else is eligible. */
export function fallbackTiers(
  catalogue: Catalogue,
  model: OpenModel | null,
  activity: Activity,
  eligibility: Eligibility,
): Tier[] {
  const tiers = [rankedTier(activity.trending, 'trending', eligibility)];
  if (model) tiers.push(rankedTier(model.stored.bestSellers, 'popular', eligibility, model.stored.itemKeys));
  else if (activity.popular) tiers.push(rankedTier(activity.popular, 'popular', eligibility));
  tiers.push((wanted) => {
    const found: Candidate[] = [];
    const items = eligibility.few() ?? catalogue.keys;
    for (let at = 0; at < items.length && found.length < wanted; at++) {
      if (eligibility.accepts(items[at])) found.push({ item: items[at], score: 0, source: 'popular' });
    }
    return found;
  });
  return tiers;
}
