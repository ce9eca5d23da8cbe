import { open, type FileHandle } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ShopError } from '../../../domain.js';
import { isDiskFull } from '../../connection/faults.js';
import { makeTemporaryFolder, removeTemporaryFolder } from '../../temporary-folders.js';

/** A temporary file, made at the first write. It has no name, so it goes with its process, however that ends. */
export class SpillFile {
  private handle: FileHandle | undefined;

  async write(bytes: Buffer, position: number): Promise<void> {
    try {
      this.handle ??= await openNameless();
      for (let done = 0; done < bytes.length;) {
        done += (await this.handle.write(bytes, done, bytes.length - done, position + done)).bytesWritten;
      }
    } catch (error) {
      const fault = isDiskFull(error) ? 'is full' : `cannot be written (${String(error)})`;
      throw new ShopError(
        isDiskFull(error) ? 'disk_full' : 'reviews_unwritable',
        `A large file's reviews are sorted in ${tmpdir()}, which ${fault}. Make room there, or set TMPDIR to another folder.`,
        { cause: error },
      );
    }
  }

  /** Fills `bytes`. */
  async read(bytes: Buffer, position: number): Promise<void> {
    for (let done = 0; done < bytes.length;) {
      const read = await this.handle?.read(bytes, done, bytes.length - done, position + done);
      if (!read?.bytesRead) throw new Error('The temporary file of an import ends early');
      done += read.bytesRead;
    }
  }

  async close(): Promise<void> {
    await this.handle?.close();
  }
}

async function openNameless(): Promise<FileHandle> {
  const folder = await makeTemporaryFolder('import');
  try {
    return await open(join(folder, 'reviews'), 'w+');
  } finally {
    await removeTemporaryFolder(folder);
  }
}
