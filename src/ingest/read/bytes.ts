import { createReadStream } from 'node:fs';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { FileFault } from '../faults.js';
import { MAX_PACKING, packedTooTightly } from '../limits.js';
import { firstBytes } from './sources.js';

/** Small enough that a batch of rows dies young, which makes collecting it nearly free. */
const CHUNK_BYTES = 1 << 16;

/** A file's bytes, unpacked if it is gzipped. `onRead` is told how much of the file itself has been read. */
export async function* readBytes(path: string, onRead?: (bytes: number) => void): AsyncGenerator<Buffer> {
  const gzipped = (await firstBytes(path)).toString('hex').startsWith('1f8b');
  const file = createReadStream(path, { highWaterMark: CHUNK_BYTES });
  const chunks: AsyncIterable<Buffer> = gzipped
    ? pipeline(file, createGunzip({ chunkSize: CHUNK_BYTES }), () => undefined)
    : file;
  let unpacked = 0;
  try {
    for await (const chunk of chunks) {
      unpacked += chunk.length;
      if (packedTooTightly(file.bytesRead, unpacked)) {
        throw new FileFault('file_too_large', `it unpacks to over ${MAX_PACKING} times its size. Unpack it first.`);
      }
      onRead?.(file.bytesRead);
      yield chunk;
    }
  } catch (error) {
    if (!(error instanceof Error && 'code' in error && String(error.code).startsWith('Z_'))) throw error;
    throw new FileFault('unreadable_file', `the gzip file is cut short or damaged (${error.message}). Fetch it again.`);
  }
}
