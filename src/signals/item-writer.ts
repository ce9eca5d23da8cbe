import { prefetch } from '../linalg/prefetch.js';
import { sharedFloat32 } from '../pool/shared.js';
import type { FeatureWriter } from './signal.js';

/** Items × columns: log(1 + count), from each column's counts by item. */
export function logTable(columns: ArrayLike<number>[]): Float32Array {
  const table = sharedFloat32(columns[0].length * columns.length);
  for (let at = 0; at < table.length; at++)
    table[at] = Math.log1p(columns[at % columns.length][Math.floor(at / columns.length)]);
  return table;
}

/** Copies each candidate's row of a table (items × `columns`) that says the same whoever asks. */
export function itemWriter(table: Float32Array | undefined, columns: number[]): FeatureWriter {
  if (!table) return () => undefined;
  return (_, { rows, values, width }) => {
    prefetch(table, rows, columns.length);
    for (let at = 0; at < rows.length; at++) {
      for (let kind = 0; kind < columns.length; kind++)
        values[at * width + columns[kind]] = table[rows[at] * columns.length + kind];
    }
  };
}
