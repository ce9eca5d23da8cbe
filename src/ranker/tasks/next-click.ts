/** What a visitor will look at next. */
import { attributes } from '../../signals/attributes/signal.js';
import { namesOf } from '../../signals/index.js';
import { visits } from '../../signals/visits.js';
import { clickCases, foldsAtCuts } from '../cuts.js';
import { historyExamples } from '../examples.js';
import { PRIORS } from '../priors.js';
import { general } from './general.js';
import { SAMPLING, scoreAllWanted, type Task, TOP_FOCUS } from './task.js';

export const nextClick: Task = {
  name: 'next-click',
  kind: 'for-you',
  excluded: 'disliked',
  appliesTo: ({ hasViews }) => hasViews,
  features: [...general.features, ...namesOf(attributes, visits)],
  // The shops behind the prior have no returns to an item, so that weight is set by hand.
  prior: { ...PRIORS['next-click'], 'seen lately': [3, 0] },
  baseline: { 'seen lately': 1, 'next last': 0.2, popularity: 0.0001 },
  foldsOf: ({ cuts }) => foldsAtCuts(cuts, clickCases),
  mostCases: 16_000,
  examplesOf: (batch) => historyExamples(batch, nextClick, SAMPLING),
  weightOf: () => 1,
  focus: TOP_FOCUS,
  scoreOf: scoreAllWanted,
};
