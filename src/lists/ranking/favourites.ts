import type { Catalogue } from '../../catalogue/catalogue.js';
import { Action, LIKED_RATING } from '../../domain.js';
import type { Interaction } from '../../signals/history.js';

/** A category's mean is taken as if it also had this many middling ratings, so that one review settles little. */
const PRIOR_RATINGS = 2;

/** A category with a larger share of the items says nothing about a profile. */
const MOST_OF_THE_CATALOGUE = 0.6;

/**
 * The user's favourite categories, best first: by shrunk mean rating, then by how many of their items are in it. None lies
 * within another.
 */
export function favouriteCategories(catalogue: Catalogue, interactions: Interaction[], most: number): string[] {
  const tallies = new Map<string, { items: number; ratings: number; sum: number; depth: number }>();
  const paths = new Set<string[]>();
  for (const { item, rating, actions } of interactions) {
    if (actions & Action.dismiss) continue;
    const { levels, foldedPaths } = catalogue.categorySets[catalogue.categorySetNumberOf(item)];
    for (const path of foldedPaths) paths.add(path);
    let depth = 0;
    for (const level of levels.keys()) {
      const tally = tallies.get(level) ?? { items: 0, ratings: 0, sum: 0, depth };
      depth++;
      tallies.set(level, tally);
      tally.items++;
      if (Number.isNaN(rating)) continue;
      tally.ratings++;
      tally.sum += rating;
    }
  }
  const ranked = [...tallies]
    .flatMap(([level, { items, ratings, sum, depth }]) => {
      const category = catalogue.category(level);
      const mean = (sum + PRIOR_RATINGS * LIKED_RATING) / (ratings + PRIOR_RATINGS);
      const telling = category && category.items <= catalogue.size * MOST_OF_THE_CATALOGUE;
      return telling && mean >= LIKED_RATING
        ? [{ level, name: category.name, size: category.items, mean, items, depth }]
        : [];
    })
    .sort(
      (a, b) =>
        b.mean - a.mean || b.items - a.items || a.depth - b.depth || b.size - a.size || (a.level < b.level ? -1 : 1),
    );
  const favourites: string[] = [];
  const related = new Set<string>();
  for (const { level, name } of ranked) {
    if (related.has(level)) continue;
    if (favourites.push(name) === most) break;
    for (const path of paths) if (path.includes(level)) for (const other of path) related.add(other);
  }
  return favourites;
}
