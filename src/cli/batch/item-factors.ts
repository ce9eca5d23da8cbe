/** `export item-factors`: the active model's implicit factors, for use in other programs. */
import { ShopError } from '../../domain.js';
import { type OutputRow, writeRows } from '../../ingest/output/csv-output.js';
import { rowIn } from '../../linalg/floats.js';
import { fittedRows } from '../../signals/factors/user-index.js';
import { findItemIds } from '../../store/activity/ids.js';
import type { Database } from '../../store/connection/database.js';
import { loadActiveModel } from '../../training/active-model.js';

const ROWS_A_BATCH = 2000;
/** So many digits give a 32-bit float back exactly. */
const DIGITS = 9;

/** Gives the number of rows. Items without factors are left out, and so are those that have been deleted since the training. */
export async function exportItemFactors(
  db: Database,
  out: string | undefined,
  { signal, onProgress }: { signal: AbortSignal; onProgress?: (rows: number) => void },
): Promise<number> {
  const loaded = await loadActiveModel(db);
  if (!loaded) throw new ShopError('no_model', 'There is no model yet. Run "alsobought train" first.');
  const { itemKeys, signals } = loaded.model;
  const { itemFactors, rank } = signals.factors;
  const factorsOf = (row: number): number[] =>
    Array.from(rowIn(itemFactors, rank, row), (each) => Number(each.toPrecision(DIGITS)));
  const fitted = fittedRows(signals);
  let count = 0;
  async function* batches(): AsyncGenerator<OutputRow[]> {
    for (let start = 0; start < fitted.length; start += ROWS_A_BATCH) {
      const rows = [...fitted.subarray(start, start + ROWS_A_BATCH)];
      const ids = await findItemIds(
        db,
        rows.map((row) => itemKeys[row]),
      );
      yield rows.flatMap((row) => {
        const id = ids.get(itemKeys[row]);
        return id === undefined ? [] : [[id, factorsOf(row)]];
      });
      count += ids.size;
      onProgress?.(count);
    }
  }
  const format = /\.csv(\.gz)?$/i.test(out ?? '') ? 'csv' : 'jsonl';
  await writeRows(out, ['item_id', 'factors'], batches(), { signal, format });
  return count;
}
