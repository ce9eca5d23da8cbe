/** Whom or what a batch is for: ids on the command line, ids in a file, or all of them. */
import { ShopError } from '../../domain.js';
import type { Database } from '../../store/connection/database.js';
import type { Asked } from '../../training/batch/batch.js';

export interface Subjects {
  asked: Asked;
  /** Null where it is not known beforehand. */
  total: number | null;
}

export type OpenSubjects = (db: Database) => Promise<Subjects>;

export function chooseIds(kind: 'user' | 'item', ids?: string[], file?: string, all?: boolean): OpenSubjects {
  if ([ids, file, all].filter((given) => given !== undefined).length !== 1) {
    throw new ShopError('usage', `Give one of --${kind} ID, --${kind}s FILE and --all.`);
  }
  if (file !== undefined) return fromFile(file, [kind]);
  return async (db) => {
    if (ids) {
      const { idFault } = await import('../../ingest/fields.js');
      const fault = ids.map(idFault).find(Boolean);
      if (fault) throw new ShopError('usage', `--${kind} ${fault}.`);
      return { asked: [ids.map((id) => [id])], total: ids.length };
    }
    const { countIds, readIds } = await import('../../store/activity/ids.js');
    async function* everyId(): AsyncGenerator<string[][]> {
      for await (const page of readIds(db, `${kind}s`)) yield page.map((id) => [id]);
    }
    return { asked: everyId(), total: await countIds(db, `${kind}s`) };
  };
}

export function fromFile(path: string, columns: ['user'] | ['item'] | ['user', 'item']): OpenSubjects {
  return async () => {
    const { readColumns } = await import('../../ingest/read-columns.js');
    return { asked: readColumns(path, columns), total: null };
  };
}
