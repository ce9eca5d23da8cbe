/** A customer's whole next order, with what they will buy again. */
import { namesOf } from '../../signals/index.js';
import { repeats } from '../../signals/repeats/signal.js';
import { foldsAtCuts, nextOrderCases } from '../cuts.js';
import { historyExamples } from '../examples.js';
import { PRIORS } from '../priors.js';
import { nextNew, ORDER_SAMPLING } from './next-new.js';
import type { Task } from './task.js';

export const nextOrder: Task = {
  ...nextNew,
  name: 'next-order',
  excluded: 'disliked',
  features: [...nextNew.features, ...namesOf(repeats)],
  prior: PRIORS['next-order'],
  baseline: { 'fading days': 1, 'sales 10 days': 0.1 },
  foldsOf: ({ cuts }) => foldsAtCuts(cuts, (log, period) => nextOrderCases(log, period, false)),
  examplesOf: (batch) => historyExamples(batch, nextOrder, ORDER_SAMPLING),
};
