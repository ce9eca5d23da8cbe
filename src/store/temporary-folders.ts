/** A temporary file or folder bears its owner's name, so that what a killed process left can be told from work in hand. */
import { readFileSync } from 'node:fs';
import { mkdtemp, readdir, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const FOLDER = /^alsobought-(?:import|training|model)-(\d+(?:_\d+)?)-/;

/** When a process started, in clock ticks since the boot: field 22 in proc(5). Only Linux tells. */
function startOf(pid: number): string | undefined {
  try {
    return readFileSync(`/proc/${pid}/stat`, 'latin1').split(') ').at(-1)?.split(' ')[19];
  } catch {
    return undefined;
  }
}

/** This process. Its id alone would not do: a container that restarts gives out the same ones again. */
export const OWNER = `${process.pid}_${startOf(process.pid) ?? Math.round(performance.timeOrigin)}`;

/** `owner` is some process's `OWNER`, or its id alone, as release 1.1.0 wrote it. */
export function hasEnded(owner: string): boolean {
  const [pid, start] = [parseInt(owner), owner.split('_').at(1)];
  if (pid === process.pid) return owner !== OWNER;
  try {
    process.kill(pid, 0);
  } catch (error) {
    if (error instanceof Error && 'code' in error && error.code === 'ESRCH') return true;
  }
  return start !== undefined && start !== (startOf(pid) ?? start);
}

/** Never rejects. */
export async function removeAbandonedFolders(): Promise<void> {
  // A folder may allow writing but not listing.
  for (const name of await readdir(tmpdir()).catch(() => [])) {
    const owner = FOLDER.exec(name)?.[1];
    if (owner && hasEnded(owner)) await removeTemporaryFolder(join(tmpdir(), name));
  }
}

/** Makes a private folder, and first removes those whose owners have ended. */
export async function makeTemporaryFolder(purpose: 'import' | 'training' | 'model'): Promise<string> {
  await removeAbandonedFolders();
  return mkdtemp(join(tmpdir(), `alsobought-${purpose}-${OWNER}-`));
}

/** Never rejects: a folder that stays is tried again once its owner has ended. */
export function removeTemporaryFolder(path: string): Promise<void> {
  return rm(path, { recursive: true, force: true, maxRetries: 3 }).catch(() => undefined);
}
