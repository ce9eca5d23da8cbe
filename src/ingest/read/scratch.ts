import { createWriteStream } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { makeTemporaryFolder, removeTemporaryFolder } from '../../store/temporary-folders.js';

/** A private folder for what must be a file before it can be read: standard input, uploads, the contents of archives. */
export class Scratch {
  private folder: Promise<string> | undefined;
  private files = 0;

  constructor(private readonly signal?: AbortSignal) {}

  /** Returns the new file's path. */
  async save(content: AsyncIterable<Uint8Array | string>): Promise<string> {
    this.folder ??= makeTemporaryFolder('import');
    const path = join(await this.folder, String(this.files++));
    await pipeline(content, createWriteStream(path), { signal: this.signal });
    return path;
  }

  async remove(): Promise<void> {
    const folder = await this.folder?.catch(() => undefined);
    if (folder) await removeTemporaryFolder(folder);
  }
}
