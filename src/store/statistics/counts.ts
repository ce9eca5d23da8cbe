import type pg from 'pg';
import { VISIBLE_USERS } from '../imports/pending.js';
import type { Counts } from './records.js';

/** Exact. It reads every row: about a second for ten million. */
export async function readCounts(db: pg.Pool | pg.ClientBase): Promise<Counts> {
  const { rows } = await db.query<Counts>(
    `SELECT (SELECT count(*) FROM ${VISIBLE_USERS})::float8 AS users, (SELECT count(*) FROM items WHERE NOT deleted)::float8 AS items,
            (SELECT count(*) FROM reviews)::float8 AS reviews, (SELECT count(*) FROM events)::float8 AS events`,
  );
  return rows[0];
}

export function totalRows({ users, items, reviews, events }: Counts): number {
  return users + items + reviews + events;
}

export interface Bookkeeping {
  /** Roughly, in the four tables. */
  rows: number;
  /** Rows ever inserted, changed or deleted. A crash resets it, so only whether it has moved means anything. */
  writes: number;
}

/** Postgres's own tallies. They cost nothing to read, and may be some seconds behind. */
export async function readBookkeeping(db: pg.Pool | pg.ClientBase): Promise<Bookkeeping> {
  const { rows } = await db.query<Bookkeeping>(
    `SELECT sum(greatest(n_live_tup, reltuples))::float8 AS rows, sum(n_tup_ins + n_tup_upd + n_tup_del)::float8 AS writes
     FROM pg_stat_user_tables JOIN pg_class ON oid = relid
     WHERE relid = ANY ('{users,items,reviews,events}'::regclass[])`,
  );
  return rows[0];
}

/** Such a shop's profile takes about a tenth of a second, so it is computed for each who asks. */
export function isSmall(counts: Counts): boolean {
  return totalRows(counts) <= 50_000;
}
