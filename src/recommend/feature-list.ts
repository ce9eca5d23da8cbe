export const FEATURE_GROUPS = ['factors', 'recency', 'cooccurrence', 'text', 'popularity', 'context'] as const;
export type FeatureGroup = (typeof FEATURE_GROUPS)[number];

interface Feature {
  name: string;
  group: FeatureGroup;
  /** Its weight in the linear ranker that serves where there is too little data to learn one. */
  preset?: number;
}

/**
 * What the ranker knows of a candidate, in the order in which `FeatureMaker` writes it. A stored ranker finds its
 * features by name, so one may be added, but none may change its meaning.
 */
export const FEATURES: readonly Feature[] = [
  { name: 'dot', group: 'factors', preset: 1 },
  { name: 'dot over spread', group: 'factors' },
  { name: 'cosine', group: 'factors', preset: 1.5 },
  { name: 'broad dot', group: 'factors' },
  { name: 'middle dot', group: 'factors' },
  { name: 'recent dot over spread', group: 'recency' },
  { name: 'recent cosine', group: 'recency', preset: 1.5 },
  { name: 'last cosine', group: 'recency' },
  { name: 'after all', group: 'cooccurrence' },
  { name: 'after recent', group: 'cooccurrence', preset: 2 },
  { name: 'after last', group: 'cooccurrence' },
  { name: 'before all', group: 'cooccurrence' },
  { name: 'before recent', group: 'cooccurrence' },
  { name: 'before last', group: 'cooccurrence' },
  { name: 'also all', group: 'cooccurrence', preset: 2 },
  { name: 'also recent', group: 'cooccurrence' },
  { name: 'also last', group: 'cooccurrence' },
  { name: 'text all', group: 'text', preset: 2 },
  { name: 'text recent', group: 'text', preset: 3 },
  { name: 'text last', group: 'text' },
  { name: 'brand all', group: 'text' },
  { name: 'brand recent', group: 'text' },
  { name: 'brand last', group: 'text' },
  { name: 'shelf all', group: 'text', preset: 0.5 },
  { name: 'shelf recent', group: 'text' },
  { name: 'shelf last', group: 'text' },
  { name: 'closest text', group: 'text' },
  { name: 'popularity', group: 'popularity', preset: 0.1 },
  { name: 'short trend', group: 'popularity' },
  { name: 'long trend', group: 'popularity', preset: 0.1 },
  { name: 'mean rating', group: 'popularity' },
  { name: 'age', group: 'popularity' },
  { name: 'history length', group: 'context' },
  { name: 'last length', group: 'context' },
  { name: 'freshness', group: 'context' },
  { name: 'fresh short trend', group: 'popularity' },
  { name: 'fresh long trend', group: 'popularity' },
];

export const FEATURE_COUNT = FEATURES.length;

export function columnOf(name: string): number {
  return FEATURES.findIndex((feature) => feature.name === name);
}
