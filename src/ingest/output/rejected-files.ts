import { open, type FileHandle } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { ShopError } from '../../domain.js';
import { csvLine } from './csv-output.js';
import { REJECTED_COLUMNS, type RejectedRow } from './rejected-rows.js';

/** Writes rejected rows to one named file, or else those of `orders.csv` to `orders.rejected.csv` in the current folder. */
export class RejectedFiles {
  private readonly handles = new Map<string, Promise<{ path: string; handle: FileHandle }>>();
  /** An imported file → where its rejected rows are. */
  readonly paths = new Map<string, string>();

  constructor(private readonly named?: string) {}

  /** The rows are all of one file. */
  async write(rows: RejectedRow[]): Promise<void> {
    const stem = basename(rows[0].file).replace(/(\.[a-z]{2,6})?(\.gz)?$/i, '');
    const wanted = this.named ?? `${stem.replace(/[^\p{L}\p{N}._-]+/gu, '-').slice(0, 60)}.rejected.csv`;
    const opened = this.handles.get(wanted) ?? this.create(wanted);
    this.handles.set(wanted, opened);
    const { path, handle } = await opened;
    this.paths.set(rows[0].file, path);
    await handle.appendFile(
      rows.map(({ file, line, reason, content }) => csvLine([file, line, reason, content])).join(''),
    );
  }

  async close(): Promise<void> {
    await Promise.allSettled([...this.handles.values()].map(async (opened) => (await opened).handle.close()));
  }

  private async create(wanted: string): Promise<{ path: string; handle: FileHandle }> {
    let path = wanted;
    const handle = await open(path, 'w', 0o600).catch((error: Error) => {
      if (this.named) throw new ShopError('cannot_write', `Cannot write ${path}: ${error.message.split(',')[0]}.`);
      // The current folder may be read-only, as in a container.
      return open((path = join(tmpdir(), `${Date.now()}-${wanted}`)), 'wx', 0o600);
    });
    await handle.appendFile(csvLine(REJECTED_COLUMNS));
    return { path, handle };
  }
}
