import { open, readdir, rename, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type pg from 'pg';
import { to as copyTo } from 'pg-copy-streams';
import { ShopError } from '../../domain.js';
import { codeOf } from '../connection/faults.js';
import { Lock } from '../connection/locks.js';
import { appliedMigrations, refuseNewer } from '../connection/migrate.js';
import { hasEnded, OWNER } from '../temporary-folders.js';
import { BackupWriter, looksLikeBackup } from './format.js';
import { copyTarget, listSequences, listTables, quotedNames, withCopyConnection, type RowCounts } from './tables.js';

export interface BackupOptions {
  signal?: AbortSignal;
  onProgress?(table: string, bytes: number): void;
}

/** Writes one consistent snapshot while others go on reading and writing. `path` changes only once it is complete. */
export async function backUp(
  pool: pg.Pool,
  path: string,
  options: BackupOptions = {},
): Promise<{ bytes: number; rows: RowCounts }> {
  if ((await isBackup(path)) === false) {
    throw new ShopError('backup_failed', `${path} exists and is not a backup. Choose another name.`);
  }
  await removeAbandonedDrafts(dirname(path));
  const draft = `${path}.${OWNER}.partial`;
  const file = await open(draft, 'w', 0o600).catch((error: unknown) => {
    throw new ShopError(
      'backup_failed',
      `Cannot write ${path} (${codeOf(error)}). Check that its folder exists and is writable.`,
    );
  });
  try {
    const writer = new BackupWriter(file);
    const rows = await withCopyConnection(pool, (client) => writeSnapshot(client, writer, options));
    await writer.finish();
    await rename(draft, path);
    const folder = await open(dirname(path));
    await folder.sync().finally(() => folder.close());
    return { bytes: writer.bytes, rows };
  } finally {
    await file.close();
    await rm(draft, { force: true });
  }
}

async function writeSnapshot(client: pg.PoolClient, writer: BackupWriter, options: BackupOptions): Promise<RowCounts> {
  // The schema is held still until the tables are locked. They are locked before the snapshot begins, because a table
  // that is truncated or rewritten after that looks empty in it.
  await client.query('SELECT pg_advisory_lock($1)', [Lock.migrations]);
  const migrations = await appliedMigrations(client);
  if (migrations.length === 0) {
    throw new ShopError(
      'nothing_to_back_up',
      'This database has never been used. Check DATABASE_URL and ALSOBOUGHT_DATA_DIR.',
    );
  }
  await refuseNewer(migrations, 'This database');
  const tables = await listTables(client, migrations);
  await client.query(
    `BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY; LOCK ${quotedNames(tables)} IN ACCESS SHARE MODE`,
  );
  await client.query('SELECT pg_advisory_unlock($1)', [Lock.migrations]);

  const used = (await listSequences(client, tables)).flatMap(({ name, last }) => (last ? [[name, last] as const] : []));
  await writer.writeManifest({
    createdAt: new Date().toISOString(),
    migrations,
    tables,
    sequences: Object.fromEntries(used),
  });
  const rows: RowCounts = {};
  for (const table of tables) {
    const copy = client.query(copyTo(`COPY ${copyTarget(table)} TO STDOUT`));
    await pipeline(
      copy,
      async function* (chunks: AsyncIterable<Buffer>) {
        rows[table.name] = 0;
        for await (const chunk of chunks) {
          // COPY escapes every line break within a row.
          for (let at = -1; (at = chunk.indexOf(10, at + 1)) >= 0;) rows[table.name]++;
          options.onProgress?.(table.name, writer.bytes);
          yield chunk;
        }
      },
      (chunks) => writer.writeSection(chunks),
      { signal: options.signal },
    );
  }
  return rows;
}

/** Whether the file is a backup, whole or begun. Null where there is none to read. */
async function isBackup(path: string): Promise<boolean | null> {
  const file = await open(path).catch(() => null);
  if (!file) return null;
  try {
    const stats = await file.stat();
    return stats.isFile() && (stats.size === 0 || (await looksLikeBackup(file)));
  } finally {
    await file.close();
  }
}

/** What killed backups have left in the folder, also under other names, such as those of earlier days. */
async function removeAbandonedDrafts(folder: string): Promise<void> {
  for (const name of await readdir(folder).catch(() => [])) {
    const [owner, path] = [/\.(\d+(?:_\d+)?)\.partial$/.exec(name)?.[1], join(folder, name)];
    if (owner && hasEnded(owner) && (await isBackup(path))) await rm(path).catch(() => undefined);
  }
}
