/**
 * The locks by which writes, merges, aliases and erasures that meet end as if they had come one after the other. Each
 * lasts until its transaction ends. Take them before rows where you can. A deadlock that remains is rare, and
 * `writeTransaction` then runs the write again.
 */
import type { Queryable } from './connection/database.js';
import { Lock, lockKey } from './connection/locks.js';

const shared = (lock: number): string => `SELECT pg_advisory_xact_lock_shared(${lockKey(lock)})`;
const exclusive = (lock: number): string => `SELECT pg_advisory_xact_lock(${lockKey(lock)})`;

/** For whoever writes or moves a user's history. The statements that follow see every erasure. */
export const HOLD_ERASURES_BACK = shared(Lock.erasures);

/** For an erasure. It waits for the writes in flight, and later ones wait for it. */
export const HOLD_WRITES_BACK = exclusive(Lock.erasures);

/**
 * For whoever removes users or changes what an item's id stands for. An import looks for such changes just before it
 * commits, and this keeps one from slipping in between.
 */
export const HOLD_IMPORTS_BACK = shared(Lock.moves);

/** SQL for `lockIdentities`. */
export const LOCK_IDENTITIES = `${HOLD_IMPORTS_BACK}; ${exclusive(Lock.identities)}`;

/**
 * For whoever changes which item an id stands for: by a new item, an alias, a merge or a removal. A write that names
 * only known items needs no more than their rows, and so does not wait here.
 */
export async function lockIdentities(db: Queryable): Promise<void> {
  await db.query(LOCK_IDENTITIES);
}
