import { fork } from 'node:child_process';
import { constants, getPriority, setPriority } from 'node:os';
import { builtFile } from '../../built.js';
import { ShopError } from '../../domain.js';
import { startJob, type JobOptions, type RunningJob } from '../../jobs/job.js';
import type { Database } from '../../store/connection/database.js';
import type { Progress } from '../../store/jobs/jobs.js';
import { MAX_PREVIEWS, MAX_WAITING_UPLOADS, PREVIEW_MS } from '../limits.js';
import type { Previews } from '../preview.js';
import type { Scratch } from '../read/scratch.js';
import type { Outcome, UploadMessage, UploadRequest } from './run-upload.js';

const ENTRY = builtFile('ingest/upload/child.js');
const NAME_LENGTH = 1000;

async function runInChild(
  request: UploadRequest,
  { signal, report }: Pick<RunningJob<Progress>, 'signal' | 'report'>,
): Promise<Outcome> {
  signal.throwIfAborted();
  // Detached, so that the server alone hears a terminal's Ctrl-C.
  const child = fork(ENTRY, { execArgv: [], detached: true, stdio: ['ignore', 'ignore', 'pipe', 'ipc'], signal });
  let last: UploadMessage | undefined;
  let output = '';
  child.stderr?.setEncoding('utf8').on('data', (text: string) => (output = (output + text).slice(-4000)));
  child.on('message', (message: UploadMessage) =>
    'progress' in message ? report(message.progress) : (last = message),
  );
  child.on('error', (error) => (output += error.message));
  if (child.pid !== undefined) {
    setPriority(child.pid, Math.max(getPriority(), constants.priority.PRIORITY_BELOW_NORMAL));
    child.send(request, () => undefined);
  }
  await new Promise((resolve) => child.once('close', resolve));
  if (last && 'failure' in last) {
    if (last.failure) throw new ShopError(last.failure.code, last.failure.reason);
    return last;
  }
  const how = child.signalCode ?? `exit status ${child.exitCode}`;
  throw new ShopError('crashed', `The import's process ended unexpectedly (${how}). The server's log has the cause.`, {
    cause: new Error(output),
  });
}

/** The uploads that one server imports: one after the other, each in a process of its own. */
export class Uploads {
  #last: Promise<unknown> = Promise.resolve();
  #waiting = 0;
  #previews = 0;

  constructor(private readonly db: Database) {}

  requireRoom(): void {
    if (this.#waiting < MAX_WAITING_UPLOADS) return;
    throw new ShopError('import_in_progress', `${this.#waiting} uploads are waiting. Try again when one has ended.`);
  }

  /** It does not wait for the uploads. `gone` aborts when nobody waits for the answer any more. */
  async preview(upload: Pick<UploadRequest, 'files' | 'options'>, gone: AbortSignal): Promise<Previews> {
    if (this.#previews >= MAX_PREVIEWS) {
      throw new ShopError(
        'import_in_progress',
        `${this.#previews} previews are running. Try again when one has ended.`,
      );
    }
    const late = AbortSignal.timeout(PREVIEW_MS);
    const job = { signal: AbortSignal.any([gone, late]), report: () => undefined };
    this.#previews++;
    try {
      const { previews } = await runInChild({ ...upload, id: null, connection: this.db.connection }, job);
      if (!previews) throw new Error('The process gave no preview.');
      return previews;
    } catch (error) {
      if (!late.aborted && !gone.aborted) throw error;
      throw new ShopError(
        'file_too_large',
        'The preview took too long. Preview a part of the file, or import it without one.',
      );
    } finally {
      this.#previews--;
    }
  }

  /** Gives the upload's id at once. From then on, it sees to the removal of `scratch`. */
  async start(
    upload: Pick<UploadRequest, 'files' | 'options'>,
    scratch: Scratch,
    options: JobOptions,
  ): Promise<number> {
    const name = upload.files.map((file) => file.name).join(', ');
    const request = { ...options, kind: 'import', concurrent: true, input: { name: name.slice(0, NAME_LENGTH) } };
    const { id } = await startJob(this.db, request, (job) => {
      this.#waiting++;
      const done = this.#last
        .then(async () => void (await runInChild({ ...upload, id: job.id, connection: this.db.connection }, job)))
        .finally(() => {
          this.#waiting--;
          return scratch.remove();
        });
      this.#last = done.catch(() => undefined);
      return done;
    });
    return id;
  }
}
