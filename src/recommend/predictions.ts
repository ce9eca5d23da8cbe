import { foldInRatings, predictRating } from '../als/explicit.js';
import { type ItemKey, MAX_RATING } from '../domain.js';
import { newestOf, type Touch } from './history.js';
import type { OpenModel } from './open-model.js';

/** A prediction rests on so many of the newest ratings. */
const RATINGS_DEPTH = 2000;

/** Stars for each item, within the scale that the shop's reviews use. Null where the model has seen no ratings. */
export function predictRatings(
  model: OpenModel | null,
  touches: Touch[],
  items: (ItemKey | undefined)[],
): (number | null)[] {
  const ratings = model?.stored.ratings;
  if (!model || !ratings) return items.map(() => null);
  const rated = [];
  for (const { item, rating, time } of touches) {
    if (!Number.isNaN(rating)) rated.push({ row: model.rowOf(item), rating, time });
  }
  const known = newestOf(
    rated.filter(({ row }) => row >= 0),
    RATINGS_DEPTH,
  );
  const rows = new Int32Array(known.length);
  const stars = new Float32Array(known.length);
  known.forEach(({ row, rating }, at) => {
    rows[at] = row;
    stars[at] = rating;
  });
  const profile = foldInRatings(ratings.factors, rows, stars, known.length);
  return items.map((item) => {
    const predicted = predictRating(ratings.factors, profile, item === undefined ? -1 : model.rowOf(item));
    return Math.min(MAX_RATING, Math.max(ratings.lowest, predicted));
  });
}
