/** What else will be in an order that holds one item. */
import { namesOf } from '../../signals/index.js';
import { basket } from '../../signals/orders/basket.js';
import { demand } from '../../signals/orders/demand.js';
import { sales } from '../../signals/orders/signal.js';
import { basketCases, foldsAtCuts } from '../cuts.js';
import { historyExamples } from '../examples.js';
import { PRIORS } from '../priors.js';
import { K } from '../task-scores.js';
import { SAMPLING, scoreAllWanted, type Task } from './task.js';

/** Most of an order cannot be foreseen from one line, so only the top of a list is worth learning. */
const BASKET_FOCUS = 0.55;

export const boughtTogether: Task = {
  name: 'bought-together',
  kind: 'bought-together',
  excluded: 'disliked',
  appliesTo: ({ hasOnlyReviews }) => !hasOnlyReviews,
  features: [
    ...['text last', 'closest text', 'category last', 'price', 'price likeness last', 'attributes last'],
    ...['popularity', 'short trend', 'long trend', 'age'],
    ...namesOf(basket, sales, demand),
  ],
  prior: PRIORS['bought-together'],
  baseline: { 'share of buyers': 10, 'sales 120 days': 0.001 },
  foldsOf: ({ cuts }) => foldsAtCuts(cuts, basketCases(1, 0)),
  mostCases: 8000,
  examplesOf: (batch) => historyExamples(batch, boughtTogether, SAMPLING),
  weightOf: (hits, wanted) => Math.min(1, hits / Math.min(K, wanted)),
  focus: BASKET_FOCUS,
  scoreOf: scoreAllWanted,
};
