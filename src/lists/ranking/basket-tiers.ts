/** The tiers of a list about a basket, in a model that has a ranker for it. */
import type { Eligibility } from '../../catalogue/eligibility.js';
import type { ItemKey } from '../../domain.js';
import type { Candidate } from '../list.js';
import type { Tier } from '../tiers.js';
import type { Grounds } from './grounds.js';
import type { Shopper } from './personal.js';

/** So many first places are kept for what has to do with the basket. */
const LEADING_PLACES = 3;

/** An item that is passed over takes the score of the one before it, so that scores still fall. */
function ledBy(leads: (item: ItemKey) => boolean, ranked: Candidate[]): Candidate[] {
  const [leaders, passed]: Candidate[][] = [[], []];
  let at = 0;
  for (; at < ranked.length && leaders.length < LEADING_PLACES; at++)
    (leads(ranked[at].item) ? leaders : passed).push(ranked[at]);
  const last = leaders.at(-1);
  if (!last || passed.length === 0) return ranked;
  return leaders.concat(
    passed.map((each) => ({ ...each, score: Math.min(each.score, last.score) })),
    ranked.slice(at),
  );
}

/**
 * A ranker learns that what everyone is buying is likely in any order, but that says nothing about this one. So such an item
 * does not lead, and a staple is left to the filler. Without `fallback`, only companions are listed.
 */
export function basketTiers(shopper: Shopper, grounds: Grounds, eligibility: Eligibility, fallback = true): Tier[] {
  const { companions, isIdleStaple, mayLead } = grounds;
  if (!fallback)
    return [() => shopper.order([...companions].filter((item) => !isIdleStaple(item) && eligibility.accepts(item)))];
  const [first, ...deeper] = shopper.tiers({
    ...eligibility,
    accepts: (item) => !isIdleStaple(item) && eligibility.accepts(item),
  });
  return [(wanted) => (mayLead ? ledBy(mayLead, first(wanted)) : first(wanted)), ...deeper];
}
