/** When scheduled work is due. The database's clock decides, since every server shares it. */
import type { Database } from '../connection/database.js';

/** A job that keeps taking its server down with it must not be tried for ever. */
export const MOST_ATTEMPTS = 3;

/**
 * SQL: since `time`, a job of `kind` has done its work, has failed by itself on schedule, or has died too often. A job
 * that is dated ahead, by a clock that was wrong, does not count.
 */
export const triedSince = (kind: string, time: string): string => `(
  SELECT count(*) FILTER (WHERE code = 'interrupted') >= ${MOST_ATTEMPTS}
      OR count(*) FILTER (WHERE status IN ('succeeded', 'rejected')
                             OR trigger = 'schedule' AND status <> 'running' AND code <> 'interrupted') > 0
    FROM jobs WHERE jobs.kind = ${kind} AND started_at BETWEEN ${time} AND now())`;

/**
 * Gives the seconds for which a job has been due, or null where none is. The due time moves on to `next` only once the
 * job has been tried, so if its server dies, another takes over. A due time after `next` was set by a wrong clock, and is
 * taken back, though not by a server whose own clock is behind.
 */
export async function secondsDue(db: Database, kind: string, expression: string, next: Date): Promise<number | null> {
  const tried = triedSince('$1', 'due_at');
  const { rows } = await db.pool.query<{ seconds: number }>(
    `WITH own AS (SELECT due_at, ${tried} AS tried FROM schedules WHERE kind = $1 AND expression = $2),
     moved AS (
       INSERT INTO schedules (kind, expression, due_at)
       SELECT $1, $2, $3 WHERE NOT EXISTS (TABLE own)
           OR EXISTS (SELECT FROM own WHERE tried AND due_at < $3 OR due_at > $3 AND $3 > now())
       ON CONFLICT (kind, expression) DO UPDATE SET due_at = $3)
     SELECT extract(epoch FROM now() - due_at)::float8 AS seconds FROM own WHERE due_at <= now() AND NOT tried`,
    [kind, expression, next],
  );
  return rows.at(0)?.seconds ?? null;
}

/** How far this process's clock is ahead of the database's. */
export async function secondsAhead(db: Database): Promise<number> {
  const { rows } = await db.pool.query<{ now: Date }>('SELECT now()');
  return (Date.now() - rows[0].now.getTime()) / 1000;
}
