import { Action } from '../domain.js';
import { type FactorArrays, UserVectors } from './factors/user-vectors.js';
import { HISTORY_DEPTH, type Interest } from './history.js';
import { Span, SPANS, type WeighedHistory } from './spans.js';
import { ageBy, type Timeline } from './time-quantiles.js';

/** The weight of an entry is multiplied by this for each entry that is newer. */
const RECENCY = 0.7;

/** A history in the form that signals read. One object is filled again and again, so that no request allocates it. */
export class UserProfile implements WeighedHistory {
  count = 0;
  recentCount = 0;
  lastCount = 0;
  /** From 1, where the newest entry is as new as any that the model saw, to 0. */
  freshness = 0;
  readonly rows = new Int32Array(HISTORY_DEPTH);
  readonly weights = new Float32Array(HISTORY_DEPTH);
  readonly recentWeights = new Float32Array(HISTORY_DEPTH);
  readonly shares = new Float32Array(HISTORY_DEPTH * SPANS);
  /** By entry: its say in which neighbours become candidates. */
  readonly searchWeights = new Float32Array(HISTORY_DEPTH);
  /** As given to `read`. They may go deeper than `rows`. */
  entries: readonly Interest[] = [];
  without = -1;
  readonly vectors: UserVectors;
  readonly #timeline: Timeline;

  constructor(arrays: FactorArrays & Timeline) {
    this.#timeline = arrays;
    this.vectors = new UserVectors(arrays);
  }

  /** Takes on a history, newest first, leaving out the entry at `without`. */
  read(entries: readonly Interest[], without = -1): this {
    this.entries = entries;
    this.without = without;
    this.#weigh(entries, without);
    this.vectors.read(this);
    return this;
  }

  #weigh(entries: readonly Interest[], without: number): void {
    const { rows, shares } = this;
    const { ordered, timeQuantiles } = this.#timeline;
    let [count, recentCount, lastCount] = [0, 0, 0];
    let [allSum, recentSum, lastSum] = [0, 0, 0];
    let [decay, groupTime, groupStart] = [1, NaN, 0];
    const newest = entries[without === 0 ? 1 : 0]?.time ?? -Infinity;
    this.freshness = ordered ? 1 - Math.sqrt(ageBy(timeQuantiles, newest)) : 0;
    // A cart is always later than the rest.
    const isTimed = ordered || (newest > -Infinity && (entries[0].interaction.actions & Action.cart) !== 0);
    for (let at = 0; at < entries.length && count < HISTORY_DEPTH; at++) {
      if (at === without) continue;
      const { row, weight, time } = entries[at];
      // Entries of one instant, such as the lines of an order, have no order among themselves.
      if (isTimed && time !== groupTime) [decay, groupTime, groupStart] = [RECENCY ** count, time, count];
      const last = groupStart === 0 ? weight : 0;
      rows[count] = row;
      this.weights[count] = shares[count * SPANS + Span.all] = weight;
      this.recentWeights[count] = shares[count * SPANS + Span.recent] = weight * decay;
      shares[count * SPANS + Span.last] = last;
      allSum += weight;
      recentSum += weight * decay;
      lastSum += last;
      count++;
      if (decay > 1e-3) recentCount = count;
      if (groupStart === 0) lastCount = count;
    }
    for (let entry = 0, at = 0; entry < count; entry++, at += SPANS) {
      shares[at + Span.all] /= allSum;
      shares[at + Span.recent] /= recentSum;
      shares[at + Span.last] /= lastSum;
      this.searchWeights[entry] = 0.3 * shares[at + Span.all] + 0.7 * shares[at + Span.recent];
    }
    this.count = count;
    this.lastCount = lastCount;
    this.recentCount = recentCount;
  }
}
