/** What a customer will buy for the first time in their next order. */
import { factors } from '../../signals/factors/signal.js';
import { namesOf } from '../../signals/index.js';
import { demand } from '../../signals/orders/demand.js';
import { firstBuyers } from '../../signals/orders/first-buyers.js';
import { companions, sales } from '../../signals/orders/signal.js';
import { text } from '../../signals/text/signal.js';
import { foldsAtCuts, nextOrderCases } from '../cuts.js';
import { historyExamples } from '../examples.js';
import { PRIORS } from '../priors.js';
import { SAMPLING, scoreAllWanted, type Task, TOP_FOCUS } from './task.js';

/** A customer gives one case at a cut, so there are few of them, and room for more negatives. */
export const ORDER_SAMPLING = { ...SAMPLING, negatives: 96 };

export const nextNew: Task = {
  name: 'next-new',
  kind: 'for-you',
  excluded: 'owned',
  appliesTo: ({ hasCustomers }) => hasCustomers,
  features: [
    ...namesOf(factors, text, companions, sales, firstBuyers, demand),
    // Co-occurrence and the trends are left out: the companions and the sales say the same, and count guests too.
    ...['popularity', 'mean rating', 'age', 'history length', 'last length', 'freshness'],
  ],
  prior: PRIORS['next-new'],
  baseline: { 'sales 10 days': 1 },
  foldsOf: ({ cuts }) => foldsAtCuts(cuts, (log, period) => nextOrderCases(log, period, true)),
  mostCases: 12_000,
  examplesOf: (batch) => historyExamples(batch, nextNew, ORDER_SAMPLING),
  weightOf: Math.sqrt,
  focus: TOP_FOCUS,
  scoreOf: scoreAllWanted,
};
