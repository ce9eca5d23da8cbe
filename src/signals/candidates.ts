import { CandidateSet, type RowFilter } from './candidate-set.js';
import { factors } from './factors/signal.js';
import { type SignalArrays, signalsOf } from './index.js';
import type { UserProfile } from './user-profile.js';

/** Gathers the rows that the ranker will order. The signals' proposals overlap, so it sees about 130, or 200 for a task. */
export class CandidateFinder {
  /** Whether `find` asks for the nearest rows by the factors. */
  readonly readsFactors: boolean;
  readonly #set: CandidateSet;
  readonly #proposers;

  constructor(arrays: SignalArrays, features: readonly string[]) {
    const signals = signalsOf(features);
    this.readsFactors = signals.includes(factors);
    this.#set = new CandidateSet(arrays.inverseNorms.length);
    this.#proposers = signals.flatMap((signal) => signal.proposer?.(arrays) ?? []);
  }

  /** `nearest` gives accepted rows, best first, by the profile's search vector. The result is valid until the next call. */
  find(profile: UserProfile, nearest: () => Int32Array, filter: RowFilter): Int32Array {
    this.#set.begin(this.readsFactors ? nearest() : new Int32Array(0), filter);
    for (const propose of this.#proposers) propose(profile, this.#set);
    return this.#set.end();
  }
}
