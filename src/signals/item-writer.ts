import { prefetch } from '../linalg/prefetch.js';
import type { FeatureWriter } from './signal.js';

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
