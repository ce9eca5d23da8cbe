import { type Eligibility, eligibilityOf } from '../../catalogue/eligibility.js';
import type { ItemKey } from '../../domain.js';
import type { ListOptions } from '../list.js';
import type { ListKind, ListPlan, Sources } from './kind.js';

/** Items like one item, then what sells in its categories, then what sells. */
export const similar: ListKind<ItemKey> = (sources, item, options) => {
  return similarPlan(sources, item, eligibilityOf(sources.catalogue, options, [item]), options);
};

export function similarPlan(
  { catalogue, related, fallbacks }: Sources,
  item: ItemKey,
  eligibility: Eligibility,
  { steering, hides }: ListOptions,
): Required<Pick<ListPlan, 'tiers' | 'filler' | 'accepts'>> {
  const categorySet = catalogue.categorySetNumberOf(item);
  const accepts = (other: ItemKey): boolean =>
    catalogue.categorySetNumberOf(other) === categorySet && eligibility.accepts(other);
  return {
    accepts: eligibility.accepts,
    tiers: related?.similarTiers(item, eligibility, Boolean(steering ?? hides)) ?? [],
    filler: [...(categorySet === 0 ? [] : fallbacks({ ...eligibility, accepts })), ...fallbacks(eligibility)],
  };
}
