import { Action, type HistoryEntry, type ItemKey, LIKED_RATING } from '../domain.js';
import { interestOf, type InterestWeights, isOwned } from './interest.js';

/** Older entries still rule their items out, but no longer shape the profile. */
export const HISTORY_DEPTH = 300;
/** Repeat purchases are counted over so many entries. */
export const REPEAT_DEPTH = 1500;

/** All that one user did with one item. `rating` is NaN without a review, `time` −Infinity when unknown. */
export interface Interaction {
  item: ItemKey;
  rating: number;
  actions: number;
  time: number;
  /** The time of each purchase, in any order. Null without one. */
  purchases: number[] | null;
  views: number;
}

/** An item that shapes a profile. `row` is its own in the model, or that of the item that stands in for it. */
export interface Interest {
  item: ItemKey;
  row: number;
  weight: number;
  time: number;
  interaction: Interaction;
}

export function mergeHistory(history: HistoryEntry[]): Interaction[] {
  const interactions = new Map<ItemKey, Interaction>();
  for (const { item, rating, actions, time } of history) {
    let interaction = interactions.get(item);
    if (interaction) {
      interaction.rating = rating ?? interaction.rating;
      interaction.actions |= actions;
      interaction.time = Math.max(interaction.time, time ?? -Infinity);
    } else {
      interaction = { item, rating: rating ?? NaN, actions, time: time ?? -Infinity, purchases: null, views: 0 };
      interactions.set(item, interaction);
    }
    if (actions & Action.purchase) (interaction.purchases ??= []).push(time ?? -Infinity);
    if (actions & Action.view) interaction.views++;
  }
  return [...interactions.values()];
}

/** What stays out of a user's lists: what they have, or with `repeat` what they disliked; and what they dismissed. */
export function ownedItems(interactions: Interaction[], repeat: boolean): ItemKey[] {
  return interactions
    .filter(
      ({ rating, actions }) => actions & Action.dismiss || (repeat ? rating < LIKED_RATING : isOwned(rating, actions)),
    )
    .map(({ item }) => item);
}

/** Spreads rows evenly, so that a cut through entries of one time favours no part of the catalogue. */
function scattered(row: number): number {
  return Math.imul(row, 0x9e3779b1);
}

/** The newest `depth` entries, newest first, in an order that does not depend on that of `entries`. */
export function newestOf<Entry extends { row: number; time: number }>(entries: Entry[], depth: number): Entry[] {
  let kept = entries;
  if (entries.length > 4 * depth) {
    const times = new Float64Array(entries.length);
    for (let at = 0; at < times.length; at++) times[at] = entries[at].time;
    const oldest = times.sort()[entries.length - depth];
    kept = entries.filter(({ time }) => time >= oldest);
  }
  kept.sort((a, b) => (a.time === b.time ? scattered(a.row) - scattered(b.row) : b.time - a.time));
  return kept.length > depth ? kept.slice(0, depth) : kept;
}

/** `rowOf` gives −1 for an item that the model can make nothing of. */
export function interestsOf(
  interactions: Interaction[],
  weights: InterestWeights,
  rowOf: (item: ItemKey) => number,
  depth = HISTORY_DEPTH,
): Interest[] {
  const interests: Interest[] = [];
  for (const interaction of interactions) {
    const { item, rating, actions, time } = interaction;
    const weight = interestOf(weights, rating, actions);
    const row = weight > 0 ? rowOf(item) : -1;
    if (row >= 0) interests.push({ item, row, weight, time, interaction });
  }
  return newestOf(interests, depth);
}
