import { createWriteStream } from 'node:fs';
import { mkdtemp, readdir, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';

const PREFIX = 'alsobought-import-';

/** A private folder for what must be a file before it can be read: standard input, uploads, the contents of archives. */
export class Scratch {
  private folder: Promise<string> | undefined;
  private files = 0;

  constructor(private readonly signal?: AbortSignal) {}

  /** Returns the new file's path. */
  async save(content: AsyncIterable<Uint8Array | string>): Promise<string> {
    this.folder ??= removeOrphans().then(() => mkdtemp(join(tmpdir(), `${PREFIX}${process.pid}-`)));
    const path = join(await this.folder, String(this.files++));
    await pipeline(content, createWriteStream(path), { signal: this.signal });
    return path;
  }

  async remove(): Promise<void> {
    const folder = await this.folder?.catch(() => undefined);
    if (folder) await rm(folder, { recursive: true, force: true });
  }
}

/** Removes the folders of processes that were killed. */
async function removeOrphans(): Promise<void> {
  for (const name of await readdir(tmpdir())) {
    const owner = name.startsWith(PREFIX) ? parseInt(name.slice(PREFIX.length)) : NaN;
    if (owner > 0 && hasEnded(owner)) await rm(join(tmpdir(), name), { recursive: true }).catch(() => undefined);
  }
}

function hasEnded(pid: number): boolean {
  try {
    return !process.kill(pid, 0);
  } catch (error) {
    return error instanceof Error && 'code' in error && error.code === 'ESRCH';
  }
}
