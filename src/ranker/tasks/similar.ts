/** Which items are alike. It is learned from the next item viewed: what people look at in turn are rivals. */
import { PAIR_FEATURES, type PairFeature, PairFeatureMaker } from '../../signals/similar/pair-features.js';
import { type CaseFinder, clickCases, foldsAtCuts } from '../cuts.js';
import type { CaseBatch, Example } from '../examples.js';
import { nearestToEach, SIMILARITY_LOGITS } from '../similar/similarity.js';
import { scoreAllWanted, type Task, TOP_FOCUS } from './task.js';

/** These shares are set by hand, and add up to 1: orders show companions, and so cannot teach what a rival is. */
const SHARES: Partial<Record<PairFeature, number>> = {
  factors: 0.36,
  text: 0.27,
  'shared users': 0.2,
  'same categories': 0.05,
  price: 0.02,
  attributes: 0.1,
};
/** Of a feature that lies from 0 to 1, and is mostly near 0. */
const USUAL_DEVIATION = 0.1;

const movesOn: CaseFinder = (log, period) =>
  clickCases(log, period).flatMap(({ shopper, end, wanted }) => {
    const { item, time } = log.entries;
    const basket = { items: [item[end - 1]], time: time[end - 1] };
    return item[end - 1] === wanted[0] ? [] : { shopper, start: 0, end: 0, basket, wanted };
  });

function* examplesOf({ signals, among, cases }: CaseBatch): Generator<Example> {
  const maker = new PairFeatureMaker(signals);
  const subjects = Int32Array.from(cases.flatMap(({ basket }) => basket?.items ?? []));
  for (const [at, nearest] of nearestToEach(signals, subjects, among).entries()) {
    const rows = maker.candidates(subjects[at], nearest);
    const hit = rows.indexOf(cases[at].wanted[0]);
    if (hit < 0 || rows.length === 1) continue;
    [rows[0], rows[hit]] = [rows[hit], rows[0]];
    yield {
      asked: cases[at],
      hits: 1,
      features: maker.describe(subjects[at], rows).subarray(0, -PAIR_FEATURES.length),
    };
  }
}

export const similar: Task = {
  name: 'similar',
  kind: 'similar',
  excluded: 'disliked',
  appliesTo: () => true,
  features: [...PAIR_FEATURES],
  prior: Object.fromEntries(
    PAIR_FEATURES.map((name) => [name, [SIMILARITY_LOGITS * (SHARES[name] ?? 0), USUAL_DEVIATION]]),
  ),
  baseline: { 'viewed after': SIMILARITY_LOGITS, text: 0.01 },
  foldsOf: ({ cuts }) => foldsAtCuts(cuts && { ...cuts, periods: cuts.periods.slice(0, 1) }, movesOn),
  mostCases: 4000,
  examplesOf,
  weightOf: () => 1,
  focus: TOP_FOCUS,
  scoreOf: scoreAllWanted,
};
