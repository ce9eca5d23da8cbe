/** What a ranker learns from: for each case, some of its candidates' features, and which of them were wanted. */
import type { Interactions } from '../domain.js';
import { seededRandom } from '../evaluation/random.js';
import { CandidateFinder } from '../signals/candidates.js';
import { FROM_FACTORS } from '../signals/factors/signal.js';
import { FeatureMaker } from '../signals/features.js';
import { interestsOf, mergeHistory, ownedItems, REPEAT_DEPTH } from '../signals/history.js';
import type { SignalArrays } from '../signals/index.js';
import type { InterestWeights } from '../signals/interest.js';
import { UserProfile } from '../signals/user-profile.js';
import { type Case, entriesOf } from './cases.js';
import { nearestFor, type Question } from './nearest.js';

/** Some cases of a fold. */
export interface CaseBatch {
  signals: SignalArrays;
  /** The rows among which the nearest by the factors are sought, if not all. */
  among?: Int32Array;
  entries: Interactions;
  interest: InterestWeights;
  cases: Case[];
}

export interface Example {
  asked: Case;
  /** How many of the candidates were wanted. They stand first. */
  hits: number;
  /** Candidates × the task's features, valid until the next example. */
  features: Float32Array;
}

interface Sampling {
  /** At most about so many of the candidates that were not wanted are kept, drawn evenly. A softmax is not biased by that. */
  negatives: number;
  /** So many rows of the whole catalogue are added, so that the ranker also knows items that are no candidates. */
  randomNegatives: number;
}

/** Which items of the history stay out of a list: all, those that the shopper owns, or just those that they disliked. */
export type Excluded = 'history' | 'owned' | 'disliked';

function questionOf(asked: Case, { entries, interest }: CaseBatch, excluded: Excluded): Question {
  const interactions = mergeHistory(entriesOf(asked, entries));
  const known =
    excluded === 'history' ? interactions.map(({ item }) => item) : ownedItems(interactions, excluded === 'disliked');
  return {
    interests: interestsOf(interactions, interest, (row) => row, REPEAT_DEPTH),
    ruledOut: new Set(known.concat(asked.basket?.items ?? [])),
  };
}

/** For a list that is made from a history. A case whose candidates hold nothing wanted teaches nothing about order. */
export function* historyExamples(
  batch: CaseBatch,
  { features, excluded }: { features: readonly string[]; excluded: Excluded },
  { negatives, randomNegatives }: Sampling,
): Generator<Example> {
  const { signals, among, cases } = batch;
  const [maker, finder] = [new FeatureMaker(signals, features), new CandidateFinder(signals, features)];
  const profile = new UserProfile(signals);
  const questions = cases.map((asked) => questionOf(asked, batch, excluded));
  const nearest = finder.readsFactors
    ? nearestFor(questions, signals.factors, { count: FROM_FACTORS, among }, (interests) =>
        profile.read(interests).vectors.searchVector(),
      )
    : [];
  for (const [at, asked] of cases.entries()) {
    const { interests, ruledOut } = questions[at];
    const accepts = (row: number): boolean => !ruledOut.has(row);
    const rows = finder.find(profile.read(interests), () => nearest[at], { accepts });
    const wanted = new Set(asked.wanted);
    const hits = rows.filter((row) => wanted.has(row));
    if (hits.length === 0 || hits.length === rows.length) continue;
    const random = seededRandom(asked.shopper + rows.length);
    const share = negatives / (rows.length - hits.length);
    const chosen = new Set([...hits, ...rows.filter(() => random() < share)]);
    for (let drawn = 0; drawn < randomNegatives; drawn++) {
      const row = Math.floor(random() * signals.inverseNorms.length);
      if (accepts(row) && !wanted.has(row)) chosen.add(row);
    }
    const table = maker.describe(profile, Int32Array.from(chosen));
    // Closes the gaps that the maker's spare column leaves.
    const width = features.length;
    for (let row = 1; row < chosen.size; row++)
      table.copyWithin(row * width, row * (width + 1), row * (width + 1) + width);
    yield { asked, hits: hits.length, features: table.subarray(0, chosen.size * width) };
  }
}
