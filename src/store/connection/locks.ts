import { hash } from 'node:crypto';

/** Advisory lock numbers. They start with "also" in ASCII, to keep clear of other programs in the same database. */
export const Lock = {
  migrations: 0x616c736f01,
  imports: 0x616c736f04,
  expiry: 0x616c736f07,
  reviews: 0x616c736f08,
  moves: 0x616c736f09,
  platforms: 0x616c736f0a,
  identities: 0x616c736f20,
  erasures: 0x616c736f21,
  erasedBuyers: 0x616c736f22,
} as const;

/** The lock of a kind of job, or of anything else that has a name. */
export function namedLock(name: string): number {
  return 0x616c * 2 ** 32 + hash('sha256', name, 'buffer').readUInt32BE();
}

/**
 * SQL for the key of a lock. Advisory locks belong to a database, so a shop in a schema of its own gets other keys than
 * its neighbours. In `public` the key is the number itself, which older releases take.
 */
export function lockKey(lock: number | string): string {
  return `((${lock}) # CASE current_schema() WHEN 'public' THEN 0 ELSE hashtext(current_schema())::bigint << 32 END)`;
}
