import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { builtFile } from '../../built.js';
import { readItemMap } from '../../store/models/item-maps.js';
import { JobInProgress, startJob } from '../../jobs/job.js';
import { Problem } from '../../service/problem.js';
import type { Service } from '../../service/service.js';
import type { MapOrder } from './worker.js';

const WORKER = builtFile('http/map/worker.js');
/** A request waits this long for the map, so that a small shop's comes at once. */
const BRIEF_MS = 1500;

/** Not on the pool, whose threads may not be cut short: this one runs no native code, so a shutdown need not wait. */
async function runWorker(workerData: MapOrder, signal: AbortSignal): Promise<void> {
  const worker = new Worker(WORKER, { workerData });
  try {
    await once(worker, 'exit', { signal });
  } finally {
    await worker.terminate();
  }
}

/** Makes a version's map when it is first asked for, so that trainings do not pay for what nobody looks at. */
export class MapMaker {
  #failedVersion: number | undefined;

  constructor(private readonly service: Service) {}

  /** Undefined while it is being made. A failure is told once, and the request after that tries again. */
  async read(version: number): ReturnType<typeof readItemMap> {
    const stored = await readItemMap(this.service.reads, version);
    if (stored) return stored;
    if (this.#failedVersion === version) {
      this.#failedVersion = undefined;
      throw new Problem(409, 'map_failed', "The map could not be computed. The server's log says why.");
    }
    const { longWork, jobs } = this.service;
    const request = { ...jobs.options('api'), kind: 'map', input: { version } };
    try {
      const { finished } = await startJob(longWork, request, ({ signal }) => this.#make(version, signal));
      await Promise.race([finished, sleep(BRIEF_MS, undefined, { ref: false })]);
    } catch (error) {
      if (!(error instanceof JobInProgress)) throw error;
    }
    return readItemMap(this.service.reads, version);
  }

  async #make(version: number, signal: AbortSignal): Promise<void> {
    const { connection, embedded } = this.service.longWork;
    try {
      await runWorker({ connection, embedded, version }, signal);
    } catch (error) {
      this.#failedVersion = version;
      throw error;
    }
  }
}
