import { type Eligibility, eligibilityOf } from '../../catalogue/eligibility.js';
import type { ItemKey } from '../../domain.js';
import type { ListRequest } from '../request.js';
import type { ListKind, ListPlan, Sources } from './kind.js';

/** Items like one item, then what sells in its categories, then what sells. `hybrid` puts its own categories first. */
export const similar = {
  label: 'Similar products',
  needs: 'item',
  countedAs: 'similar',
  options: ['strategy'],
  plan: (sources, request) => similarPlan(sources, request, eligibilityOf(sources.catalogue, request)),
} as const satisfies ListKind;

export function similarPlan(
  { catalogue, related, fallbacks }: Sources,
  { item, strategy, steering, hides }: ListRequest,
  eligibility: Eligibility,
): Required<Pick<ListPlan, 'tiers' | 'filler' | 'accepts'>> {
  const categorySet = catalogue.categorySetNumberOf(item);
  const accepts = (other: ItemKey): boolean =>
    catalogue.categorySetNumberOf(other) === categorySet && eligibility.accepts(other);
  const inCategory = categorySet === 0 ? [] : [{ ...eligibility, accepts }];
  const tiersOf = (among: Eligibility) =>
    (strategy === 'als'
      ? related?.factorTiers(item, among)
      : related?.similarTiers(item, among, Boolean(steering ?? hides))) ?? [];
  return {
    accepts: eligibility.accepts,
    tiers: strategy === 'hybrid' ? [...inCategory, eligibility].flatMap(tiersOf) : tiersOf(eligibility),
    filler: inCategory.length > 0 ? fallbacks(inCategory[0]).concat(fallbacks(eligibility)) : fallbacks(eligibility),
  };
}
