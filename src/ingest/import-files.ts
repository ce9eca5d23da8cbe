/** One import, from what the user names to a report. The command and the upload route both run this. */
import type { Database } from '../store/connection/database.js';
import { retireAbsentItems } from '../store/imports/retire.js';
import { ImportSession } from '../store/imports/session.js';
import { faultOf, inFile } from './faults.js';
import { loadFile } from './load-file.js';
import type { ImportOptions } from './options.js';
import type { ReadHooks } from './read-file.js';
import { Scratch } from './read/scratch.js';
import type { Input } from './read/sources.js';
import { findFiles, inTurn, refuseUnrecognised } from './recognition/find-files.js';
import type { FileReport, ImportReport } from './report.js';

export interface ImportHooks extends ReadHooks {
  /** A file has been stored. It stays, should a later one fail. */
  onFile?(report: FileReport): Promise<void> | void;
  /** Before any row is read: each file's columns, by its name. */
  onColumns?(columns: Map<string, string[]>): void;
  /** Of the upload that brought the files. Its answers are remembered. */
  uploadId?: number;
}

/** Every file is recognised before any is loaded. Reports are in the order of the inputs. */
export async function importFiles(
  db: Pick<Database, 'connection'>,
  inputs: Input[],
  given: ImportOptions = {},
  hooks: ImportHooks = {},
): Promise<ImportReport> {
  const session = await ImportSession.open(db, hooks.signal);
  const scratch = new Scratch(hooks.signal);
  try {
    const found = await findFiles(inputs, given, scratch, session);
    const open = found.files.filter(({ questions }) => questions.length > 0);
    refuseUnrecognised(
      {
        ...found,
        files: found.files.filter((file) => !open.includes(file)),
        unrecognised: [
          ...found.unrecognised,
          ...open.flatMap(({ source, questions }) =>
            questions.map((each) => ({ name: source.name, fault: faultOf(each) })),
          ),
        ],
      },
      given,
    );
    const { files, skipped } = found;
    const reports: FileReport[] = [];
    hooks.onColumns?.(new Map(files.map(({ source, table }) => [source.name, table.names])));
    for (const file of inTurn(files)) {
      const report = await inFile(file.source.name, () => loadFile(session, file, hooks));
      reports[files.indexOf(file)] = report;
      await hooks.onFile?.(report);
    }
    if (!given.replace) return { files: reports, skipped };
    return { files: reports, skipped, retired: await retireAbsentItems(session, { force: given.force ?? false }) };
  } catch (error) {
    hooks.signal?.throwIfAborted();
    throw error;
  } finally {
    await session.close();
    await scratch.remove();
  }
}
