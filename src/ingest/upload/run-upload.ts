/** Imports an upload's files, and keeps its report and rejected rows in the database for every server. */
import { ShopError } from '../../domain.js';
import { connectDatabase, type Database } from '../../store/connection/database.js';
import { explainFault } from '../../store/connection/faults.js';
import type { Upload } from '../../store/imports/upload-records.js';
import { keepRejectedRows } from '../../store/imports/uploads.js';
import { updateJob } from '../../store/jobs/jobs.js';
import { storable } from '../cells/text.js';
import { importFiles } from '../import-files.js';
import { MAX_KEPT_CELLS_LENGTH, MAX_KEPT_REJECTED_ROWS, MAX_KEPT_ROW_LENGTH, PREVIEW_BOUND } from '../limits.js';
import type { ImportOptions } from '../options.js';
import type { RejectedRow } from '../output/rejected-rows.js';
import { previewFiles, type Previews } from '../preview.js';
import type { ImportProgress } from '../read-file.js';
import type { FileReport } from '../report.js';
import { userIdOfAddress } from '../row.js';

export interface UploadRequest {
  /** Null for a preview. */
  id: number | null;
  connection: Database['connection'];
  files: { name: string; path: string }[];
  options: ImportOptions;
}

interface Failure {
  code: string;
  reason: string;
}

export type UploadMessage = { progress: ImportProgress } | Outcome;
export interface Outcome {
  failure: Failure | null;
  previews?: Previews;
}

const ADDRESS = /(?<![\p{L}\p{N}._%+'-])[\p{L}\p{N}._%+'-]+@[\p{L}\p{N}.-]+/gu;

/** No e-mail address is stored. Its hash is the user's id, by which an erasure finds it. */
const withoutAddresses = (text: string): string => storable(text.replace(ADDRESS, userIdOfAddress));

export async function runUpload(
  request: UploadRequest,
  signal: AbortSignal,
  onProgress: (progress: ImportProgress) => void,
): Promise<Outcome> {
  const { id, connection, files, options } = request;
  try {
    if (id !== null) await importUpload(id, request, signal, onProgress);
    const previews =
      id === null
        ? await previewFiles(files, options, { db: { connection }, bound: PREVIEW_BOUND, signal })
        : undefined;
    return { failure: null, previews };
  } catch (fault) {
    const error = explainFault(fault);
    if (!(error instanceof ShopError)) throw error;
    return { failure: { code: error.code, reason: withoutAddresses(error.message) } };
  }
}

async function importUpload(
  id: number,
  { connection, files, options }: UploadRequest,
  signal: AbortSignal,
  onProgress: (progress: ImportProgress) => void,
): Promise<void> {
  const db = connectDatabase(connection, false, { connections: 1 });
  const stored: FileReport[] = [];
  let kept = 0;
  /** How many columns are on record for each file. Those of JSON grow as it is read. */
  const widths = new Map<string, number>();
  async function noteFiles(result: Pick<Upload, 'files' | 'skipped'>): Promise<void> {
    await updateJob(db.pool, { kind: 'import', id }, { result });
  }
  async function onRejected(rows: RejectedRow[]): Promise<void> {
    const fitting = rows.slice(0, MAX_KEPT_REJECTED_ROWS - kept).map(({ content, cells, names, ...row }) => {
      const areNew = widths.get(row.file) !== names.length;
      widths.set(row.file, names.length);
      return {
        ...row,
        content: withoutAddresses(content).slice(0, MAX_KEPT_ROW_LENGTH),
        cells: content.length > MAX_KEPT_CELLS_LENGTH ? undefined : cells.map(withoutAddresses),
        names: areNew ? names.map(withoutAddresses) : undefined,
      };
    });
    if (fitting.length > 0) await keepRejectedRows(db, id, kept, fitting);
    kept += fitting.length;
  }
  const onFile = (report: FileReport): Promise<void> => {
    stored.push(report);
    return noteFiles({ files: stored, skipped: [] });
  };
  try {
    const report = await importFiles(db, files, options, { signal, onProgress, onRejected, onFile, uploadId: id });
    const skipped = report.skipped.map(({ file, reason }) => ({ file, reason: withoutAddresses(reason) }));
    // The last catalogue's report says what all of them retired.
    const last = report.files.findLast(({ kind }) => kind === 'items');
    const reports = report.files.map((file) => (file === last ? { ...file, retired: report.retired } : file));
    await noteFiles({ files: reports, skipped });
  } finally {
    await db.close();
  }
}
