import { lutimes, mkdtemp, readdir, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ShopError } from '../../domain.js';

const HOUR_MS = 3_600_000;

export interface Scratch {
  path: string;
  remove(): Promise<void>;
}

/**
 * A private temporary folder, in the first of the system's places where `fill` succeeds: one may be read-only, forbid
 * programs, or have too long a name. Its files are touched hourly, since systems clear old ones away under a running server.
 */
export async function makeScratch(fill: (path: string) => Promise<void>): Promise<Scratch> {
  let reason = '';
  for (const parent of new Set([tmpdir(), '/tmp', '/var/tmp'])) {
    let path: string | undefined;
    try {
      path = await mkdtemp(join(parent, 'alsobought-'));
      await fill(path);
      return keep(path);
    } catch (error) {
      reason = error instanceof Error ? error.message : String(error);
      if (path) await rm(path, { recursive: true, force: true });
    }
  }
  throw new ShopError(
    'embedded_failed',
    `The embedded Postgres cannot be set up (${reason}). Check TMPDIR, or name another Postgres in DATABASE_URL.`,
  );
}

function keep(path: string): Scratch {
  const timer = setInterval(() => void touch(path).catch(() => {}), HOUR_MS).unref();
  return {
    path,
    remove: () => {
      clearInterval(timer);
      return rm(path, { recursive: true, force: true });
    },
  };
}

async function touch(folder: string): Promise<void> {
  const now = new Date();
  for (const entry of await readdir(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    await lutimes(path, now, now);
    if (entry.isDirectory()) await touch(path);
  }
}
