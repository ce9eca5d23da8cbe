/** What a user will choose next, wherever no other task applies. It needs no times. */
import { context } from '../../signals/context.js';
import { cooccurrence } from '../../signals/cooccurrence/signal.js';
import { factors } from '../../signals/factors/signal.js';
import { namesOf } from '../../signals/index.js';
import { popularity } from '../../signals/popularity.js';
import { text } from '../../signals/text/signal.js';
import type { Case, Fold } from '../cases.js';
import { historyExamples } from '../examples.js';
import { divide, type Holdout } from '../holdout.js';
import { PRIORS } from '../priors.js';
import { scoreAllWanted, type Splits, type Task } from './task.js';

/** The latest example weighs e to this power as much as the earliest. */
const LATENESS = 3;
/** With fewer cases than this the power is less, so that the last few shoppers do not decide everything. */
const FULL_LATENESS_CASES = 2000;

/** Best sellers have a row of their own, so until a shop has evidence, a personal list gives them a fifth of their learned weight. */
const SALES = ['popularity', 'short trend', 'long trend'] as const;
const SALES_SHARE = 0.2;

function casesOf({ train, test, users }: Holdout): Case[] {
  return Array.from(users, (user) => ({
    shopper: user,
    start: train.offsets[user],
    end: train.offsets[user + 1],
    wanted: [...test.item.subarray(test.offsets[user], test.offsets[user + 1])],
  }));
}

/** The ranker will serve tomorrow's visits, so a case counts for more the later its visit was. */
function weighedByLateness(cases: Case[], { test }: Holdout): Case[] {
  const timeOf = ({ shopper }: Case): number => test.time[test.offsets[shopper + 1] - 1] || 0;
  return cases
    .toSorted((a, b) => timeOf(a) - timeOf(b))
    .map((each, place) => ({
      ...each,
      weight: Math.exp((LATENESS * place) / Math.max(cases.length, FULL_LATENESS_CASES)),
    }));
}

function foldsOf({ holdout, ordered }: Splits): Fold[] {
  const { training, validation } = divide(holdout);
  return [
    {
      signals: holdout.signals,
      entries: holdout.train,
      training: ordered ? weighedByLateness(casesOf(training), holdout) : casesOf(training),
      validation: casesOf(validation),
    },
  ];
}

export const general: Task = {
  name: 'general',
  kind: 'for-you',
  // A held-out item is never in the history, so neither is a viewed one.
  excluded: 'history',
  appliesTo: () => true,
  features: namesOf(factors, cooccurrence, text, popularity, context),
  prior: {
    ...PRIORS.general,
    ...Object.fromEntries(
      SALES.map((name) => [name, [SALES_SHARE * PRIORS.general[name][0], PRIORS.general[name][1]]]),
    ),
  },
  baseline: null,
  foldsOf,
  mostCases: Infinity,
  examplesOf: (batch) => historyExamples(batch, general, { negatives: Infinity, randomNegatives: 0 }),
  weightOf: Math.sqrt,
  focus: 0,
  scoreOf: scoreAllWanted,
};
