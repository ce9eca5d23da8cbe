import { execFileSync, spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { ShopError } from '../../domain.js';

/** Whom Postgres runs as. Both numbers are absent when that is the current user. */
export interface Account {
  uid?: number;
  gid?: number;
}

/** Postgres refuses to run as root, so root uses the cluster's owner, or for a new cluster `postgres` or `nobody`. */
export function chooseAccount(cluster: string): Account {
  if (process.getuid?.() !== 0) return {};
  const owner = statSync(cluster, { throwIfNoEntry: false });
  if (owner && owner.uid !== 0) return { uid: owner.uid, gid: owner.gid };
  for (const name of ['postgres', 'nobody']) {
    try {
      const id = (flag: string) => Number(execFileSync('id', [flag, name], { stdio: 'pipe', env: SYSTEM_PATH }));
      return { uid: id('-u'), gid: id('-g') };
    } catch {
      continue;
    }
  }
  throw new ShopError(
    'embedded_failed',
    'Postgres does not run as root, and there is no user "postgres" or "nobody". Add one, or run as an ordinary user.',
  );
}

const SYSTEM_PATH = { PATH: '/usr/bin:/bin' };

/**
 * How a program that runs as `account`, and starts in `folder`, should name that folder. Under a parent that only root
 * may enter, the folder is still open to it as its working directory, which Linux lets it name without that parent.
 */
export function nameFromInside(folder: string, account: Account): string {
  const reachable =
    account.uid === undefined || spawnSync('/bin/sh', ['-c', 'test -x "$0"', folder], account).status === 0;
  return reachable || process.platform !== 'linux' ? folder : '/proc/self/cwd';
}
