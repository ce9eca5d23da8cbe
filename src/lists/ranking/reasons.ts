import { type ItemKey, LIKED_RATING } from '../../domain.js';
import { dotRowPairs } from '../../linalg/dense.js';
import { ScratchBuffer } from '../../linalg/scratch-buffer.js';
import type { Scorer } from '../../ranker/scorer.js';
import type { Interest } from '../../signals/history.js';
import type { SignalArrays } from '../../signals/index.js';
import { Span, SPANS } from '../../signals/spans.js';
import { UserProfile } from '../../signals/user-profile.js';

export const MOST_REASONS = 3;
/** Each trial scores the page once more, so a long history has only its likeliest entries tried. */
const MOST_TRIALS = 6;
/** A trial's cost grows with the history, and what one entry changes shrinks. Past this, the guess must serve. */
const LONGEST_TRIED = 20;
/** An entry that is less like an item is not guessed to be a reason for it. */
const LEAST_LIKENESS = 0.2;
/** A fall in score that rounding cannot explain. */
const LEAST_FALL = 1e-4;

/** The strongest first. */
interface Reasons {
  items: ItemKey[];
  strengths: number[];
}

function keepStrongest({ items, strengths }: Reasons, item: ItemKey, strength: number): void {
  let place = items.length;
  if (place === MOST_REASONS && !(strengths[--place] < strength)) return;
  for (; place > 0 && strengths[place - 1] < strength; place--) {
    items[place] = items[place - 1];
    strengths[place] = strengths[place - 1];
  }
  items[place] = item;
  strengths[place] = strength;
}

const isDisliked = ({ interaction }: Interest): boolean => interaction.rating < LIKED_RATING;

/** Finds the liked entries of a history without which an item's score would be lower, by scoring without each. */
export class ReasonFinder {
  readonly #signals: SignalArrays;
  readonly #trial: UserProfile;
  readonly #dots = new ScratchBuffer();

  constructor(signals: SignalArrays) {
    this.#signals = signals;
    this.#trial = new UserProfile(signals);
  }

  /** For each of the distinct `rows`, up to three items, the largest fall first. `profile` is that of `interests`. */
  find(interests: Interest[], profile: UserProfile, scorer: Scorer, rows: Int32Array): ItemKey[][] {
    if (interests.length === 1) return Array.from(rows, () => (isDisliked(interests[0]) ? [] : [interests[0].item]));
    if (profile.count > LONGEST_TRIED) return this.#guess(interests, profile, rows);
    const scores = new Float32Array(rows.length);
    const without = new Float32Array(rows.length);
    const found = Array.from(rows, (): Reasons => ({ items: [], strengths: [] }));
    scorer(profile, rows, scores);
    for (const step of this.#suspects(profile, rows)) {
      if (isDisliked(interests[step])) continue;
      scorer(this.#trial.read(interests, step), rows, without);
      for (let at = 0; at < rows.length; at++) {
        const fall = scores[at] - without[at];
        if (fall > LEAST_FALL) keepStrongest(found[at], interests[step].item, fall);
      }
    }
    return found.map(({ items }) => items);
  }

  /** Each row's closest entries among those that were liked. */
  #guess(interests: Interest[], profile: UserProfile, rows: Int32Array): ItemKey[][] {
    const { count } = profile;
    const closeness = this.#closeness(profile, rows, LEAST_LIKENESS);
    return Array.from(rows, (_, at) => {
      const found: Reasons = { items: [], strengths: [] };
      for (let step = 0; step < count; step++) {
        const strength = closeness[at * count + step];
        if (strength > 0 && !isDisliked(interests[step])) keepStrongest(found, interests[step].item, strength);
      }
      return found.items;
    });
  }

  /** The entries to try: each item's closest entry, from the top of the page down, then each item's next closest. */
  #suspects(profile: UserProfile, rows: Int32Array): Iterable<number> {
    const { count } = profile;
    if (count <= MOST_TRIALS) return profile.rows.subarray(0, count).keys();
    const closeness = this.#closeness(profile, rows, -Infinity);
    const suspects = new Set<number>();
    for (let turn = 0; turn < MOST_TRIALS * rows.length && suspects.size < MOST_TRIALS; turn++) {
      const start = (turn % rows.length) * count;
      let best = 0;
      for (let step = 1; step < count; step++) if (closeness[start + step] > closeness[start + best]) best = step;
      closeness[start + best] = -Infinity;
      suspects.add(best);
    }
    return suspects;
  }

  /** Rows × entries: a quick guess at what each entry does for each row. 0 where they are less alike than `least`. */
  #closeness({ count, rows: history, shares }: UserProfile, rows: Int32Array, least: number): Float32Array {
    const { factors, inverseNorms, brands, categorySets } = this.#signals;
    const { itemFactors, rank } = factors;
    const closeness = this.#dots.reserve(rows.length * count);
    dotRowPairs(itemFactors, rank, rows, rows.length, history.subarray(0, count), closeness);
    rows.forEach((row, at) => {
      for (let step = 0; step < count; step++) {
        const other = history[step];
        const cosine = closeness[at * count + step] * inverseNorms[row] * inverseNorms[other];
        const sameBrand = brands[row] > 0 && brands[row] === brands[other];
        const sameCategories = categorySets[row] > 0 && categorySets[row] === categorySets[other];
        const share = shares[step * SPANS + Span.all] + shares[step * SPANS + Span.recent];
        const likeness = cosine + (sameBrand ? 0.2 : 0) + (sameCategories ? 0.1 : 0);
        closeness[at * count + step] = likeness < least ? 0 : share * likeness;
      }
    });
    return closeness;
  }
}
