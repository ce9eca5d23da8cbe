import type { Catalogue } from '../../catalogue/catalogue.js';
import { Action } from '../../domain.js';
import { type Interaction, LIKED_RATING } from '../../signals/history.js';

/** A category's mean is taken as if it also had this many middling ratings, so that one review settles little. */
const PRIOR_RATINGS = 2;

/** A category with a larger share of the items says nothing about a profile. */
const MOST_OF_THE_CATALOGUE = 0.6;

/** The user's favourite categories, best first: by shrunk mean rating, then by how many of their items are in it. */
export function favouriteCategories(catalogue: Catalogue, interactions: Interaction[], most: number): string[] {
  const tallies = new Map<string, { items: number; ratings: number; sum: number }>();
  for (const { item, rating, actions } of interactions) {
    if (actions & Action.dismiss) continue;
    for (const level of catalogue.categorySets[catalogue.categorySetNumberOf(item)].levels) {
      const tally = tallies.get(level) ?? { items: 0, ratings: 0, sum: 0 };
      tallies.set(level, tally);
      tally.items++;
      if (Number.isNaN(rating)) continue;
      tally.ratings++;
      tally.sum += rating;
    }
  }
  return [...tallies]
    .flatMap(([level, { items, ratings, sum }]) => {
      const category = catalogue.category(level);
      const mean = (sum + PRIOR_RATINGS * LIKED_RATING) / (ratings + PRIOR_RATINGS);
      const telling = category && category.items <= catalogue.size * MOST_OF_THE_CATALOGUE;
      return telling && mean >= LIKED_RATING ? [{ level, name: category.name, size: category.items, mean, items }] : [];
    })
    .sort((a, b) => b.mean - a.mean || b.items - a.items || b.size - a.size || (a.level < b.level ? -1 : 1))
    .slice(0, most)
    .map(({ name }) => name);
}
