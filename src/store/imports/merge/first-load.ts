/**
 * Building an index once is several times as fast as keeping it up row by row, but shuts every reader out until the
 * commit. So it is done only for the first large file of a shop that no server is serving.
 */
import type { ImportSession } from '../session.js';

const FEWEST_ROWS = 50_000;

const SERVERS = `SELECT FROM pg_stat_activity WHERE datname = current_database() AND application_name = 'alsobought listener'`;
const UNUSED = `SELECT WHERE NOT EXISTS (SELECT FROM reviews) AND NOT EXISTS (${SERVERS})`;

const INDEXES = `
  SELECT coalesce('ALTER TABLE reviews DROP CONSTRAINT ' || quote_ident(conname), 'DROP INDEX ' || indexrelid::regclass) AS drop,
         coalesce('ALTER TABLE reviews ADD CONSTRAINT ' || quote_ident(conname) || ' ' || pg_get_constraintdef(pg_constraint.oid),
                  pg_get_indexdef(indexrelid)) AS create
  FROM pg_index LEFT JOIN pg_constraint ON conindid = indexrelid WHERE indrelid = 'reviews'::regclass`;

export async function isServed(session: ImportSession): Promise<boolean> {
  return (await session.query(`${SERVERS} LIMIT 1`)).rowCount === 1;
}

/** Within a transaction. Gives the statements that bring the indexes back, or null where they had to stay. */
export async function dropReviewIndexes(session: ImportSession, rows: number): Promise<string | null> {
  const unused = async (): Promise<boolean> => (await session.query(UNUSED)).rowCount === 1;
  if (rows < FEWEST_ROWS || !(await unused())) return null;
  await session.query('SAVEPOINT first_load');
  try {
    await session.query('LOCK TABLE reviews NOWAIT');
    if (await unused()) {
      const { rows: indexes } = await session.query<{ drop: string; create: string }>(INDEXES);
      // Where `wal_level` is minimal, rows that follow a TRUNCATE are written once instead of twice.
      await session.query(['TRUNCATE reviews', ...indexes.map(({ drop }) => drop), 'RELEASE first_load'].join(';'));
      return indexes.map(({ create }) => create).join(';');
    }
  } catch {
    // The table is being read, or this role does not own it.
  }
  await session.query('ROLLBACK TO first_load; RELEASE first_load');
  return null;
}
