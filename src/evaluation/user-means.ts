/** Scores by user. A user who is scored in several folds counts once, with their mean, since folds are not independent. */
export class UserMeans {
  readonly #sums: Float64Array;
  readonly #counts: Uint8Array;

  /** Each user has `width` scores. */
  constructor(
    users: number,
    readonly width = 1,
  ) {
    this.#sums = new Float64Array(users * width);
    this.#counts = new Uint8Array(users);
  }

  /** `scores` is `users` × `width`, row-major. */
  add(users: Int32Array, scores: ArrayLike<number>): void {
    const { width } = this;
    users.forEach((user, at) => {
      this.#counts[user]++;
      for (let column = 0; column < width; column++) this.#sums[user * width + column] += scores[at * width + column];
    });
  }

  /** One value for each user who was scored. */
  column(column: number): number[] {
    const means: number[] = [];
    this.#counts.forEach((count, user) => {
      if (count > 0) means.push(this.#sums[user * this.width + column] / count);
    });
    return means;
  }
}
