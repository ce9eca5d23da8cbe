import type { GivenRow } from '../../training/evaluate/given-test.js';
import { readColumns } from '../../ingest/read-columns.js';
import { findUserKeys } from '../../store/activity/ids.js';
import { findNamed } from '../../store/catalogue/names.js';
import type { Database } from '../../store/connection/database.js';
import { rowsByKey } from '../../store/snapshot/snapshot.js';

/** The rows of a test file, numbered as in a snapshot. An item may be named by an alias. */
export async function readTestFile(
  db: Database,
  path: string,
  { userKeys, itemKeys }: Record<'userKeys' | 'itemKeys', Int32Array>,
  signal: AbortSignal,
): Promise<GivenRow[]> {
  const [userRow, itemRow] = [rowsByKey(userKeys), rowsByKey(itemKeys)];
  const rows: GivenRow[] = [];
  for await (const batch of readColumns(path, ['user', 'item'], { withRating: true })) {
    signal.throwIfAborted();
    const idsIn = (column: number): string[] => [...new Set(batch.map((cells) => cells[column]))];
    const [users, items] = [await findUserKeys(db, idsIn(0)), await findNamed(db.pool, idsIn(1))];
    for (const [userId, itemId, rating] of batch) {
      const [user, item] = [users.get(userId), items.get(itemId)];
      rows.push({
        user: user === undefined ? -1 : userRow(user),
        item: item ? itemRow(item.key) : -1,
        rating: rating ? Number(rating) : NaN,
      });
    }
  }
  return rows;
}
