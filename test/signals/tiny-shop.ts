/** A first stage of five items, written out by hand, so that every feature can be worked out on paper. */
import type { SparseMatrix } from '../../src/domain.js';
import type { FeatureMaker } from '../../src/signals/features.js';
import type { SignalArrays } from '../../src/signals/index.js';
import type { UserProfile } from '../../src/signals/user-profile.js';

/** Each row maps a column to its values. */
export function matrixOf(columns: number, rows: Record<number, number[]>[]): SparseMatrix {
  let size = 0;
  return {
    rows: rows.length,
    columns,
    offsets: Uint32Array.from([0, ...rows.map((row) => (size += Object.keys(row).length))]),
    indices: Int32Array.from(rows.flatMap(Object.keys), Number),
    values: Float32Array.from(rows.flatMap(Object.values).flat()),
  };
}

const padded = (...values: number[]) => [...values, ...Array(8 - values.length).fill(0)];

export const TINY: SignalArrays = {
  ordered: true,
  timeQuantiles: Float64Array.of(10, 20, 30, 40),
  factors: {
    rank: 8,
    itemFactors: Float32Array.from([padded(1), padded(0, 2), padded(0, 0, 1), padded(1, 2, 2), padded()].flat()),
    gramian: Float32Array.from(padded(2, 8, 5)),
    objective: { kind: 'local', regularization: 1, alpha: 4 },
  },
  inverseNorms: Float32Array.of(1, 1 / 2, 1, 1 / 3, 0),
  cooccurrence: matrixOf(5, [{ 3: [0.1, 0.2, 0.3] }, { 3: [0.4, 0.5, 0.6], 0: [1, 1, 1] }, {}, {}, {}]),
  textVectors: matrixOf(3, [{ 0: [1] }, { 1: [1] }, { 2: [1] }, { 0: [0.6], 1: [0.8] }, {}]),
  textNeighbours: matrixOf(5, [{ 3: [0.6] }, { 3: [0.8] }, {}, { 0: [0.6], 1: [0.8] }, {}]),
  brands: Int32Array.of(1, 2, 0, 1, 0),
  categorySets: Int32Array.of(2, 1, 2, 2, 0),
  itemStats: Float32Array.from([...Array(15).fill(9), 3, 1, 2, -0.5, 0.75, 0, 0, 0, 0, 0]),
  trending: Int32Array.of(3),
};

/** By name, for each of the rows. */
export function featuresOf(maker: FeatureMaker, profile: UserProfile, rows: number[]): Record<string, number>[] {
  const values = maker.describe(profile, Int32Array.from(rows));
  const { names } = maker;
  return rows.map((_, at) =>
    Object.fromEntries(names.slice(0, -1).map((name, column) => [name, values[at * names.length + column]])),
  );
}
