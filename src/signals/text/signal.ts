/** How much an item reads like those of the history, and how much of the history has its brand or its categories. */
import type { StoredSparse } from '../../linalg/floats.js';
import { prefetch } from '../../linalg/prefetch.js';
import { ScratchBuffer } from '../../linalg/scratch-buffer.js';
import { COLUMN_FIGURES, columnSums, sparseDots } from '../../linalg/sparse-sums.js';
import { type PopularityArrays, Stat, STAT_WIDTH } from '../popularity.js';
import type { FeatureWriter, NameIn, Signal } from '../signal.js';
import { spanColumns, SPANS } from '../spans.js';
import type { TextArrays } from './model.js';

const CANDIDATES = 50;

const FEATURES = [
  { name: 'text all', group: 'text' },
  { name: 'text recent', group: 'text' },
  { name: 'text last', group: 'text' },
  { name: 'brand all', group: 'text' },
  { name: 'brand recent', group: 'text' },
  { name: 'brand last', group: 'text' },
  { name: 'category all', group: 'text' },
  { name: 'category recent', group: 'text' },
  { name: 'category last', group: 'text' },
  { name: 'closest text', group: 'text' },
] as const;

/** The root of the mean cosine with the history's texts, by span. */
function cosineWriter(textVectors: StoredSparse, columns: number[]): FeatureWriter {
  const scratch = new ScratchBuffer();
  return ({ count, rows: history, shares }, { rows, values, width }) => {
    const dots = scratch.reserve(rows.length * SPANS);
    sparseDots(textVectors, { rows: history, count, weights: shares, sums: SPANS }, rows, dots);
    for (let at = 0; at < rows.length; at++) {
      for (let span = 0; span < SPANS; span++) values[at * width + columns[span]] = Math.sqrt(dots[at * SPANS + span]);
    }
  };
}

/** The largest cosine with an item of the history that has the candidate among its neighbours. */
function closestWriter(textNeighbours: StoredSparse, column: number): FeatureWriter {
  const scratch = new ScratchBuffer();
  return ({ count, rows: history, shares }, { rows, values, width }) => {
    const figures = scratch.reserve(rows.length * COLUMN_FIGURES);
    columnSums(textNeighbours, 1, { rows: history, count, weights: shares }, rows, figures);
    for (let at = 0; at < rows.length; at++) values[at * width + column] = figures[at * COLUMN_FIGURES + SPANS];
  };
}

/** The share of the history that has the candidate's own label, by span. Label 0 is none. */
function shareWriter(labels: Int32Array, columns: number[]): FeatureWriter {
  // Labels × spans, zero between calls.
  const sums = new Float32Array((labels.reduce((most, label) => Math.max(most, label), 0) + 1) * SPANS);
  return ({ count, rows: history, shares }, { rows, values, width }) => {
    for (let entry = 0; entry < count; entry++) {
      const from = labels[history[entry]] * SPANS;
      for (let span = 0; span < SPANS && from > 0; span++) sums[from + span] += shares[entry * SPANS + span];
    }
    for (let at = 0; at < rows.length; at++) {
      const from = labels[rows[at]] * SPANS;
      if (sums[from] === 0) continue;
      for (let span = 0; span < SPANS; span++) values[at * width + columns[span]] = sums[from + span];
    }
    for (let entry = 0; entry < count; entry++) {
      for (let span = 0; span < SPANS; span++) sums[labels[history[entry]] * SPANS + span] = 0;
    }
  };
}

export const text: Signal<TextArrays, PopularityArrays, NameIn<typeof FEATURES>> = {
  features: FEATURES,

  fit: async (input) => input.text.arrays,

  proposer({ textNeighbours, itemStats }) {
    const boosts = { values: itemStats.subarray(Stat.longTrend), stride: STAT_WIDTH };
    const source = { matrix: textNeighbours, mix: Float32Array.of(1), boosts };
    return (profile, candidates) => candidates.addNeighbours(source, profile, CANDIDATES);
  },

  writer({ textVectors, textNeighbours, brands, categorySets }, columnOf) {
    const writers = [
      closestWriter(textNeighbours, columnOf('closest text')),
      cosineWriter(textVectors, spanColumns(columnOf, 'text')),
      shareWriter(brands, spanColumns(columnOf, 'brand')),
      shareWriter(categorySets, spanColumns(columnOf, 'category')),
    ];
    return (profile, table) => {
      prefetch(brands, table.rows);
      prefetch(categorySets, table.rows);
      for (const write of writers) write(profile, table);
    };
  },
};
