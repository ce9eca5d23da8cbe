/** Uploads, as the API gives them: the jobs of the kind `import`, and their rejected rows. */
import { z } from 'zod';
import { erasureHash } from '../activity/erasures.js';
import type { Database } from '../connection/database.js';
import { INTERRUPTED, readJobs } from '../jobs/jobs.js';
import { uploadSchema, type Upload } from './upload-records.js';

const PAGE = 2000;
const SERVER_STOPPED =
  'The server stopped during the import. Each file is stored whole or not at all: upload them again.';

type Pool = Pick<Database, 'pool'>;

const storedSchema = z.object({
  status: uploadSchema.shape.status.catch('failed'),
  input: uploadSchema.pick({ name: true }),
  progress: uploadSchema.shape.progress,
  result: uploadSchema.pick({ files: true, skipped: true }).nullable(),
});

/** Newest first: all of them up to `limit`, or the one with `id`. */
export async function readUploads(db: Pool, which: { id?: number; limit?: number }): Promise<Upload[]> {
  const jobs = await readJobs(db.pool, { ...which, kind: 'import' });
  const rejected = await db.pool.query<{ count: number }>(
    `SELECT (SELECT coalesce(max(place), 0) FROM rejected_rows WHERE import_id = id) AS count
       FROM unnest($1::int[]) WITH ORDINALITY AS asked (id, at) ORDER BY at`,
    [jobs.map(({ id }) => id)],
  );
  return jobs.map((job, at) => {
    const { id, code, startedAt, finishedAt } = job;
    const { status, input, progress, result } = storedSchema.parse(job);
    return {
      id,
      status,
      name: input.name,
      progress: status === 'running' ? progress : null,
      ...(result ?? { files: [], skipped: [] }),
      code,
      reason: code === INTERRUPTED.code ? SERVER_STOPPED : job.reason,
      rejectedRows: rejected.rows[at].count,
      startedAt,
      finishedAt,
    };
  });
}

/** `before` is the number of rows that are already kept. Of an erased user's row, only the reason is. */
export async function keepRejectedRows(
  db: Pool,
  id: number,
  before: number,
  rows: {
    file: string;
    line: number;
    reason: string;
    content: string;
    userId?: string | null;
    cells?: string[];
    names?: string[];
  }[],
): Promise<void> {
  await db.pool.query(
    `INSERT INTO rejected_rows (import_id, place, file, line, reason, content, user_hash, cells, names)
     SELECT $1, $2 + place, file, line, reason, CASE WHEN hash IS NULL THEN content END, CASE WHEN hash IS NULL THEN user_hash END,
            CASE WHEN hash IS NULL THEN cells END, names
     FROM unnest($3::text[], $4::bigint[], $5::text[], $6::text[], $7::text[], $8::jsonb[], $9::jsonb[])
          WITH ORDINALITY AS kept (file, line, reason, content, user_id, cells, names, place)
     CROSS JOIN LATERAL (SELECT ${erasureHash('user', 'user_id')} AS user_hash) hashed LEFT JOIN erasures ON hash = user_hash`,
    [
      id,
      before,
      ...(['file', 'line', 'reason', 'content', 'userId'] as const).map((field) => rows.map((row) => row[field])),
      ...(['cells', 'names'] as const).map((field) => rows.map((row) => JSON.stringify(row[field]))),
    ],
  );
}

type Kept = [file: string, line: number, reason: string, content: string | null, cells: string[] | null];

/** The columns of each of an upload's files that has rejected rows. */
export async function readRejectedColumns(db: Pool, id: number): Promise<Map<string, string[]>> {
  const { rows } = await db.pool.query<[string, string[]]>({
    text: 'SELECT file, names FROM rejected_rows WHERE import_id = $1 AND names IS NOT NULL ORDER BY place',
    values: [id],
    rowMode: 'array',
  });
  return new Map(rows);
}

export async function* readRejectedRows(db: Pool, id: number): AsyncGenerator<Kept[]> {
  for (let after = 0; ; after += PAGE) {
    const { rows } = await db.pool.query<Kept>({
      text: `SELECT file, line::float8, reason, content, cells FROM rejected_rows
             WHERE import_id = $1 AND place > $2 ORDER BY place LIMIT ${PAGE}`,
      values: [id, after],
      rowMode: 'array',
    });
    if (rows.length === 0) return;
    yield rows;
  }
}
