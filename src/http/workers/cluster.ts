/** Several servers behind one port. Each worker runs the same command line, and is a replica like any other. */
import cluster, { type Worker } from 'node:cluster';
import { once } from 'node:events';
import { z } from 'zod';
import { ShopError } from '../../domain.js';
import { makeTemporaryFolder, removeTemporaryFolder } from '../../store/temporary-folders.js';
import { createLog } from '../log.js';
import type { RunningServer } from '../server.js';
import type { ServerSettings } from '../../service/settings.js';
import { addUpMetricsForWorkers } from './metrics.js';

const RESTART_AFTER_MS = 1000;
/** The variable by which the primary process tells its workers where they share the model. */
const MODEL_FOLDER = 'SHARED_MODEL_FOLDER';

type Listening = Pick<RunningServer, 'url' | 'close'>;

const report = z.union([z.object({ url: z.string() }), z.object({ code: z.string(), refusal: z.string() })]);

/** A start that fails is told to the primary process, which says it once for all workers. */
export async function serveAsWorker(
  start: (modelFolder?: string) => Promise<Listening>,
  signal: AbortSignal,
): Promise<void> {
  const tell = (message: z.infer<typeof report>): Promise<unknown> =>
    new Promise((resolve) => cluster.worker?.send(message, resolve));
  let server: Listening;
  try {
    server = await start(process.env[MODEL_FOLDER]);
  } catch (error) {
    if (!(error instanceof ShopError)) throw error;
    await tell({ code: error.code, refusal: error.message });
    return;
  }
  await tell({ url: server.url });
  if (!signal.aborted) await once(signal, 'abort');
  await server.close();
}

function urlOnceListening(worker: Worker): Promise<string> {
  return new Promise((resolve, reject) => {
    worker.on('message', (message) => {
      const { data } = report.safeParse(message);
      if (data && 'url' in data) resolve(data.url);
      else if (data) reject(new ShopError(data.code, data.refusal));
    });
    worker.once('exit', () => {
      reject(new ShopError('worker_failed', 'A worker ended before it could listen.'));
    });
  });
}

/** Resolves when all listen. From then on, a worker that dies is replaced. */
export async function startWorkers(count: number, settings: ServerSettings): Promise<Listening> {
  const log = createLog(settings.logLevel);
  const workers = new Set<Worker>();
  let replacing = false;
  const folder = await makeTemporaryFolder('model').catch((err: unknown) => {
    log.warn(
      { err },
      'each worker holds its own copy of the model; to share one, set TMPDIR to a folder that can be written',
    );
    return '';
  });

  function fork(): Promise<string> {
    const worker = cluster.fork({ [MODEL_FOLDER]: folder });
    workers.add(worker);
    worker.on('error', (err) => log.warn({ err }, 'a worker could not be reached'));
    worker.once('exit', (status, signal) => {
      workers.delete(worker);
      if (!replacing) return;
      log.error({ status, signal }, 'a worker ended; starting another');
      setTimeout(replace, RESTART_AFTER_MS);
    });
    return urlOnceListening(worker);
  }

  function replace(): void {
    if (replacing) fork().catch((err: unknown) => log.error({ err }, 'a worker could not start'));
  }

  async function close(): Promise<void> {
    replacing = false;
    const ended = [...workers].map((worker) => new Promise((resolve) => worker.once('exit', resolve)));
    for (const worker of workers) worker.process.kill('SIGTERM');
    await Promise.all(ended);
    if (folder) await removeTemporaryFolder(folder);
  }

  addUpMetricsForWorkers();
  try {
    const [url] = await Promise.all(Array.from({ length: count }, fork));
    replacing = true;
    for (let lost = workers.size; lost < count; lost++) replace();
    return { url, close };
  } catch (error) {
    await close();
    throw error;
  }
}
