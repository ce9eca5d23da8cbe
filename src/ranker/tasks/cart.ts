/** One more line for a cart. */
import { namesOf } from '../../signals/index.js';
import { repeats } from '../../signals/repeats/signal.js';
import { basketCases, foldsAtCuts } from '../cuts.js';
import { historyExamples } from '../examples.js';
import { PRIORS } from '../priors.js';
import { boughtTogether } from './bought-together.js';
import { SAMPLING, scoreAllWanted, type Task } from './task.js';

const LARGEST_CART = 10;
/** So many of customers' carts come with their history. */
const HISTORY_SHARE = 0.5;

export const cart: Task = {
  ...boughtTogether,
  name: 'cart',
  kind: 'cart',
  features: [
    ...boughtTogether.features,
    ...[
      'companion last',
      'late companion last',
      'companion all',
      'closest companion',
      'companion votes',
      'last length',
      'text all',
    ],
    ...namesOf(repeats),
  ],
  prior: PRIORS.cart,
  foldsOf: ({ cuts }) => foldsAtCuts(cuts, basketCases(LARGEST_CART, HISTORY_SHARE)),
  mostCases: 16_000,
  examplesOf: (batch) => historyExamples(batch, cart, SAMPLING),
  // The line that is asked for may be any of the order's others.
  weightOf: (hits, wanted) => hits / wanted,
  scoreOf: (list, wanted) => wanted.reduce((sum, line) => sum + scoreAllWanted(list, [line]), 0) / wanted.length,
};
