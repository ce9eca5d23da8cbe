import { capitalised } from '../../format.js';

const NAMES: Partial<Record<string, string>> = {
  snapshot: 'Reading the data',
  categories: 'Inferring categories',
  text: 'Reading item text',
  tuning: 'Tuning',
  ranker: 'Fitting the ranker',
  als: 'Fitting ALS',
  ratings: 'Fitting ratings',
  cooccurrence: 'Counting pairs',
  indexes: 'Building indexes',
  storing: 'Storing the model',
};

export const phaseName = (phase: string): string => NAMES[phase] ?? capitalised(phase);
