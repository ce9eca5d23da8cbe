import { createHash } from 'node:crypto';
import type { FileHandle } from 'node:fs/promises';
import { promisify } from 'node:util';
import { gunzip, gzip } from 'node:zlib';
import { z } from 'zod';
import { ShopError } from '../../domain.js';

/*
 * A backup is the line "alsobought backup 1", then sections, then the SHA-256 of all that came before. A section is a
 * run of blocks, each a 32-bit length and that many bytes of gzip, and ends with a length of zero. The first section is
 * the manifest, in JSON. Each of its tables follows, as Postgres's COPY text, which every major version reads.
 * A block's own checksum keeps damaged rows from reaching Postgres; the last one finds blocks that are missing.
 */

const SIGNATURE = 'alsobought backup ';
const FIRST_LINE = Buffer.from(`${SIGNATURE}1\n`);
const BLOCK_BYTES = 1 << 20;

const manifestSchema = z.object({
  createdAt: z.string(),
  migrations: z.array(z.string()),
  tables: z.array(z.object({ name: z.string(), columns: z.array(z.string()) })),
  /** The last value that each sequence gave out. That of the visitors' keys counts down from -2. */
  sequences: z.record(z.string(), z.string().regex(/^-?\d+$/)),
});

export type Manifest = z.infer<typeof manifestSchema>;

export async function looksLikeBackup(file: FileHandle): Promise<boolean> {
  const { buffer } = await file.read(Buffer.alloc(SIGNATURE.length), 0, SIGNATURE.length, 0);
  return buffer.toString() === SIGNATURE;
}

export class BackupWriter {
  bytes = 0;
  private readonly hash = createHash('sha256');

  constructor(private readonly file: FileHandle) {}

  async writeManifest(manifest: Manifest): Promise<void> {
    await this.write(FIRST_LINE);
    await this.writeSection([Buffer.from(JSON.stringify(manifest))]);
  }

  async writeSection(chunks: AsyncIterable<Buffer> | Iterable<Buffer>): Promise<void> {
    const block = Buffer.allocUnsafe(BLOCK_BYTES);
    let filled = 0;
    for await (const chunk of chunks) {
      for (let taken = 0; taken < chunk.length;) {
        const copied = chunk.copy(block, filled, taken);
        taken += copied;
        filled = (filled + copied) % BLOCK_BYTES;
        if (filled === 0) await this.writeBlock(block);
      }
    }
    if (filled > 0) await this.writeBlock(block.subarray(0, filled));
    await this.write(Buffer.alloc(4));
  }

  async finish(): Promise<void> {
    await this.write(this.hash.copy().digest());
    await this.file.sync();
  }

  private async writeBlock(block: Buffer): Promise<void> {
    const packed = await promisify(gzip)(block, { level: 1, chunkSize: BLOCK_BYTES });
    const length = Buffer.alloc(4);
    length.writeUInt32BE(packed.length);
    await this.write(Buffer.concat([length, packed]));
  }

  private async write(bytes: Buffer): Promise<void> {
    this.hash.update(bytes);
    this.bytes += bytes.length;
    await this.file.writeFile(bytes);
  }
}

export class BackupReader {
  bytes = 0;
  private readonly hash = createHash('sha256');

  constructor(
    private readonly file: FileHandle,
    private readonly path: string,
  ) {}

  async readManifest(): Promise<Manifest> {
    if (!(await looksLikeBackup(this.file))) {
      throw new ShopError(
        'not_a_backup',
        `${this.path} was not made by "alsobought backup". To load data files, use "import".`,
      );
    }
    if (!(await this.read(FIRST_LINE.length)).equals(FIRST_LINE)) {
      throw new ShopError(
        'backup_too_new',
        `${this.path} is in a newer format than this release reads. Upgrade alsobought.`,
      );
    }
    const json = await this.readBlock();
    if (!json || (await this.readBlock())) throw this.damaged();
    try {
      return manifestSchema.parse(JSON.parse(json.toString()));
    } catch {
      throw this.damaged();
    }
  }

  async *readSection(): AsyncGenerator<Buffer> {
    for (let block; (block = await this.readBlock());) yield block;
  }

  /** Throws unless everything read so far is just what was written, and nothing follows it. */
  async finish(): Promise<void> {
    const expected = this.hash.copy().digest();
    if (!(await this.read(expected.length)).equals(expected)) throw this.damaged();
    if (this.bytes !== (await this.file.stat()).size) throw this.damaged();
  }

  damaged(): ShopError {
    return new ShopError(
      'backup_damaged',
      `${this.path} is damaged or cut short, near byte ${this.bytes}. Nothing was restored: use another copy.`,
    );
  }

  private async readBlock(): Promise<Buffer | null> {
    const length = (await this.read(4)).readUInt32BE();
    if (length === 0) return null;
    if (length > 2 * BLOCK_BYTES) throw this.damaged();
    const packed = await this.read(length);
    return promisify(gunzip)(packed, { maxOutputLength: BLOCK_BYTES, chunkSize: BLOCK_BYTES }).catch(() => {
      throw this.damaged();
    });
  }

  private async read(length: number): Promise<Buffer> {
    const { buffer, bytesRead } = await this.file.read(Buffer.allocUnsafe(length), 0, length, this.bytes);
    if (bytesRead < length) throw this.damaged();
    this.hash.update(buffer);
    this.bytes += length;
    return buffer;
  }
}
