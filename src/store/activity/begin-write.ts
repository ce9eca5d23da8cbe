import type pg from 'pg';
import type { Queryable } from '../connection/database.js';
import { HOLD_ERASURES_BACK } from '../identity-locks.js';

// Postgres takes a JSON list for a hundred rows, and for as many would rather read a small table whole. Planning these
// statements takes longer than running them, so each connection does it once.
const BEGIN = `
  SET LOCAL enable_seqscan = off; SET LOCAL jit = off; SET LOCAL plan_cache_mode = force_generic_plan; ${HOLD_ERASURES_BACK}`;

const names = new Map<string, string>();

/**
 * Within a transaction, begins a write of reviews, events or orders. What it gives prepares each statement that has
 * values, so their texts must be few.
 */
export async function beginWrite(client: pg.PoolClient): Promise<Queryable> {
  await client.query(BEGIN);
  return {
    query(text, values) {
      if (values && !names.has(text)) names.set(text, `write-${names.size}`);
      return client.query({ name: names.get(text), text, values });
    },
  };
}
