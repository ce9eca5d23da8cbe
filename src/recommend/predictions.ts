import { type ItemKey, MAX_RATING } from '../domain.js';
import type { Ratings } from '../model/model.js';
import { newestOf, type Touch } from './history.js';
import type { OpenModel } from './open-model.js';
import { RatingTerms } from './rating-terms.js';

/** A prediction rests on so many of the newest ratings. */
const RATINGS_DEPTH = 2000;

/** Stars within the scale that the shop's reviews use: those of the factorisation, with the model's corrections. */
export class Predictor {
  readonly #model: OpenModel;
  readonly #ratings: Ratings;
  readonly #terms: RatingTerms;
  #rows = new Int32Array(0);

  constructor(model: OpenModel, ratings: Ratings) {
    this.#model = model;
    this.#ratings = ratings;
    this.#terms = new RatingTerms(model.signals, ratings);
  }

  predict(touches: Touch[], items: (ItemKey | undefined)[]): number[] {
    const { corrections, lowest } = this.#ratings;
    const { terms } = this.#terms;
    if (this.#rows.length !== items.length) this.#rows = new Int32Array(items.length);
    const rows = this.#rows;
    items.forEach((item, at) => (rows[at] = item === undefined ? -1 : this.#model.rowOf(item)));
    this.#terms.expect(rows);
    this.#read(touches);
    return items.map((_, at) => {
      let stars = this.#terms.describe(rows[at]);
      for (let term = 0; term < corrections.length; term++) stars += corrections[term] * terms[term];
      return Math.min(MAX_RATING, Math.max(lowest, stars));
    });
  }

  #read(touches: Touch[]): void {
    const rated = [];
    for (const { item, rating, time } of touches) {
      const row = Number.isNaN(rating) ? -1 : this.#model.rowOf(item);
      if (row >= 0) rated.push({ row, rating, time });
    }
    const newest = newestOf(rated, RATINGS_DEPTH);
    const rows = new Int32Array(newest.length);
    const stars = new Float32Array(newest.length);
    newest.forEach(({ row, rating }, at) => {
      rows[at] = row;
      stars[at] = rating;
    });
    this.#terms.read(rows, stars);
  }
}
