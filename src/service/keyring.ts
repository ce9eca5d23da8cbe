import type { Database } from '../store/connection/database.js';
import { DEFAULT_RATE_LIMIT, hashKey, readValidKeys, type Role, type ValidKey } from '../store/access/keys.js';
import type { ServerSettings } from './settings.js';
import { oneAtATime } from './one-at-a-time.js';

function operatorKey(role: Role, key: string | undefined): ValidKey[] {
  return key === undefined ? [] : [{ id: role, role, hash: hashKey(key), origins: [], rateLimit: null }];
}

/** The keys that work, in memory: a request costs one hash, and keys go on working while Postgres is away. */
export class Keyring {
  readonly refresh: () => Promise<void>;
  #byHash = new Map<string, ValidKey>();
  #origins = new Set<string>();

  /** The operator's keys are never stored, so changing the setting ends the old one. */
  constructor(db: Database, { adminKey, storefrontKey, demo }: ServerSettings) {
    const given = [...operatorKey('admin', adminKey), ...operatorKey('storefront', storefrontKey)];
    for (const key of operatorKey('public', demo?.publicKey)) {
      given.push({ ...key, origins: demo?.origins ?? [], rateLimit: DEFAULT_RATE_LIMIT });
    }
    this.refresh = oneAtATime(async () => {
      const keys = [...(await readValidKeys(db)), ...given];
      this.#byHash = new Map(keys.map((key) => [key.hash, key]));
      this.#origins = new Set(keys.flatMap((key) => key.origins));
    });
  }

  /** Looking up by hash leaks nothing about a key through timing. */
  find(key: string | undefined): ValidKey | undefined {
    return key === undefined ? undefined : this.#byHash.get(hashKey(key));
  }

  listsOrigin(origin: string): boolean {
    return this.#origins.has(origin);
  }
}
