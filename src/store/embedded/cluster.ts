import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { chmod, lchown, mkdir, readdir, readFile, rename, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { ShopError } from '../../domain.js';
import { nameFromInside, type Account } from './account.js';
import type { Binaries } from './binaries.js';
import { SUPERUSER } from './layout.js';

/** Makes the cluster if it is new, and refuses one that these binaries cannot open. */
export async function prepareCluster(cluster: string, binaries: Binaries, account: Account): Promise<void> {
  if (!existsSync(cluster)) return createCluster(cluster, binaries, account);
  const major = (await readFile(join(cluster, 'PG_VERSION'), 'utf8')).trim();
  if (major !== binaries.major) {
    throw new ShopError(
      'postgres_major',
      `${cluster} was written by Postgres ${major}, and this release has Postgres ${binaries.major}; it is left untouched. ` +
        'Run "alsobought backup FILE" with the release that wrote it, then "alsobought restore FILE" with this one and a new ALSOBOUGHT_DATA_DIR.',
    );
  }
  // A folder that was copied may have lost the owner and mode that Postgres insists on.
  await handOver(cluster, account);
}

/** Builds beside the final name, so that an interrupted first start leaves no half-made cluster. */
async function createCluster(cluster: string, binaries: Binaries, account: Account): Promise<void> {
  const draft = `${cluster}.new`;
  await rm(draft, { recursive: true, force: true });
  await mkdir(draft);
  await handOver(draft, account);
  const options = [
    `--pgdata=${nameFromInside(draft, account)}`,
    `--username=${SUPERUSER}`,
    // Only those who may enter the cluster's folder can reach its socket.
    '--auth-local=trust',
    '--auth-host=reject',
    // Unicode letter case, whatever locales the system has.
    '--encoding=UTF8',
    '--locale=C',
    '--locale-provider=builtin',
    '--builtin-locale=C.UTF-8',
  ];
  try {
    await promisify(execFile)(join(binaries.folder, 'initdb'), options, { ...account, cwd: draft, env: { TZ: 'UTC' } });
  } catch (error) {
    await rm(draft, { recursive: true, force: true });
    throw startFailure(cluster, error instanceof Error ? error.message : '');
  }
  await rename(draft, cluster);
}

async function handOver(folder: string, { uid, gid }: Account): Promise<void> {
  await chmod(folder, 0o700);
  if (uid === undefined || gid === undefined || (await stat(folder)).uid === uid) return;
  for (const name of await readdir(folder, { recursive: true })) await lchown(join(folder, name), uid, gid);
  await lchown(folder, uid, gid);
}

/** One line from all that initdb or postgres wrote before giving up. */
export function startFailure(cluster: string, output: string): ShopError {
  if (/No space left on device|Disk quota exceeded/.test(output)) {
    return new ShopError('disk_full', `The disk that holds ${cluster} is full. Free some space and try again.`);
  }
  const reason = /(?:FATAL|PANIC|error): +(.*)/.exec(output)?.[1] ?? output.trim().split('\n').at(-1);
  return new ShopError(
    'embedded_failed',
    `The embedded Postgres in ${cluster} did not start (${reason}). Mend that, or set ALSOBOUGHT_DATA_DIR or DATABASE_URL.`,
  );
}
