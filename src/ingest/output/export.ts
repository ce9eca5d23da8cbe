import type { Database } from '../../store/connection/database.js';
import { readForExport, type ExportKind } from '../../store/imports/export.js';
import { writeRows, type OutputRow } from './csv-output.js';
import { ownEvents, ownItems, ownOrders, ownReviews } from '../layouts/own-exports.js';

const LAYOUTS = { reviews: ownReviews, events: ownEvents, orders: ownOrders, items: ownItems };

/** Writes a file that `import` reads back to the same data, and returns its number of rows. */
export async function exportRows(
  db: Database,
  kind: ExportKind,
  out: string | undefined,
  { signal, onProgress }: { signal?: AbortSignal; onProgress?(rows: number): void } = {},
): Promise<number> {
  let count = 0;
  async function* counted(): AsyncGenerator<OutputRow[]> {
    for await (const rows of readForExport(db, kind)) {
      yield rows;
      count += rows.length;
      onProgress?.(count);
    }
  }
  const columns = Object.values(LAYOUTS[kind].columns).map(([name]) => name);
  await writeRows(out, columns, counted(), { signal });
  return count;
}
