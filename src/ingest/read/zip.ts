import { crc32 } from 'node:zlib';
import yauzl from 'yauzl';
import { FileFault } from '../faults.js';
import { formatBytes, MAX_ARCHIVE_ENTRIES, MAX_FILE_BYTES, MAX_PACKING, packedTooTightly } from '../limits.js';

export interface PackedFile {
  /** Unpacked, in bytes. Reading fails if there turn out to be more. */
  size: number;
  read(): AsyncIterable<Buffer>;
}

/** Hands `work` an archive's files by name. Its stated sizes are checked before anything is unpacked. */
export async function withArchive<T>(path: string, work: (files: Map<string, PackedFile>) => Promise<T>): Promise<T> {
  const archive = await yauzl.openPromise(path, { autoClose: false, decodeStrings: false }).catch(damaged);
  try {
    return await work(await listFiles(archive));
  } finally {
    archive.close();
  }
}

async function listFiles(archive: yauzl.ZipFile): Promise<Map<string, PackedFile>> {
  if (archive.entryCount > MAX_ARCHIVE_ENTRIES) tooLarge(`it holds more than ${MAX_ARCHIVE_ENTRIES} files`);
  const files = new Map<string, PackedFile>();
  let total = 0;
  try {
    for await (const entry of archive.eachEntry()) {
      // The name is only shown, and never a path to write to. So one that begins with a slash does no harm.
      const { generalPurposeBitFlag, fileNameRaw, extraFields } = entry;
      const name = yauzl.getFileNameLowLevel(generalPurposeBitFlag, fileNameRaw, extraFields, false);
      if (name.endsWith('/')) continue;
      total += entry.uncompressedSize;
      files.set(name.replace(/^\/+/, ''), { size: entry.uncompressedSize, read: () => unpacked(archive, entry) });
    }
  } catch (error) {
    damaged(error);
  }
  if (total > MAX_FILE_BYTES) tooLarge(`it unpacks to more than ${formatBytes(MAX_FILE_BYTES)}`);
  if (packedTooTightly(archive.fileSize, total)) tooLarge(`it unpacks to over ${MAX_PACKING} times its size`);
  return files;
}

/** yauzl leaves the checksum to its caller. */
async function* unpacked(archive: yauzl.ZipFile, entry: yauzl.Entry): AsyncGenerator<Buffer> {
  if (entry.isEncrypted()) throw new FileFault('unreadable_file', 'it has a password. Unpack it first.');
  let checksum = 0;
  try {
    for await (const chunk of await archive.openReadStreamPromise(entry)) {
      checksum = crc32(chunk, checksum);
      yield chunk;
    }
  } catch (error) {
    damaged(error);
  }
  if (checksum !== entry.crc32) damaged(new Error('wrong checksum'));
}

function tooLarge(cause: string): never {
  throw new FileFault('file_too_large', `${cause}. If that is right, unpack it and import its files.`);
}

function damaged(error: unknown): never {
  const cause = error instanceof Error ? error.message.split('.')[0] : String(error);
  throw new FileFault('unreadable_file', `the archive is cut short or damaged (${cause}). Fetch it again.`);
}
