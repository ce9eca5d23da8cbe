import type { Interaction } from '../../signals/history.js';
import { isOwned } from '../../signals/interest.js';
import { byScore } from '../list.js';
import type { Tier } from '../tiers.js';

/** The k-th best of the items that were only looked at keeps FLOOR + (1 − FLOOR) · FADE^k of its score. */
const FLOOR = 0.5;
const FADE = 0.6;

/**
 * Nothing is more like a history than its own items, so those that were viewed and not bought would fill the list. The
 * best of them keeps its place, and each of the others gives way a little more.
 */
export function withRevisitsMarkedDown(tier: Tier, interactions: Interaction[]): Tier {
  const seen = new Set(interactions.filter(({ rating, actions }) => !isOwned(rating, actions)).map(({ item }) => item));
  if (seen.size < 2) return tier;
  return (wanted) => {
    let before = 0;
    return tier(wanted)
      .map((each) =>
        seen.has(each.item) ? { ...each, score: each.score * (FLOOR + (1 - FLOOR) * FADE ** before++) } : each,
      )
      .sort(byScore);
  };
}
