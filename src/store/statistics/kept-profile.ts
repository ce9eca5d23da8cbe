/** The last profile, which all servers and commands share. */
import { isDeepStrictEqual } from 'node:util';
import type { Database } from '../connection/database.js';
import { readBookkeeping } from './counts.js';
import { computeProfile } from './profile.js';
import { profileSchema, type Counts, type Profile } from './records.js';

/** Postgres's tally of writes can be switched off, and can lag, so no profile is trusted for longer than this. */
const LONGEST_SECONDS = 86_400;

export interface KeptProfile {
  profile: Profile;
  /** By the database's clock. Negative after a clock has been ahead. */
  ageSeconds: number;
  /** The data has changed since. */
  outdated: boolean;
}

/** Null if there is none, or only one of another release's shape. `counts` are the current ones, where known. */
export async function readKeptProfile(db: Database, counts?: Counts): Promise<KeptProfile | null> {
  const { rows } = await db.pool.query<{ profile: unknown; writes: number; ageSeconds: number }>(
    `SELECT profile, writes::float8, extract(epoch FROM now() - computed_at)::float8 AS "ageSeconds" FROM data_profile`,
  );
  const { data: profile } = profileSchema.safeParse(rows.at(0)?.profile);
  if (!profile) return null;
  const [{ writes, ageSeconds }] = rows;
  const outdated =
    Math.abs(ageSeconds) > LONGEST_SECONDS ||
    (counts !== undefined && !isDeepStrictEqual(counts, profile.counts)) ||
    writes !== (await readBookkeeping(db.pool)).writes;
  return { profile, ageSeconds, outdated };
}

export async function renewProfile(db: Database, signal?: AbortSignal): Promise<Profile> {
  const { writes } = await readBookkeeping(db.pool);
  const profile = await computeProfile(db, signal);
  await db.pool.query(
    `INSERT INTO data_profile (computed_at, writes, profile) VALUES ($1, $2, $3)
     ON CONFLICT (single) DO UPDATE SET computed_at = $1, writes = $2, profile = $3 
     WHERE data_profile.computed_at NOT BETWEEN $1 AND now()`,
    [profile.computedAt, writes, JSON.stringify(profile)],
  );
  return profile;
}
