/** Versions: storing, listing, activating and pruning them. */
import type pg from 'pg';
import { ShopError } from '../../domain.js';
import { copyRows } from '../connection/binary-copy.js';
import { type Database, inTransaction } from '../connection/database.js';
import { updateJob } from '../jobs/jobs.js';
import type { StoredModel, Training, TrainingProgress, TrainingReport } from './training-records.js';

export async function activeVersion(db: Database): Promise<number | null> {
  const { rows } = await db.pool.query<{ version: number }>('SELECT version FROM models WHERE active');
  return rows.at(0)?.version ?? null;
}

/** Newest first. */
export async function listModels(db: Database): Promise<StoredModel[]> {
  const { rows } = await db.pool.query<Omit<StoredModel, 'createdAt'> & { createdAt: Date }>(
    `SELECT version, training_id AS "trainingId", created_at AS "createdAt", active, rejected, bytes::float8,
            result -> 'report' AS report
       FROM models JOIN jobs USING (training_id) ORDER BY version DESC`,
  );
  return rows.map((row) => ({ ...row, createdAt: row.createdAt.toISOString() }));
}

/** A rollback, or a rejected version let through. Null when there is no such version, or it has been pruned. */
export async function activateModel(db: Database, version: number): Promise<StoredModel | null> {
  await inTransaction(db.pool, async (client) => {
    await lockModels(client);
    const { rowCount } = await client.query('SELECT FROM models WHERE version = $1::bigint', [version]);
    if (rowCount === 1) await makeActive(client, version);
  });
  return (await listModels(db)).find((model) => model.version === version) ?? null;
}

/** One activation or pruning at a time. Readers do not wait, and nor does a run that is still writing chunks. */
async function lockModels(client: pg.ClientBase): Promise<void> {
  await client.query('SELECT FROM models ORDER BY version FOR NO KEY UPDATE');
}

async function makeActive(client: pg.ClientBase, version: number): Promise<void> {
  await client.query('UPDATE models SET active = false WHERE active AND version <> $1', [version]);
  await client.query('UPDATE models SET active = true, rejected = false WHERE version = $1', [version]);
}

export interface NewModel {
  trainingId: number;
  chunks: Iterable<Uint8Array>;
  report: TrainingReport;
  /** Why the gate stopped it, or null to activate it. */
  rejection: string | null;
  warnings: string[];
  /** How many accepted versions stay, this one included. */
  keep: number;
  /** Asked last, so that it covers the storing too. */
  seconds: () => Training['seconds'];
}

/** The version, its activation and the end of its run are one transaction: all of them happen, or none. */
export async function storeModel(db: Database, model: NewModel): Promise<void> {
  const rejected = model.rejection !== null;
  await inTransaction(db.pool, async (client) => {
    await client.query('SET LOCAL statement_timeout = 0');
    const { rows } = await client.query<{ version: number }>(
      'INSERT INTO models (training_id, rejected) VALUES ($1, $2) RETURNING version',
      [model.trainingId, rejected],
    );
    const { version } = rows[0];
    let position = 0;
    let bytes = 0;
    for (const chunk of model.chunks) {
      await client.query('INSERT INTO model_chunks VALUES ($1, $2, $3)', [version, position++, chunk]);
      bytes += chunk.length;
    }
    await client.query('UPDATE models SET bytes = $2 WHERE version = $1', [version, bytes]);

    await lockModels(client);
    if (!rejected) await makeActive(client, version);
    await prune(client, model.keep);

    const progress: TrainingProgress = { phase: null, fraction: 1, seconds: model.seconds() };
    const wasRunning = await updateJob(
      client,
      { kind: 'training', id: model.trainingId },
      {
        status: rejected ? 'rejected' : 'succeeded',
        code: rejected ? 'worse_than_best_sellers' : null,
        reason: model.rejection,
        progress,
        result: { warnings: model.warnings, version, report: model.report },
      },
    );
    if (!wasRunning) throw new ShopError('training_finished', 'The run was ended before its model was stored.');
  });
}

/** Rejected versions are counted apart, and only the newest stays, so that they never push out one to roll back to. */
async function prune(client: pg.ClientBase, keep: number): Promise<void> {
  await client.query(
    `DELETE FROM models WHERE NOT active AND version IN (
       (SELECT version FROM models WHERE NOT rejected ORDER BY version DESC OFFSET $1)
       UNION ALL
       (SELECT version FROM models WHERE rejected ORDER BY version DESC OFFSET 1))`,
    [keep],
  );
}

/** The active version, then the accepted ones before it, newest first. */
export async function servableVersions(db: Database): Promise<number[]> {
  const { rows } = await db.pool.query<{ version: number }>(
    `SELECT version FROM models
      WHERE NOT rejected AND version <= (SELECT version FROM models WHERE active)
      ORDER BY version DESC`,
  );
  return rows.map((row) => row.version);
}

/** Ends at the first chunk that is missing. The format knows whether that was the last. */
export async function* readModelChunks(db: Database, version: number): AsyncGenerator<Uint8Array> {
  for (let position = 0; ; position++) {
    const found: Uint8Array[] = [];
    // A query's reply would carry the bytes as hexadecimal text, which is slow to turn back.
    const query = `SELECT bytes FROM model_chunks WHERE version = ${version} AND position = ${position}`;
    await inTransaction(db.pool, (client) => copyRows(client, query, (row) => found.push(row.bytes())));
    if (found.length === 0) return;
    yield found[0];
  }
}
