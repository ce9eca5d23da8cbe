import { open, type FileHandle } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { ShopError } from '../../domain.js';
import { csvLine } from './csv-output.js';
import { RejectedColumns, type RejectedRow } from './rejected-rows.js';

interface RejectedFile {
  path: string;
  handle: FileHandle;
  columns: RejectedColumns;
}

/** Writes rejected rows to one named file, or else those of `orders.csv` to `orders.rejected.csv` in the current folder. */
export class RejectedFiles {
  private readonly handles = new Map<string, Promise<RejectedFile>>();
  /** An imported file → where its rejected rows are. */
  readonly paths = new Map<string, string>();

  /** Each file's columns, by its name. */
  columns = new Map<string, string[]>();

  constructor(private readonly named?: string) {}

  /** The rows are all of one file. */
  async write(rows: RejectedRow[]): Promise<void> {
    const wanted = this.pathFor(rows[0].file);
    const opened = this.handles.get(wanted) ?? this.create(wanted);
    this.handles.set(wanted, opened);
    const { path, handle, columns } = await opened;
    this.paths.set(rows[0].file, path);
    await handle.appendFile(
      rows
        .map(({ file, line, reason, content, cells }) => csvLine(columns.rowOf(file, line, reason, content, cells)))
        .join(''),
    );
  }

  async close(): Promise<void> {
    await Promise.allSettled([...this.handles.values()].map(async (opened) => (await opened).handle.close()));
  }

  private pathFor(file: string): string {
    const stem = basename(file).replace(/(\.[a-z]{2,6})?(\.gz)?$/i, '');
    return this.named ?? `${stem.replace(/[^\p{L}\p{N}._-]+/gu, '-').slice(0, 60)}.rejected.csv`;
  }

  private async create(wanted: string): Promise<RejectedFile> {
    const columns = new RejectedColumns(new Map([...this.columns].filter(([file]) => this.pathFor(file) === wanted)));
    let path = wanted;
    const handle = await open(path, 'w', 0o600).catch((error: Error) => {
      if (this.named) throw new ShopError('cannot_write', `Cannot write ${path}: ${error.message.split(',')[0]}.`);
      // The current folder may be read-only, as in a container.
      return open((path = join(tmpdir(), `${Date.now()}-${wanted}`)), 'wx', 0o600);
    });
    await handle.appendFile(csvLine(columns.names));
    return { path, handle, columns };
  }
}
